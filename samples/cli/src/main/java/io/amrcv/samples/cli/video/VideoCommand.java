package io.amrcv.samples.cli.video;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.video.Conveyor;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.io.UserPaths;
import io.amrcv.io.video.FrameRate;
import io.amrcv.io.video.FrameSource;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.options.CaptureOptions;
import io.amrcv.samples.cli.options.Captures;
import io.amrcv.samples.cli.options.ModelOptions;
import io.amrcv.samples.cli.options.Overlay;
import io.amrcv.samples.cli.options.PipelineOptions;
import io.amrcv.samples.cli.options.RegionOptions;
import io.amrcv.samples.cli.options.SaveOption;
import io.amrcv.samples.cli.terminal.Progress;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Json;
import io.amrcv.samples.io.OutputFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Size;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "video",
    description =
        "Segment a video with labels that persist, or count or follow its objects, into"
            + " NAME.overlay.avi or .mp4.")
public final class VideoCommand extends Subcommand {
  private static final int SECONDS_TO_FINISH = 30;

  enum Container {
    AVI,
    MP4
  }

  @Mixin VideoInput input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder to write into (default: amr-out).")
  Path folder = UserPaths.of("amr-out");

  @Mixin PipelineOptions flags = new PipelineOptions(Job.SEGMENT, Job.COUNT);
  @Mixin TrackOptions tracks;
  @Mixin ModelOptions models;
  @Mixin SaveOption saving;
  @Mixin CaptureOptions capture;
  @Mixin RegionOptions regions;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "avi or mp4 (default: mp4 if the input needs ffmpeg, or else avi).")
  @Nullable Container container;

  @Option(
      names = "--overlay",
      paramLabel = "STYLE",
      description = "tint (default), numbered (default with --count), boundaries, mean or labels.")
  @Nullable Overlay overlay;

  @Option(
      names = "--follow",
      paramLabel = "MARK",
      description =
          "Follow what a mask, a label image or a box X,Y,WIDTH,HEIGHT marks in the first frame."
              + " MARK@FRAME marks or corrects an object in a later frame, and LABEL: before a box"
              + " says which. It can be repeated.")
  List<String> follow = new ArrayList<>();

  @Option(names = "--labels", description = "Also write NAME/000000.labels.png and so on.")
  boolean writeLabels;

  @Option(
      names = "--fps",
      paramLabel = "RATE",
      description = "An even frame rate for the output (default: the frames' own times, or 30).")
  @Nullable Double fps;

  @Option(names = "--max-frames", paramLabel = "N", description = "Stop after N frames.")
  long maxFrames = Long.MAX_VALUE;

  @Option(
      names = "--live",
      description = "Play a file at its own rate and drop stale frames, as with a camera.")
  boolean live;

  @Option(
      names = "--every-frame",
      description =
          "Analyse each frame of a file that has changed, as for a camera. By default the labels"
              + " are carried between key frames, which is quicker.")
  boolean everyFrame;

  private Pipeline pipeline = Pipeline.defaults();
  private List<FollowMark> marks = List.of();
  private String gradientName = "";
  private volatile @Nullable Conveyor running;

  @Override
  protected void run() throws IOException {
    pipeline = tracks.count ? flags.read(terminal, List.of(Job.COUNT)) : flags.read(terminal);
    marks = terminal.checked(() -> follow.stream().map(FollowMark::parse).toList());
    tracks.check(terminal, counts());
    terminal.require(
        !counts() || follow.isEmpty(), "both --count and --follow are set; choose one");
    terminal.require(!counts() || !capture.hasDepth(), "counting does not use depth; leave it out");
    if (!counts() && !pipeline.settings().containsKey("working-pixels")) {
      pipeline = pipeline.with("working-pixels", String.valueOf(PipelineOptions.VIDEO_PIXELS));
    }
    terminal.require(maxFrames >= 1, "--max-frames is " + maxFrames + "; it must be at least 1");
    terminal.require(
        regions.formats.stream().allMatch(RegionOptions.Format.CSV::equals),
        "--measure-as coco is for images, as are geojson, yolo and rois; video writes csv");
    Optional<FrameRate> givenRate =
        terminal.checked(() -> Optional.ofNullable(fps).map(FrameRate::of));
    input.check(terminal);
    saving.save(terminal, pipeline);
    terminal.start();
    capture.requireDepthFolder(terminal);
    Captures captures = capture.open(terminal, pipeline, flags);
    pipeline = models.supply(pipeline, ModelOptions.MODELS, terminal);
    Consumer<Warning> warnings = terminal.warningOnce(input.toString());
    CountDownLatch finished = new CountDownLatch(1);
    try (VideoStage stage = terminal.checked(() -> stage(warnings))) {
      VideoOutputs files = new VideoOutputs(new OutputFolder(folder), input.name(), this::isRead);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> finishEarly(finished)));
      try (FrameSource source = input.open(captures, warnings);
          VideoFeed feed =
              new VideoFeed(source, captures, live && !source.isLive(), givenRate, warnings)) {
        source.warnings().forEach(warnings);
        convey(feed, captures, stage, source, files, warnings);
      } catch (IOException e) {
        terminal.failure(input.toString(), e);
      }
    } finally {
      finished.countDown();
    }
  }

  private boolean counts() {
    return pipeline.job() == Job.COUNT;
  }

  private VideoStage stage(Consumer<Warning> warnings) {
    if (counts()) {
      return new CountStage(pipeline, tracks, saving, terminal, warnings);
    }
    Segmenter segmenter = pipeline.withoutChoice().builder(terminal.threads).build();
    return follow.isEmpty()
        ? new VideoStage.Lasting(VideoSegmenter.of(segmenter))
        : new FollowStage(segmenter, marks, note -> terminal.note(input + ": " + note));
  }

  private VideoWriter.Findings label(
      VideoFrame frame, VideoStage stage, VideoFeed feed, Consumer<Warning> warnings)
      throws IOException {
    try (Segmentation result = stage.segment(frame, feed.timingOf(frame))) {
      result.labels().assignTo(frame.labels());
      gradientName = result.gradientName();
      for (Warning warning : result.warnings()) {
        warnings.accept(Warning.of(warning.code(), "at frame " + frame.number() + ", " + warning));
      }
      return new VideoWriter.Findings(result, stage.lost(), stage.tally());
    }
  }

  private boolean isRead(Path file) {
    return input.is(file)
        || Stream.concat(
                marks.stream().flatMap(mark -> mark.file().stream()),
                Stream.of(capture.mask, capture.depth).flatMap(Stream::ofNullable))
            .map(UserPaths::identity)
            .anyMatch(UserPaths.identity(file)::startsWith);
  }

  private void finishEarly(CountDownLatch finished) {
    Conveyor conveyor = running;
    if (conveyor != null) {
      conveyor.stop();
    }
    try {
      // Before the first frame there is nothing to finish, but ffmpeg may be waiting for a camera.
      if (!finished.await(conveyor == null ? 0 : SECONDS_TO_FINISH, TimeUnit.SECONDS)) {
        ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void convey(
      VideoFeed feed,
      Captures captures,
      VideoStage stage,
      FrameSource source,
      VideoOutputs files,
      Consumer<Warning> warnings)
      throws IOException {
    boolean mp4 = container == null ? source.suitsMp4() : container == Container.MP4;
    String ending = mp4 ? ".overlay.mp4" : ".overlay.avi";
    Path videoPath = files.file(ending);
    terminal.require(!input.is(videoPath), "the output would overwrite the input");
    boolean dropsStale = live || source.isLive();
    Conveyor conveyor = Conveyor.builder().dropStale(dropsStale).maxFrames(maxFrames).build();
    running = conveyor;
    long start = System.nanoTime();
    Overlay style = overlay != null ? overlay : counts() ? Overlay.NUMBERED : Overlay.TINT;
    // A counter has dropped and filled its objects itself.
    LabelOutputs outputs =
        new LabelOutputs(
            counts() ? pipeline.withoutChoice() : pipeline, regions, Optional.of(style), captures);
    try (VideoWriter writer = new VideoWriter(files, ending, outputs, feed.rate(), warnings);
        Progress progress = new Progress("video", Math.min(maxFrames, source.frameCount()))) {
      if (stage instanceof CountStage counting) {
        writer.addTracks(tracks.writesMot);
        counting.announces = dropsStale || terminal.json;
      }
      if (stage instanceof VideoStage.Lasting lasting) {
        // The measures of a carried frame would be less exact.
        boolean measures = regions.wantsJson() || !regions.formats.isEmpty();
        lasting.video().useKeyFrames(!dropsStale && !everyFrame && !measures);
      }
      if (writeLabels) {
        long known = source.frameCount() < 0 ? Long.MAX_VALUE : source.frameCount();
        files.claimFrames(dropsStale ? known : Math.min(known, maxFrames));
      }
      if (writer.writesMeasures() && source.isRateAssumed() && fps == null) {
        String text = "the frames have no times, so the measures' seconds assume 30 a second";
        warnings.accept(Warning.of("frame-rate-assumed", text + "; give the true rate with --fps"));
      }
      // A live run may drop the frame, and wants the least delay more than the most frames.
      if (!dropsStale && terminal.threads > 1 && stage.lookAhead().isPresent()) {
        feed.afterReading = stage.lookAhead().get();
        Core.setNumThreads(Math.max(1, Math.min(terminal.threads, Terminal.CORES) - 1));
      }
      Conveyor.Outcome outcome =
          conveyor.run(
              feed,
              frame -> writer.note(frame, label(frame, stage, feed, warnings)),
              frame -> {
                writer.write(frame, feed.takeTiming(frame));
                progress.reach(frame.number() + 1);
              });
      if (outcome.problem().isEmpty()) {
        stage.doubtAtEnd().ifPresent(warnings);
      }
      writer.commit(terminal.warnings());
      progress.makeRoom();
      List<Path> written = new ArrayList<>(List.of(videoPath));
      if (counts()) {
        written.add(files.file(VideoOutputs.TRACKS));
      }
      if (tracks.writesMot) {
        written.add(files.file(VideoOutputs.MOT));
      }
      report(outcome, stage, writer.firstSize(), (System.nanoTime() - start) / 1e9, written);
    }
  }

  private void report(
      Conveyor.Outcome outcome, VideoStage stage, Size size, double seconds, List<Path> written) {
    String source = input.toString();
    if (outcome.frames() > 0) {
      double perSecond = Math.round(10 * outcome.frames() / seconds) / 10.0;
      List<String> names = written.stream().map(UserPaths::text).toList();
      Json fields =
          new Json()
              .put("input", source)
              .put("width", (int) size.width)
              .put("height", (int) size.height)
              .put("millis", Math.round(outcome.segmentingMillis()))
              .put("gradient", gradientName)
              .put("frames", outcome.frames())
              .put("dropped", outcome.dropped())
              .put("frames_per_second", perSecond)
              .put("warnings", List.of())
              .put("outputs", names);
      String totals = stage.summarise(fields);
      terminal.result(
          fields,
          String.format(
              Locale.ROOT,
              "%s: %d frames, %d dropped, %s a second%s, %s",
              source,
              outcome.frames(),
              outcome.dropped(),
              perSecond,
              totals,
              String.join(", ", names)));
    }
    if (outcome.problem().isPresent()) {
      Throwable problem = outcome.problem().get();
      String kept =
          outcome.frames() > 0 ? "; the " + outcome.frames() + " frames read so far are kept" : "";
      terminal.failure(source, new IOException(Terminal.explain(problem) + kept, problem));
    } else if (outcome.frames() == 0) {
      terminal.failure(source, new IOException("no frame was read"));
    }
  }
}
