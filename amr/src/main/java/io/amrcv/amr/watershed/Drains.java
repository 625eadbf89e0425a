package io.amrcv.amr.watershed;

import io.amrcv.amr.internal.Ring;
import io.amrcv.amr.morphology.internal.Rows;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where water runs from each pixel. A pixel with a lower neighbour slopes, and drains to its lowest
 * neighbours. Any other pixel is flat, and its lowest neighbours are the rest of its plateau.
 */
final class Drains {
  /** A mark's low byte is the {@link Ring} of neighbours that have the 3×3 block's least value. */
  static final int LOWEST = Ring.ALL;

  /** Set in the mark of a pixel that slopes. */
  static final int SLOPES = 1 << 8;

  /** From this bit on, a mark has the ring of neighbours that equal the pixel. */
  static final int EQUAL_SHIFT = 9;

  /** Pixels compared at a time: enough for long vector loops, and few enough to stay in cache. */
  private static final int CHUNK = 1024;

  private static final int CENTRE = 8;
  private static final int LEAST = 9;
  private static final int DIFFERENT = 10;
  private static final int ALL_BITS = LOWEST | Ring.ALL << EQUAL_SHIFT;

  int[] marks = {};

  private final List<int[][]> scratch = new ArrayList<>();

  void survey(int[] keys, int width, int height, int threads) {
    int size = width * height;
    marks = Grow.ints(marks, size);
    int workers = Parallel.worthwhile(threads, size / 4);
    while (scratch.size() < workers) {
      scratch.add(new int[DIFFERENT + 1][CHUNK]);
    }
    Parallel.forEach(
        workers,
        (size + CHUNK - 1) / CHUNK,
        (worker, chunk) -> markChunk(keys, width, size, chunk * CHUNK, scratch.get(worker)));
    for (int y = 0; y < height; y++) {
      int step = y == 0 || y == height - 1 ? 1 : Math.max(1, width - 1);
      for (int x = 0; x < width; x += step) {
        marks[y * width + x] =
            markOne(keys, y * width + x, width, Ring.inside(x, y, width, height));
      }
    }
  }

  /** Takes the image as one long row. What that gets wrong at the frame is marked again. */
  private void markChunk(int[] keys, int width, int size, int first, int[][] rows) {
    int length = Math.min(CHUNK, size - first);
    System.arraycopy(keys, first, rows[CENTRE], 0, length);
    System.arraycopy(keys, first, rows[LEAST], 0, length);
    for (int bit = 0; bit < 8; bit++) {
      int start = first + Ring.dy(bit) * width + Ring.dx(bit);
      Rows.copyStretch(keys, size, start, length, rows[bit]);
      Rows.lower(rows[LEAST], rows[bit], 0, length);
    }
    int[] different = rows[DIFFERENT];
    Arrays.fill(different, ALL_BITS);
    Rows.flipWhereDifferent(rows[CENTRE], rows[LEAST], SLOPES, different, length);
    for (int bit = 0; bit < 8; bit++) {
      Rows.flipWhereDifferent(rows[bit], rows[LEAST], 1 << bit, different, length);
      Rows.flipWhereDifferent(rows[bit], rows[CENTRE], 1 << (EQUAL_SHIFT + bit), different, length);
    }
    System.arraycopy(different, 0, marks, first, length);
  }

  private static int markOne(int[] keys, int p, int width, int inside) {
    int least = keys[p];
    int lowest = 0;
    int equal = 0;
    for (int rest = inside; rest != 0; rest &= rest - 1) {
      int bit = Integer.numberOfTrailingZeros(rest);
      int key = keys[p + Ring.dy(bit) * width + Ring.dx(bit)];
      lowest = key < least ? 1 << bit : key == least ? lowest | 1 << bit : lowest;
      least = Math.min(least, key);
      equal |= key == keys[p] ? 1 << bit : 0;
    }
    return lowest | (least < keys[p] ? SLOPES : 0) | equal << EQUAL_SHIFT;
  }
}
