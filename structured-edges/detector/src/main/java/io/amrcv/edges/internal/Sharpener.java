package io.amrcv.edges.internal;

/**
 * Fits a leaf's segmentation to the image. In each round, a pixel beside another segment moves to
 * it if that segment's mean colour is nearer. Means are taken once, in whole levels, over the
 * pixels at even x and y.
 *
 * <p>A colour is three lanes of a long, so one addition sums it and one multiplication takes a dot
 * product.
 */
final class Sharpener {
  static final int LANE = 21;
  private static final int LANE_MASK = (1 << LANE) - 1;
  private static final long EVEN_PIXELS = 0x0000_5555_0000_5555L;

  private final int[] means = new int[3 * PatchMasks.MAX_SEGMENTS];

  /** For each segment, the pixels that it has had or has been offered. */
  private final long[] tried = new long[PatchMasks.WORDS * PatchMasks.MAX_SEGMENTS];

  private final long[] offered = new long[PatchMasks.WORDS * PatchMasks.MAX_SEGMENTS];

  /** The patch starts at {@code corner} in {@code colours}, whose rows are {@code stride} apart. */
  void sharpen(long[] segments, int count, int rounds, long[] colours, int corner, int stride) {
    for (int segment = 0; segment < count; segment++) {
      measure(segments, segment, colours, corner, stride);
    }
    System.arraycopy(segments, 0, tried, 0, PatchMasks.WORDS * count);
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < PatchMasks.WORDS * count; i++) {
        offered[i] =
            PatchMasks.beside(segments, i & -PatchMasks.WORDS, i & (PatchMasks.WORDS - 1))
                & ~tried[i];
        tried[i] |= offered[i];
      }
      for (int to = 0; to < count; to++) {
        for (int from = 0; from < count; from++) {
          if (from != to) {
            move(segments, from, to, colours, corner, stride);
          }
        }
      }
    }
  }

  private void measure(long[] segments, int segment, long[] colours, int corner, int stride) {
    int at = PatchMasks.WORDS * segment;
    long sampled =
        ((segments[at] | segments[at + 1] | segments[at + 2] | segments[at + 3]) & EVEN_PIXELS) == 0
            ? -1
            : EVEN_PIXELS;
    long sum = 0;
    int area = 0;
    for (int word = 0; word < PatchMasks.WORDS; word++) {
      long pixels = segments[at + word] & sampled;
      area += Long.bitCount(pixels);
      for (; pixels != 0; pixels &= pixels - 1) {
        int bit = Long.numberOfTrailingZeros(pixels);
        sum += colours[corner + (4 * word + (bit >> 4)) * stride + (bit & 15)];
      }
    }
    for (int lane = 0; lane < 3; lane++) {
      means[3 * segment + lane] = (((int) (sum >>> (LANE * lane)) & LANE_MASK) + area / 2) / area;
    }
  }

  /** Colour c is nearer to mean t than to mean f when 2c·(f − t) < |f|² − |t|². */
  private void move(long[] segments, int from, int to, long[] colours, int corner, int stride) {
    long direction = 0;
    int gap = 0;
    for (int lane = 0; lane < 3; lane++) {
      int f = means[3 * from + lane];
      int t = means[3 * to + lane];
      direction = (direction << LANE) + f - t;
      gap += f * f - t * t;
    }
    long limit = ((long) ((gap + 1) >> 1) << (2 * LANE)) - (1L << (2 * LANE - 1));
    for (int word = 0; word < PatchMasks.WORDS; word++) {
      long moving = 0;
      for (long pixels =
              segments[PatchMasks.WORDS * from + word] & offered[PatchMasks.WORDS * to + word];
          pixels != 0;
          pixels &= pixels - 1) {
        int bit = Long.numberOfTrailingZeros(pixels);
        moving |=
            (((colours[corner + (4 * word + (bit >> 4)) * stride + (bit & 15)] * direction - limit)
                        >>> (3 * LANE - 1))
                    & 1)
                << bit;
      }
      segments[PatchMasks.WORDS * from + word] ^= moving;
      segments[PatchMasks.WORDS * to + word] |= moving;
    }
  }
}
