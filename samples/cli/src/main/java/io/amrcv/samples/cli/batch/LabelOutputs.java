package io.amrcv.samples.cli.batch;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.Encoded;
import io.amrcv.io.MapPosition;
import io.amrcv.io.UserPaths;
import io.amrcv.io.exports.JoinedExports;
import io.amrcv.io.exports.Measured;
import io.amrcv.io.exports.Thumbnail;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.Captures;
import io.amrcv.samples.cli.options.Overlay;
import io.amrcv.samples.cli.options.RegionOptions;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** Turns any labeller's result into a page's files: labels, overlay, measures and position. */
public record LabelOutputs(
    Pipeline pipeline, RegionOptions wanted, Optional<Overlay> overlay, Captures captures) {
  public static final List<String> LABELS = List.of(".labels.png", ".labels.tiff");

  public LabelOutputs {
    wanted.settle();
  }

  /** Returns the outputs as a {@link Batch} takes them, in a list that may be added to. */
  public List<List<String>> endings() {
    List<List<String>> endings = new ArrayList<>(List.of(LABELS));
    overlay.ifPresent(any -> endings.add(List.of(".overlay.png")));
    wanted.formats.forEach(format -> endings.add(List.of(format.ending)));
    return endings;
  }

  /**
   * Drops the unwanted regions from the result's labels, and reports the rest as so many of {@code
   * thing}. The overlay is painted over {@code picture}, which is of no use afterwards.
   */
  public Map<String, Encoded> encode(
      Input input,
      Capture capture,
      Mat picture,
      Segmentation result,
      String thing,
      Report report,
      int threads)
      throws IOException {
    return encode(input, capture, picture, result, thing, report, threads, measured -> measured);
  }

  /**
   * As the other, with {@code amend} adding to the measures, as by {@link Measured#withClasses}.
   */
  public Map<String, Encoded> encode(
      Input input,
      Capture capture,
      Mat picture,
      Segmentation result,
      String thing,
      Report report,
      int threads,
      UnaryOperator<Measured> amend)
      throws IOException {
    if (captures.depthOnly && !result.usedDepth()) {
      throw new IOException("the depth image has no valid pixel");
    }
    Mat labels = result.labels();
    // A counter or a cutter has chosen its objects itself, and its label 0 is a background.
    Optional<Measured> regions =
        pipeline.job() != Job.SEGMENT
            ? Optional.of(
                Measured.of(result.regions(picture).withCapture(capture), picture)
                    .withConfidences(result)
                    .withClasses(result))
            : wanted.choose(pipeline, labels, picture, capture);
    report.count(
        thing,
        regions
            .map(kept -> kept.regions().all().size())
            .orElseGet(() -> (int) Core.minMaxLoc(labels).maxVal),
        result.countRange());
    Map<String, Encoded> outputs = OutputNames.mapFiles(input.open(), labels);
    if (regions.isPresent()) {
      addMeasures(input, amend.apply(regions.get()), labels, report, outputs);
    }
    ValueRange range = captures.rangeForPainting(capture.image(), result.range());
    if (wanted.withReport) {
      report.thumbnail = Optional.of(Thumbnail.of(picture, labels, range));
    }
    if (overlay.isEmpty()) {
      outputs.put(".labels", ImageWriter.labels(labels));
      return outputs;
    }
    CompletableFuture<Encoded> encoding =
        CompletableFuture.supplyAsync(
            () -> encodeLabels(labels), threads > 1 ? Batch.OWN_THREAD : Runnable::run);
    try (LabelPainter painter = LabelPainter.builder().valueRange(range).skipZero(true).build()) {
      overlay.get().paint(painter, picture, labels, result::isDoubtful, picture);
      outputs.put(".overlay", ImageWriter.png(picture, threads));
    } finally {
      // Even after a failure, the labels must not be freed while they are read.
      outputs.put(".labels", encoding.join());
    }
    return outputs;
  }

  private static Encoded encodeLabels(Mat labels) {
    try {
      return ImageWriter.labels(labels);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void addMeasures(
      Input input, Measured regions, Mat labels, Report report, Map<String, Encoded> outputs)
      throws IOException {
    if (wanted.wantsJson()) {
      report.fields.putRaw("measurements", regions.json(wanted.outlines));
    }
    String name = UserPaths.name(input.asFile());
    for (RegionOptions.Format format : wanted.formats) {
      Encoded file =
          switch (format) {
            case CSV -> regions.csv(name);
            case COCO -> regions.coco(name, labels);
            case GEOJSON -> geoJson(regions, labels, input.open().mapPosition(), report);
            case YOLO -> regions.yolo(labels);
            case ROIS -> regions.rois(labels);
          };
      // Two endings are nothing but an extension, so each key is the whole ending.
      outputs.put(format.ending, new Encoded("", file.bytes()));
    }
  }

  private static Encoded geoJson(
      Measured regions, Mat labels, Optional<MapPosition> map, Report report) {
    if (map.isPresent() && map.get().epsg().isEmpty()) {
      String text =
          "its map has no EPSG code, so the GeoJSON names no coordinate system; give it that of the"
              + " image in your GIS";
      report.warn(Warning.of("unnamed-map", text));
    }
    return map.isPresent() ? regions.geoJson(labels, map.get()) : regions.geoJson(labels);
  }

  /** Joins the pages' tables and their COCO files, and sums them up. */
  public void join(BatchFiles batch) {
    RegionOptions.Format csv = RegionOptions.Format.CSV;
    RegionOptions.Format coco = RegionOptions.Format.COCO;
    if (batch.many && wanted.formats.contains(csv)) {
      batch.write(csv.ending, JoinedExports.csv(batch.ofPages(csv.ending)));
    }
    if (wanted.formats.contains(csv) && (batch.many || wanted.withReport)) {
      Summaries.write(batch, pipeline, wanted.withReport);
    }
    if (batch.many && wanted.formats.contains(coco)) {
      batch.write(coco.ending, JoinedExports.coco(batch.ofPages(coco.ending)));
    }
  }
}
