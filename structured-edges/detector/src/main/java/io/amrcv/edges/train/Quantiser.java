package io.amrcv.edges.train;

import java.util.Arrays;

/**
 * Turns features into 64 bins that hold equal shares of each plane's values, so that splits can use
 * histograms.
 */
final class Quantiser {
  static final int BINS = 64;

  /** Limits keep only a float's leading bits, so one look-up finds a value's bin. */
  private static final int DROPPED_BITS = 14;

  private final float[][] limits;
  private final byte[][] binOfBits;

  /** Takes sample values of each plane's features. */
  Quantiser(float[][] samples) {
    limits = new float[samples.length][BINS - 1];
    binOfBits = new byte[samples.length][1 << (32 - DROPPED_BITS)];
    for (int plane = 0; plane < samples.length; plane++) {
      float[] sorted = samples[plane].clone();
      Arrays.sort(sorted);
      for (int bin = 1; bin < BINS; bin++) {
        // Denser towards both ends, where the rare strong values are.
        double share = (1 - StrictMath.cos(Math.PI * bin / BINS)) / 2;
        limits[plane][bin - 1] =
            Float.intBitsToFloat(
                Float.floatToIntBits(sorted[(int) (share * sorted.length)]) & (-1 << DROPPED_BITS));
      }
      for (int bits = 0; bits < binOfBits[plane].length; bits++) {
        float middle = Float.intBitsToFloat((bits << DROPPED_BITS) | (1 << (DROPPED_BITS - 1)));
        int bin = 0;
        while (bin < BINS - 1 && middle >= limits[plane][bin]) {
          bin++;
        }
        binOfBits[plane][bits] = (byte) bin;
      }
    }
  }

  byte bin(int plane, float value) {
    return binOfBits[plane][Float.floatToRawIntBits(value) >>> DROPPED_BITS];
  }

  /** Returns the threshold below which a value falls in {@code bin} or a lower one. */
  float limit(int plane, int bin) {
    return limits[plane][bin];
  }
}
