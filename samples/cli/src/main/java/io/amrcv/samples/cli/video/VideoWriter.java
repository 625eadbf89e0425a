package io.amrcv.samples.cli.video;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.io.LineFile;
import io.amrcv.io.exports.ImageSummary;
import io.amrcv.io.exports.Measured;
import io.amrcv.io.exports.Thumbnail;
import io.amrcv.io.video.FrameRate;
import io.amrcv.io.video.Timing;
import io.amrcv.io.video.VideoFile;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.options.RegionOptions;
import io.amrcv.samples.io.Json;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/** Writes what {@code video} makes of each frame: the overlay, the labels and the tables. */
final class VideoWriter implements Closeable {
  private final LabelOutputs outputs;
  private final RegionOptions wanted;
  private final VideoOutputs files;
  private final Consumer<Warning> warnings;
  private final VideoFile video;
  private final LineFile json;
  private final LineFile csv;
  private final LineFile tracks;
  private final LineFile mot;
  private final FrameRate rate;
  private final Map<Long, Findings> findings = new ConcurrentHashMap<>();
  private final VideoReport report = new VideoReport();
  private Optional<Measured> header = Optional.empty();
  private final Mat picture = new Mat();
  private LabelPainter painter = LabelPainter.builder().build();
  private ValueRange paintersRange = ValueRange.AUTO;
  private Optional<TrackTables> tables = Optional.empty();
  private Size firstSize = new Size();

  /** Fails at once if a file that is not ours is in the way. */
  VideoWriter(
      VideoOutputs files,
      String videoEnding,
      LabelOutputs outputs,
      FrameRate rate,
      Consumer<Warning> warnings)
      throws IOException {
    this.files = files;
    this.outputs = outputs;
    this.warnings = warnings;
    wanted = outputs.wanted();
    files.claim(videoEnding);
    if (wanted.wantsJson()) {
      files.claim(VideoOutputs.JSON);
    }
    if (wantsCsv()) {
      files.claim(VideoOutputs.CSV);
    }
    if (wanted.withReport) {
      files.claim(VideoReport.ENDING);
    }
    video = new VideoFile(files.file(videoEnding), rate);
    json = new LineFile(files.file(VideoOutputs.JSON));
    csv = new LineFile(files.file(VideoOutputs.CSV));
    tracks = new LineFile(files.file(VideoOutputs.TRACKS));
    mot = new LineFile(files.file(VideoOutputs.MOT));
    this.rate = rate;
  }

  /** Also writes the table of tracks, and perhaps MOTChallenge's. */
  void addTracks(boolean withMot) throws IOException {
    files.claim(VideoOutputs.TRACKS);
    if (withMot) {
      files.claim(VideoOutputs.MOT);
    }
    tables =
        Optional.of(
            new TrackTables(tracks, Optional.of(mot).filter(any -> withMot), rate.perSecond()));
  }

  static double rounded(double seconds) {
    return Math.round(1e6 * seconds) / 1e6;
  }

  private boolean wantsCsv() {
    return wanted.formats.contains(RegionOptions.Format.CSV);
  }

  boolean writesMeasures() {
    return wanted.wantsJson() || wantsCsv() || tables.isPresent();
  }

  /** What labelling a frame found out. The result is closed, and so has no images. */
  record Findings(
      Segmentation result, Optional<Set<Integer>> lost, Optional<VideoStage.Tally> tally) {}

  /** Any thread may call it, before the frame is written. */
  void note(VideoFrame frame, Findings found) {
    findings.put(frame.number(), found);
  }

  void write(VideoFrame frame, Timing timing) throws IOException {
    Findings found = requireNonNull(findings.remove(frame.number()));
    boolean first = firstSize.empty();
    firstSize = first ? frame.image().size() : firstSize;
    Mat image = outputs.captures().picture(frame.image(), frame.scope());
    Optional<Measured> regions =
        wanted
            .choose(outputs.pipeline(), frame.labels(), image, frame.capture())
            .map(own -> tables.isPresent() ? own.withConfidences(found.result()) : own);
    ValueRange range = outputs.captures().rangeForPainting(frame.image(), found.result().range());
    outputs
        .overlay()
        .orElseThrow()
        .paint(painterFor(range), image, frame.labels(), found.result()::isDoubtful, picture);
    found.tally().ifPresent(tally -> TrackOverlay.draw(picture, tally));
    video.write(picture, timing);
    if (tables.isPresent()) {
      tables.get().write(frame, timing.seconds(), found.tally().orElseThrow().objects());
    }
    files.writeFrame(frame.number(), frame.labels());
    if (first
        && writesMeasures()
        && frame.capture().pixelSize().isEmpty()
        && Math.abs(timing.pixelAspect() - 1) > 0.01) {
      String text =
          "the video's pixels are "
              + Math.round(100 * timing.pixelAspect()) / 100.0
              + " times as wide as high, and the measures count them as"
              + " stored; multiply widths and areas by that";
      warnings.accept(Warning.of("pixels-not-square", text));
    }
    if (regions.isPresent() && wanted.withReport) {
      report.offer(
          () ->
              ImageSummary.of("frame " + frame.number(), regions.get())
                  .withThumbnail(Thumbnail.of(image, frame.labels(), range)));
    }
    if (regions.isPresent()) {
      writeMeasures(frame, regions.get(), rounded(timing.seconds()), found, first);
    }
  }

  private LabelPainter painterFor(ValueRange range) {
    if (!range.equals(paintersRange)) {
      painter.close();
      painter = LabelPainter.builder().valueRange(range).skipZero(true).build();
      paintersRange = range;
    }
    return painter;
  }

  private void writeMeasures(
      VideoFrame frame, Measured regions, double seconds, Findings found, boolean first)
      throws IOException {

    if (wanted.wantsJson()) {
      Json line =
          new Json()
              .put("frame", frame.number())
              .put("seconds", seconds)
              .putRaw("regions", regions.json(wanted.outlines));
      found.lost().ifPresent(labels -> line.put("lost", List.copyOf(labels)));
      json.add(line.toString());
    }
    if (wantsCsv()) {
      if (first) {
        header = Optional.of(regions);
        csv.add(regions.csvHeader("frame", "seconds"));
      }
      for (String row : regions.csvRowsUnder(header.orElse(regions), frame.number(), seconds)) {
        csv.add(row);
      }
    }
  }

  Size firstSize() {
    return firstSize;
  }

  /** A run without a frame leaves an earlier run's outputs alone. */
  void commit(List<Warning> doubts) throws IOException {
    if (!firstSize.empty()) {
      files.finish(
          () -> {
            video.commit();
            json.commit();
            csv.commit();
            if (wanted.withReport) {
              report.html(outputs.pipeline(), doubts).write(files.file(VideoReport.ENDING));
            }
            tracks.commit();
            mot.commit();
          });
    }
  }

  @Override
  public void close() throws IOException {
    picture.release();
    painter.close();
    try (video;
        json;
        tracks;
        mot) {
      csv.close();
    }
  }
}
