package io.amrcv.samples.cli.video;

import io.amrcv.amr.Crossing;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.ObjectTracker;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.io.video.Timing;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.Coordinates;
import io.amrcv.samples.cli.options.ModelOptions;
import io.amrcv.samples.cli.options.SaveOption;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.imgproc.Imgproc;

/** Counts and tracks the objects of a video, for {@code --count}. */
final class CountStage implements VideoStage {
  /** Whether each crossing is printed as it happens. */
  boolean announces;

  private final Pipeline pipeline;
  private final TrackOptions options;
  private final List<Coordinates.Line> lines;
  private final SaveOption saving;
  private final Terminal terminal;
  private final Consumer<Warning> warnings;
  private final List<Crossing> crossings = new ArrayList<>();
  private ObjectTracker tracker;
  private OptionalDouble objectSize = OptionalDouble.empty();
  private volatile long nextFrame;

  CountStage(
      Pipeline pipeline,
      TrackOptions options,
      SaveOption saving,
      Terminal terminal,
      Consumer<Warning> warnings) {
    this.pipeline = pipeline;
    this.options = options;
    this.saving = saving;
    this.terminal = terminal;
    this.warnings = warnings;
    lines = options.lines();
    tracker = trackerOf(pipeline);
  }

  private ObjectTracker trackerOf(Pipeline counting) {
    return options
        .trackerOf(counting.counterBuilder(terminal.threads).build())
        .onCrossing(crossings::add)
        .build();
  }

  @Override
  public Segmentation segment(VideoFrame frame, Timing timing) throws IOException {
    if (nextFrame == 0) {
      warnOfLinesOutside(new Rect(new Point(), frame.image().size()));
      learnKind(frame);
    }
    tracker.skip(Math.toIntExact(frame.number() - nextFrame));
    nextFrame = frame.number() + 1;
    Segmentation result = tracker.segment(frame.capture());
    objectSize = result.objectSize();
    if (announces) {
      crossings.forEach(crossing -> announce(crossing, timing));
    }
    crossings.clear();
    return result;
  }

  /** With examples the first frame replaces the tracker, so nothing is done ahead until then. */
  @Override
  public Optional<Consumer<VideoFrame>> lookAhead() {
    if (ModelOptions.isThorough(pipeline)) {
      return Optional.empty();
    }
    boolean hasExamples = !options.examples().isEmpty();
    return Optional.of(
        frame -> {
          if (nextFrame > 0 || !hasExamples) {
            tracker.lookAhead(frame.capture());
          }
        });
  }

  private void warnOfLinesOutside(Rect picture) {
    for (Coordinates.Line line : lines) {
      boolean isTiny = Math.hypot(line.to().x - line.from().x, line.to().y - line.from().y) < 2;
      if (isTiny || !Imgproc.clipLine(picture, line.from().clone(), line.to().clone())) {
        warnings.accept(
            Warning.of(
                "line-outside",
                "nothing can cross the line "
                    + line.text()
                    + "; give its ends in pixels of the frame, which is "
                    + picture.size()));
      }
    }
  }

  private void learnKind(VideoFrame frame) throws IOException {
    List<Prompt> examples = options.examples();
    if (!examples.isEmpty()) {
      try (ObjectCounter all = pipeline.without("kind").counterBuilder(terminal.threads).build()) {
        ObjectKind kind = all.kindLike(frame.capture(), examples);
        Pipeline taught = pipeline.with("kind", kind.toString());
        saving.save(terminal, taught);
        tracker.close();
        tracker = trackerOf(taught);
        // A deep video's range is guessed from its first frame, and must be the same ahead.
        tracker.lookAhead(frame.capture());
      }
    }
  }

  private void announce(Crossing crossing, Timing timing) {
    int line = crossing.line();
    String way = crossing.isForward() ? "forward" : "backward";
    terminal.event(
        new Json()
            .put("event", "crossing")
            .put("frame", crossing.frame())
            .put("seconds", VideoWriter.rounded(timing.seconds()))
            .put("label", crossing.label())
            .put("line", line)
            .put("direction", way),
        "frame "
            + crossing.frame()
            + ": object "
            + crossing.label()
            + " crossed "
            + lines.get(line).text()
            + " "
            + way);
  }

  private List<Crossings> crossingsSoFar() {
    return IntStream.range(0, lines.size())
        .mapToObj(i -> new Crossings(lines.get(i), tracker.forward(i), tracker.backward(i)))
        .toList();
  }

  @Override
  public Optional<Tally> tally() {
    return Optional.of(new Tally(tracker.objects(), tracker.count(), crossingsSoFar()));
  }

  @Override
  public String summarise(Json result) {
    StringBuilder words = new StringBuilder(", " + tracker.count());
    words.append(tracker.count() == 1 ? " object" : " objects");
    List<Json> totals = new ArrayList<>();
    for (Crossings own : crossingsSoFar()) {
      Coordinates.Line line = own.line();
      totals.add(
          new Json()
              .put("line", List.of(line.from().x, line.from().y, line.to().x, line.to().y))
              .put("forward", own.forward())
              .put("backward", own.backward()));
      words.append(
          ", "
              + own.forward()
              + " forward and "
              + own.backward()
              + " backward over "
              + line.text());
    }
    result.put("objects", tracker.count()).put("crossings", totals);
    objectSize.ifPresent(size -> result.put("object_size", Math.round(10 * size) / 10.0));
    return words.toString();
  }

  @Override
  public void close() {
    tracker.close();
  }
}
