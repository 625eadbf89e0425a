package io.amrcv.amr.internal;

/** The eight neighbours of a pixel as the bits of a mask, in raster order from the top left. */
public final class Ring {
  public static final int ALL = 0xFF;
  public static final int SIDES = 0b0101_1010;
  public static final int ABOVE = 0b0000_0111;
  public static final int BELOW = 0b1110_0000;
  public static final int LEFT = 0b0010_1001;
  public static final int RIGHT = 0b1001_0100;

  private static final int[] DX = {-1, 0, 1, -1, 1, -1, 0, 1};
  private static final int[] DY = {-1, -1, -1, 0, 0, 1, 1, 1};

  /** Earlier rows come first, since they resolve in one pass; the same row would stall the CPU. */
  private static final int[] PREFERENCE = {1, 0, 2, 6, 5, 7, 3, 4};

  private static final byte[] GROUPS_OF_FOUR = tabulate(SIDES);
  private static final byte[] GROUPS_OF_EIGHT = tabulate(ALL);

  private Ring() {}

  public static int dx(int bit) {
    return DX[bit];
  }

  public static int dy(int bit) {
    return DY[bit];
  }

  /** Fills in each neighbour's distance in an array whose rows are {@code stride} apart. */
  public static void offsets(int stride, int[] offsets) {
    for (int bit = 0; bit < 8; bit++) {
      offsets[bit] = DY[bit] * stride + DX[bit];
    }
  }

  /** Returns the neighbours of (x, y) that lie inside the image. */
  public static int inside(int x, int y, int width, int height) {
    return ALL
        & ~((y == 0 ? ABOVE : 0)
            | (y == height - 1 ? BELOW : 0)
            | (x == 0 ? LEFT : 0)
            | (x == width - 1 ? RIGHT : 0));
  }

  /** Returns the neighbours of {@code centre} whose values are negative. */
  public static int negative(int[] values, int centre, int stride) {
    int up = centre - stride;
    int down = centre + stride;
    return values[up - 1] >>> 31
        | (values[up] >>> 31) << 1
        | (values[up + 1] >>> 31) << 2
        | (values[centre - 1] >>> 31) << 3
        | (values[centre + 1] >>> 31) << 4
        | (values[down - 1] >>> 31) << 5
        | (values[down] >>> 31) << 6
        | (values[down + 1] >>> 31) << 7;
  }

  /** Returns the neighbours of {@code centre} that have its value. */
  public static int equal(int[] values, int centre, int stride) {
    int own = values[centre];
    int up = centre - stride;
    int down = centre + stride;
    return (values[up - 1] == own ? 1 : 0)
        | (values[up] == own ? 2 : 0)
        | (values[up + 1] == own ? 4 : 0)
        | (values[centre - 1] == own ? 8 : 0)
        | (values[centre + 1] == own ? 16 : 0)
        | (values[down - 1] == own ? 32 : 0)
        | (values[down] == own ? 64 : 0)
        | (values[down + 1] == own ? 128 : 0);
  }

  /**
   * Returns one neighbour from each group of {@code mask} that hangs together without the centre.
   *
   * @param adjacent {@link #ALL} or {@link #SIDES}
   */
  public static int onePerGroup(int mask, int adjacent) {
    return (adjacent == ALL ? GROUPS_OF_EIGHT : GROUPS_OF_FOUR)[mask] & ALL;
  }

  /** Returns the neighbour in {@code mask} that is best to follow, or -1. */
  public static int preferred(int mask) {
    for (int bit : PREFERENCE) {
      if ((mask >> bit & 1) != 0) {
        return bit;
      }
    }
    return -1;
  }

  private static byte[] tabulate(int adjacent) {
    byte[] table = new byte[256];
    for (int mask = 0; mask < 256; mask++) {
      int leaders = 0;
      for (int rest = mask; (rest & adjacent) != 0; ) {
        int leader = preferred(rest & adjacent);
        leaders |= 1 << leader;
        rest = withoutGroup(rest, leader, adjacent);
      }
      table[mask] = (byte) leaders;
    }
    return table;
  }

  private static int withoutGroup(int mask, int member, int adjacent) {
    int rest = mask & ~(1 << member);
    for (int bit = 0; bit < 8; bit++) {
      int across = Math.abs(DX[bit] - DX[member]);
      int down = Math.abs(DY[bit] - DY[member]);
      boolean touches = (adjacent == ALL ? Math.max(across, down) : across + down) == 1;
      if (touches && (rest >> bit & 1) != 0) {
        rest = withoutGroup(rest, bit, adjacent);
      }
    }
    return rest;
  }
}
