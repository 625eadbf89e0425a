package io.amrcv.samples.cli.fit;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.PipelineFitter;
import io.amrcv.io.Encoded;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.truths.Backdrop;
import io.amrcv.io.truths.Truth;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.CaptureOptions;
import io.amrcv.samples.cli.options.Captures;
import io.amrcv.samples.cli.options.ModelFiles;
import io.amrcv.samples.cli.options.PipelineOptions;
import io.amrcv.samples.cli.options.TruthOptions;
import io.amrcv.samples.cli.terminal.Progress;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.Input;
import io.amrcv.samples.io.Json;
import io.amrcv.samples.io.LabelledPhotos;
import io.amrcv.samples.io.Masks;
import io.amrcv.samples.io.OutputFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description =
        "Fit the pipeline to your scenes from about ten labelled images, or three to"
            + " count, into NAME.amrp.")
public final class FitCommand extends Subcommand {
  private static final int PROGRESS_STEPS = 100;

  @Parameters(paramLabel = "IMAGES", description = "A folder of images.")
  Path images;

  @Option(
      names = "--truth",
      paramLabel = "DIR",
      description =
          "A COCO file, or a folder of label images, masks, or files of LabelMe, GeoJSON, ImageJ or"
              + " YOLO (default: beside the images).")
  @Nullable Path truth;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The pipeline file to write (default: amr-out/fitted.amrp).")
  Path output = UserPaths.of("amr-out");

  @Option(
      names = "--count",
      description = "Fit a pipeline for 'amr count', as a --pipeline that counts also does.")
  boolean count;

  @Mixin TruthOptions meaning;

