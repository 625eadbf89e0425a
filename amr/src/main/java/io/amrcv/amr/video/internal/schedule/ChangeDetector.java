package io.amrcv.amr.video.internal.schedule;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.Arrays;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.MatOfDouble;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Finds where a picture differs from the last one that was kept, by more than its noise. A drift
 * that is too slow to see between two frames adds up against the kept one.
 */
final class ChangeDetector extends Scratch {
  /** Pixels are compared as cells of this side, which halves the noise. */
  private static final int CELL = 2;

  /** In cells. */
  private static final int TILE = 8;

  /** In levels. A change under the first never counts, unless the picture is dim. */
  private static final double FAINT = 5;

  /** A change over this always counts, however much else has changed. */
  private static final double PLAIN = 24;

  /** Normal noise exceeds this many times its median about once in a million values. */
  private static final double OVER_MEDIAN = 7;

  /** The noise is judged from every so many values, which must not be a multiple of 3. */
  private static final int SAMPLED = 13;

  /** The box round all that has changed, in pixels. It is empty if nothing has. */
  Rect box = new Rect();

  /** The share of the tiles in which anything has changed. */
  double share;

  private final Mat cells = scope.newMat();
  private final Mat padded = scope.newMat();
  private final Mat kept = scope.newMat();
  private final Mat difference = scope.newMat();
  private final Mat changed = scope.newMat();
  private final MatOfDouble mean = scope.own(new MatOfDouble());
  private final MatOfDouble deviation = scope.own(new MatOfDouble());
  private final int[] counts = new int[256];
  private byte[] bytes = {};
  private double faint;

  ChangeDetector(MatScope scope) {
    super(scope);
  }

  /** Takes CV_8UC3. If its size is new, all of it has changed. */
  void compare(Mat picture) {
    Size size = new Size(inCells(picture.cols()), inCells(picture.rows()));
    Mat even = picture;
    if (picture.cols() % CELL + picture.rows() % CELL > 0) {
      int border = Core.BORDER_REPLICATE | Core.BORDER_ISOLATED;
      Core.copyMakeBorder(
          picture, padded, 0, picture.rows() % CELL, 0, picture.cols() % CELL, border);
      even = padded;
    }
    Imgproc.resize(even, cells, size, 0, 0, Imgproc.INTER_AREA);
    if (!size.equals(kept.size())) {
      box = new Rect(0, 0, picture.cols(), picture.rows());
      share = 1;
      return;
    }
    Core.absdiff(cells, kept, difference);
    double limit = Math.min(PLAIN, faint + OVER_MEDIAN * medianDifference());
    Core.inRange(difference, Scalar.all(0), Scalar.all(Math.floor(limit)), changed);
    Core.bitwise_not(changed, changed);
    Rect found = Portable.boundingRect(changed);
    Rect scaled = new Rect(CELL * found.x, CELL * found.y, CELL * found.width, CELL * found.height);
    box = found.empty() ? found : Tiles.grown(scaled, 0, picture.size());
    share = found.empty() ? 0 : shareOfTiles();
  }

  /** Makes the last picture the one that others are compared with. */
  void keep() {
    cells.copyTo(kept);
    Core.meanStdDev(kept, mean, deviation);
    faint = Math.min(FAINT, 1 + Core.norm(deviation, Core.NORM_INF) / 8);
  }

  private static int inCells(int pixels) {
    return (pixels + CELL - 1) / CELL;
  }

  /** Each level stands for the values that were rounded to it, so the median has a fraction. */
  private double medianDifference() {
    bytes = arrays.bytes(difference, bytes);
    Arrays.fill(counts, 0);
    int length = 3 * (int) difference.total();
    for (int i = 0; i < length; i += SAMPLED) {
      counts[bytes[i] & 0xFF]++;
    }
    double rest = Math.ceil((double) length / SAMPLED) / 2;
    int level = 0;
    while (rest > counts[level]) {
      rest -= counts[level++];
    }
    return level - 0.5 + rest / counts[level];
  }

  private double shareOfTiles() {
    int cols = changed.cols();
    int rows = changed.rows();
    bytes = arrays.bytes(changed, bytes);
    int tiles = 0;
    int stirred = 0;
    for (int top = 0; top < rows; top += TILE) {
      for (int left = 0; left < cols; left += TILE, tiles++) {
        int any = 0;
        for (int y = top; y < Math.min(rows, top + TILE) && any == 0; y++) {
          for (int x = left; x < Math.min(cols, left + TILE); x++) {
            any |= bytes[y * cols + x];
          }
        }
        stirred += any & 1;
      }
    }
    return (double) stirred / tiles;
  }
}
