package io.amrcv.training.merging;

import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.merge.internal.MergeScorer;
import io.amrcv.amr.merge.internal.PairFeatures;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.edges.EdgeNetwork;
import io.amrcv.edges.NetworkModel;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.samples.io.LabelledPhotos;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Fits merging weights on a mix of drawn scenes, nuclei and, for the default preset, photos. */
@Command(name = "fit-preset", description = "Fit a preset's merging weights on a mix of scenes.")
final class FitPresetCommand implements Callable<Integer> {
  private static final int HIDDEN_UNITS = 64;

  /** How much a small object counts. People leave most of them out when they segment a photo. */
  private static final double OBJECT_WEIGHT = 0.5;

  private static final double OBJECT_WEIGHT_IN_PHOTOS = 0.1;
  private static final double WORKING_PIXELS = 160_000;

  @Parameters(paramLabel = "WEIGHTS")
  Path output;

  @Option(
      names = "--network",
      required = true,
      paramLabel = "ONNX",
      description = "The preset's edge network.")
  Path network = Path.of("");

  @Option(
      names = "--drawn",
      required = true,
      paramLabel = "DIR",
      description = "Drawn scenes that the network has not seen.")
  Path drawn = Path.of("");

  @Option(
      names = "--nuclei",
      required = true,
      paramLabel = "DIR",
      description = "A folder with images/ and truth/.")
  Path nuclei = Path.of("");

  @Option(
      names = "--bsds",
      paramLabel = "DIR",
      description = "BSDS500, whose terms the weights then carry.")
  @Nullable Path bsds;

  @Option(names = "--any-gradient", description = "Fit for gradients that give no cues.")
  boolean anyGradient;

  @Mixin Course course;

  @Override
  public Integer call() throws IOException {
    OpenCv.load();

    List<Course.Teacher> teachers = teachers();
    addScenes(drawn, teachers);
    addScenes(nuclei, teachers);
    teachers.forEach(Course.Teacher::close);
    if (bsds != null) {
      addPhotos(LabelledPhotos.inBsds(bsds, "train"));
    }
    Course.write(
        course.fit(PairFeatures.OF_COLOUR, HIDDEN_UNITS, MergeScorer::learned),
        "Written by fit_merging.sh fit-preset from drawn scenes with CC BY 2.0 textures and CC0"
            + " nuclei"
            + (bsds == null
                ? ": commercial use is allowed."
                : ", and BSDS500's train split: non-commercial research and education only."),
        output);
    return 0;
  }

  private Course.Teacher teacher(MatOperator gradient) {
    return course.new Teacher(gradient, RegionMerging.builder().build().traits());
  }

  private static EdgeNetwork edges(Path file) throws IOException {
    return EdgeNetwork.builder(NetworkModel.read(file)).build();
  }

  /** The scenes take turns with these. */
  @SuppressWarnings("UnnecessaryMethodReference") // The reference hides the network's cues.
  private List<Course.Teacher> teachers() throws IOException {
    if (!anyGradient) {
      return List.of(teacher(edges(network)));
    }
    Course.Teacher sobel = teacher(SobelGradient.builder().threads(1).build());
    MatOperator withoutCues = edges(network)::apply; // stands for other people's models
    return List.of(
        sobel,
        teacher(withoutCues),
        sobel,
        teacher(MultiscaleGradient.builder().build()),
        sobel,
        teacher(withoutCues),
        sobel);
  }

  private void addScenes(Path folder, List<Course.Teacher> teachers) throws IOException {
    LabelledPhotos scenes = LabelledPhotos.of(folder.resolve("images"), folder.resolve("truth"));
    Random random = new Random(1);
    for (int i = 0; i < scenes.photos().size(); i++) {
      try (MatScope scope = new MatScope()) {
        Mat image = scope.newMat();
        List<Mat> truths = scenes.example(scenes.photos().get(i)).load(scope, image);
        double zoom =
            Math.min(0.75 + 0.55 * random.nextDouble(), Math.sqrt(WORKING_PIXELS / image.total()));
        Course.Teacher teacher = teachers.get(i % teachers.size());
        if (image.total() <= WORKING_PIXELS && random.nextBoolean()) {
          teacher.add(image, truths, OBJECT_WEIGHT);
        } else {
          teacher.addZoomed(image, truths, zoom, OBJECT_WEIGHT);
        }
      }
    }
  }

  private void addPhotos(LabelledPhotos data) throws IOException {
    try (Course.Teacher teacher = teacher(edges(network))) {
      for (Path photo : data.photos().stream().sorted().toList()) {
        try (MatScope scope = new MatScope()) {
          Mat image = scope.newMat();
          List<Mat> truths = data.example(photo).load(scope, image);
          teacher.add(image, truths, OBJECT_WEIGHT_IN_PHOTOS);
          for (double zoom : new double[] {0.7, 0.9, 1.15}) {
            teacher.addZoomed(image, truths, zoom, OBJECT_WEIGHT_IN_PHOTOS);
          }
        }
      }
    }
  }
}