  @Option(
      names = "--background",
      paramLabel = "V",
      description = "With --count: the background's value in the truths (default: guessed).")
  @Nullable Integer background;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The random seed (default: ${DEFAULT-VALUE}).")
  long seed = 1;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description =
          "The edge network's training steps in each of its trial runs (default: 250), or"
              + " the counting network's in its last run (default: 500).")
  @Nullable Integer steps;

  @Mixin PipelineOptions flags = new PipelineOptions(Job.SEGMENT, Job.COUNT);
  @Mixin CaptureOptions capture;

  private final Map<String, Integer> objectCounts = new LinkedHashMap<>();

  @Override
  protected void run() throws IOException {
    Pipeline pipeline = count ? flags.read(terminal, List.of(Job.COUNT)) : flags.read(terminal);
    count = pipeline.job() == Job.COUNT;
    terminal.require(background == null || count, "--background needs --count");
    terminal.require(
        background == null || background == 0 || !meaning.zeroIsBackground,
        "both --background and --zero-is-background are set; choose one");
    terminal.require(!count || !capture.hasDepth(), "counting does not use depth; leave it out");
    meaning.zeroIsBackground |= background != null && background == 0;
    Path file = ModelFiles.modelFile(output, "fitted.amrp");
    PipelineOptions.checkTarget(terminal, file);

    PipelineFitter.Builder settings =
        PipelineFitter.builder(pipeline).seed(seed).threads(terminal.threads);
    if (steps != null) {
      settings.steps(steps);
    }
    terminal.checked(settings::build).close();
    terminal.start();
    capture.requireDepthFolder(terminal);
    Captures captures = capture.open(terminal, pipeline, flags);
    LabelledPhotos data = LabelledPhotos.of(images, truth == null ? images : truth);
    OutputFolder folder = new OutputFolder(ModelFiles.folderOf(file));
    String picture = UserPaths.stem(file) + ".truths.png";
    folder.claim(picture);
    long start = System.nanoTime();
    PipelineFitter.Result result;
    Encoded truths;
    try (Progress progress = new Progress("fit", PROGRESS_STEPS);
        TruthSheet sheet = new TruthSheet(data.photos().size());
        PipelineFitter fitter =
            settings.progress(share -> progress.reach((long) (share * PROGRESS_STEPS))).build()) {
      if (!addAll(data, captures, fitter, sheet, progress)) {
        return;
      }
      truths = sheet.png();
      // Before the long wait, so that a misread truth is seen in time.
      progress.makeRoom();
      objectCounts.forEach(
          (name, found) ->
              terminal.heading(name + ": " + TruthSheet.objects(found) + " in its truth"));
      result = fitter.fit();
    }
    result.warnings().forEach(warning -> terminal.warn("", warning));
    result.pipeline().write(file);
    folder.write(picture, truths, OutputFolder.Owner.of("fit", UserPaths.stem(file)));
    terminal.heading("the truths as they were read: " + UserPaths.text(folder.file(picture)));
    report(
        result,
        data.photos().size(),
        (System.nanoTime() - start) / 1e9,
        file,
        folder.file(picture));
  }

  /** Names every image that is unfit, and returns whether all were fit. */
  private boolean addAll(
      LabelledPhotos data,
      Captures captures,
      PipelineFitter fitter,
      TruthSheet sheet,
      Progress progress) {
    boolean allFit = true;
    double labelled = 0;
    for (Path photo : data.photos()) {
      try (MatScope scope = new MatScope()) {
        Input input = Input.of(photo);
        ImageReader reader = input.open();
        Capture capture = captures.ofImage(input, scope);
        Mat image = capture.image();
        if (reader.pageCount() > 1) {
          terminal.warn(
              "",
              Warning.of(
                  "first-page-only",
                  UserPaths.text(photo)
                      + ": only its first page is used; save each page that has a truth as a"
                      + " file"));
        }
        Truth read =
            data.truths().read(UserPaths.stem(photo), Backdrop.of(reader, image.size()), scope);
        read.warnings().forEach(warning -> terminal.warn(UserPaths.text(photo), warning));
        Mat given = read.labels().get(0);
        Mat objects = meaning.objects(read, scope).get(0);
        Mat ground = scope.newMat();
        Core.compare(given, Scalar.all(background == null ? 0 : background), ground, Core.CMP_EQ);
        Mat unlabelled = scope.newMat();
        Core.compare(objects, Scalar.all(0), unlabelled, Core.CMP_EQ);
        if (count) {
          addCrowd(fitter, capture, given, objects, ground);
          Core.subtract(unlabelled, ground, unlabelled);
        } else {
          fitter.add(capture, objects);
          labelled += (double) Core.countNonZero(objects) / objects.total() / data.photos().size();
        }
        Masks.fill(objects, ground, 0);
        String name = UserPaths.name(photo);
        objectCounts.put(
            name, sheet.add(name, captures.picture(image, scope), objects, unlabelled));
      } catch (IOException | IllegalArgumentException e) {
        progress.makeRoom();
        terminal.failure(UserPaths.text(photo), e);
        allFit = false;
      }
    }
    if (allFit && !count && labelled < 0.5) {
      progress.makeRoom();
      terminal.warn(
          "",
          Warning.of(
              "unlabelled-truth",
              "the truths leave "
                  + Math.round(100 * (1 - labelled))
                  + "% of the pixels unlabelled; if that is the background, add"
                  + " --zero-is-background"));
    }
    return allFit;
  }

  /**
   * Tells the fitter the background wherever a flag or a mask settles it. Otherwise {@code ground}
   * becomes what the fitter guesses.
   */
  private void addCrowd(PipelineFitter fitter, Capture image, Mat given, Mat objects, Mat ground) {
    if (background != null || meaning.zeroIsBackground || Core.mean(objects, ground).val[0] > 0) {
      int free = (int) Core.minMaxLoc(objects).maxVal + 1;
      Masks.fill(objects, ground, free);
      fitter.add(image, objects, free);
    } else {
      // The guess goes by the truth's own values, which the objects' numbers are not.
      Mat truth = meaning.classes ? objects : given;
      fitter.add(image, truth);
      double guess = PipelineFitter.guessBackground(image, truth).orElse(Integer.MIN_VALUE);
      Core.compare(truth, Scalar.all(guess), ground, Core.CMP_EQ);
    }
  }

  private void report(
      PipelineFitter.Result result, int total, double seconds, Path file, Path picture) {
    Json settings = new Json();
    result.pipeline().settings().forEach(settings::put);
    Json objects = new Json();
    objectCounts.forEach(objects::put);
    String scored =
        (result.scoredImages() < total ? result.scoredImages() + " of " : "")
            + total
            + (total == 1 ? " image" : " images");
    String verdict =
        result.improved()
            ? "wrote the fitted pipeline"
            : (count
                    ? "that is worse"
                    : total == 1 ? "one image leaves none to hold out" : "that is no clear gain")
                + ", so kept the starting settings";
    terminal.result(
        new Json()
            .put("images", total)
            .put("scored_images", result.scoredImages())
            .put("pq_before", result.before())
            .put("pq_after", result.after())
            .put("held_out", result.heldOut())
            .put("improved", result.improved())
            .put("settings", settings)
            .put("terms", result.pipeline().terms())
            .put("seconds", Math.round(seconds))
            .put("objects", objects)
            .put("truths_picture", UserPaths.text(picture))
            .put("outputs", List.of(UserPaths.text(file))),
        String.format(
            Locale.ROOT,
            "%s: %.3f before, %.3f after; %s: %s",
            count && !result.heldOut()
                ? "PQ on the " + scored + " that it learned from, with none held out"
                : "held-out PQ on " + scored,
            result.before(),
            result.after(),
            verdict,
            UserPaths.text(file)));
    result.pipeline().terms().lines().forEach(terminal::heading);
  }
}
