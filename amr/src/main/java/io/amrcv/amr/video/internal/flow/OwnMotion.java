package io.amrcv.amr.video.internal.flow;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.Arrays;
import org.ejml.data.DMatrix3;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.imgproc.Imgproc;

/** Takes the camera's movement out of a flow, which leaves what moves by itself. */
final class OwnMotion extends Scratch {
  private static final int GRID = 8;
  private static final int REFITS = 6;

  /** In pixels: flow is not surer than this. */
  private static final double LEAST_MOVEMENT = 0.5;

  /** Movement counts by half at this many times the background's usual miss. */
  private static final double OVER_USUAL = 4;

  /** The earlier frames' share, so that a walker's standing foot still counts as moving. */
  private static final float MEMORY = 0.6f;

  private final Mat moving = scope.newMat();
  private final Mat carried = scope.newMat();
  private float[] flows = {};
  private float[] earlier = {};
  private float[] cues = {};

  OwnMotion(MatScope scope) {
    super(scope);
  }

  void forget() {
    moving.release();
  }

  /**
   * Takes where each pixel was in the frame before, and the box of those that moved. Call it for
   * every frame.
   */
  void carry(Mat source, Rect moved) {
    if (!moving.empty()) {
      Flow.carry(moving, source, moved, Imgproc.INTER_LINEAR, carried);
      carried.copyTo(moving);
    }
  }

  /** Takes the flow to the frame before. */
  void measure(Mat flow, Mat dst) {
    int width = flow.cols();
    int height = flow.rows();
    flows = arrays.floats(flow, flows);
    boolean remembers = !moving.empty();
    if (remembers) {
      earlier = arrays.floats(moving, earlier);
    }
    DMatrix3 alongX = new DMatrix3();
    DMatrix3 alongY = new DMatrix3();
    double limit = LEAST_MOVEMENT + OVER_USUAL * fitBackground(width, height, alongX, alongY);
    cues = Grow.floats(cues, 3 * width * height);
    for (int y = 0; y < height; y++) {
      measureRow(y, width, alongX, alongY, (float) (limit * limit), remembers);
    }
    arrays.write(cues, height, width, CvType.CV_32FC3, dst);
    Core.extractChannel(dst, moving, 2);
  }

  private void measureRow(
      int y, int width, DMatrix3 alongX, DMatrix3 alongY, float squaredLimit, boolean remembers) {
    double acrossAtLeft = at(alongX, 0, y);
    double downAtLeft = at(alongY, 0, y);
    for (int x = 0, p = y * width; x < width; x++, p++) {
      float dx = (float) (acrossAtLeft + alongX.a1 * x) - flows[2 * p];
      float dy = (float) (downAtLeft + alongY.a1 * x) - flows[2 * p + 1];
      float now = (dx * dx + dy * dy) / (dx * dx + dy * dy + squaredLimit);
      cues[3 * p] = dx;
      cues[3 * p + 1] = dy;
      cues[3 * p + 2] = remembers ? now + MEMORY * (earlier[p] - now) : now;
    }
  }

  private static double at(DMatrix3 plane, int x, int y) {
    return plane.a1 * x + plane.a2 * y + plane.a3;
  }

  /**
   * Fits an affine movement in which far-off points count ever less, and returns the median miss.
   */
  private double fitBackground(int width, int height, DMatrix3 alongX, DMatrix3 alongY) {
    int cols = width / GRID;
    double[] misses = new double[cols * (height / GRID)];
    double usual = 0;
    for (int round = 0; round < REFITS; round++) {
      DMatrix3x3 sums = new DMatrix3x3();
      DMatrix3 towardsX = new DMatrix3();
      DMatrix3 towardsY = new DMatrix3();
      for (int i = 0; i < misses.length; i++) {
        int p = place(i, cols, width);
        double ratio = misses[i] / (usual + 0.05);
        double weight = 1 / (1 + ratio * ratio * ratio * ratio / 16);
        DMatrix3 point = new DMatrix3(p % width, Math.floorDiv(p, width), 1);
        CommonOps_DDF3.multAddOuter(1, sums, weight, point, point, sums);
        addScaled(towardsX, point, weight * flows[2 * p]);
        addScaled(towardsY, point, weight * flows[2 * p + 1]);
      }
      CommonOps_DDF3.invert(sums, sums);
      CommonOps_DDF3.mult(sums, towardsX, alongX);
      CommonOps_DDF3.mult(sums, towardsY, alongY);
      for (int i = 0; i < misses.length; i++) {
        int p = place(i, cols, width);
        double dx = at(alongX, p % width, p / width) - flows[2 * p];
        double dy = at(alongY, p % width, p / width) - flows[2 * p + 1];
        misses[i] = Math.sqrt(dx * dx + dy * dy);
      }
      double[] sorted = misses.clone();
      Arrays.sort(sorted);
      usual = sorted[misses.length / 2];
    }
    return usual;
  }

  private static int place(int number, int cols, int width) {
    return (number / cols * GRID + GRID / 2) * width + number % cols * GRID + GRID / 2;
  }

  private static void addScaled(DMatrix3 sum, DMatrix3 term, double factor) {
    sum.setTo(sum.a1 + factor * term.a1, sum.a2 + factor * term.a2, sum.a3 + factor * term.a3);
  }
}
