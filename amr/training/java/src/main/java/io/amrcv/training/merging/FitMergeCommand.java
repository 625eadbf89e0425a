package io.amrcv.training.merging;

import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.merge.internal.MergeScorer;
import io.amrcv.amr.merge.internal.PairFeatures;
import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.edges.train.EdgeTrainer;
import io.amrcv.edges.train.TrainingImage;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Trait;
import io.amrcv.samples.io.LabelledPhotos;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Fits the default preset's merging weights for gradients other than the edge network. */
@Command(
    name = "fit-merge",
    description = "Fit the merging weights for structured edges on BSDS500's train split.")
final class FitMergeCommand implements Callable<Integer> {
  private static final int FOLDS = 2;

  @Parameters(index = "0", paramLabel = "BSDS")
  Path root;

  @Parameters(index = "1", paramLabel = "WEIGHTS")
  Path output;

  @Option(
      names = "--trees",
      paramLabel = "DIR",
      description = "Keeps the folds' trees, so that a second run resumes.")
  Path checkpoints = Path.of("amr-out", "fold-trees");

  @Mixin Course course;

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
              .patches(500_000 / course.shorten)
              .checkpoints(checkpoints)
              .build()
              .train(
                  IntStream.range(0, photos.size())
                      .filter(i -> i % FOLDS != own)
                      .mapToObj(photos::get)
                      .toList()));
    }
    for (int i = 0; i < photos.size(); i++) {
      addViews(course, photos.get(i), unseenBy.get(i % FOLDS), i);
    }
    Course.write(
        course.fit(
            PairFeatures.OF_PAIR,
            48,
            network -> MergeScorer.smallFirst(MergeScorer.learned(network))),
        "Written by fit_merging.sh fit-merge from BSDS500's train split: non-commercial research"
            + " and education only.",
        output);
    return 0;
  }

  /** The photo itself, its mirror image at three sizes, and the photo under a plainer gradient. */
  private static void addViews(Course course, TrainingImage photo, EdgeModel model, int number)
      throws IOException {
    Set<Trait> fineStart = EnumSet.of(Trait.NEEDS_FINE_START);
    MatOperator plainer =
        number % 6 == 0
            ? MultiscaleGradient.builder().build()
            : SobelGradient.builder().threads(1).build();
    try (MatScope scope = new MatScope();
        Course.Teacher forest =
            course.new Teacher(StructuredEdges.builder(model).build(), fineStart);
        Course.Teacher plain = course.new Teacher(plainer, fineStart)) {
      Mat image = scope.newMat();
      List<Mat> truths = photo.load(scope, image);
      forest.add(image, truths, 0);
      for (double zoom : new double[] {0.7, 0.9, 1.2}) {
        forest.addZoomed(image, truths, zoom, 0);
      }
      if (number % 3 != 2) {
        plain.add(image, truths, 0);
      }
    }
  }
}
