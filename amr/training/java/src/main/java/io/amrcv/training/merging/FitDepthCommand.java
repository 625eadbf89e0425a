package io.amrcv.training.merging;

import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.merge.internal.MergeScorer;
import io.amrcv.amr.merge.internal.PairFeatures;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.edges.EdgeNetwork;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.Trait;
import io.amrcv.samples.io.LabelledPhotos;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Fits the merging weights for frames with depth, on rendered scenes. */
@Command(name = "fit-depth", description = "Fit the merging weights for depth on rendered scenes.")
final class FitDepthCommand implements Callable<Integer> {
  private static final int HIDDEN_UNITS = 48;
  private static final double OBJECT_WEIGHT = 0.5;

  @Parameters(index = "0", paramLabel = "SCENES", description = "What render_depth.py wrote.")
  Path scenes;

  @Parameters(index = "1", paramLabel = "WEIGHTS")
  Path output;

  @Mixin Course course;

  @Override
  @SuppressWarnings("UnnecessaryMethodReference") // The reference hides the network's cues.
  public Integer call() throws IOException {
    OpenCv.load();
    LabelledPhotos data = LabelledPhotos.of(scenes.resolve("images"), scenes.resolve("truth"));
    Set<Trait> traits = RegionMerging.builder().build().traits();
    // The network's cues would let a print outvote the depth.
    try (EdgeNetwork edges = EdgeNetwork.bundled(Preset.OPEN);
        Course.Teacher network = course.new Teacher(edges::apply, traits);
        Course.Teacher sobel =
            course.new Teacher(SobelGradient.builder().threads(1).build(), traits)) {
      int number = 0;
      for (Path photo : data.photos()) {
        try (MatScope scope = new MatScope()) {
          Mat image = scope.newMat();
          List<Mat> truths = data.example(photo).load(scope, image);
          DepthImage depth =
              DepthImage.of(
                  ImageReader.of(scenes.resolve("depth").resolve(UserPaths.stem(photo) + ".png"))
                      .relief(scope));
          // One set of weights serves the network, other gradients and depth alone.
          int turn = number++ % 6;
          Capture capture = turn < 2 ? Capture.ofDepth(depth) : Capture.of(image).withDepth(depth);
          (turn == 2 ? sobel : network).add(capture, truths, OBJECT_WEIGHT);
        }
      }
    }
    Course.write(
        course.fit(PairFeatures.COUNT, HIDDEN_UNITS, MergeScorer::learned),
        "Written by fit_merging.sh fit-depth from rendered scenes with CC BY 2.0 textures:"
            + " commercial use is allowed.",
        output);
    return 0;
  }
}
