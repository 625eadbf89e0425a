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
  /**
   * Frames are compared as small copies of one size, which is quick, hides sensor noise and suits
   * OpenCV's limits.
   */
  private static final Size SMALL = new Size(192, 144);

  /** In levels of the most changed channel. */
  private static final double CHANGED = 24;

  /** 255 where the pixel is new to the frame or has changed. */
  final Mat changed;

  private final DISOpticalFlow finder = DISOpticalFlow.create(DISOpticalFlow.PRESET_ULTRAFAST);
  private final MatArrays arrays;
  private final Mat colours;
  private final Mat earlierColours;
  private final Mat grey;
  private final Mat earlierGrey;
  private final Mat flow;
  private final Mat smallGrid;
  private final Mat grid;
  private final Mat smallSource;
  private final Mat source;
  private final Mat none;
  private final Mat difference;
  private final Mat same;
  private final Mat inside;

  Motion(MatScope scope) {
    finder.setFinestScale(1);
    arrays = new MatArrays(scope);
    changed = scope.newMat();
    colours = scope.newMat();
    earlierColours = scope.newMat();
    grey = scope.newMat();
    earlierGrey = scope.newMat();
    flow = scope.newMat();
    smallGrid = scope.newMat();
    grid = scope.newMat();
    smallSource = scope.newMat();
    source = scope.newMat();
    none = scope.newMat();
    difference = scope.newMat();
    same = scope.newMat();
    inside = scope.newMat();
  }

  /** Takes the next CV_8UC3 frame, and returns the share of it that has changed. */
  double advance(Mat frame, boolean follows) {
    grey.copyTo(earlierGrey);
    colours.copyTo(earlierColours);
    Imgproc.resize(frame, colours, new Size(2 * SMALL.width, 2 * SMALL.height));
    Imgproc.pyrDown(colours, colours);
    Imgproc.cvtColor(colours, grey, Imgproc.COLOR_BGR2GRAY);
    if (!follows) {
      return 1;
    }
    // A flow of the right size would be taken as a first guess.
    flow.release();
    finder.calc(grey, earlierGrey, flow);
    double share = findChanges(frame.size());
    Core.multiply(flow, new Scalar(frame.cols() / SMALL.width, frame.rows() / SMALL.height), flow);
    Imgproc.resize(flow, source, frame.size());
    Core.add(source, positions(frame.size(), grid), source);
    return share;
  }

  private double findChanges(Size frameSize) {
    Core.add(flow, positions(SMALL, smallGrid), smallSource);
    Imgproc.remap(
        earlierColours, difference, smallSource, none, Imgproc.INTER_LINEAR, Core.BORDER_REPLICATE);
    Core.absdiff(difference, colours, difference);
    Core.inRange(difference, Scalar.all(0), Scalar.all(CHANGED), same);
    Core.inRange(
        smallSource, Scalar.all(-0.5), new Scalar(SMALL.width - 0.5, SMALL.height - 0.5), inside);
    Core.bitwise_and(same, inside, same);
    Imgproc.resize(same, changed, frameSize);
    Core.compare(changed, Scalar.all(255), changed, Core.CMP_LT);
    return 1 - Core.countNonZero(same) / SMALL.area();
  }

  /** Moves an image of the frame before to where its pixels are now. */
  void carry(Mat earlier, int interpolation, Mat dst) {
    Imgproc.remap(earlier, dst, source, none, interpolation, Core.BORDER_REPLICATE);
  }

  private Mat positions(Size size, Mat kept) {
    if (!kept.size().equals(size)) {
      int cols = (int) size.width;
      float[] positions = new float[2 * (int) size.area()];
      for (int p = 0; p < positions.length / 2; p++) {
        positions[2 * p] = p % cols;
        positions[2 * p + 1] = Math.floorDiv(p, cols);
      }
      arrays.write(positions, (int) size.height, cols, CvType.CV_32FC2, kept);
    }
    return kept;
  }
}
