package io.amrcv.amr.metrics;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Portable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** How closely two label images' boundaries agree. */
final class BoundaryMatch {
  private static final double TOLERANCE = 0.008;

  private BoundaryMatch() {}

  static double fMeasure(Mat labels, Mat truth, MatScope scope) {
    double reach = Math.ceil(TOLERANCE * Math.hypot(labels.cols(), labels.rows()));
    Mat ours = boundaries(labels, scope);
    Mat theirs = boundaries(truth, scope);
    if (Core.countNonZero(truth) < truth.total()) {
      Core.bitwise_and(ours, near(truth, reach, scope), ours);
    }
    double precision = shareWithin(ours, near(theirs, reach, scope));
    double recall = shareWithin(theirs, near(ours, reach, scope));
    return precision + recall == 0 ? 0 : 2 * precision * recall / (precision + recall);
  }

  /** Marks each pixel whose right or lower neighbour has another label. */
  private static Mat boundaries(Mat labels, MatScope scope) {
    Mat padded = scope.newMat();
    Mat across = scope.newMat();
    Mat down = scope.newMat();
    Core.copyMakeBorder(labels, padded, 0, 1, 0, 1, Core.BORDER_REPLICATE | Core.BORDER_ISOLATED);
    Core.compare(
        labels, scope.own(padded.submat(0, labels.rows(), 1, padded.cols())), across, Core.CMP_NE);
    Core.compare(
        labels, scope.own(padded.submat(1, padded.rows(), 0, labels.cols())), down, Core.CMP_NE);
    Core.bitwise_or(across, down, across);
    return across;
  }

  private static Mat near(Mat marks, double reach, MatScope scope) {
    Mat near = scope.newMat();
    Mat distance = scope.newMat();
    Core.compare(marks, Scalar.all(0), near, Core.CMP_EQ);
    Imgproc.distanceTransform(near, distance, Portable.DIST_L2, Imgproc.DIST_MASK_PRECISE);
    Core.compare(
        distance, Scalar.all(Core.countNonZero(marks) == 0 ? -1 : reach + 1e-3), near, Core.CMP_LE);
    return near;
  }

  /** Overwrites {@code near}. With no marks, none is wrong. */
  private static double shareWithin(Mat marks, Mat near) {
    int all = Core.countNonZero(marks);
    Core.bitwise_and(marks, near, near);
    return all == 0 ? 1 : (double) Core.countNonZero(near) / all;
  }
}
