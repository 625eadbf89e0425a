package io.amrcv.edges.internal;

/**
 * Sets of pixels in a 16×16 patch, as four longs of four rows each. Bit 16y + x is pixel (x, y).
 */
public final class PatchMasks {
  public static final int SIDE = 16;
  public static final int WORDS = 4;
  public static final int MAX_SEGMENTS = 16;
  private static final long FIRST_COLUMN = 0x0001_0001_0001_0001L;
  private static final long LAST_COLUMN = FIRST_COLUMN << 15;

  private PatchMasks() {}

  /** Returns one word of the pixels that share a side with the set at {@code at}. */
  static long beside(long[] masks, int at, int word) {
    long rows = masks[at + word];
    long above = word == 0 ? 0 : masks[at + word - 1];
    long below = word == WORDS - 1 ? 0 : masks[at + word + 1];
    return ((rows << 1) & ~FIRST_COLUMN)
        | ((rows >>> 1) & ~LAST_COLUMN)
        | (rows << 16)
        | (above >>> 48)
        | (rows >>> 16)
        | (below << 48);
  }

  /** Returns one word of the pixels that share a side with another segment's. */
  static long boundary(long[] segments, int count, int word) {
    long boundary = 0;
    for (int at = 0; at < count * WORDS; at += WORDS) {
      boundary |= beside(segments, at, word) & ~segments[at + word];
    }
    return boundary;
  }

  /** Adds {@code weight} at each boundary pixel of a patch that starts at {@code corner}. */
  static void addAlongBoundary(
      long[] segments, int count, int weight, int[] votes, int corner, int stride) {
    for (int word = 0; word < WORDS; word++) {
      for (long pixels = boundary(segments, count, word); pixels != 0; pixels &= pixels - 1) {
        int bit = Long.numberOfTrailingZeros(pixels);
        votes[corner + (4 * word + (bit >> 4)) * stride + (bit & 15)] += weight;
      }
    }
  }
}
