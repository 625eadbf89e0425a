package io.amrcv.amr;

import io.amrcv.amr.internal.Enlarger;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.MatArrays;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A segmenter's images at the working size, and the way there and back. */
final class Workspace {
  private static final double THIN_EDGE_CONTRAST = 10;

  final Mat image;
  final Mat gradient;
  final Mat filtered;
  final Mat fragments;
  final Mat labels;

  private final ColourInput input;
  private final MatArrays arrays;
  private final LabelIndex index;
  private final Enlarger enlarger;
  private final Mat full;
  private final Mat coarse;
  private final Mat limit;
  private final Mat erased;

  private boolean shrunk;

  Workspace(MatScope scope, ColourInput input) {
    this.input = input;
    arrays = new MatArrays(scope);
    index = new LabelIndex(scope);
    enlarger = new Enlarger(scope);
    image = scope.newMat();
    gradient = scope.newMat();
    filtered = scope.newMat();
    fragments = scope.newMat();
    labels = scope.newMat();
    full = scope.newMat();
    coarse = scope.newMat();
    limit = scope.newMat();
    erased = scope.newMat();
  }

  void load(Mat src, int workingPixels) {
    Mat bgr = input.bgr("src", src);
    // It may still share the pixels of an earlier input.
    full.release();
    shrunk = workingPixels > 0 && bgr.total() > workingPixels;
    if (!shrunk) {
      bgr.copyTo(image);
    } else {
      double factor = Math.sqrt((double) workingPixels / bgr.total());
      int cols = Math.max(1, Math.min(workingPixels, (int) (bgr.cols() * factor)));
      int rows = Math.max(1, Math.min(workingPixels, (int) (bgr.rows() * factor)));
      Imgproc.resize(bgr, image, new Size(cols, rows), 0, 0, Imgproc.INTER_AREA);
      if (bgr.depth() == CvType.CV_8U) {
        bgr.assignTo(full);
      } else {
        toBytes(bgr, full);
      }
    }
  }

  private static Mat toBytes(Mat bgr, Mat dst) {
    bgr.convertTo(dst, CvType.CV_8U, bgr.depth() == CvType.CV_8U ? 1 : 255);
    return dst;
  }

  void restoreThinEdges() {
    filtered.convertTo(limit, -1, THIN_EDGE_CONTRAST);
    Core.max(limit, Scalar.all(0), limit);
    Core.compare(gradient, limit, erased, Core.CMP_GT);
    gradient.copyTo(filtered, erased);
  }

  boolean isShrunk() {
    return shrunk;
  }

  /** Returns the input as CV_8UC3, if it was shrunk. */
  Mat fullImage() {
    return full;
  }

  /** Returns the working image as CV_8UC3. */
  Mat byteImage() {
    return toBytes(image, coarse);
  }

  /**
   * Writes {@link #labels} at full size. With {@code keepOrder}, labels that are numbered in raster
   * order stay so.
   */
  void deliver(boolean keepOrder, Mat dst) {
    if (!shrunk) {
      labels.convertTo(dst, CvType.CV_32S);
      return;
    }
    index.read("the grouping's result", labels);
    Checks.sameSize("the grouping's result", labels, "its input", image);
    enlarger.enlarge(index.regionOf, byteImage(), full);
    int[] regionOf = enlarger.regionOf;
    int size = (int) full.total();
    if (keepOrder
        && IntStream.range(0, index.count).allMatch(region -> index.labels[region] == region + 1)) {
      index.renumber(regionOf, size, 1);
    } else {
      for (int p = 0; p < size; p++) {
        regionOf[p] = index.labels[regionOf[p]];
      }
    }
    arrays.write(regionOf, full.rows(), full.cols(), CvType.CV_32SC1, dst);
    full.release();
  }
}
