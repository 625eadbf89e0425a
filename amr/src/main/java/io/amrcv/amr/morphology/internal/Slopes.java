package io.amrcv.amr.morphology.internal;

import io.amrcv.amr.internal.Ring;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Which neighbours of each pixel are lower and which higher, in the order of (value, index). */
public final class Slopes {
  /**
   * Pixels compared at a time: enough for long vector loops, and few enough for the fastest cache.
   */
  private static final int CHUNK = 2048;

  private static final int EARLIER = 0x0F;

  /** The low byte is the {@link Ring} of lower neighbours, the next that of higher ones. */
  int[] masks = {};

  int width;
  int height;

  private final List<int[][]> scratch = new ArrayList<>();

  public void compare(int[] keys, int width, int height, int threads) {
    this.width = width;
    this.height = height;
    int size = width * height;
    masks = Grow.ints(masks, size);
    int workers = Parallel.worthwhile(threads, size / 16);
    while (scratch.size() < workers) {
      scratch.add(new int[3][CHUNK]);
    }
    Parallel.forEach(
        workers,
        (size + CHUNK - 1) / CHUNK,
        (worker, chunk) ->
            compareChunk(
                keys, chunk * CHUNK, Math.min(CHUNK, size - chunk * CHUNK), scratch.get(worker)));
    for (int y = 0; y < height; y++) {
      int step = y == 0 || y == height - 1 ? 1 : Math.max(1, width - 1);
      for (int x = 0; x < width; x += step) {
        masks[y * width + x] &= Ring.inside(x, y, width, height) * 0x101;
      }
    }
  }

  /**
   * Takes the image as one long row. What that gets wrong at the frame is masked out afterwards.
   */
  private void compareChunk(int[] keys, int first, int length, int[][] rows) {
    int[] centre = rows[0];
    int[] neighbour = rows[1];
    int[] marks = rows[2];
    System.arraycopy(keys, first, centre, 0, length);
    // An earlier neighbour is lower unless it is greater, so its bit is found inverted.
    Arrays.fill(marks, 0, length, 0);
    for (int bit = 0; bit < 8; bit++) {
      int start = first + Ring.dy(bit) * width + Ring.dx(bit);
      Rows.copyStretch(keys, width * height, start, length, neighbour);
      Rows.markLess(
          bit < 4 ? centre : neighbour, bit < 4 ? neighbour : centre, 0x101 << bit, marks, length);
    }
    for (int x = 0; x < length; x++) {
      marks[x] ^= EARLIER | ((Ring.ALL ^ EARLIER) << 8);
    }
    System.arraycopy(marks, 0, masks, first, length);
  }
}
