package io.amrcv.samples.cli.segment;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.region.AmrHierarchy;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.Hierarchy;
import io.amrcv.io.Encoded;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.batch.Report;
import io.amrcv.samples.io.ClusterTable;
import io.amrcv.samples.io.GradientFolder;
import io.amrcv.samples.io.Input;
import io.amrcv.samples.io.Masks;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Segments one file after another. */
final class SegmentWorker implements Batch.Worker {
  private final SegmentOptions options;
  private final LabelOutputs files;
  private final @Nullable GradientFolder gradients;
  private final @Nullable ClusterTable table;
  private final int threads;
  private final MatOperator filter;

  private final Segmenter segmenter;
  private final Mat readyMade = new Mat();
  private int clusters;

  SegmentWorker(
      SegmentOptions options,
      LabelOutputs files,
      @Nullable GradientFolder gradients,
      @Nullable ClusterTable table,
      int threads) {
    this.options = options;
    this.files = files;
    this.gradients = gradients;
    this.table = table;
    this.threads = threads;
    filter = options.pipeline.filter(threads);
    Segmenter.Builder stages = options.pipeline.withoutChoice().builder(threads).filter(filter);
    if (table != null) {
      stages.grouping(new ByTable());
    }
    segmenter = (gradients == null ? stages : stages.gradient(new ReadyMade())).build();
  }

  /** The gradient that came with the file in hand. Outside the mask it counts for nothing. */
  private final class ReadyMade implements MatOperator {
    @Override
    public void apply(Mat image, Mat dst) {
      Imgproc.resize(readyMade, dst, image.size(), 0, 0, Imgproc.INTER_AREA);
    }

    @Override
    public void applyTo(Frame frame, Mat image, Mat dst) {
      Masks.clearOutside(readyMade, frame.fullValid());
      apply(image, dst);
    }

    @Override
    public String toString() {
      return "ready-made";
    }
  }

  /** Spectral grouping with the count that the table gives for the file in hand. */
  private final class ByTable implements Grouping {
    private Grouping withCount() {
      return options.pipeline.with("clusters", String.valueOf(clusters)).grouping(threads);
    }

    @Override
    public void apply(Mat image, Mat gradient, Mat labels, Mat dst) {
      try (Grouping spectral = withCount()) {
        spectral.apply(image, gradient, labels, dst);
      }
    }

    @Override
    public void applyTo(Frame frame, Mat gradient, Mat labels, Mat dst) {
      try (Grouping spectral = withCount()) {
        spectral.applyTo(frame, gradient, labels, dst);
      }
    }
  }

  @Override
  public Map<String, Encoded> process(Input input, Report report, MatScope scope)
      throws IOException {
    Capture capture = files.captures().ofImage(input, scope);
    Mat picture = files.captures().picture(capture.image(), scope);
    clusters = table == null ? 0 : table.clustersOf(input.file());
    if (gradients != null) {
      gradients.read(input, picture, input.open().orientation(), scope).copyTo(readyMade);
    }
    boolean withLevels = options.hierarchy && options.pipeline.value("group").equals("merge");
    try (Segmentation result =
        report.of(capture, withLevels ? segmenter::segmentWithHierarchy : segmenter::segment)) {
      if (filter instanceof Amr amr) {
        report.put("scales", amr.scalesRun());
      }
      Mat map = scope.newMat();
      if (options.hierarchy) {
        (withLevels ? result.hierarchy().orElseThrow() : scalesOf(result, picture)).contourMap(map);
      }
      Map<String, Encoded> outputs =
          files.encode(input, capture, picture, result, "region", report, threads);
      if (options.hierarchy) {
        outputs.put(".ucm", ImageWriter.tiff(map));
      }
      return outputs;
    }
  }

  private Hierarchy scalesOf(Segmentation result, Mat picture) throws IOException {
    if (options.capture.mask != null || result.missingPixels() > 0) {
      throw new IOException("--hierarchy with a mask or missing data needs --group merge");
    }
    Hierarchy scales = AmrHierarchy.of((Amr) filter, result.gradient());
    return result.workingSize().equals(result.size()) ? scales : scales.enlargedTo(picture);
  }

  @Override
  public void close() {
    segmenter.close();
    readyMade.release();
  }
}
