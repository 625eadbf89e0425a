package io.amrcv.amr.video.internal.flow;

import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.stage.Scratch;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Where each pixel of a frame was in the frame before, and whether it looked the same there. */
public final class Motion extends Scratch {
  private static final Size SMALL = Flow.SMALL;

  private static final double SHADE_AT_ONE_METRE = 120;

  /** In levels of the most changed channel. */
  private static final double CHANGED = 24;

  /** A frame of which a greater share has changed is a cut, or is in another light. */
  public static final double CUT = 0.5;

  /** A picture in another light still correlates this well with the one before. */
  private static final double SAME_PATTERN = 0.7;

  /** 255 where the pixel is new to the frame or has changed. */
  public final Mat changed = scope.newMat();

  /**
   * As a frame's motion: the movement against the background, and how surely there has been any.
   */
  public final Mat cues = scope.newMat();

  public final Flow flow = new Flow(scope);

  private boolean hasFlow;
  private final OwnMotion ownMotion = new OwnMotion(scope);
  private final Mat smallCues = scope.newMat();
  private final Mat floats = scope.newMat();
  private final Mat scaledFlow = scope.newMat();
  private final Mat smallGrid = scope.newMat();
  private final Mat grid = scope.newMat();
  private final Mat smallSource = scope.newMat();
  private final Mat source = scope.newMat();
  private final Mat difference = scope.newMat();
  private final Mat same = scope.newMat();
  private final Mat inside = scope.newMat();

  private double changedShare;
  private boolean isRelit;

  public Motion(MatScope scope) {
    super(scope);
  }

  /**
   * Without colour, motion is followed in a picture of the depth, which is brighter where it is
   * nearer.
   */
  public static Mat pictureOf(Frame frame, Mat shaded) {
    if (frame.hasColour() || frame.depth().empty()) {
      return frame.bytes();
    }
    Core.divide(SHADE_AT_ONE_METRE, frame.depth(), shaded);
    Imgproc.threshold(shaded, shaded, Float.MAX_VALUE, 0, Imgproc.THRESH_TOZERO_INV);
    shaded.convertTo(shaded, CvType.CV_8U);
    Imgproc.cvtColor(shaded, shaded, Imgproc.COLOR_GRAY2BGR);
    return shaded;
  }

  /** Takes the next CV_8UC3 frame, and returns the share of it that has changed. */
  public double advance(Mat frame, boolean follows) {
    double share = follow(frame, follows, new Rect(new Point(), frame.size()));
    isRelit = follows && share > CUT / 2 && keepsPattern();
    measureCues();
    return share;
  }

  /** As {@link #advance} without the cues, where nothing has moved outside {@code stirred}. */
  public double follow(Mat frame, boolean follows, Rect stirred) {
    hasFlow = follows;
    flow.take(frame);
    if (!follows) {
      ownMotion.forget();
      cues.release();
      return 1;
    }
    flow.find(frame.size(), stirred);
    changedShare = findChanges(frame.size());
    ownMotion.carry(smallSource, flow.smallMoved);
    Core.multiply(
        flow.vectors,
        new Scalar(frame.cols() / SMALL.width, frame.rows() / SMALL.height),
        scaledFlow);
    Imgproc.resize(scaledFlow, source, frame.size());
    Core.add(source, positions(frame.size(), grid), source);
    return changedShare;
  }

  /** Returns whether the last frame showed another scene than the one before. */
  public boolean isCut() {
    return changedShare > CUT && !isRelit();
  }

  /** Returns whether much of the last frame had changed its colours, but not its pattern. */
  public boolean isRelit() {
    return isRelit;
  }

  private boolean keepsPattern() {
    Imgproc.matchTemplate(flow.grey, flow.earlierGrey, floats, Imgproc.TM_CCOEFF_NORMED);
    return floats.get(0, 0)[0] > SAME_PATTERN;
  }

  /** Fills in {@link #cues} for the last frame, unless it had none before it. */
  public void measureCues() {
    if (hasFlow) {
      ownMotion.measure(flow.vectors, smallCues);
      Core.multiply(
          smallCues,
          new Scalar(source.cols() / SMALL.width, source.rows() / SMALL.height, 1),
          smallCues);
      Imgproc.resize(smallCues, cues, source.size());
    }
  }

  private double findChanges(Size frameSize) {
    Core.add(flow.vectors, positions(SMALL, smallGrid), smallSource);
    Flow.carry(flow.earlierColours, smallSource, flow.smallMoved, Imgproc.INTER_LINEAR, difference);
    Core.absdiff(difference, flow.colours, difference);
    Core.inRange(difference, Scalar.all(0), Scalar.all(CHANGED), same);
    Core.inRange(
        smallSource, Scalar.all(-0.5), new Scalar(SMALL.width - 0.5, SMALL.height - 0.5), inside);
    Core.bitwise_and(same, inside, same);
    Imgproc.resize(same, changed, frameSize);
    Core.compare(changed, Scalar.all(255), changed, Core.CMP_LT);
    return 1 - Core.countNonZero(same) / SMALL.area();
  }

  /** Moves an image of the frame before to where its pixels are now. */
  public void carry(Mat earlier, int interpolation, Mat dst) {
    Flow.carry(earlier, source, flow.moved, interpolation, dst);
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
