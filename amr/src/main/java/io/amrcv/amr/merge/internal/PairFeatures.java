package io.amrcv.amr.merge.internal;

import static io.amrcv.amr.merge.internal.RegionTable.AREA;
import static io.amrcv.amr.merge.internal.RegionTable.BOX;
import static io.amrcv.amr.merge.internal.RegionTable.COLOUR;

/**
 * Describes a border and its two regions to the {@link Network}. Sizes are relative to the image's.
 */
public final class PairFeatures {
  public static final int COUNT = 52;

  /** The mean edge strength along the border comes first. */
  public static final int STRENGTH = 0;

  /** Where each region's features start. */
  static final int SMALLER = 12;

  static final int LARGER = 22;

  /** Within a region's features: its area, and the deviations of its lightness and chroma. */
  static final int LOG_AREA = 0;

  static final int ROOT_SPREADS = 5;

  /** Three: of the mean L, a and b. */
  static final int ROOT_COLOUR_DIFFERENCES = 32;

  private final RegionTable regions;
  private final BorderTable borders;
  private final float[] values = new float[COUNT];
  private int next;

  PairFeatures(RegionTable regions, BorderTable borders) {
    this.regions = regions;
    this.borders = borders;
  }

  /**
   * Returns an array that the next call overwrites. {@code whole} is the image's row among the
   * regions.
   */
  float[] describe(int border, int a, int b, int whole) {
    int small = regions.sum(a, AREA) <= regions.sum(b, AREA) ? a : b;
    int large = a + b - small;
    next = 0;
    describeBorder(border, regions.sum(whole, AREA));
    describeRegion(small, border, whole);
    describeRegion(large, border, whole);
    compareLooks(small, large);
    comparePlaces(small, large);
    for (int channel = 0; channel < 3; channel++) {
      put(regions.mean(large, COLOUR + channel));
    }
    putRoot(regions.mean(whole, RegionTable.GRADIENT));
    put(regions.mean(whole, RegionTable.ROUGHNESS));
    return values;
  }

  private void describeBorder(int border, double imageArea) {
    double length = borders.sum(border, BorderTable.LENGTH);
    put(borders.mean(border, BorderTable.STRENGTH));
    put(borders.mean(border, BorderTable.ROOT_STRENGTH));
    double weaker = 0;
    for (int level = 0; level < BorderTable.LEVELS - 1; level++) {
      weaker += borders.sum(border, BorderTable.HISTOGRAM + level);
      put(weaker / length);
    }
    putRoot(borders.mean(border, BorderTable.LIGHTNESS_STEP));
    putRoot(borders.mean(border, BorderTable.CHROMA_STEP));
    putLog(length * length / imageArea);
    double x = borders.mean(border, BorderTable.MOMENTS);
    double y = borders.mean(border, BorderTable.MOMENTS + 1);
    double xx = borders.mean(border, BorderTable.MOMENTS + 2) - x * x + 0.1;
    double yy = borders.mean(border, BorderTable.MOMENTS + 3) - y * y + 0.1;
    double xy = borders.mean(border, BorderTable.MOMENTS + 4) - x * y;
    putRoot((xx + yy) / (length * length));
    putRoot((xx * yy - xy * xy) / ((xx + yy) * (xx + yy)));
  }

  private void describeRegion(int region, int border, int whole) {
    double area = regions.sum(region, AREA);
    double length = borders.sum(border, BorderTable.LENGTH);
    double perimeter = regions.sum(region, RegionTable.PERIMETER);
    double outline = perimeter + regions.sum(region, RegionTable.FRAME);
    double lightness = regions.mean(region, COLOUR);
    double a = regions.mean(region, COLOUR + 1);
    double b = regions.mean(region, COLOUR + 2);
    putLog(area / regions.sum(whole, AREA));
    putRoot(length / perimeter);
    putRoot(
        (regions.sum(region, RegionTable.PERIMETER_STRENGTH)
                - borders.sum(border, BorderTable.STRENGTH))
            / (perimeter - length + 1));
    putRoot(regions.mean(region, RegionTable.GRADIENT));
    put(regions.mean(region, RegionTable.ROUGHNESS));
    putRoot(root(regions.mean(region, RegionTable.LIGHTNESS_SQUARED) - lightness * lightness));
    putRoot(root(regions.mean(region, RegionTable.CHROMA_SQUARED) - a * a - b * b));
    putRoot(1 - perimeter / outline);
    putLog(outline * outline / area);
    put(regions.mismatch(region, whole, RegionTable.PALETTE, RegionTable.TEXTURE));
  }

  private void compareLooks(int small, int large) {
    for (int channel = 0; channel < 3; channel++) {
      putRoot(
          Math.abs(regions.mean(small, COLOUR + channel) - regions.mean(large, COLOUR + channel)));
    }
    for (int first = 0; first < RegionTable.PALETTE; first += RegionTable.LEVELS) {
      putRoot(regions.shift(small, large, first));
    }
    put(regions.mismatch(small, large, RegionTable.PALETTE, RegionTable.TEXTURE));
    put(regions.mismatch(small, large, RegionTable.TEXTURE, RegionTable.BINS));
    put(regions.mismatch(small, large, 0, RegionTable.LEVELS));
    put(regions.mismatch(small, large, RegionTable.LEVELS, 3 * RegionTable.LEVELS));
  }

  private void comparePlaces(int small, int large) {
    double area = regions.sum(small, AREA) + regions.sum(large, AREA);
    double overlap = 1;
    double jointBox = 1;
    for (int axis = 0; axis < 2; axis++) {
      double before = regions.sum(small, BOX + axis);
      double after = regions.sum(small, BOX + 2 + axis);
      overlap *=
          Math.max(
                  0,
                  Math.min(before, regions.sum(large, BOX + axis))
                      + Math.min(after, regions.sum(large, BOX + 2 + axis)))
              / (before + after);
      jointBox *=
          Math.max(before, regions.sum(large, BOX + axis))
              + Math.max(after, regions.sum(large, BOX + 2 + axis));
      putRoot(
          Math.abs(
                  regions.mean(small, RegionTable.X + axis)
                      - regions.mean(large, RegionTable.X + axis))
              / Math.sqrt(area));
    }
    put(overlap);
    put(area / jointBox);
  }

  private void put(double value) {
    values[next++] = (float) value;
  }

  private void putRoot(double value) {
    put(root(value));
  }

  /** A float's bits are a piecewise linear logarithm, which is the same on every JVM. */
  private void putLog(double value) {
    put(Float.floatToRawIntBits((float) value) / 8388608.0 - 127);
  }

  /** Rounding can leave a variance just below zero. */
  private static double root(double value) {
    return Math.sqrt(Math.max(0, value));
  }
}
