package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Runs;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sums over each region's pixels. A region has one row of {@link #SUMS} fields in {@link #sums},
 * and one of {@link #BINS} counts in {@link #bins}; the constants here are places in those rows.
 *
 * <p>Invariant: the row of two merged regions is the sum of their rows, or for the box the maximum.
 * So merging never looks at a pixel again. Each histogram's counts add up to the region's area.
 */
final class RegionTable {
  static final int AREA = 0;
  static final int X = 1;
  static final int Y = 2;

  /** Three sums: L, a and b. */
  static final int COLOUR = 3;

  static final int LIGHTNESS_SQUARED = 6;
  static final int CHROMA_SQUARED = 7;
  static final int GRADIENT = 8;
  static final int ROUGHNESS = 9;

  /** The length of the outline along the image's edge. The perimeter is the rest of it. */
  static final int FRAME = 10;

  static final int PERIMETER = 11;
  static final int PERIMETER_STRENGTH = 12;

  /** The box is four maxima: of −x, −y, x + 1 and y + 1. */
  static final int BOX = 13;

  static final int SUMS = 17;

  /** L, a, b and roughness each have this many ordered bins. */
  static final int LEVELS = 16;

  private static final int LIGHTNESS_BINS = 0;
  private static final int A_BINS = LEVELS;
  private static final int B_BINS = 2 * LEVELS;
  private static final int ROUGHNESS_BINS = 3 * LEVELS;

  /** A joint histogram of L, a and b, with four levels each. */
  static final int PALETTE = 4 * LEVELS;

  /** A joint histogram of the slopes across and along, with five levels each. */
  static final int TEXTURE = PALETTE + 64;

  static final int BINS = TEXTURE + 25;

  /** Signed values are looked up in tables of a byte's length, in which this stands for 0. */
  private static final int ZERO = 128;

  /** Just under 16 / 100, so that white stays in the last bin. */
  private static final float LEVELS_A_LIGHTNESS = 0.159f;

  private static final int[] CHROMA_LEVEL =
      levels(ZERO, -30, -20, -13, -8, -5, -3, -1, 1, 3, 5, 8, 13, 20, 30, 45);
  private static final int[] SLOPE_LEVEL = levels(ZERO, -10, -2, 3, 11);
  private static final int[] ROUGHNESS_LEVEL =
      levels(0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 21, 27, 35, 45, 58, 75);

  double[] sums = {};

  /**
   * Each region's {@link #mismatch} with the whole image's palette, or NaN until it is asked for.
   * Threads that race for one write the same.
   */
  private double[] oddness = {};

  int[] bins = {};

  private static int[] levels(int zero, int... limits) {
    return IntStream.range(0, 256)
        .map(value -> (int) Arrays.stream(limits).filter(limit -> value - zero >= limit).count())
        .toArray();
  }

  /**
   * Fills in the sums. It can run beside {@link #countBins}, and {@link #complete} follows both.
   */
  void addUp(LabelIndex index, float[][] lab, float[] gradient) {
    int[] regionOf = index.regionOf;
    int count = index.count;
    int width = index.width;
    int height = index.height;
    sums = Grow.filled(sums, SUMS * (count + 1), 0);
    for (int region = 0; region <= count; region++) {
      Arrays.fill(sums, SUMS * region + BOX, SUMS * (region + 1), Double.NEGATIVE_INFINITY);
    }
    for (int y = 0; y < height; y++) {
      int row = y * width;
      for (int x = 0; x < width; ) {
        int region = regionOf[row + x];
        int end = Runs.end(regionOf, row + x, row + width) - row;
        addShape(SUMS * region, x, end, y, width, height);
        addPixels(SUMS * region, row + x, row + end, lab, gradient);
        x = end;
      }
    }
  }

  void countBins(LabelIndex index, float[][] lab) {
    int width = index.width;
    bins = Grow.filled(bins, BINS * (index.count + 1), 0);
    for (int y = 0; y < index.height; y++) {
      int up = y > 0 ? -width : 0;
      int down = y < index.height - 1 ? width : 0;
      countRow(index.regionOf, lab, y * width, (y + 1) * width, up, down);
    }
  }

  /** Makes the row after the regions' the whole image, less the outside. */
  void complete(LabelIndex index) {
    int count = index.count;
    oddness = Grow.filled(oddness, count + 1, Double.NaN);
    for (int region = 0; region < count; region++) {
      for (int level = 1; level < LEVELS; level++) {
        sums[SUMS * region + ROUGHNESS] +=
            (double) level * bins[BINS * region + ROUGHNESS_BINS + level];
      }
      if (region != index.outside) {
        absorb(count, region);
      }
    }
  }

  private void addShape(int at, int first, int end, int y, int width, int height) {
    int length = end - first;
    sums[at + AREA] += length;
    sums[at + X] += 0.5 * (first + end) * length;
    sums[at + Y] += (y + 0.5) * length;
    sums[at + FRAME] +=
        (y == 0 ? length : 0)
            + (y == height - 1 ? length : 0)
            + (first == 0 ? 1 : 0)
            + (end == width ? 1 : 0);
    sums[at + BOX] = Math.max(sums[at + BOX], -first);
    sums[at + BOX + 1] = Math.max(sums[at + BOX + 1], -y);
    sums[at + BOX + 2] = Math.max(sums[at + BOX + 2], end);
    sums[at + BOX + 3] = y + 1;
  }

  private void addPixels(int at, int first, int end, float[][] lab, float[] gradient) {
    float[] lightness = lab[0];
    float sumL = 0;
    float sumA = 0;
    float sumB = 0;
    float squaresL = 0;
    float squaresChroma = 0;
    float sumGradient = 0;
    for (int p = first; p < end; p++) {
      float l = lightness[p];
      float a = lab[1][p];
      float b = lab[2][p];
      sumL += l;
      sumA += a;
      sumB += b;
      squaresL += l * l;
      squaresChroma += a * a + b * b;
      sumGradient += gradient[p];
    }
    sums[at + COLOUR] += sumL;
    sums[at + COLOUR + 1] += sumA;
    sums[at + COLOUR + 2] += sumB;
    sums[at + LIGHTNESS_SQUARED] += squaresL;
    sums[at + CHROMA_SQUARED] += squaresChroma;
    sums[at + GRADIENT] += sumGradient;
  }

  private void countRow(int[] regionOf, float[][] lab, int first, int end, int up, int down) {
    float[] lightness = lab[0];
    float[] a = lab[1];
    float[] b = lab[2];
    int[] counts = bins;
    float left = lightness[first];
    float l = left;
    for (int p = first; p < end; p++) {
      float right = lightness[Math.min(p + 1, end - 1)];
      int across = slopeIndex(right - left);
      int along = slopeIndex(lightness[p + down] - lightness[p + up]);
      int levelL = (int) (l * LEVELS_A_LIGHTNESS) & (LEVELS - 1);
      int levelA = CHROMA_LEVEL[(int) (a[p] + ZERO) & 0xFF];
      int levelB = CHROMA_LEVEL[(int) (b[p] + ZERO) & 0xFF];
      int roughness = ROUGHNESS_LEVEL[(Math.abs(across - ZERO) + Math.abs(along - ZERO)) & 0xFF];
      int own = BINS * regionOf[p];
      counts[own + LIGHTNESS_BINS + levelL]++;
      counts[own + A_BINS + levelA]++;
      counts[own + B_BINS + levelB]++;
      counts[own + ROUGHNESS_BINS + roughness]++;
      counts[own + PALETTE + paletteBin(levelL, levelA, levelB)]++;
      counts[own + TEXTURE + 5 * SLOPE_LEVEL[across] + SLOPE_LEVEL[along]]++;
      left = l;
      l = right;
    }
  }

  /**
   * Rounds a difference of lightness. The mask changes nothing, but spares the table's bounds
   * check.
   */
  private static int slopeIndex(float difference) {
    return (int) (difference + (ZERO + 0.5f)) & 0xFF;
  }

  /** Keeps the upper two bits of each level. */
  private static int paletteBin(int levelL, int levelA, int levelB) {
    return 16 * (levelL >> 2) + 4 * (levelA >> 2) + (levelB >> 2);
  }

  /** A mask's border is to a region what the image's edge is. */
  void addFrame(int region, double length) {
    sums[SUMS * region + FRAME] += length;
  }

  void addPerimeter(int region, double length, double strength) {
    sums[SUMS * region + PERIMETER] += length;
    sums[SUMS * region + PERIMETER_STRENGTH] += strength;
  }

  void copyFrom(RegionTable other, int rows) {
    sums = Arrays.copyOf(other.sums, SUMS * rows);
    bins = Arrays.copyOf(other.bins, BINS * rows);
    oddness = Grow.filled(oddness, rows, Double.NaN);
  }

  double oddness(int region, int whole) {
    if (Double.isNaN(oddness[region])) {
      oddness[region] = mismatch(region, whole, PALETTE, TEXTURE);
    }
    return oddness[region];
  }

  void absorb(int kept, int gone) {
    oddness[kept] = Double.NaN;
    for (int i = 0; i < SUMS; i++) {
      sums[SUMS * kept + i] =
          i < BOX
              ? sums[SUMS * kept + i] + sums[SUMS * gone + i]
              : Math.max(sums[SUMS * kept + i], sums[SUMS * gone + i]);
    }
    for (int i = 0; i < BINS; i++) {
      bins[BINS * kept + i] += bins[BINS * gone + i];
    }
  }

  double sum(int region, int field) {
    return sums[SUMS * region + field];
  }

  double mean(int region, int field) {
    return sums[SUMS * region + field] / sums[SUMS * region + AREA];
  }

  /**
   * Returns the earth mover's distance, in bins, between the ordered histograms that start at
   * {@code first}.
   */
  double shift(int a, int b, int first) {
    long areaA = (long) sum(a, AREA);
    long areaB = (long) sum(b, AREA);
    long carried = 0;
    long work = 0;
    for (int i = first; i < first + LEVELS; i++) {
      carried += bins[BINS * a + i] * areaB - bins[BINS * b + i] * areaA;
      work += Math.abs(carried);
    }
    return (double) work / (areaA * areaB);
  }

  /** Returns the share, from 0 to 1, by which two histograms do not overlap. */
  double mismatch(int a, int b, int first, int end) {
    long areaA = (long) sum(a, AREA);
    long areaB = (long) sum(b, AREA);
    long total = 0;
    for (int i = first; i < end; i++) {
      total += Math.abs(bins[BINS * a + i] * areaB - bins[BINS * b + i] * areaA);
    }
    return 0.5 * total / (areaA * areaB);
  }
}
