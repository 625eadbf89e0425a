package io.amrcv.amr.depth.internal;

import java.util.Arrays;

/** The noise of nearness, which is 1 over metres with 0 for missing. */
public final class Nearness {
  private static final int SAMPLES = 2000;
  private static final int REACH = 3;

  /** A tenth of a millimetre at one metre. */
  private static final double LEAST_NOISE = 1e-4;

  private Nearness() {}

  /**
   * Returns the deviation of one pixel. Second differences vanish on planes. Their upper middle is
   * used, since rounding makes many of them 0.
   */
  public static double noise(float[] nearness, int width, int height) {
    float[] samples = new float[SAMPLES];
    int count = 0;
    int span = width * height - 2 * REACH * width;
    for (int i = 0; i < SAMPLES && span > 0; i++) {
      int p = REACH * width + (int) ((long) i * span / SAMPLES);
      int step = i % 2 == 0 ? REACH : REACH * width;
      if (nearness[p] > 0 && nearness[p - step] > 0 && nearness[p + step] > 0) {
        samples[count++] = Math.abs(nearness[p - step] + nearness[p + step] - 2 * nearness[p]);
      }
    }
    Arrays.sort(samples, 0, count);
    return Math.max(LEAST_NOISE, samples[count * 2 / 3] / Math.sqrt(6));
  }
}
