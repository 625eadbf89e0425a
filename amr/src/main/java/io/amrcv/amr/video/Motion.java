package io.amrcv.amr.video;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import org.opencv.video.DISOpticalFlow;

/** Where each pixel of a frame was in the frame before, and whether it looked the same there. */
final class Motion {
  /** The flow is found on a small copy of one size, which suits every frame and OpenCV's limits. */
  private static final Size FLOW_SIZE = new Size(192, 144);

  /** In levels of the most changed channel, after a blur that removes sensor noise. */
  private static final double CHANGED = 24;

  /** 255 where the pixel is new to the frame or has changed. */
  final Mat changed;

  private final DISOpticalFlow finder = DISOpticalFlow.create(DISOpticalFlow.PRESET_ULTRAFAST);
  private final MatArrays arrays;
  private final Mat grey;
  private final Mat earlierGrey;
  private final Mat blurred;
  private final Mat earlierBlurred;
  private final Mat flow;
  private final Mat grid;
  private final Mat source;
  private final Mat none;
  private final Mat scratch;
  private final Mat difference;
  private final Mat inside;

  Motion(MatScope scope) {
    finder.setFinestScale(1);
    arrays = new MatArrays(scope);
    changed = scope.newMat();
    grey = scope.newMat();
    earlierGrey = scope.newMat();
    blurred = scope.newMat();
    earlierBlurred = scope.newMat();
    flow = scope.newMat();
    grid = scope.newMat();
    source = scope.newMat();
    none = scope.newMat();
    scratch = scope.newMat();
    difference = scope.newMat();
    inside = scope.newMat();
  }

  /** Takes the next CV_8UC3 frame, and returns the share of it that has changed. */
  double advance(Mat frame, boolean follows) {
    grey.copyTo(earlierGrey);
    blurred.copyTo(earlierBlurred);
    Imgproc.GaussianBlur(frame, blurred, new Size(5, 5), 0);
    Imgproc.cvtColor(blurred, difference, Imgproc.COLOR_BGR2GRAY);
    Imgproc.resize(difference, grey, FLOW_SIZE);
    if (!follows || !blurred.size().equals(earlierBlurred.size())) {
      return 1;
    }
    // A flow of the right size would be taken as a first guess.
    flow.release();
    finder.calc(grey, earlierGrey, flow);
    Core.multiply(
        flow, new Scalar(frame.cols() / FLOW_SIZE.width, frame.rows() / FLOW_SIZE.height), flow);
    Imgproc.resize(flow, source, frame.size());
    Core.add(source, grid(frame.rows(), frame.cols()), source);
    carry(earlierBlurred, Imgproc.INTER_LINEAR, scratch);
    Core.absdiff(scratch, blurred, scratch);
    Core.inRange(scratch, Scalar.all(0), Scalar.all(CHANGED), changed);
    Core.inRange(
        source, Scalar.all(-0.5), new Scalar(frame.cols() - 0.5, frame.rows() - 0.5), inside);
    Core.bitwise_and(changed, inside, changed);
    Core.bitwise_not(changed, changed);
    return (double) Core.countNonZero(changed) / changed.total();
  }

  /** Moves an image of the frame before to where its pixels are now. */
  void carry(Mat earlier, int interpolation, Mat dst) {
    Imgproc.remap(earlier, dst, source, none, interpolation, Core.BORDER_REPLICATE);
  }

  private Mat grid(int rows, int cols) {
    if (grid.rows() != rows || grid.cols() != cols) {
      float[] positions = new float[2 * rows * cols];
      for (int p = 0; p < rows * cols; p++) {
        positions[2 * p] = p % cols;
        positions[2 * p + 1] = Math.floorDiv(p, cols);
      }
      arrays.write(positions, rows, cols, CvType.CV_32FC2, grid);
    }
    return grid;
  }
}
