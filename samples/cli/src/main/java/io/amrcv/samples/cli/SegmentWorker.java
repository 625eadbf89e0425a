package io.amrcv.samples.cli;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.region.AmrHierarchy;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.Hierarchy;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.SpectralGrouping;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.samples.io.ClusterTable;
import io.amrcv.samples.io.GradientFolder;
import io.amrcv.samples.io.ImageReader;
import io.amrcv.samples.io.ImageWriter;
import io.amrcv.samples.io.Json;
import io.amrcv.samples.io.RegionJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Segments one file after another. */
final class SegmentWorker implements Batch.Worker {
  private final SegmentOptions options;
  private final @Nullable GradientFolder gradients;
  private final @Nullable ClusterTable table;
  private final int threads;
  private final MatOperator filter;
  private final Grouping grouping;
  private final Segmenter segmenter;
  private final Mat readyMade = new Mat();
  private int clusters;

  SegmentWorker(
      SegmentOptions options,
      @Nullable GradientFolder gradients,
      @Nullable ClusterTable table,
      int threads) {
    this.options = options;
    this.gradients = gradients;
    this.table = table;
    this.threads = threads;
    PipelineOptions pipeline = options.pipeline;
    filter = pipeline.filter(threads);
    grouping = table == null ? pipeline.grouping(threads) : this::groupByTable;
    segmenter =
        pipeline
            .stages(threads, filter, grouping)
            .gradient(
                gradients == null
                    ? pipeline.gradient.build(ValueRange.AUTO, threads)
                    : this::fitReadyMade)
            .build();
  }

  private void fitReadyMade(Mat image, Mat dst) {
    Imgproc.resize(readyMade, dst, image.size(), 0, 0, Imgproc.INTER_AREA);
  }

  private void groupByTable(Mat image, Mat gradient, Mat labels, Mat dst) {
    try (SpectralGrouping spectral = options.pipeline.spectral(clusters)) {
      spectral.apply(image, gradient, labels, dst);
    }
  }

  @Override
  public Map<String, ImageWriter.Encoded> process(Path input, Json report, MatScope scope)
      throws IOException {
    ImageReader reader = ImageReader.of(input);
    Mat image = reader.photo(scope);
    clusters = table == null ? 0 : table.clustersOf(input);
    if (gradients != null) {
      gradients.read(input, image, reader.orientation(), scope).copyTo(readyMade);
    }
    Mat labels = scope.newMat();
    Batch.timed(report, image, () -> segmenter.apply(image, labels));
    if (filter instanceof Amr amr) {
      report.put("scales", amr.scalesRun());
    }
    report.put("regions", (int) Core.minMaxLoc(labels).maxVal);
    if (options.measure) {
      report.put("measurements", RegionJson.of(labels, image, false));
    }
    Map<String, ImageWriter.Encoded> outputs = new ConcurrentHashMap<>();
    if (options.hierarchy) {
      Mat map = scope.newMat();
      hierarchy(image, scope).contourMap(map);
      outputs.put(".ucm", ImageWriter.tiff(map));
    }
    Parallel.forEach(
        threads,
        2,
        (worker, task) -> {
          try {
            outputs.put(
                task == 0 ? ".overlay" : ".labels",
                task == 0 ? overlay(image, labels) : ImageWriter.labels(labels));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    return outputs;
  }

  private Hierarchy hierarchy(Mat image, MatScope scope) {
    if (grouping instanceof RegionMerging) {
      return segmenter.hierarchy(image);
    }
    Mat gradient = scope.newMat();
    segmenter.lastGradient(gradient);
    Hierarchy scales = AmrHierarchy.of((Amr) filter, gradient);
    return gradient.size().equals(image.size()) ? scales : scales.enlargedTo(image);
  }

  /** Paints over the image, which is not needed again. */
  private ImageWriter.Encoded overlay(Mat image, Mat labels) throws IOException {
    try (LabelPainter painter =
        LabelPainter.builder().valueRange(options.pipeline.gradient.range).build()) {
      paint(painter, options.overlay, image, labels, image);
    }
    return ImageWriter.png(image);
  }

  static void paint(
      LabelPainter painter, SegmentOptions.Overlay style, Mat image, Mat labels, Mat dst) {
    switch (style) {
      case BOUNDARIES -> painter.boundaries(image, labels, dst);
      case TINT -> painter.tinted(image, labels, dst);
      case MEAN -> painter.meanColours(image, labels, dst);
      case LABELS -> painter.labelColours(labels, dst);
    }
  }

  @Override
  public void close() {
    segmenter.close();
    readyMade.release();
  }
}
