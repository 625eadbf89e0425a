package io.amrcv.opencv.internal;

/** The inner loop of both kinds of network. */
public final class Sums {
  private Sums() {}

  /** Adds four arrays, each times its factor. */
  public static void addFour(
      float[] sums,
      int length,
      float[] a,
      float[] b,
      float[] c,
      float[] d,
      float timesA,
      float timesB,
      float timesC,
      float timesD) {
    for (int i = 0; i < length; i++) {
      sums[i] += (a[i] * timesA + b[i] * timesB) + (c[i] * timesC + d[i] * timesD);
    }
  }
}
