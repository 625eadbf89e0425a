package io.amrcv.samples.cli.count;

import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.UserPaths;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.BatchOptions;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.options.CaptureOptions;
import io.amrcv.samples.cli.options.Captures;
import io.amrcv.samples.cli.options.Coordinates;
import io.amrcv.samples.cli.options.GradientOptions;
import io.amrcv.samples.cli.options.ModelOptions;
import io.amrcv.samples.cli.options.Overlay;
import io.amrcv.samples.cli.options.OverlayOptions;
import io.amrcv.samples.cli.options.PipelineOptions;
import io.amrcv.samples.cli.options.RegionOptions;
import io.amrcv.samples.cli.options.SaveOption;
import io.amrcv.samples.cli.options.SettingFlags;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "count",
    description =
        "Separate and count the objects in images, into NAME.labels.png, NAME.overlay.png and"
            + " NAME.regions.csv.")
public final class CountCommand extends Subcommand {
  @Parameters(
      arity = "0..*",
      paramLabel = "INPUT",
      description = "Image files, or folders of them.")
  List<Path> inputs = new ArrayList<>();

  @Mixin BatchOptions batch;

  @Option(
      names = "--like",
      paramLabel = "PLACE",
      description =
          "Count only things like the one at the pixel X,Y, or in the box X,Y,WIDTH,HEIGHT, of the"
              + " first image. It can be repeated.")
  List<String> examples = new ArrayList<>();

  @Option(
      names = "--pipeline",
      paramLabel = "FILE",
      description = "Take the settings and network from a pipeline file. Flags beside it win.")
  @Nullable Path file;

  @Mixin SettingFlags flags = new SettingFlags(Job.COUNT);
  @Mixin ModelOptions models;
  @Mixin SaveOption saving;

  @Option(
      names = "--mask",
      paramLabel = "FILE",
      description =
          "Count only where this image is not black. A folder holds one for each input, as NAME.*"
              + " or NAME.mask.*.")
  @Nullable Path mask;

  @Option(names = "--alpha", paramLabel = "USE", description = GradientOptions.ALPHA_HELP)
  GradientOptions.Alpha alpha = GradientOptions.Alpha.MASK;

  @Mixin RegionOptions regions;

  @Mixin OverlayOptions overlay;

  @Override
  protected void run() throws IOException {
    terminal.require(
        !inputs.isEmpty() || (saving.file != null && examples.isEmpty()),
        "Missing required parameter: 'INPUT'");
    terminal.require(!regions.outlines || terminal.json, "--outlines needs --json");
    terminal.require(
        examples.isEmpty()
            || !terminal.command.commandLine().getParseResult().hasMatchedOption("--kind"),
        "both --like and --kind are set; choose one");
    List<Prompt> prompts =
        terminal.checked(() -> examples.stream().map(Coordinates::example).toList());
    Pipeline pipeline =
        flags.over(PipelineOptions.open(file, List.of(Job.COUNT), terminal), null, terminal);
    regions.formats.add(RegionOptions.Format.CSV);
    terminal.start();
    CaptureOptions companions = new CaptureOptions();
    companions.mask = mask;
    Captures captures = new Captures(companions, pipeline, alpha);
    batch.notAnInput = captures::isCompanion;
    Optional<Overlay> style = overlay.read(terminal, Overlay.NUMBERED);
    if (saving.file != null) {
      PipelineOptions.checkTarget(terminal, saving.file);
    }
    // Nothing is fetched for a run that has nothing to count.
    boolean isThorough =
        ModelOptions.isThorough(pipeline) && inputs.stream().anyMatch(Files::exists);
    if (isThorough) {
      pipeline = models.supply(pipeline, ModelOptions.MODELS, terminal);
    }
    try (ThoroughBatch thorough =
        isThorough ? new ThoroughBatch(pipeline, terminal.threads) : null) {
      if (!prompts.isEmpty()) {
        List<Path> first = batch.inputs(terminal, inputs.subList(0, 1));
        if (first.isEmpty()) {
          return;
        }
        pipeline = taught(pipeline.without("kind"), first.get(0), prompts, captures, thorough);
      }
      saving.save(terminal, pipeline);
      count(new LabelOutputs(pipeline, regions, style, captures), thorough);
    }
  }

  private void count(LabelOutputs files, @Nullable ThoroughBatch thorough) throws IOException {
    new Batch(terminal, batch)
        .withWorkersUpTo(thorough == null ? terminal.threads : ThoroughBatch.WORKERS)
        .collecting(files::join)
        .run(
            inputs,
            files.endings(),
            files.captures()::companionsOf,
            threads ->
                thorough == null
                    ? new CountWorker(files, threads)
                    : thorough.worker(files, threads));
  }

  /** This comes before the batch, so that every worker counts the same kind. */
  private Pipeline taught(
      Pipeline pipeline,
      Path image,
      List<Prompt> prompts,
      Captures captures,
      @Nullable ThoroughBatch thorough)
      throws IOException {
    try (MatScope scope = new MatScope()) {
      Capture capture = captures.ofImage(Input.of(image), scope);
      if (thorough != null) {
        return thorough.teach(pipeline, image, capture, prompts);
      }
      try (ObjectCounter counter = pipeline.counterBuilder(terminal.threads).build()) {
        return pipeline.with("kind", counter.kindLike(capture, prompts).toString());
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(UserPaths.text(image) + ": " + Terminal.explain(e), e);
    }
  }
}
