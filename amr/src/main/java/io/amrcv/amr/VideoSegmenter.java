package io.amrcv.amr;

import io.amrcv.amr.video.LabelTracker;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Buffers;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Parallel;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Segments a video frame by frame, with labels that persist: a region keeps its number while it
 * moves, and a new region gets a number never used before. A cut or a change of size starts afresh,
 * with new numbers.
 *
 * <p>It follows the motion between frames with a {@link LabelTracker}. Where the picture has only
 * moved, the gradient is averaged over time, which calms the boundaries, and merging leans towards
 * its last decisions. Frames, masks and labels are as for {@link Segmenter}, but labels are not
 * consecutive, and a result depends on the frames before it. Pin the segmenter's value range for
 * 16-bit or float frames. The extra cost is O(1) a working pixel.
 *
 * <pre>{@code
 * try (VideoSegmenter video = VideoSegmenter.of(Segmenter.builder().build())) {
 *   while (camera.read(image)) {
 *     video.apply(image, labels);
 *   }
 * }
 * }</pre>
 */
public final class VideoSegmenter implements MatOperator {
  /** The earlier frames' share of the gradient. */
  private static final double MEMORY = 0.7;

  private static final double SHADE_AT_ONE_METRE = 120;

  private final Segmenter segmenter;
  private final LabelTracker tracker = LabelTracker.create();
  private final Buffers<State> buffers = new Buffers<>("VideoSegmenter", State::new);

  private VideoSegmenter(Segmenter segmenter) {
    this.segmenter = segmenter;
  }

  /** Takes over {@code segmenter}, and closes it when it is closed. */
  public static VideoSegmenter of(Segmenter segmenter) {
    return new VideoSegmenter(Checks.present("segmenter", segmenter));
  }

  @Override
  public void apply(Mat src, Mat dst) {
    apply(Capture.of(src), dst);
  }

  /** Segments only where {@code mask} is not 0. The mask may change from frame to frame. */
  public void apply(Mat src, Mat mask, Mat dst) {
    apply(Capture.of(src).withMask(mask), dst);
  }

  /** Segments the next frame with whatever else is known about it. */
  public void apply(Capture capture, Mat dst) {
    State state = buffers.get();
    Checks.present("dst", dst);
    Workspace work = segmenter.load(capture);
    Frame frame = segmenter.frame;
    if (!frame.fullSize().equals(state.frameSize)) {
      tracker.reset();
    }
    state.frameSize = frame.fullSize();
    Mat picture =
        frame.hasColour() || frame.depth().empty()
            ? frame.bytes()
            : shaded(frame.depth(), state.shaded);
    Parallel.both(
        segmenter.threads,
        () -> segmenter.findEdges(work),
        () -> state.continues = tracker.advance(picture));
    if (state.continues) {
      tracker.blend(state.gradient, MEMORY, work.gradient);
      tracker.expectedLabels(frame.expectedLabels());
    }
    work.gradient.copyTo(state.gradient);
    segmenter.findFragments(work);
    segmenter.group(work);
    Mat regions = work.regionPixels(frame, work.labels, segmenter.drawsLines());
    if (regions.empty()) {
      tracker.relabel(work.labels, work.labels);
    } else {
      tracker.relabel(work.labels, regions, work.labels);
    }
    segmenter.deliver(capture, work, false, dst);
  }

  /**
   * Without colour, motion is followed in a picture of the depth, which is brighter where it is
   * nearer.
   */
  private static Mat shaded(Mat metres, Mat dst) {
    Core.divide(SHADE_AT_ONE_METRE, metres, dst);
    Imgproc.threshold(dst, dst, Float.MAX_VALUE, 0, Imgproc.THRESH_TOZERO_INV);
    dst.convertTo(dst, CvType.CV_8U);
    return dst;
  }

  /** As {@link Segmenter#lastMissingPixels}. */
  public int lastMissingPixels() {
    return segmenter.lastMissingPixels();
  }

  /** As {@link Segmenter#lastGradientName}. */
  public String lastGradientName() {
    return segmenter.lastGradientName();
  }

  /** As {@link Segmenter#lastUsedDepth}. */
  public boolean lastUsedDepth() {
    return segmenter.lastUsedDepth();
  }

  /** As {@link Segmenter#lastRange}. */
  public ValueRange lastRange() {
    return segmenter.lastRange();
  }

  /** Makes the next frame start afresh, as a cut does. */
  public void reset() {
    tracker.reset();
  }

  @Override
  public void close() {
    buffers.close();
    tracker.close();
    segmenter.close();
  }

  private static final class State {
    final Mat gradient;
    final Mat shaded;

    Size frameSize = new Size();
    boolean continues;

    State(MatScope scope) {
      gradient = scope.newMat();
      shaded = scope.newMat();
    }
  }
}
