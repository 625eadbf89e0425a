package io.amrcv.amr.video.internal.labels;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.Overlaps;
import io.amrcv.amr.video.internal.flow.Motion;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.stage.Scratch;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Carries labels from frame to frame by the flow, and hands them on to new regions. */
public final class Tracking extends Scratch {
  /** Labels are not carried while the flow leaves this share of the frames unexplained. */
  private static final double UNLIKE = 0.06;

  /** Nor into a frame of which it leaves this much more than some times the recent share. */
  private static final double SUDDEN = 0.005;

  private static final double OVER_USUAL = 3;

  /** Nor into so many first frames of a scene, in which movement first parts the objects. */
  private static final int OPENING = 4;

  public final Motion motion = new Motion(scope);

  /** The regions that {@link #relabel} names. */
  public final LabelIndex index = new LabelIndex(scope);

  /** Whether the frame follows on from the one before. */
  public boolean continues;

  /** Whether the frame may show something that carried labels would miss. */
  public boolean needsRegions;

  private final LabelMatcher matcher = new LabelMatcher();
  private final Overlaps overlaps = new Overlaps();
  private final Mat labels = scope.newMat();

  /** The labels, negated where the picture has changed since they were last given to regions. */
  private final Mat signed = scope.newMat();

  private final Mat picture = scope.newMat();
  private final Mat mixed = scope.newMat();
  private final Mat carried = scope.newMat();
  private final Mat blended = scope.newMat();
  private final Mat chosen = scope.newMat();
  private final Mat moved = scope.newMat();
  private int[] values = {};
  private boolean labelled;
  private int framesSinceRegions;
  private int age;
  private double usualSurprise;

  public Tracking(MatScope scope) {
    super(scope);
  }

  /** Takes the next CV_8UC3 frame, in which nothing has moved outside {@code stirred}. */
  public void advance(Mat bgr, Rect stirred) {
    double surprise = motion.follow(bgr, labelled && bgr.size().equals(picture.size()), stirred);
    continues = surprise <= Motion.CUT;
    age = continues ? Math.min(OPENING, age + 1) : 0;
    boolean isSudden = surprise > OVER_USUAL * usualSurprise + SUDDEN;
    usualSurprise = continues ? Math.max(surprise, 0.9 * usualSurprise) : 0;
    needsRegions = age < OPENING || isSudden || usualSurprise > UNLIKE;
    bgr.copyTo(picture);
    labelled = false;
    framesSinceRegions++;
    if (continues) {
      motion.carry(signed, Imgproc.INTER_NEAREST, moved);
      moved.copyTo(signed);
      Core.absdiff(moved, Scalar.all(0), moved);
      Fill.where(signed, motion.changed, 0);
      Core.subtract(signed, moved, signed, motion.changed);
    } else {
      matcher.forget();
      Fill.anew(signed, bgr.size(), CvType.CV_32SC1, 0);
    }
  }

  /** Writes the carried labels, with 0 where the picture is new or has changed. */
  public void expectedLabels(Mat dst) {
    if (signed.empty()) {
      dst.release();
    } else {
      Core.max(signed, Scalar.all(0), dst);
    }
  }

  /** Mixes {@code share} of the last frame's {@code earlier} into what has not changed. */
  public void blend(Mat earlier, double share, Mat current) {
    earlier.convertTo(mixed, CvType.CV_32F);
    motion.carry(mixed, Imgproc.INTER_LINEAR, carried);
    Core.addWeighted(carried, share, current, 1 - share, 0, blended, current.depth());
    Core.bitwise_not(motion.changed, chosen);
    blended.copyTo(current, chosen);
  }

  /** Writes the lasting labels of the regions in {@link #index}. */
  public void relabel(Mat dst) {
    values = arrays.ints(signed, values);
    overlaps.count(index.regionOf, values, index.width * index.height);
    index.write(matcher.match(index, overlaps, picture, motion.cues, framesSinceRegions), labels);
    labels.copyTo(signed);
    framesSinceRegions = 0;
    deliver(dst);
  }

  /**
   * Lets the carried labels stand for this frame. {@code valid} is empty, or the same mask as in
   * the frame before.
   */
  public void keepCarried(Mat valid, Mat dst) {
    if (valid.empty()) {
      moved.copyTo(labels);
    } else {
      // What has moved in from outside the mask keeps the label that lay there.
      Core.compare(moved, Scalar.all(0), chosen, Core.CMP_NE);
      Core.bitwise_and(chosen, valid, chosen);
      moved.copyTo(labels, chosen);
    }
    deliver(dst);
  }

  private void deliver(Mat dst) {
    labels.copyTo(dst);
    labelled = true;
  }

  /** Returns whether the scene's first frames are over. */
  public boolean isSettled() {
    return age >= OPENING;
  }

  /** Returns whether the frame before had only carried labels. */
  public boolean hasCarried() {
    return framesSinceRegions > 1;
  }

  /** Returns whether there are labels to carry. */
  public boolean isLabelled() {
    return labelled;
  }

  /** Makes the next frame start afresh. */
  public void reset() {
    labelled = false;
  }
}
