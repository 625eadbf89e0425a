package io.amrcv.amr;

import io.amrcv.amr.internal.Enlarger;
import io.amrcv.amr.segment.internal.VideoUpsampler;
import io.amrcv.amr.segment.internal.Workspace;
import io.amrcv.amr.video.LabelTracker;
import io.amrcv.amr.video.internal.flow.Flow;
import io.amrcv.amr.video.internal.flow.Motion;
import io.amrcv.amr.video.internal.labels.Tracking;
import io.amrcv.amr.video.internal.schedule.DirtyRegionUpdater;
import io.amrcv.amr.video.internal.schedule.LookAhead;
import io.amrcv.amr.video.internal.schedule.Schedule;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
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
 * consecutive, and a result depends on the frames before it. What moves together tends to stay one
 * region, and what moves apart is parted. A guessed value range stays steady from frame to frame.
 * The extra cost is O(1) a working pixel.
 *
 * <p>A frame that differs by no more than its noise from the last one that was looked at keeps that
 * one's labels, at almost no cost. Every 50th frame is analysed all the same. The fragments in a
 * result are those of the last frame that was analysed. If only a part was, the fragments beyond it
 * are the regions that lay there.
 *
 * <pre>{@code
 * try (VideoSegmenter video = VideoSegmenter.of(Segmenter.builder().build())) {
 *   while (camera.read(image)) {
 *     video.apply(image, labels);
 *   }
 * }
 * }</pre>
 */
public final class VideoSegmenter implements Labeller {
  /** The earlier frames' share of the gradient. */
  private static final double MEMORY = 0.7;

  /** The same after a frame without edges of its own, as carrying blurs and misplaces them. */
  private static final double MEMORY_OVER_GAP = 0.3;

  /**
   * With key frames, a border is fitted to the full-size picture within this many working pixels.
   */
  private static final int QUICK_REACH = 1;

  private final Segmenter segmenter;
  private final boolean hasOwnStages;
  private final LookAhead ahead;
  private final Buffers<State> buffers = new Buffers<>("VideoSegmenter", State::new);
  private Size frameSize = new Size();
  private volatile boolean usesKeyFrames;

  /** Known from the first frame on. Until the look-ahead sees it, it only does work in vain. */
  private volatile boolean takesParts;

  private VideoSegmenter(Segmenter segmenter) {
    this.segmenter = segmenter;
    hasOwnStages = segmenter.hasOwnStages();
    ahead = new LookAhead(segmenter.spareFrame, this::partOf, this::findColourEdges);
  }

  /** Takes over {@code segmenter}, and closes it when it is closed. */
  public static VideoSegmenter of(Segmenter segmenter) {
    return new VideoSegmenter(Checks.present("segmenter", segmenter));
  }

  /**
   * Analyses only every second frame, or every fourth while little of the picture moves, and has
   * the flow carry the labels through the others; off by default. A frame that shows something new
   * is analysed all the same. Where all that has changed lies in a small part, only that is
   * analysed. That suits a file: it saves much time, but frames take unequal times, and borders are
   * a little less exact. Depth, a changing mask and a watershed's lines are never carried.
   */
  public void useKeyFrames(boolean useKeyFrames) {
    usesKeyFrames = useKeyFrames;
  }

  private boolean carries() {
    return usesKeyFrames && !segmenter.drawsLines();
  }

  /** Labels the next frame. The result has that frame's warnings, whether new or not. */
  @Override
  public Segmentation segment(Capture capture) {
    return buffers.call(() -> segmenter.resultOf(labels -> apply(capture, labels)));
  }

  /** Segments the next frame. Its mask may differ from the last one. */
  @Override
  public void apply(Capture capture, Mat dst) {
    buffers.run(
        () -> {
          State state = buffers.get();
          Checks.present("dst", dst);
          Workspace work = segmenter.loadNext(capture);
          Frame frame = segmenter.frame;
          if (!frame.fullSize().equals(frameSize)) {
            state.tracking.reset();
          }
          frameSize = frame.fullSize();
          state.schedule.plan(frame, carries());
          boolean rests = state.schedule.rests() && state.tracking.isLabelled();
          Rect changed;
          try (LookAhead.Found found = ahead.take(capture)) {
            changed = rests ? new Rect() : update(found, state, work);
          }
          state.showStages(work);
          work.enlarger.reach = carries() ? QUICK_REACH : Enlarger.USUAL_REACH;
          segmenter.deliver(
              capture,
              dst,
              least ->
                  state.outlines.deliver(frame, work, segmenter.drawsLines(), least, changed, dst));
        });
  }

  /** Brings the working labels up to date, and returns the box in which they may have changed. */
  private Rect update(LookAhead.Found found, State state, Workspace work) {
    Frame frame = segmenter.frame;
    Schedule schedule = state.schedule;
    Tracking tracking = state.tracking;
    Flow flow = tracking.motion.flow;
    Mat picture = Motion.pictureOf(frame, work.shaded);
    Runnable following =
        () -> found.lendFlow(flow, () -> tracking.advance(picture, schedule.stirred));
    boolean isWholeKey = schedule.isKey && partOf(schedule.part).empty();
    if (isWholeKey) {
      Parallel.both(segmenter.threads, () -> findEdges(found, work), following);
    } else {
      following.run();
    }
    if (!schedule.isKey && !tracking.needsRegions) {
      tracking.motion.carry(state.gradient, Imgproc.INTER_LINEAR, work.gradient);
      work.gradient.copyTo(state.gradient);
      tracking.keepCarried(frame.valid(), work.labels);
      return flow.moved;
    }
    if (!isWholeKey && patchEdges(found, state, work)) {
      return patchRegions(state, work);
    }
    if (!isWholeKey) {
      findEdges(found, work);
    }
    frame.cues().copyTo(state.cues);
    takesParts = hasOwnStages && DirtyRegionUpdater.areCuesOf(state.cues, picture.size());
    calmEdges(state, work);
    segmenter.findFragments(work);
    findRegions(tracking, work);
    work.filtered.copyTo(state.filtered);
    work.fragments.copyTo(state.fragments);
    return new Rect(new Point(), picture.size());
  }

