package io.amrcv.amr.video.internal.schedule;

import io.amrcv.amr.video.internal.flow.Flow;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.internal.stage.FramesAhead;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/**
 * The flow and the edges of frames that are yet to be segmented, found on another thread in a frame
 * of its own.
 */
public final class LookAhead implements AutoCloseable {
  /**
   * Finds the edges for a part of the frame, or for all if that is empty, and leaves the cues in
   * the frame.
   */
  public interface Edges {
    void find(Frame frame, Rect part, Mat dst);
  }

  /** What is known of one frame, which may be nothing. */
  public static final class Found implements AutoCloseable {
    private final MatScope scope = new MatScope();
    private final Mat edges = scope.newMat();
    private final Mat cues = scope.newMat();
    private Rect part = new Rect();
    private ValueRange range = ValueRange.AUTO;
    private List<Warning> warnings = Collections.emptyList();
    private Flow.@Nullable Known flow;

    private Found() {}

    /** Does what {@link Edges#find} would, if that was done ahead, and else returns false. */
    public boolean handEdges(Frame frame, Rect wanted, Mat dst) {
      if (edges.empty() || !part.equals(wanted) || !range.equals(frame.range())) {
        return false;
      }
      edges.copyTo(dst);
      cues.copyTo(frame.cues());
      warnings.forEach(frame::warn);
      return true;
    }

    /** Runs {@code work}, in which {@code user} need not find this frame's flow again. */
    public void lendFlow(Flow user, Runnable work) {
      user.known = flow;
      try {
        work.run();
      } finally {
        user.known = null;
      }
    }

    @Override
    public void close() {
      scope.close();
    }
  }

  private static final class State extends Scratch {
    final Schedule schedule = new Schedule(scope);
    final Flow flow = new Flow(scope);

    State(MatScope scope) {
      super(scope);
    }
  }

  private final UnaryOperator<Rect> partOf;
  private final Edges edges;
  private final FramesAhead<State, Found> frames;

  /** Takes over the frame. {@code partOf} says which part will be analysed for a schedule's. */
  public LookAhead(Frame frame, UnaryOperator<Rect> partOf, Edges edges) {
    this.partOf = partOf;
    this.edges = edges;
    frames =
        new FramesAhead<>(
            frame, new Buffers<>("VideoSegmenter's look-ahead", State::new), Found::close);
  }

  /** Finds the flow unless the frame rests, and the edges if it will be a key frame. */
  public void find(Capture capture, boolean carries) {
    frames.find(
        capture,
        (state, frame) -> {
          Found found = new Found();
          try {
            fill(found, state, frame, carries);
            return found;
          } catch (RuntimeException e) {
            found.close();
            throw e;
          }
        });
  }

  private void fill(Found found, State state, Frame frame, boolean carries) {
    Schedule schedule = state.schedule;
    schedule.plan(frame, carries);
    if (!schedule.rests() && frame.hasColour()) {
      state.flow.take(frame.bytes());
      if (!state.flow.earlierGrey.empty()) {
        state.flow.find(frame.image().size(), schedule.stirred);
        found.flow = new Flow.Known(state.flow, schedule.stirred, found.scope);
      }
    }
    if (schedule.isKey) {
      found.part = partOf.apply(schedule.part);
      found.range = frame.range();
      edges.find(frame, found.part, found.edges);
      frame.cues().copyTo(found.cues);
      found.warnings = frame.warnings();
    }
  }

  /** Hands over what is known of this capture, for the caller to close. */
  public Found take(Capture capture) {
    Found found = frames.take(capture);
    return found != null ? found : new Found();
  }

  @Override
  public void close() {
    frames.close();
  }
}
