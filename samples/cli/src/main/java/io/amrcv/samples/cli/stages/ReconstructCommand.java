package io.amrcv.samples.cli.stages;

import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatOperator;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.BatchOptions;
import io.amrcv.samples.cli.options.SettingFlags;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.GradientFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "reconstruct",
    description = "Filter each gradient into NAME.amr.tiff, in the input's depth.")
public final class ReconstructCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "GRADIENT",
      description = "One-channel images or MAT files, or folders of images.")
  List<Path> inputs;

  @Mixin BatchOptions batch;
  @Mixin SettingFlags flags = new SettingFlags(Job.RECONSTRUCT);

  @Override
  protected void run() throws IOException {
    Pipeline pipeline = flags.over(Pipeline.defaults().with("group", "none"), null, terminal);
    terminal.start();
    new Batch(terminal, batch)
        .run(
            inputs,
            List.of(List.of(".amr.tiff")),
            input -> List.of(),
            threads -> {
              MatOperator filter = pipeline.filter(threads);
              return Batch.Worker.closing(
                  filter,
                  (input, report, scope) -> {
                    Mat gradient = GradientFolder.readRelief(input, scope);
                    report.timed(gradient, () -> filter.apply(gradient, gradient));
                    if (filter instanceof Amr amr) {
                      report
                          .put("scales", amr.scalesRun())
                          .put("changes", Arrays.stream(amr.changes()).boxed().toList());
                    }
                    return Map.of(".amr", ImageWriter.tiff(gradient));
                  });
            });
  }
}
