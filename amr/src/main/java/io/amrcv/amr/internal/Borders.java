package io.amrcv.amr.internal;

import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Portable;

/**
 * Which regions touch, and where. A crack is the side that two pixels of different regions share.
 */
public final class Borders {
  /** One pair of regions for each border, the lower number first. */
  public final PairIndex pairs = new PairIndex();

  public int crackCount;

  /** The pixel to the left of each crack or above it. */
  public int[] near = {};

  /** The pixel to the right of each crack or below it. */
  public int[] far = {};

  public int[] borderOf = {};

  public void trace(int[] regionOf, int width, int height) {
    pairs.clear();
    crackCount = 0;
    for (int y = 0; y < height; y++) {
      near = Grow.keeping(near, crackCount + 2 * width);
      far = Grow.keeping(far, crackCount + 2 * width);
      list(regionOf, y * width, (y + 1) * width - 1, 1);
      if (y < height - 1) {
        list(regionOf, y * width, (y + 1) * width, width);
      }
    }
    borderOf = Grow.ints(borderOf, crackCount);
    for (int crack = 0; crack < crackCount; crack++) {
      int a = regionOf[near[crack]];
      int b = regionOf[far[crack]];
      borderOf[crack] = pairs.numberOf(Math.min(a, b), Math.max(a, b));
    }
  }

  private void list(int[] regionOf, int first, int end, int step) {
    for (int p = first; p < end; p++) {
      p = Portable.nextDifference(regionOf, regionOf, step, p, end);
      if (p == end) {
        return;
      }
      near[crackCount] = p;
      far[crackCount++] = p + step;
    }
  }

  /** Returns each border's number of cracks. */
  public int[] lengths() {
    int[] lengths = new int[pairs.count];
    for (int crack = 0; crack < crackCount; crack++) {
      lengths[borderOf[crack]]++;
    }
    return lengths;
  }
}
