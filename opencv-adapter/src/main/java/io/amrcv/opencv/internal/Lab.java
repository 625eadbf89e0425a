package io.amrcv.opencv.internal;

import java.util.function.DoubleUnaryOperator;

/** Converts sRGB to CIELAB under D65. OpenCV's version is coarser, and slow to start. */
public final class Lab {
  private static final int STEPS = 4096;
  private static final float[] LINEAR = tabulate(Lab::linear);
  private static final float[] LIGHTNESS = tabulate(Lab::lightness);
  private static final float[] LINEAR_OF_BYTE = new float[256];

  static {
    for (int level = 0; level < 256; level++) {
      LINEAR_OF_BYTE[level] = (float) linear(level / 255.0);
    }
  }

  private Lab() {}

  /** Converts pixels {@code first} up to {@code end} of interleaved BGR into three planes. */
  public static void fromBytes(byte[] bgr, int first, int end, float[][] lab) {
    for (int p = first; p < end; p++) {
      store(
          LINEAR_OF_BYTE[bgr[3 * p] & 0xFF],
          LINEAR_OF_BYTE[bgr[3 * p + 1] & 0xFF],
          LINEAR_OF_BYTE[bgr[3 * p + 2] & 0xFF],
          lab[0],
          lab[1],
          lab[2],
          p);
    }
  }

  /** As {@link #fromBytes}, for values from 0 to 1. */
  public static void fromFloats(float[] bgr, int first, int end, float[][] lab) {
    for (int p = first; p < end; p++) {
      store(
          lookUp(LINEAR, bgr[3 * p]),
          lookUp(LINEAR, bgr[3 * p + 1]),
          lookUp(LINEAR, bgr[3 * p + 2]),
          lab[0],
          lab[1],
          lab[2],
          p);
    }
  }

  private static void store(
      float blue, float green, float red, float[] l, float[] a, float[] b, int p) {
    // Each row of the matrix, divided by the white point, sums to 1. In this form grey is exactly
    // neutral.
    float redder = red - green;
    float bluer = blue - green;
    float x = lookUp(LIGHTNESS, green + 0.433953f * redder + 0.189828f * bluer);
    float y = lookUp(LIGHTNESS, green + 0.212671f * redder + 0.072169f * bluer);
    float z = lookUp(LIGHTNESS, green + 0.017758f * redder + 0.872766f * bluer);
    l[p] = 116 * y - 16;
    a[p] = 500 * (x - y);
    b[p] = 200 * (y - z);
  }

  private static float lookUp(float[] table, float value) {
    float position = value * STEPS;
    int below = (int) position;
    return table[below] + (position - below) * (table[below + 1] - table[below]);
  }

  private static double linear(double value) {
    return value <= 0.04045 ? value / 12.92 : StrictMath.pow((value + 0.055) / 1.055, 2.4);
  }

  private static double lightness(double value) {
    return value > 216 / 24389.0 ? StrictMath.cbrt(value) : value * 841 / 108 + 4 / 29.0;
  }

  private static float[] tabulate(DoubleUnaryOperator curve) {
    float[] table = new float[STEPS + 2];
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) curve.applyAsDouble((double) i / STEPS);
    }
    return table;
  }
}
