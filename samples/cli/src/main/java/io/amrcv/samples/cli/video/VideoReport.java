package io.amrcv.samples.cli.video;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.Encoded;
import io.amrcv.io.exports.BatchSummary;
import io.amrcv.io.exports.ImageSummary;
import io.amrcv.opencv.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The report of a video, from evenly spaced frames, however long it turns out to be. */
final class VideoReport {
  static final String ENDING = ".report.html";
  private static final int MOST_FRAMES = 100;

  private List<ImageSummary> frames = new ArrayList<>();
  private long seen;
  private long stride = 1;

  void offer(Supplier<ImageSummary> frame) {
    if (seen++ % stride != 0) {
      return;
    }
    frames.add(frame.get());
    if (frames.size() > MOST_FRAMES) {
      frames =
          new ArrayList<>(
              IntStream.rangeClosed(0, MOST_FRAMES / 2).mapToObj(i -> frames.get(2 * i)).toList());
      stride *= 2;
    }
  }

  /** Takes at least one frame. A video warns once of each kind, so those go with the first. */
  Encoded html(Pipeline pipeline, List<Warning> warnings) {
    frames.set(0, frames.get(0).withWarnings(warnings));
    return BatchSummary.of(frames).html(pipeline);
  }
}
