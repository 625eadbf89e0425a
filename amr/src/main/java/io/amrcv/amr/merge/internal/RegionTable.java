package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sums over each region's pixels. All of them add up when regions merge, but for the box. */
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
  static final int FRAME = 10;
  static final int PERIMETER = 11;
  static final int PERIMETER_STRENGTH = 12;

  /** The box is four maxima: of −x, −y, x + 1 and y + 1. */
  static final int BOX = 13;

  static final int SUMS = 17;

  /** L, a, b and roughness each have this many ordered bins. */
  static final int LEVELS = 16;

  static final int PALETTE = 4 * LEVELS;
  static final int TEXTURE = PALETTE + 64;
  static final int BINS = TEXTURE + 25;

  private static final int[] CHROMA_LEVEL =
      levels(128, -30, -20, -13, -8, -5, -3, -1, 1, 3, 5, 8, 13, 20, 30, 45);
  private static final int[] SLOPE_LEVEL = levels(128, -10, -2, 3, 11);
  private static final int[] ROUGHNESS_LEVEL =
      levels(0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 21, 27, 35, 45, 58, 75);

  double[] sums = {};

  /**
   * Each region's {@link #mismatch} with the whole image's palette, or NaN until it is asked for.
   */
  private double[] oddness = {};

  int[] bins = {};

  private static int[] levels(int zero, int... limits) {
    return IntStream.range(0, 256)
        .map(value -> (int) Arrays.stream(limits).filter(limit -> value - zero >= limit).count())
        .toArray();
  }

  /** The row after the regions' is the whole image, less the outside. */
  void measure(LabelIndex index, float[][] lab, float[] gradient) {
    int[] regionOf = index.regionOf;
    int count = index.count;
    int width = index.width;
    int height = index.height;
    sums = Grow.doubles(sums, SUMS * (count + 1));
    bins = Grow.ints(bins, BINS * (count + 1));
    Arrays.fill(sums, 0, SUMS * (count + 1), 0);
    Arrays.fill(bins, 0, BINS * (count + 1), 0);
    forgetOddness(count + 1);
    for (int region = 0; region <= count; region++) {
      Arrays.fill(sums, SUMS * region + BOX, SUMS * (region + 1), Double.NEGATIVE_INFINITY);
    }
    for (int y = 0; y < height; y++) {
      int row = y * width;
      for (int x = 0; x < width; ) {
        int region = regionOf[row + x];
        int end = x + 1;
        while (end < width && regionOf[row + end] == region) {
          end++;
        }
        addShape(SUMS * region, x, end, y, width, height);
        addPixels(region, row + x, row + end, row, width, height, lab, gradient);
        x = end;
      }
    }
    for (int region = 0; region < count; region++) {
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

  private void addPixels(
      int region,
      int first,
      int end,
      int row,
      int width,
      int height,
      float[][] lab,
      float[] gradient) {
    float[] lightness = lab[0];
    int up = row > 0 ? -width : 0;
    int down = row < (height - 1) * width ? width : 0;
    int own = BINS * region;
    float sumL = 0;
    float sumA = 0;
    float sumB = 0;
    float squaresL = 0;
    float squaresChroma = 0;
    float sumGradient = 0;
    int sumRoughness = 0;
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
      int across =
          (int)
                  (lightness[Math.min(p + 1, row + width - 1)]
                      - lightness[Math.max(p - 1, row)]
                      + 128.5f)
              & 0xFF;
      int along = (int) (lightness[p + down] - lightness[p + up] + 128.5f) & 0xFF;
      int levelL = (int) (l * 0.159f) & (LEVELS - 1);
      int levelA = CHROMA_LEVEL[(int) (a + 128) & 0xFF];
      int levelB = CHROMA_LEVEL[(int) (b + 128) & 0xFF];
      int roughness = ROUGHNESS_LEVEL[(Math.abs(across - 128) + Math.abs(along - 128)) & 0xFF];
      sumRoughness += roughness;
      bins[own + levelL]++;
      bins[own + LEVELS + levelA]++;
      bins[own + 2 * LEVELS + levelB]++;
      bins[own + 3 * LEVELS + roughness]++;
      bins[own + PALETTE + (levelL >> 2) * 16 + (levelA & 12) + (levelB >> 2)]++;
      bins[own + TEXTURE + 5 * SLOPE_LEVEL[across] + SLOPE_LEVEL[along]]++;
    }
    int at = SUMS * region;
    sums[at + COLOUR] += sumL;
    sums[at + COLOUR + 1] += sumA;
    sums[at + COLOUR + 2] += sumB;
    sums[at + LIGHTNESS_SQUARED] += squaresL;
    sums[at + CHROMA_SQUARED] += squaresChroma;
    sums[at + GRADIENT] += sumGradient;
    sums[at + ROUGHNESS] += sumRoughness;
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
    forgetOddness(rows);
  }

  private void forgetOddness(int rows) {
    oddness = Grow.doubles(oddness, rows);
    Arrays.fill(oddness, 0, rows, Double.NaN);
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
