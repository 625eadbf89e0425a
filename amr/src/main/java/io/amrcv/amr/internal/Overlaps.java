package io.amrcv.amr.internal;

import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Runs;
import java.util.Arrays;

/** How many pixels each value of one label image shares with each value of another. */
public final class Overlaps {
  /** The pairs of values that share any pixel, in raster order. */
  public final PairIndex pairs = new PairIndex();

  public int[] pixels = {};

  /** Forgets earlier counts, and counts the first {@code size} pixels. */
  public void count(int[] first, int[] second, int size) {
    Arrays.fill(pixels, 0, pairs.count, 0);
    pairs.clear();
    for (int p = 0; p < size; ) {
      int runEnd = Runs.end(first, p, size);
      while (p < runEnd) {
        int end = Runs.end(second, p, runEnd);
        add(first[p], second[p], end - p);
        p = end;
      }
    }
  }

  public void add(int first, int second, int count) {
    int pair = pairs.numberOf(first, second);
    pixels = Grow.keeping(pixels, pairs.count);
    pixels[pair] += count;
  }
}
