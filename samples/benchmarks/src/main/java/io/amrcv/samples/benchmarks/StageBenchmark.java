package io.amrcv.samples.benchmarks;

import boofcv.alg.segmentation.watershed.WatershedVincentSoille1991;
import boofcv.factory.segmentation.FactorySegmentationAlg;
import boofcv.struct.ConnectRule;
import boofcv.struct.image.GrayU8;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.gradient.GlobalPb;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.morphology.Reconstruction;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.watershed.PowerWatershed;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.EdgeNetwork;
import io.amrcv.edges.OrientedEdges;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.boofcv.BoofCvBridge;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each stage, and each peer that runs on the JVM, on the six {@link Inputs} in turn. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class StageBenchmark {
  private static final int IMAGES = 6;

  @Param("pipeline")
  public String work = "";

  @Param("2")
  public int threads;

  @Param("")
  public String folder = "";

  private IntConsumer job = image -> {};

  @Setup
  public void prepare() throws IOException {
    OpenCv.load();
    Core.setNumThreads(threads);
    job = job(new Inputs(Path.of(folder)));
  }

  @Benchmark
  @OperationsPerInvocation(IMAGES)
  public void run() {
    for (int image = 0; image < IMAGES; image++) {
      job.accept(image);
    }
  }

  private IntConsumer job(Inputs inputs) throws IOException {
    StructuredEdges.Builder edges = StructuredEdges.builder(EdgeModel.bundled()).threads(threads);
    return switch (work) {
      case "amr-edges" -> each(inputs.read("edges"), Amr.builder().threads(threads).build());
      case "amr-sobel" -> each(inputs.read("sobel"), Amr.builder().threads(threads).build());
      case "literal-amr" -> each(inputs.read("edges"), new LiteralAmr());
      case "reconstruction" -> reconstruction(inputs.read("eroded"), inputs.read("edges"));
      case "watershed" ->
          each(inputs.read("filtered"), Watershed.builder().threads(threads).build());
      case "watershed-bytes" ->
          each(bytes(inputs.read("filtered"), 1), Watershed.builder().threads(threads).build());
      case "imgproc-watershed" ->
          imgprocWatershed(bytes(inputs.read("filtered"), 3), inputs.read("seeds"));
      case "boofcv-watershed" -> boofCvWatershed(bytes(inputs.read("filtered"), 1));
      case "power-watershed" ->
          each(inputs.read("filtered"), PowerWatershed.builder().threads(threads).build());
      case "sobel" -> each(inputs.read("photo"), SobelGradient.builder().threads(threads).build());
      case "edges-as-ximgproc" ->
          each(
              inputs.read("photo"),
              StructuredEdges.builder(EdgeModel.read(inputs.model())).threads(threads).build());
      case "edges-full-trees" ->
          each(
              inputs.read("photo"),
              StructuredEdges.builder(EdgeModel.read(inputs.fullModel())).threads(threads).build());
      case "oef" ->
          each(
              inputs.read("photo"),
              OrientedEdges.builder(EdgeModel.bundledOriented()).threads(threads).build());
      case "gpb" -> each(inputs.read("photo"), GlobalPb.builder().threads(threads).build());
      case "edges" -> each(inputs.read("photo"), edges.build());
      case "pipeline" -> each(inputs.read("photo"), Segmenter.builder().threads(threads).build());
      case "pipeline-without-amr" ->
          each(
              inputs.read("photo"),
              Segmenter.builder().filter(Mat::copyTo).threads(threads).build());
      case "table" -> table(inputs, false);
      case "table-with-depth" -> table(inputs, true);
      case "network" -> each(inputs.read("photo"), EdgeNetwork.bundled(Preset.DEFAULT));
      case "forest-pipeline" ->
          each(
              inputs.read("photo"),
              Segmenter.builder().gradient(edges.build()).threads(threads).build());
      case "sobel-pipeline" ->
          each(
              inputs.read("photo"),
              Segmenter.builder()
                  .gradient(SobelGradient.builder().threads(threads).build())
                  .threads(threads)
                  .build());
      case "frame" ->
          each(
              inputs.read("frame"),
              Segmenter.builder()
                  .grouping(Grouping.NONE)
                  .workingPixels(0)
                  .threads(threads)
                  .build());
      default -> throw new IllegalArgumentException("no work is named " + work);
    };
  }

  private static IntConsumer each(List<Mat> images, MatOperator operator) {
    Mat dst = new Mat();
    return image -> operator.apply(images.get(image), dst);
  }

  private IntConsumer table(Inputs inputs, boolean withDepth) throws IOException {
    List<Mat> images = inputs.read("table");
    List<Mat> depths = inputs.read("depth");
    Segmenter segmenter = Segmenter.builder().threads(threads).build();
    Mat dst = new Mat();
    return i ->
        segmenter.apply(
            withDepth
                ? Capture.of(images.get(i)).withDepth(DepthImage.of(depths.get(i)))
                : Capture.of(images.get(i)),
            dst);
  }

  private IntConsumer reconstruction(List<Mat> markers, List<Mat> masks) {
    Reconstruction reconstruction = Reconstruction.byDilation().threads(threads).build();
    Mat dst = new Mat();
    return image -> reconstruction.apply(markers.get(image), masks.get(image), dst);
  }

  private static List<Mat> bytes(List<Mat> reliefs, int channels) {
    for (Mat relief : reliefs) {
      Core.normalize(relief, relief, 0, 255, Core.NORM_MINMAX, CvType.CV_8U);
      Core.merge(Collections.nCopies(channels, relief.clone()), relief);
    }
    return reliefs;
  }

  private static IntConsumer imgprocWatershed(List<Mat> reliefs, List<Mat> seeds) {
    Mat labels = new Mat();
    return image -> {
      seeds.get(image).copyTo(labels);
      Imgproc.watershed(reliefs.get(image), labels);
    };
  }

  private static IntConsumer boofCvWatershed(List<Mat> reliefs) {
    List<GrayU8> images =
        reliefs.stream()
            .map(
                relief -> {
                  GrayU8 image = new GrayU8(1, 1);
                  BoofCvBridge.fromMat(relief, image);
                  return image;
                })
            .toList();
    WatershedVincentSoille1991 watershed = FactorySegmentationAlg.watershed(ConnectRule.FOUR);
    return image -> watershed.process(images.get(image));
  }
}
