package io.amrcv.samples.cli;

import io.amrcv.edges.StructuredEdges;
import io.amrcv.opencv.MatOperator;
import io.amrcv.samples.io.ImageReader;
import io.amrcv.samples.io.ImageWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "gradient",
    description = "Write each image's gradient, at full size, as NAME.gradient.tiff.")
final class GradientCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Image files, or folders of them.")
  List<Path> inputs;

  @Mixin Batch batch;
  @Mixin GradientOptions gradient;

  @Option(names = "--nms", description = "Thin se's edges to their crests.")
  boolean thin;

  @Option(
      names = "--orientation",
      description = "Also write se's NAME.orientation.tiff, in radians.")
  boolean orient;

  @Override
  void run() throws IOException {
    terminal.require(
        gradient.kind == GradientOptions.Kind.SE || !(thin || orient),
        "--nms and --orientation need --gradient se");
    gradient.prepare(terminal);
    terminal.start();
    List<List<String>> outputs =
        orient
            ? List.of(List.of(".gradient.tiff"), List.of(".orientation.tiff"))
            : List.of(List.of(".gradient.tiff"));
    batch.run(
        terminal,
        inputs,
        outputs,
        input -> List.of(),
        threads -> {
          MatOperator operator =
              thin
                  ? gradient
                      .structuredEdges(threads)
                      .valueRange(gradient.range)
                      .suppressNonMaxima(true)
                      .build()
                  : gradient.build(gradient.range, threads);
          return Batch.Worker.closing(
              operator,
              (input, report, scope) -> {
                Mat image = ImageReader.of(input).photo(scope);
                Mat edges = scope.newMat();
                if (!orient) {
                  Batch.timed(report, image, () -> operator.apply(image, edges));
                  return Map.of(".gradient", ImageWriter.tiff(edges));
                }
                Mat angles = scope.newMat();
                Batch.timed(
                    report, image, () -> ((StructuredEdges) operator).apply(image, edges, angles));
                return Map.of(
                    ".gradient", ImageWriter.tiff(edges), ".orientation", ImageWriter.tiff(angles));
              });
        });
  }
}
