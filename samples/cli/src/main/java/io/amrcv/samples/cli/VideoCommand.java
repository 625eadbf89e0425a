package io.amrcv.samples.cli;

import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.pipeline.internal.Recipe;
import io.amrcv.amr.pipeline.internal.Stages;
import io.amrcv.amr.video.Conveyor;
import io.amrcv.samples.io.Json;
import io.amrcv.samples.io.OutputFolder;
import io.amrcv.samples.io.UserPaths;
import io.amrcv.samples.video.CaptureSource;
import io.amrcv.samples.video.FfmpegSource;
import io.amrcv.samples.video.FrameRate;
import io.amrcv.samples.video.FrameSource;
import io.amrcv.samples.video.SequenceSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Size;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "video",
    description = "Segment a video, with labels that persist, into NAME.overlay.avi or .mp4.")
final class VideoCommand extends Subcommand {
  private static final int SECONDS_TO_FINISH = 30;

  enum Container {
    AVI,
    MP4
  }

  @Parameters(
      paramLabel = "INPUT",
      description =
          "A video file, a folder of frames, a name such as frame%%04d.png, or a camera's index.")
  Path input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder to write into (default: amr-out).")
  Path folder = UserPaths.of("amr-out");

  @Mixin PipelineOptions pipeline;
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
      description = "tint (default), boundaries, mean or labels.")
  SegmentOptions.Overlay overlay = SegmentOptions.Overlay.TINT;

  @Option(names = "--labels", description = "Also write NAME/000000.labels.png and so on.")
  boolean writeLabels;

  @Option(
      names = "--fps",
      paramLabel = "RATE",
      description = "The output's frame rate (default: the input's, or 30).")
  @Nullable Double fps;

  @Option(names = "--max-frames", paramLabel = "N", description = "Stop after N frames.")
  long maxFrames = Long.MAX_VALUE;

  @Option(
      names = "--live",
      description = "Play a file at its own rate and drop stale frames, as with a camera.")
  boolean live;

  private Recipe recipe = Recipe.EMPTY;
  private long missingPixels;
  private long framesWithoutDepth;

  @Override
  void run() throws IOException {
    recipe = pipeline.recipe(terminal);
    if (!recipe.settings.has("working-pixels")) {
      recipe = recipe.with("working-pixels", String.valueOf(PipelineOptions.VIDEO_PIXELS));
    }
    terminal.require(maxFrames >= 1, "--max-frames is " + maxFrames + "; it must be at least 1");
    terminal.require(
        !regions.formats.contains(RegionOptions.Format.COCO),
        "--measure-as coco is for images; video writes csv");
    Optional<FrameRate> givenRate =
        terminal.checked(() -> Optional.ofNullable(fps).map(FrameRate::of));
    saving.save(terminal, recipe);
    terminal.start();
    capture.requireDepthFolder(terminal);
    Captures captures = capture.open(terminal, recipe);
    boolean camera = !Files.exists(input) && input.toString().matches("\\d{1,4}");
    CountDownLatch finished = new CountDownLatch(1);
    try (VideoSegmenter segmenter =
        VideoSegmenter.of(
            terminal.checked(() -> Stages.all(recipe.withoutChoice(), terminal.threads).build()))) {
      OutputFolder.prepare(folder);
      try (FrameSource source = open(camera, captures);
          VideoFeed feed = new VideoFeed(source, captures, live && !camera)) {
        Conveyor conveyor =
            Conveyor.builder().dropStale(live || camera).maxFrames(maxFrames).build();
        Runtime.getRuntime()
            .addShutdownHook(new Thread(() -> finishEarly(feed, conveyor, finished)));
        convey(
            conveyor, feed, captures, segmenter, source, givenRate.orElse(source.rate()), camera);
      } catch (IOException e) {
        terminal.failure(UserPaths.text(input), e);
      }
    } finally {
      finished.countDown();
    }
  }

  private FrameSource open(boolean camera, Captures captures) throws IOException {
    if (camera) {
      return CaptureSource.ofCamera(Integer.parseInt(input.toString()));
    }
    boolean numbered =
        !Files.exists(input) && SequenceSource.NUMBERED.matcher(UserPaths.name(input)).matches();
    return numbered || Files.isDirectory(input)
        ? new SequenceSource(input, captures::isCompanion)
        : FrameSource.ofFile(input);
  }

  private static void finishEarly(VideoFeed feed, Conveyor conveyor, CountDownLatch finished) {
    feed.interrupt();
    conveyor.stop();
    try {
      if (!finished.await(SECONDS_TO_FINISH, TimeUnit.SECONDS)) {
        ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private String name(boolean camera) {
    if (camera) {
      return "camera" + input;
    }
    String name =
        Files.isDirectory(input)
            ? UserPaths.name(OutputFolder.identity(input))
            : Files.exists(input)
                ? UserPaths.stem(input)
                : UserPaths.stem(input).replaceAll("[-_.]?%\\d*d", "");
    return name.replace(".", "").isEmpty() ? "frames" : name;
  }

  private void convey(
      Conveyor conveyor,
      VideoFeed feed,
      Captures captures,
      VideoSegmenter segmenter,
      FrameSource source,
      FrameRate rate,
      boolean camera)
      throws IOException {
    String name = name(camera);
    boolean mp4 = container == null ? source instanceof FfmpegSource : container == Container.MP4;
    Path videoPath = UserPaths.child(folder, name + (mp4 ? ".overlay.mp4" : ".overlay.avi"));

    terminal.require(
        !OutputFolder.identity(videoPath).equals(OutputFolder.identity(input)),
        "the output would overwrite the input");
    long start = System.nanoTime();
    try (VideoWriter writer =
            new VideoWriter(
                videoPath, folder, name, writeLabels, recipe, captures, regions, overlay, rate);
        Progress progress = new Progress("video", Math.min(maxFrames, source.frameCount()))) {
      Conveyor.Outcome outcome =
          conveyor.run(
              feed,
              frame -> {
                segmenter.apply(frame.capture(), frame.labels());
                missingPixels += segmenter.lastMissingPixels();
                framesWithoutDepth += capture.hasDepth() && !segmenter.lastUsedDepth() ? 1 : 0;
                writer.noteRange(frame, segmenter.lastRange());
              },
              frame -> {
                writer.write(frame);
                progress.reach(frame.number() + 1);
              });
      writer.commit();
      progress.makeRoom();
      report(outcome, segmenter, writer.firstSize(), (System.nanoTime() - start) / 1e9, videoPath);
    }
  }

  private void report(
      Conveyor.Outcome outcome, VideoSegmenter segmenter, Size size, double seconds, Path video) {
    String source = UserPaths.text(input);
    if (missingPixels > 0) {
      terminal.note(source + ": over all frames, " + Captures.missingNote(missingPixels));
    }
    if (framesWithoutDepth > 0) {
      terminal.note(
          source
              + ": in "
              + framesWithoutDepth
              + " frames the depth image has no valid pixel, so colour alone was used");
    }
    if (outcome.frames() > 0) {
      double perSecond = Math.round(10 * outcome.frames() / seconds) / 10.0;
      terminal.result(
          new Json()
              .put("input", source)
              .put("width", (int) size.width)
              .put("height", (int) size.height)
              .put("millis", Math.round(outcome.segmentingMillis()))
              .put("gradient", segmenter.lastGradientName())
              .put("frames", outcome.frames())
              .put("dropped", outcome.dropped())
              .put("frames_per_second", perSecond)
              .put("outputs", List.of(UserPaths.text(video))),
          source
              + ": "
              + outcome.frames()
              + " frames, "
              + outcome.dropped()
              + " dropped, "
              + perSecond
              + " a second, "
              + UserPaths.text(video));
    }
    if (outcome.problem().isPresent()) {
      Throwable problem = outcome.problem().get();
      terminal.failure(
          source,
          new IOException(
              Terminal.explain(problem)
                  + (outcome.frames() > 0
                      ? "; the " + outcome.frames() + " frames read so far are kept"
                      : ""),
              problem));
    } else if (outcome.frames() == 0) {
      terminal.failure(source, new IOException("no frame was read"));
    }
  }
}
