package io.amrcv.amr.video.internal.follow;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Turns an image that marks objects into a label for each, with 0 for the rest. */
public final class MarkLabels {
  /** Blobs of a mask that are closer than this share of the diagonal are parts of one object. */
  private static final double NEAR = 0.02;

  private MarkLabels() {}

  /**
   * In a mask of 0 and 255 each group of blobs is an object. In any other image each positive value
   * is. Returns whether the labels are the image's own values.
   */
  public static boolean fromImage(Mat marks, Mat dst) {
    try (MatScope scope = new MatScope()) {
      Mat marked = scope.newMat();
      Mat white = scope.newMat();
      Core.compare(marks, Scalar.all(0), marked, Core.CMP_GT);
      Core.compare(
          marks, Scalar.all(marks.depth() == CvType.CV_8U ? 255 : 65535), white, Core.CMP_EQ);
      Checks.that(Core.countNonZero(marked) > 0, "the mask marks nothing to follow");
      boolean isMask = Core.countNonZero(white) == Core.countNonZero(marked);
      if (isMask) {
        int side = 1 + (int) (NEAR * Math.hypot(marks.cols(), marks.rows()));
        Imgproc.dilate(marked, white, scope.own(Mat.ones(side, side, CvType.CV_8U)));
        Imgproc.connectedComponents(white, dst, 8, CvType.CV_32S);
      } else {
        marks.convertTo(dst, CvType.CV_32S);
      }
      Fill.outside(dst, marked, 0);
      return !isMask;
    }
  }
}