  /** Returns the schedule's part if the stages can work on one, and otherwise an empty box. */
  private Rect partOf(Rect planned) {
    return takesParts ? planned : new Rect();
  }

  private void findColourEdges(Frame frame, Rect part, Mat dst) {
    try (MatScope views = new MatScope()) {
      Mat image = frame.image();
      segmenter.findColourEdges(
          frame,
          part.empty()
              ? image
              : views.own(image.submat(DirtyRegionUpdater.window(part, image.size()))),
          dst);
    }
  }

  private void findEdges(LookAhead.Found found, Rect part, Mat dst) {
    if (!found.handEdges(segmenter.frame, part, dst)) {
      findColourEdges(segmenter.frame, part, dst);
    }
  }

  private void findEdges(LookAhead.Found found, Workspace work) {
    segmenter.findEdges(work, () -> findEdges(found, new Rect(), work.gradient));
  }

  /** Renews the edges only where the picture has changed, or returns false if that will not do. */
  private boolean patchEdges(LookAhead.Found found, State state, Workspace work) {
    Rect part = partOf(state.schedule.part);
    Mat cues = segmenter.frame.cues();
    if (part.empty() || !state.tracking.isSettled()) {
      return false;
    }
    findEdges(found, part, state.window.gradient);
    state.gradient.copyTo(work.gradient);
    DirtyRegionUpdater.setEdges(part, state.window.gradient, cues, work.gradient, state.cues);
    state.cues.copyTo(cues);
    return true;
  }

  private Rect patchRegions(State state, Workspace work) {
    Workspace own = state.window;
    Rect window = DirtyRegionUpdater.window(state.schedule.part, work.gradient.size());
    calmEdges(state, work);
    try (MatScope scope = new MatScope()) {
      scope.own(work.gradient.submat(window)).copyTo(own.gradient);
      segmenter.findFragments(own);
      DirtyRegionUpdater.set(own.filtered, window, state.filtered);
      state.filtered.copyTo(work.filtered);
      state.updater.setFragments(own.fragments, state.schedule.part, work.labels, work.fragments);
      work.fragments.copyTo(state.fragments);
      Mat differs = scope.own(work.labels.clone());
      findRegions(state.tracking, work);
      Core.compare(differs, work.labels, differs, Core.CMP_NE);
      Rect box = Tiles.union(Portable.boundingRect(differs), state.schedule.part);
      return Tiles.grown(box, Enlarger.USUAL_REACH + 1, differs.size());
    }
  }

  private static void calmEdges(State state, Workspace work) {
    Tracking tracking = state.tracking;
    if (tracking.continues) {
      tracking.blend(
          state.gradient, tracking.hasCarried() ? MEMORY_OVER_GAP : MEMORY, work.gradient);
    }
    work.gradient.copyTo(state.gradient);
  }

  private void findRegions(Tracking tracking, Workspace work) {
    Frame frame = segmenter.frame;
    tracking.motion.measureCues();
    if (tracking.continues) {
      tracking.expectedLabels(frame.expectedLabels());
      tracking.motion.cues.copyTo(frame.motion());
    }
    segmenter.group(work);
    Checks.sameSize("the grouping's result", work.labels, "its input", frame.image());
    tracking.index.read(
        "the grouping's result",
        work.labels,
        work.regionPixels(frame, work.labels, segmenter.drawsLines()));
    tracking.relabel(work.labels);
  }

  /**
   * Finds a coming frame's flow and edges now, so that {@link #apply(Capture, Mat)} of the same
   * capture has less to do and gives the same labels. One other thread may call it while {@code
   * apply} runs, such as the one that reads the frames. Call it for every frame in order, or for
   * none.
   */
  public void lookAhead(Capture capture) {
    ahead.find(Checks.present("capture", capture), carries());
  }

  /** Returns the first warning of each kind over all frames so far, in the order that they came. */
  public List<Warning> warnings() {
    return Portable.copyOf(segmenter.firstWarnings.values());
  }

  /** Makes the next frame start afresh, as a cut does. */
  public void reset() {
    frameSize = new Size();
  }

  @Override
  public void close() {
    buffers.close();
    ahead.close();
    segmenter.close();
  }

  private static final class State extends Scratch {
    final Schedule schedule = new Schedule(scope);
    final Tracking tracking = new Tracking(scope);
    final VideoUpsampler outlines = new VideoUpsampler(scope);
    final DirtyRegionUpdater updater = new DirtyRegionUpdater(scope);
    final Workspace window = new Workspace(scope, 1);
    final Mat cues = scope.newMat();
    final Mat gradient = scope.newMat();
    final Mat filtered = scope.newMat();
    final Mat fragments = scope.newMat();

    State(MatScope scope) {
      super(scope);
    }

    /** A result takes the stages' images with it, so one without its own gets the latest. */
    void showStages(Workspace work) {
      if (work.fragments.empty()) {
        gradient.copyTo(work.gradient);
        filtered.copyTo(work.filtered);
        fragments.copyTo(work.fragments);
      }
    }
  }
}
