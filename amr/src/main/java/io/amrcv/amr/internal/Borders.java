package io.amrcv.amr.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Runs;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/**
 * Which regions touch, and where. A crack is the side that two pixels of different regions share.
 */
public final class Borders {
  private static final int STRIP_PIXELS = 1 << 19;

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
      p = Runs.nextDifference(regionOf, regionOf, step, p, end);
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

  /**
   * Makes {@code dst} 255 where a label differs from the one to its right or below it, and else 0.
   */
  public static void mark(Mat labels, Mat dst) {
    int width = labels.cols();
    int height = labels.rows();
    Fill.anew(dst, labels.size(), CvType.CV_8UC1, 0);
    // A strip is still in the cache when it is read again.
    int rows = Math.max(1, STRIP_PIXELS / width);
    for (int top = 0; top < height; top += rows) {
      int end = Math.min(height, top + rows);
      markShifted(labels, new Rect(0, top, width - 1, end - top), 1, 0, dst);
      markShifted(labels, new Rect(0, top, width, Math.min(end, height - 1) - top), 0, 1, dst);
    }
  }

  private static void markShifted(Mat labels, Rect place, int dx, int dy, Mat dst) {
    if (place.empty()) {
      return;
    }
    try (MatScope scope = new MatScope()) {
      Rect shifted = new Rect(place.x + dx, place.y + dy, place.width, place.height);
      Mat differs = scope.newMat();
      Core.compare(
          scope.own(labels.submat(place)), scope.own(labels.submat(shifted)), differs, Core.CMP_NE);
      Mat marks = scope.own(dst.submat(place));
      Core.bitwise_or(marks, differs, marks);
    }
  }
}
