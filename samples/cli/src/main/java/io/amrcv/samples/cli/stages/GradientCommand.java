package io.amrcv.samples.cli.stages;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.io.Encoded;
import io.amrcv.io.Pixels;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.BatchOptions;
import io.amrcv.samples.cli.batch.Report;
import io.amrcv.samples.cli.options.GradientOptions;
import io.amrcv.samples.cli.options.SettingFlags;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.Input;
import io.amrcv.samples.io.Masks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "gradient",
    description = "Write each image's gradient, at full size, as NAME.gradient.tiff.")
public final class GradientCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Image files, or folders of them.")
  List<Path> inputs;

  @Mixin BatchOptions batch;
  @Mixin GradientOptions gradient;
  @Mixin SettingFlags flags = new SettingFlags(Job.GRADIENT);

  @Option(names = "--nms", description = "Thin se's edges to their crests.")
  boolean thin;

  @Option(
      names = "--orientation",
      description = "Also write se's NAME.orientation.tiff, in radians.")
  boolean orient;

  @Override
  protected void run() throws IOException {
    Pipeline pipeline =
        flags.over(Pipeline.defaults().with("group", "none"), gradient.modelFile, terminal);
    terminal.require(
        pipeline.value("gradient").equals("se") || !(thin || orient),
        "--nms and --orientation need --gradient se");
    Path file = gradient.modelFile;
    EdgeModel forest =
        !(thin || orient) ? null : file == null ? EdgeModel.bundled() : EdgeModel.read(file);
    terminal.start();
    List<List<String>> outputs =
        orient
            ? List.of(List.of(".gradient.tiff"), List.of(".orientation.tiff"))
            : List.of(List.of(".gradient.tiff"));
    new Batch(terminal, batch)
        .run(
            inputs,
            outputs,
            input -> List.of(),
            threads -> {
              MatOperator operator =
                  forest == null
                      ? pipeline.gradient(threads)
                      : ridgeFinder(pipeline, forest, threads);
              return Batch.Worker.closing(
                  operator,
                  (input, report, scope) ->
                      differentiate(operator, pipeline, input, report, scope));
            });
  }

  private StructuredEdges ridgeFinder(Pipeline pipeline, EdgeModel forest, int threads) {
    StructuredEdges.Builder settings =
        StructuredEdges.builder(forest)
            .multiscale(pipeline.value("multiscale").equals("true"))
            .valueRange(orient ? ValueRange.of(0, 1) : ValueRange.AUTO)
            .suppressNonMaxima(thin)
            .threads(threads);
    String sharpening = pipeline.value("sharpen");
    return (sharpening.isEmpty() ? settings : settings.sharpening(Integer.parseInt(sharpening)))
        .build();
  }

  private Map<String, Encoded> differentiate(
      MatOperator operator, Pipeline pipeline, Input input, Report report, MatScope scope)
      throws IOException {
    ImageReader reader = input.open();
    Pixels pixels = reader.pixels(scope);
    Mat image = pixels.values();
    if (gradient.alpha == GradientOptions.Alpha.IGNORE) {
      pixels.opaque().release();
    }
    Mat edges = scope.newMat();
    Mat angles = scope.newMat();
    try (Frame frame = pipeline.frameBuilder().build()) {
      frame.load(pixels.capture().withNoData(reader.noData()));
      report.missing(image, frame.missingPixels());
      report.timed(
          image,
          () -> {
            if (orient) {
              // The frame has settled the range, which pinning keeps from being guessed again.
              Mat unit = scope.newMat();
              frame
                  .image()
                  .convertTo(
                      unit, CvType.CV_32F, frame.image().depth() == CvType.CV_8U ? 1 / 255.0 : 1);
              ((StructuredEdges) operator).apply(unit, edges, angles);
            } else {
              operator.applyTo(frame, frame.image(), edges);
            }
          });
      frame.warnings().forEach(report::warn);
      Masks.clearOutside(edges, frame.valid());
    }
    return orient
        ? Map.of(".gradient", ImageWriter.tiff(edges), ".orientation", ImageWriter.tiff(angles))
        : Map.of(".gradient", ImageWriter.tiff(edges));
  }
}
