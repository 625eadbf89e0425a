package io.amrcv.training.merging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.fit.internal.Recorder;
import io.amrcv.amr.merge.internal.Agglomeration;
import io.amrcv.amr.merge.internal.Example;
import io.amrcv.amr.merge.internal.MergeTrainingTask;
import io.amrcv.amr.merge.internal.Network;
import io.amrcv.amr.merge.internal.NetworkFit;
import io.amrcv.amr.merge.internal.PairFeatures;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Trait;
import io.amrcv.opencv.internal.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine.Option;

/** Gathers lessons, and fits a merging network to them in rounds. */
final class Course {
  private static final int ROUNDS = 3;

  @Option(names = "--shorten", paramLabel = "N", description = "Do one Nth of the fitting.")
  int shorten = 1;

  private final List<MergeTrainingTask> lessons = new ArrayList<>();

  /** One gradient's way from an image to a lesson. */
  final class Teacher implements AutoCloseable {
    private final Recorder recorder;
    private final Segmenter segmenter;

    Teacher(MatOperator gradient, Set<Trait> traits) {
      recorder = new Recorder(traits);
      segmenter =
          Segmenter.builder()
              .gradient(gradient)
              .grouping(recorder)
              .workingPixels(0)
              .threads(1)
              .build();
    }

    void add(Mat image, List<Mat> truths, double objectWeight) {
      add(Capture.of(image), truths, objectWeight);
    }

    void add(Capture capture, List<Mat> truths, double objectWeight) {
      lessons.add(recorder.record(segmenter, capture, truths, objectWeight));
    }

    /** Adds the image's mirror image at another size. */
    void addZoomed(Mat image, List<Mat> truths, double zoom, double objectWeight) {
      try (MatScope scope = new MatScope()) {
        add(
            zoomed(image, zoom, zoom < 1 ? Imgproc.INTER_AREA : Imgproc.INTER_CUBIC, scope),
            truths.stream()
                .map(truth -> zoomed(truth, zoom, Imgproc.INTER_NEAREST_EXACT, scope))
                .toList(),
            objectWeight);
      }
    }

    @Override
    public void close() {
      segmenter.close();
    }
  }

  private static Mat zoomed(Mat image, double zoom, int interpolation, MatScope scope) {
    Mat zoomed = scope.newMat();
    Size size =
        new Size(
            (double) Math.round(image.cols() * zoom), (double) Math.round(image.rows() * zoom));
    Imgproc.resize(image, zoomed, size, 0, 0, interpolation);
    Core.flip(zoomed, zoomed, 1);
    return zoomed;
  }

  /** Each round learns from the pairs that the round before it would meet. */
  Network fit(int inputs, int units, Function<Network, Agglomeration.Judge> judge) {
    List<Example> examples = new ArrayList<>();
    Supplier<Agglomeration.Judge> policy =
        () -> (features, a, b) -> features[PairFeatures.STRENGTH];
    for (int round = 0; ; round++) {
      int seed = round * lessons.size();
      Supplier<Agglomeration.Judge> current = policy;
      examples.addAll(
          IntStream.range(0, lessons.size())
              .parallel()
              .boxed()
              .flatMap(i -> lessons.get(i).examples(current.get(), new Random(seed + i)).stream())
              .filter(example -> example.has(inputs))
              .toList());
      System.out.println("round " + (round + 1) + ": " + examples.size() + " examples");
      boolean last = round == ROUNDS - 1;
      int steps = (last ? 30_000 : 6_000) / shorten;
      Network network = NetworkFit.fit(examples, inputs, units, steps, new Random(round));
      if (last) {
        return network;
      }
      policy = () -> judge.apply(network);
    }
  }

  static void write(Network network, String terms, Path file) throws IOException {
    WholeFile.write(file, out -> out.write(network.format(terms).getBytes(UTF_8)));
  }
}
