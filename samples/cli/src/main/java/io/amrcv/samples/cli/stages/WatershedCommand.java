package io.amrcv.samples.cli.stages;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.Regions;
import io.amrcv.amr.watershed.PowerWatershed;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.io.Encoded;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.io.images.MatFiles;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.BatchOptions;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.batch.OutputNames;
import io.amrcv.samples.cli.batch.Report;
import io.amrcv.samples.cli.options.MaskDoubts;
import io.amrcv.samples.cli.options.SettingFlags;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.Companions;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "watershed", description = "Flood each relief into NAME.labels.png.")
public final class WatershedCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "RELIEF",
      description =
          "One-channel images or MAT files. With --flood power and markers, colour images too.")
  List<Path> inputs;

  @Mixin BatchOptions batch;
  @Mixin SettingFlags flags = new SettingFlags(Job.WATERSHED);

  @Option(
      names = "--markers",
      paramLabel = "FILE",
      description = "Seeds, as labels or as white blobs (default: the regional minima).")
  @Nullable Path markerFile;

  @Option(
      names = "--fixed-markers",
      description =
          "Flood from the markers as drawn. By default each first runs down to its basin's bottom.")
  boolean fixedMarkers;

  @Option(
      names = "--mask",
      paramLabel = "FILE",
      description = "Flood only where this image is not black.")
  @Nullable Path maskFile;

  @Option(names = "--lines", description = "Part the regions by lines of 0.")
  boolean lines;

  @Override
  protected void run() throws IOException {
    Pipeline settings = flags.over(Pipeline.defaults(), null, terminal);
    boolean power = settings.value("flood").equals("power");
    double compactness = Double.parseDouble(settings.value("compactness"));
    terminal.require(
        !power || (maskFile == null && !lines), "--mask and --lines need --flood watershed");
    terminal.start();
    new Batch(terminal, batch)
        .run(
            inputs,
            List.of(LabelOutputs.LABELS),
            input -> Stream.of(markerFile, maskFile).flatMap(Stream::ofNullable).toList(),
            threads -> {
              MatOperator stage =
                  power
                      ? PowerWatershed.builder().threads(threads).build()
                      : Watershed.builder()
                          .lines(lines)
                          .markersDescend(!fixedMarkers && compactness == 0)
                          .compactness(compactness)
                          .threads(threads)
                          .build();
              return Batch.Worker.closing(
                  stage, (input, report, scope) -> flood(stage, input, report, scope));
            });
  }

  private Map<String, Encoded> flood(MatOperator stage, Input input, Report report, MatScope scope)
      throws IOException {
    ImageReader reader = MatFiles.isMat(input.file()) ? null : input.open();
    Mat relief =
        reader == null
            ? MatFiles.edges(input.file(), scope)
            : stage instanceof PowerWatershed && markerFile != null
                ? reader.asStored(scope)
                : reader.relief(scope);
    int orientation = reader == null ? 1 : reader.orientation();
    Mat markers = companion(markerFile, input.page(), relief, orientation, scope);
    Mat mask = companion(maskFile, input.page(), relief, orientation, scope);
    if (maskFile != null && mask != null && mask.size().equals(relief.size())) {
      MaskDoubts.of(maskFile, mask, relief, orientation).ifPresent(report::warn);
    }
    Mat labels = scope.newMat();
    report.timed(
        relief,
        () -> {
          if (stage instanceof Watershed watershed) {
            watershed.apply(relief, markers, mask, labels);
          } else if (markers != null) {
            ((PowerWatershed) stage).apply(relief, markers, labels);
          } else {
            stage.apply(relief, labels);
          }
        });
    report.count(
        "region",
        (int) Regions.of(labels).all().stream().filter(region -> region.label() > 0).count());
    Map<String, Encoded> outputs =
        reader == null ? new HashMap<>() : OutputNames.mapFiles(reader, labels);
    outputs.put(".labels", ImageWriter.labels(labels));
    return outputs;
  }

  private static @Nullable Mat companion(
      @Nullable Path file, int page, Mat relief, int orientation, MatScope scope)
      throws IOException {
    return file == null ? null : Companions.readLabels(file, page, relief, orientation, scope);
  }
}
