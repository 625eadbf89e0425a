package io.amrcv.edges.internal;

/**
 * Converts RGB to the scaled LUV of ximgproc, whose constants and coarse table the models depend
 * on.
 */
final class Luv {
  private static final int STEPS = 1024;
  private static final float[] LIGHTNESS = new float[STEPS + 2];

  static {
    double slope = 29 * 29 * 29 / 27.0;
    for (int i = 0; i < LIGHTNESS.length; i++) {
      double y = Math.min(i, STEPS - 1) / (double) STEPS;
      LIGHTNESS[i] = (float) ((y > 8 / slope ? 116 * StrictMath.cbrt(y) - 16 : y * slope) / 270);
    }
  }

  private Luv() {}

  /** Replaces interleaved BGR from 0 to 1 by LUV, from index {@code first} up to {@code end}. */
  static void convert(float[] values, int first, int end) {
    for (int at = first; at < end; at += 3) {
      float blue = values[at];
      float green = values[at + 1];
      float red = values[at + 2];
      float x = 0.430574f * red + 0.341550f * green + 0.178325f * blue;
      float y = 0.222015f * red + 0.706655f * green + 0.071330f * blue;
      float z = 0.020183f * red + 0.129553f * green + 0.939180f * blue;
      float inverse = 1 / (x + 15 * y + 3 * z + 1e-35f);
      float lightness = LIGHTNESS[(int) (STEPS * y)];
      values[at] = lightness;
      values[at + 1] = lightness * (52 * x * inverse - 13 * 0.197833f) + 88 / 270f;
      values[at + 2] = lightness * (117 * y * inverse - 13 * 0.468331f) + 134 / 270f;
    }
  }
}
