package io.amrcv.samples.cli.video;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.TrackedObject;
import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.io.video.Timing;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.Coordinates;
import io.amrcv.samples.io.Json;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The labelling step of {@code video}. */
interface VideoStage extends AutoCloseable {
  /** The objects of one frame, and the counts so far. */
  record Tally(List<TrackedObject> objects, int count, List<Crossings> lines) {}

  record Crossings(Coordinates.Line line, long forward, long backward) {}

  /** Labels the next frame. */
  Segmentation segment(VideoFrame frame, Timing timing) throws IOException;

  /** Returns the work on a frame that the thread which read it could do, if there is any. */
  default Optional<Consumer<VideoFrame>> lookAhead() {
    return Optional.empty();
  }

  /** Returns which objects the last frame did not show, if it follows any. */
  default Optional<Set<Integer>> lost() {
    return Optional.empty();
  }

  /** Returns the last frame's tally, if it counts. */
  default Optional<Tally> tally() {
    return Optional.empty();
  }

  /** Returns what is doubtful about the run as a whole. */
  default Optional<Warning> doubtAtEnd() {
    return Optional.empty();
  }

  /** Adds its totals to the run's result, and returns them in words, each after a comma. */
  default String summarise(Json result) {
    return "";
  }

  @Override
  void close();

  /** Gives every region a lasting label. */
  record Lasting(VideoSegmenter video) implements VideoStage {
    @Override
    public Segmentation segment(VideoFrame frame, Timing timing) {
      return video.segment(frame.capture());
    }

    @Override
    public Optional<Consumer<VideoFrame>> lookAhead() {
      return Optional.of(frame -> video.lookAhead(frame.capture()));
    }

    @Override
    public void close() {
      video.close();
    }
  }
}
