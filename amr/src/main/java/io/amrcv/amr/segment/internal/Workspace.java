package io.amrcv.amr.segment.internal;

import io.amrcv.amr.depth.internal.DepthEdges;
import io.amrcv.amr.internal.Enlarger;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.merge.internal.SmallRegions;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;

/** A segmenter's images at the working size, and the way from there to the full size. */
public final class Workspace extends Scratch {
  private static final double THIN_EDGE_CONTRAST = 10;

  /** A change of probability beyond this removes an object or its border, and not noise. */
  private static final double GREATEST_CHANGE = 0.06;

  public final Mat gradient = scope.newMat();
  public final Mat filtered = scope.newMat();
  public final Mat fragments = scope.newMat();
  public final Mat labels = scope.newMat();
  public final Mat shaded = scope.newMat();
  public final DepthEdges depthEdges = new DepthEdges(scope);

  private final LabelIndex index = new LabelIndex(scope);
  public final Enlarger enlarger;
  private final Mat limit = scope.newMat();
  private final Mat erased = scope.newMat();
  private final Mat regions = scope.newMat();
  private final Mat whole = scope.newMat();
  private boolean lent;

  public Workspace(MatScope scope, int threads) {
    super(scope);
    enlarger = new Enlarger(scope, threads);
  }

  /** Notes that a result has taken the stages' images without copying them. */
  public void lend() {
    lent = true;
  }

  /** Lets go of the images that a result has, so that the next call cannot write over them. */
  public Workspace renewed() {
    if (lent) {
      Stream.of(gradient, filtered, fragments).forEach(Mat::release);
      lent = false;
    }
    return this;
  }

  /** Lets the filter change no probability by much, so that every deep basin keeps its seed. */
  public void limitFiltering() {
    gradient.convertTo(limit, filtered.depth(), 1, GREATEST_CHANGE);
    Core.min(filtered, limit, filtered);
    gradient.convertTo(limit, filtered.depth(), 1, -GREATEST_CHANGE);
    Core.max(filtered, limit, filtered);
  }

  public void restoreThinEdges() {
    filtered.convertTo(limit, -1, THIN_EDGE_CONTRAST);
    Core.max(limit, Scalar.all(0), limit);
    Core.compare(gradient, limit, erased, Core.CMP_GT);
    gradient.copyTo(filtered, erased);
  }

  /**
   * Returns the pixels that are valid and on no line of 0, or an empty Mat if there are no others.
   */
  public Mat regionPixels(Frame frame, Mat labelImage, boolean lines) {
    if (!lines) {
      return frame.valid();
    }
    Core.compare(labelImage, Scalar.all(0), regions, Core.CMP_NE);
    Fill.outside(regions, frame.valid(), 0);
    return regions;
  }

  /** Makes the outside 0. A fragment that the mask cuts in two becomes two. */
  public void cutFragmentsToMask(Frame frame, boolean lines) {
    index.read("the flood stage's result", fragments, regionPixels(frame, fragments, lines));
    index.splitIntoParts();
    index.writeInOrder(fragments);
  }

  /** Makes the outside 0, and nothing else, whatever the grouping made of it. */
  public void cutLabelsToMask(Frame frame, boolean lines) {
    index.read("the grouping's result", labels, regionPixels(frame, labels, lines));
    index.writeInOrder(labels);
  }

  /**
   * Writes {@link #labels} at full size, without regions under {@code minArea}. With {@code
   * keepOrder}, labels that are numbered in raster order stay so.
   */
  public void deliver(Frame frame, boolean lines, int minArea, boolean keepOrder, Mat dst) {
    if (!frame.isShrunk() && minArea <= 1) {
      labels.convertTo(dst, CvType.CV_32S);
      return;
    }
    boolean zeroIsNoRegion = frame.isMasked() || lines;
    index.read("the grouping's result", labels, zeroIsNoRegion);
    Checks.sameSize("the grouping's result", labels, "its input", frame.image());
    boolean renumber = keepOrder && index.isInOrder();
    Size size = frame.fullSize();
    int[] values = index.regionOf;

    if (frame.isShrunk()) {
      int outside = frame.isMasked() ? index.ensureOutside() : LabelIndex.NONE;
      enlarger.enlarge(values, outside, frame.bytes(), frame.fullBytes(), frame.fullValid());
      values = enlarger.regionOf;
    }
    index.relabel(values, (int) size.area(), renumber);
    if (minArea > 1) {
      joinSmallRegions(values, frame, zeroIsNoRegion, minArea, renumber, dst);
    } else {
      arrays.write(values, (int) size.height, (int) size.width, CvType.CV_32SC1, dst);
    }
  }

  private void joinSmallRegions(
      int[] values, Frame frame, boolean zeroIsNoRegion, int minArea, boolean renumber, Mat dst) {
    Mat picture = frame.fullBytes();
    arrays.write(values, picture.rows(), picture.cols(), CvType.CV_32SC1, whole);
    index.read("labels", whole, zeroIsNoRegion);
    index.write(SmallRegions.join(index, picture, minArea), dst);
    if (renumber) {
      index.read("labels", dst, true);
      index.writeInOrder(dst);
    }
  }
}
