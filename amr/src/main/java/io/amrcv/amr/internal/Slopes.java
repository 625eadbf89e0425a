package io.amrcv.amr.internal;

import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;

/** Which neighbours of each pixel are lower and which higher, in the order of (value, index). */
public final class Slopes {
  /** The low byte is the {@link Ring} of lower neighbours, the high byte that of higher ones. */
  char[] masks = {};

  int width;
  int height;

  public void compare(int[] keys, int width, int height, int threads) {
    this.width = width;
    this.height = height;
    masks = Grow.chars(masks, width * height);
    Parallel.rows(
        threads,
        height,
        width,
        (first, end) -> {
          for (int y = first; y < end; y++) {
            compareRow(keys, y);
          }
        });
  }

  private void compareRow(int[] keys, int y) {
    int start = y * width;
    int up = y > 0 ? -width : 0;
    int down = y < height - 1 ? width : 0;
    int inside = Ring.inside(1, y, 3, height);
    char[] out = masks;
    for (int p = start + 1; p < start + width - 1; p++) {
      // The sign of a long difference is a comparison with no branch to mispredict.
      long centre = keys[p];
      long earlier = centre + 1;
      long lower =
          (keys[p + up - 1] - earlier) >>> 63
              | ((keys[p + up] - earlier) >>> 63) << 1
              | ((keys[p + up + 1] - earlier) >>> 63) << 2
              | ((keys[p - 1] - earlier) >>> 63) << 3
              | ((keys[p + 1] - centre) >>> 63) << 4
              | ((keys[p + down - 1] - centre) >>> 63) << 5
              | ((keys[p + down] - centre) >>> 63) << 6
              | ((keys[p + down + 1] - centre) >>> 63) << 7;
      out[p] = pack((int) lower, inside);
    }
    compareAtBorder(keys, 0, y);
    compareAtBorder(keys, width - 1, y);
  }

  private void compareAtBorder(int[] keys, int x, int y) {
    int p = y * width + x;
    int inside = Ring.inside(x, y, width, height);
    int lower = 0;
    for (int rest = inside; rest != 0; rest &= rest - 1) {
      int bit = Integer.numberOfTrailingZeros(rest);
      int q = p + Ring.dy(bit) * width + Ring.dx(bit);
      if (keys[q] < keys[p] || (keys[q] == keys[p] && q < p)) {
        lower |= 1 << bit;
      }
    }
    masks[p] = pack(lower, inside);
  }

  private static char pack(int lower, int inside) {
    return (char) ((lower & inside) | (~lower & inside) << 8);
  }
}
