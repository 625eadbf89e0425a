package io.amrcv.samples.benchmarks;

import boofcv.abst.segmentation.ImageSuperpixels;
import boofcv.factory.segmentation.ConfigFh04;
import boofcv.factory.segmentation.ConfigSegmentMeanShift;
import boofcv.factory.segmentation.ConfigSlic;
import boofcv.factory.segmentation.ConfigWatershed;
import boofcv.factory.segmentation.FactoryImageSegmentation;
import boofcv.struct.ConnectRule;
import boofcv.struct.image.GrayS32;
import boofcv.struct.image.GrayU8;
import boofcv.struct.image.ImageType;
import boofcv.struct.image.Planar;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.metrics.Scores;
import io.amrcv.amr.region.Grouping;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.boofcv.BoofCvBridge;
import io.amrcv.samples.benchmarks.process.Programs;
import io.amrcv.samples.io.LabelledPhotos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "plot", description = "Plot quality on val against time, for us and the peers.")
final class PlotCommand implements Callable<Integer> {
  private static final int WARM_UP_PHOTOS = 30;

  @Mixin DataOptions options;

  @Parameters(index = "1", paramLabel = "PICTURE")
  Path picture;

  private final List<Mat> photos = new ArrayList<>();
  private final List<GroundTruth> truths = new ArrayList<>();
  private final List<String> rows = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    OpenCv.load();
    Path folder = Files.createDirectories(options.scratch.resolve("plot"));
    LabelledPhotos data = LabelledPhotos.inBsds(options.data.resolve("bsds500"), "val");
    for (Path file : data.photos()) {
      try (MatScope scope = new MatScope()) {
        Mat photo = new Mat();
        truths.add(GroundTruth.of(data.example(file).load(scope, photo)));
        ImageWriter.png(photo).write(folder.resolve(photos.size() + ".png"));
        photos.add(photo);
      }
    }
    measure("ours: default", Segmenter.builder().build());
    measure("ours: open", Segmenter.builder().preset(Preset.OPEN).build());
    measure(
        "ours: Sobel and merging",
        Segmenter.builder().gradient(SobelGradient.builder().build()).build());
    measure(
        "ours: SE-AMR-WT",
        Segmenter.builder().gradient(StructuredEdges.bundled()).grouping(Grouping.NONE).build());
    measure("ours: Sobel-AMR-WT", Segmenter.builder().grouping(Grouping.NONE).build());
    ImageType<Planar<GrayU8>> type = ImageType.pl(3, GrayU8.class);
    for (int k : new int[] {500, 1500, 4000}) {
      measure(
          "BoofCV: graph", boofCv(FactoryImageSegmentation.fh04(new ConfigFh04(k, 1000), type)));
    }
    for (int count : new int[] {4, 12}) {
      measure("BoofCV: SLIC", boofCv(FactoryImageSegmentation.slic(new ConfigSlic(count), type)));
    }
    measure(
        "BoofCV: mean shift",
        boofCv(
            FactoryImageSegmentation.meanShift(
                new ConfigSegmentMeanShift(6, 15, 3000, true), type)));
    measure(
        "BoofCV: watershed",
        boofCv(
            FactoryImageSegmentation.watershed(new ConfigWatershed(ConnectRule.FOUR, 3000), type)));
    for (String line : Programs.peers("segment", folder, photos.size())) {
      String[] cells = line.split("\t", -1);
      List<Scores> scores = new ArrayList<>();
      for (int i = 0; i < photos.size(); i++) {
        Mat labels = Imgcodecs.imread(cells[2] + i + ".png", Imgcodecs.IMREAD_UNCHANGED);
        scores.add(truths.get(i).score(labels));
      }
      addRow(cells[0], Double.parseDouble(cells[1]), scores);
    }
    Programs.peers("plot", Files.write(folder.resolve("points.tsv"), rows), picture);
    return 0;
  }

  private static MatOperator boofCv(ImageSuperpixels<Planar<GrayU8>> peer) {
    Planar<GrayU8> image = new Planar<>(GrayU8.class, 3);
    GrayS32 labels = new GrayS32(1, 1);
    return (src, dst) -> {
      BoofCvBridge.fromMat(src, image);
      labels.reshape(image.width, image.height);
      peer.segment(image, labels);
      BoofCvBridge.toMat(labels, dst);
    };
  }

  private void measure(String name, MatOperator operator) {
    try (operator;
        MatScope scope = new MatScope()) {
      Mat labels = scope.newMat();
      long warm = System.nanoTime() + 2_000_000_000L;
      for (int i = 0; System.nanoTime() < warm; i++) {
        operator.apply(photos.get(i % WARM_UP_PHOTOS), labels);
      }
      double millis = 0;
      List<Scores> scores = new ArrayList<>();
      for (int i = 0; i < photos.size(); i++) {
        Mat photo = photos.get(i);
        millis += Stopwatch.once(() -> operator.apply(photo, labels));
        scores.add(truths.get(i).score(labels));
      }
      addRow(name, millis / photos.size(), scores);
    }
  }

  private void addRow(String name, double millis, List<Scores> scores) {
    rows.add(String.format("%s\t%.1f\t%.3f", name, millis, Scores.pool(scores).covering()));
    System.out.println(rows.get(rows.size() - 1));
  }
}
