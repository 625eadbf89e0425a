package io.amrcv.training.merging;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.merge.MergeWeights;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** A few steps of each fitting, on drawn scenes. */
class FitMergingTest {
  @TempDir static Path data;

  @BeforeAll
  static void draw() throws IOException {
    for (int number = 0; number < 4; number++) {
      Random random = new Random(number);
      Drawn scene =
          Drawn.shaded(Drawn.threeShapes(random), CvType.CV_8U, 6, random, 90, 30, 160, 220);
      Mat image = Mats.recolour(scene.image(), Imgproc.COLOR_GRAY2BGR);
      Mat truth = Mats.convert(scene.truth(), CvType.CV_16U, 1);
      Mat depth = new Mat();
      truth.convertTo(depth, CvType.CV_16U, -40, 1000);
      save(image, number, "scenes/images", "bsds/images/train");
      save(truth, number, "scenes/truth", "bsds/groundTruth/train");
      save(depth, number, "scenes/depth");
    }
  }

  private static void save(Mat image, int number, String... folders) throws IOException {
    for (String folder : folders) {
      Path file = Files.createDirectories(data.resolve(folder)).resolve(number + ".png");
      assertThat(Imgcodecs.imwrite(file.toString(), image)).isTrue();
    }
  }

  /** Returns the weights' text, which the library must read and a second run must repeat. */
  private static String fit(Path weights, Object... arguments) throws IOException {
    String[] words =
        Stream.concat(Stream.of(arguments), Stream.of(weights, "--shorten", 500))
            .map(Object::toString)
            .toArray(String[]::new);
    assertThat(FitMerging.run(words)).isZero();
    String text = Files.readString(weights);
    assertThat(text).doesNotContain("NaN", "Infinity");
    assertThat(MergeWeights.parse(text).text()).isNotBlank();
    Files.delete(weights);
    assertThat(FitMerging.run(words)).isZero();
    assertThat(weights).hasContent(text);
    return text;
  }

  @Test
  @Slow
  void aPresetFitsAndTakesItsDatasTerms() throws IOException {
    Path scenes = data.resolve("scenes");
    String network =
        "--network="
            + Needs.ROOT.resolve(
                "structured-edges/detector/src/main/resources/io/amrcv/edges/open.onnx");
    Path weights = data.resolve("preset.txt");
    String drawn = "--drawn=" + scenes;
    String nuclei = "--nuclei=" + scenes;
    assertThat(fit(weights, "fit-preset", network, drawn, nuclei, "--any-gradient"))
        .contains("commercial use is allowed");
    assertThat(fit(weights, "fit-preset", network, drawn, nuclei, "--bsds", data.resolve("bsds")))
        .contains("non-commercial");
  }

  @Test
  @Slow
  void theWeightsForForestsFit() throws IOException {
    Path trees = data.resolve("trees");
    assertThat(fit(data.resolve("forest.txt"), "fit-merge", data.resolve("bsds"), "--trees", trees))
        .contains("non-commercial");
  }

  @Test
  void theWeightsForDepthFit() throws IOException {
    assertThat(fit(data.resolve("depth.txt"), "fit-depth", data.resolve("scenes")))
        .contains("commercial use is allowed");
  }
}
