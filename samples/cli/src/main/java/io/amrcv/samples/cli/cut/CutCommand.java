package io.amrcv.samples.cli.cut;

import io.amrcv.amr.Prompt;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.prompts.Marks;
import io.amrcv.models.store.HubModel;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.BatchOptions;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.options.CaptureOptions;
import io.amrcv.samples.cli.options.Captures;
import io.amrcv.samples.cli.options.GradientOptions;
import io.amrcv.samples.cli.options.ModelOptions;
import io.amrcv.samples.cli.options.Overlay;
import io.amrcv.samples.cli.options.OverlayOptions;
import io.amrcv.samples.cli.options.RegionOptions;
import io.amrcv.samples.cli.options.SettingFlags;
import io.amrcv.samples.cli.terminal.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "cut",
    description =
        "Outline the objects in boxes or under clicks, into NAME.labels.png, NAME.overlay.png and"
            + " NAME.regions.csv. Label N answers the Nth box or click.")
public final class CutCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Image files, or folders of them.")
  List<Path> inputs;

  @Mixin BatchOptions batch;
  @Mixin PromptOptions prompts;
  @Mixin SettingFlags flags = new SettingFlags(Job.CUT);
  @Mixin ModelOptions models;
  @Mixin CaptureOptions companions;

  @Option(names = "--alpha", paramLabel = "USE", description = GradientOptions.ALPHA_HELP)
  GradientOptions.Alpha alpha = GradientOptions.Alpha.MASK;

  @Mixin RegionOptions regions;

  @Option(
      names = "--cutouts",
      description = "Write each object as NAME.object-N.png, with all else transparent.")
  boolean cutouts;

  @Mixin OverlayOptions overlay;

  @Override
  protected void run() throws IOException {
    terminal.require(!regions.outlines || terminal.json, "--outlines needs --json");
    List<Prompt> typed = terminal.checked(() -> prompts.typed(terminal));
    Pipeline pipeline = flags.over(Pipeline.defaults(Job.CUT), null, terminal);
    regions.formats.add(RegionOptions.Format.CSV);
    terminal.start();
    List<Marks> marks = prompts.files();
    if (inputs.stream().anyMatch(Files::exists)) {
      pipeline = models.supply(pipeline, List.of(HubModel.SAM2_TINY), terminal);
    }
    Captures captures = companions.open(terminal, pipeline, alpha);
    batch.notAnInput = captures::isCompanion;
    LabelOutputs files =
        new LabelOutputs(pipeline, regions, overlay.read(terminal, Overlay.NUMBERED), captures);
    new Batch(terminal, batch)
        .collecting(files::join)
        .run(
            inputs,
            files.endings(),
            captures::companionsOf,
            threads -> new CutWorker(files, typed, marks, cutouts, threads));
  }
}
