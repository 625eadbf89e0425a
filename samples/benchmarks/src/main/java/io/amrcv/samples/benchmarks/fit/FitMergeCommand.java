package io.amrcv.samples.benchmarks.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.merge.internal.LearnedJudge;
import io.amrcv.amr.merge.internal.Network;
import io.amrcv.amr.merge.internal.PairFeatures;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.edges.train.EdgeTrainer;
import io.amrcv.edges.train.TrainingImage;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.internal.WholeFile;
import io.amrcv.samples.io.LabelledPhotos;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Fits the weights that {@link RegionMerging} ships with. */
@Command(name = "fit-merge", description = "Fit the merging network on the train split.")
public final class FitMergeCommand implements Callable<Integer> {
  private static final int FOLDS = 2;
  private static final int ROUNDS = 3;

  @Parameters(index = "0", paramLabel = "BSDS")
  Path root;

  @Parameters(index = "1", paramLabel = "WEIGHTS")
  Path output;

  @Option(
      names = "--trees",
      paramLabel = "DIR",
      description = "Keeps the folds' trees, so that a second run resumes.")
  Path checkpoints = Path.of("amr-out", "fold-trees");

  @Override
  public Integer call() throws IOException {
    OpenCv.load();
    LabelledPhotos data = LabelledPhotos.inBsds(root, "train");
    List<TrainingImage> photos = data.photos().stream().map(data::example).toList();
    // A forest's edges are too good on the photos that it was trained on.
    List<EdgeModel> unseenBy = new ArrayList<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      int own = fold;
      unseenBy.add(
          EdgeTrainer.builder()
              .trees(4)
              .patches(500_000)
              .checkpoints(checkpoints)
              .build()
              .train(
                  IntStream.range(0, photos.size())
                      .filter(i -> i % FOLDS != own)
                      .mapToObj(photos::get)
                      .toList()));
    }
    List<View> views =
        IntStream.range(0, photos.size())
            .parallel()
            .boxed()
            .flatMap(i -> views(photos.get(i), unseenBy.get(i % FOLDS), i).stream())
            .toList();
    List<Example> examples = new ArrayList<>();
    float[][] rows = {};
    for (int round = 0; round < ROUNDS; round++) {
      float[][] policy = rows;
      int seed = round * views.size();
      // Each round learns from the pairs that the round before it would meet.
      examples.addAll(
          IntStream.range(0, views.size())
              .parallel()
              .boxed()
              .flatMap(
                  i ->
                      views
                          .get(i)
                          .examples(
                              policy.length == 0
                                  ? (features, a, b) -> features[PairFeatures.STRENGTH]
                                  : new LearnedJudge(new Network(policy)),
                              new Random(seed + i))
                          .stream())
              .toList());
      rows = NetworkFit.fit(examples, round < ROUNDS - 1 ? 6_000 : 30_000, new Random(round));
      System.out.println("round " + (round + 1) + ": " + examples.size() + " examples");
    }
    String text =
        Arrays.stream(rows)
            .map(
                row ->
                    IntStream.range(0, row.length)
                        .mapToObj(
                            i ->
                                String.format(
                                    Locale.ROOT, "%.5g", Math.abs(row[i]) < 1e-12 ? 0 : row[i]))
                        .collect(Collectors.joining(" ")))
            .collect(
                Collectors.joining(
                    "\n",
                    "# Written by samples/bench fit-merge from BSDS500's train split:"
                        + " non-commercial research and education only.\n",
                    "\n"));
    WholeFile.write(output, out -> out.write(text.getBytes(UTF_8)));
    return 0;
  }

  /**
   * The photo itself, a mirrored reduction, an enlarged part, and the photo under a plainer
   * gradient.
   */
  private static List<View> views(TrainingImage photo, EdgeModel model, int number) {
    try (MatScope scope = new MatScope()) {
      Mat image = scope.newMat();
      List<Mat> truths = photo.load(scope, image);
      Supplier<MatOperator> edges = () -> StructuredEdges.builder(model).threads(1).build();
      List<View> views = new ArrayList<>(List.of(new View(image, truths, edges.get())));
      for (double zoom : new double[] {0.7, 0.9, 1.2}) {
        views.add(
            new View(
                zoomed(image, zoom, zoom < 1 ? Imgproc.INTER_AREA : Imgproc.INTER_CUBIC, scope),
                truths.stream()
                    .map(truth -> zoomed(truth, zoom, Imgproc.INTER_NEAREST_EXACT, scope))
                    .toList(),
                edges.get()));
      }
      if (number % 3 != 2) {
        views.add(
            new View(
                image,
                truths,
                number % 6 == 0
                    ? MultiscaleGradient.builder().build()
                    : SobelGradient.builder().threads(1).build()));
      }
      return views;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Mat zoomed(Mat image, double zoom, int interpolation, MatScope scope) {
    Mat zoomed = scope.newMat();
    Imgproc.resize(
        image,
        zoomed,
        new Size(Math.round(image.cols() * zoom), Math.round(image.rows() * zoom)),
        0,
        0,
        interpolation);
    Core.flip(zoomed, zoomed, 1);
    return zoomed;
  }
}
