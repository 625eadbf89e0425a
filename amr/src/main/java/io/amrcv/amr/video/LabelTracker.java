package io.amrcv.amr.video;

import io.amrcv.amr.video.internal.labels.Tracking;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.internal.stage.Scratch;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;

/**
 * Keeps the labels of any segmentation from frame to frame. For each frame, call {@link #advance},
 * segment it, and call {@link #relabel}.
 *
 * <p>Optical flow carries the last labels into the new frame. Each region then takes the label that
 * it overlaps most, the largest overlaps first and among equals the first in raster order. When a
 * region splits, a part keeps its label if it still moves with the rest, or was only cut off from
 * it. A label that is hidden or merged away is remembered for 30 frames, and goes back to a region
 * of its colour near where it was. Any other region gets a number never used before. When most of
 * the frame has changed, it is a cut.
 *
 * <p>Frames are grey, BGR or BGRA at CV_8U, CV_16U or CV_32F. Where OpenCV has no {@code video}
 * module, the whole picture is taken to move as one. The cost is O(1) a pixel. A tracker serves one
 * thread at a time.
 *
 * <pre>{@code
 * try (LabelTracker tracker = LabelTracker.create()) {
 *   tracker.advance(image);
 *   tracker.relabel(labels, result);
 * }
 * }</pre>
 */
public final class LabelTracker implements AutoCloseable {
  private final Buffers<State> buffers = new Buffers<>("LabelTracker", State::new);
  private Size frameSize = new Size();
  private boolean isReset;

  private LabelTracker() {}

  /** Returns a tracker whose first label is 1. */
  public static LabelTracker create() {
    return new LabelTracker();
  }

  /**
   * Takes the next frame. Returns false if it starts afresh: at the first frame, a cut or a change
   * of size.
   */
  public boolean advance(Mat frame) {
    return buffers.call(
        () -> {
          State state = buffers.get();
          Mat bgr = state.input.byteBgr("frame", frame);
          if (isReset) {
            state.tracking.reset();
          }
          isReset = false;
          frameSize = bgr.size();
          state.tracking.advance(bgr, new Rect(new Point(), frameSize));
          state.tracking.motion.measureCues();
          return state.tracking.continues;
        });
  }

  /**
   * Makes {@code dst} the last frame's labels, moved into this one: CV_32SC1, with 0 where the
   * picture is new or has changed.
   */
  public void expectedLabels(Mat dst) {
    buffers.run(() -> buffers.get().tracking.expectedLabels(Checks.present("dst", dst)));
  }

  /**
   * Makes {@code dst} what {@link io.amrcv.opencv.Frame#motion} describes. It is empty if the frame
   * starts afresh.
   */
  public void motion(Mat dst) {
    buffers.run(
        () -> {
          Checks.present("dst", dst).release();
          Tracking tracking = buffers.get().tracking;
          if (tracking.continues) {
            tracking.motion.cues.copyTo(dst);
          }
        });
  }

  /**
   * Mixes {@code share} of {@code earlier}, one channel of the last frame moved into this one, into
   * {@code current}, except where the picture has changed.
   */
  public void blend(Mat earlier, double share, Mat current) {
    buffers.run(
        () -> {
          State state = buffers.get();
          Checks.that(share >= 0 && share <= 1, "share is %s; it must be from 0 to 1", share);
          checkChannel("current", current);
          if (state.tracking.continues) {
            checkChannel("earlier", earlier);
            state.tracking.blend(earlier, share, current);
          }
        });
  }

  /**
   * Gives the regions of {@code labels}, one channel of integers, their lasting labels as CV_32SC1.
   */
  public void relabel(Mat labels, Mat dst) {
    buffers.run(
        () -> {
          checkChannel("labels", labels);
          buffers.get().tracking.index.read("labels", labels);
          deliver(dst);
        });
  }

  /**
   * As {@link #relabel(Mat, Mat)}, but the pixels where {@code mask} is 0 belong to no region and
   * get 0. Labels with watershed lines are their own mask.
   */
  public void relabel(Mat labels, Mat mask, Mat dst) {
    buffers.run(
        () -> {
          State state = buffers.get();
          checkChannel("labels", labels);
          Checks.labels("mask", mask);
          Core.compare(mask, Scalar.all(0), state.valid, Core.CMP_NE);
          state.tracking.index.read("labels", labels, state.valid);
          deliver(dst);
        });
  }

  private void deliver(Mat dst) {
    buffers.get().tracking.relabel(Checks.present("dst", dst));
    isReset = false;
  }

  private void checkChannel(String name, Mat mat) {
    Checks.singleChannel(name, mat);
    Checks.that(
        mat.size().equals(frameSize),
        "%s is %s; it must match the frame given to advance, which is %s",
        name,
        mat.size(),
        frameSize);
  }

  /** Makes the next frame start afresh, as a cut does. */
  public void reset() {
    isReset = true;
  }

  /** Frees the buffers. */
  @Override
  public void close() {
    buffers.close();
  }

  private static final class State extends Scratch {
    final ColourInput input = new ColourInput(scope::newMat);
    final Tracking tracking = new Tracking(scope);
    final Mat valid = scope.newMat();

    State(MatScope scope) {
      super(scope);
    }
  }
}
