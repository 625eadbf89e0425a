package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Onnx;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** What both presets must find in drawn scenes, and in other copies of a photo. */
class ScenesTest {
  @TempDir Path folder;

  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "open"})
  void theSharedObjectCasesGiveTheirObjects(String preset) throws IOException {
    amr("segment", Needs.shared("cases/objects/images"), "--preset", preset, "-o", folder)
        .succeeded();
    List<Path> truths = Folders.images(Needs.shared("cases/objects/truth"));
    assertThat(truths).hasSize(4);
    for (Path truth : truths) {
      Drawn.assertFinds(
          Run.read(folder.resolve(UserPaths.stem(truth) + ".labels.png")),
          Run.read(truth),
          truth.toString());
    }
  }

  /** Discs or squares on a grid, labelled from 2. */
  private static Mat tray(Random random, int radius, int step, boolean round) {
    Mat truth = Mats.filled(480, 640, CvType.CV_16U, 1);
    int label = 2;
    for (int y = step / 2 + 4; y < 476 - radius - 4; y += step) {
      for (int x = step / 2 + 4; x < 636 - radius - 4; x += step) {
        Point centre = new Point(x + random.nextInt(5), y + random.nextInt(5));
        if (round) {
          Imgproc.circle(truth, centre, radius, Scalar.all(label++), -1);
        } else {
          Imgproc.rectangle(
              truth,
              new Rect((int) centre.x - radius, (int) centre.y - radius, 2 * radius, 2 * radius),
              Scalar.all(label++),
              -1);
        }
      }
    }
    return truth;
  }

  private static Mat photographed(
      Mat truth,
      double ground,
      double part,
      double noise,
      double grain,
      double slope,
      Random random) {
    int[] labels = Mats.ints(truth);
    Mat texture =
        Mats.noisy(Mats.filled(truth.rows(), truth.cols(), CvType.CV_32F, 0), random, 4 * grain);
    Imgproc.GaussianBlur(texture, texture, new Size(), 1.2);
    double[] grains = Mats.values(texture);
    double[] values = new double[labels.length];
    Arrays.setAll(
        values,
        p ->
            (labels[p] == 1 ? ground : part + grains[p])
                    * (1 + slope * ((double) (p % truth.cols()) / truth.cols() - 0.5))
                + noise * random.nextGaussian());
    return Mats.of(truth.rows(), truth.cols(), CvType.CV_8U, values);
  }

  @Slow
  @ParameterizedTest
  @CsvSource({
    "tiny, 5, 90, 170, 60, 3, 0, 0",
    "hundreds, 5, 28, 40, 200, 5, 0, 0",
    "one tiny part, 5, 400, 120, 200, 4, 0, 0",
    "faint, 40, 150, 128, 136, 2, 0, 0",
    "dark, 30, 130, 3, 8, 0.6, 0, 0",
    "noisy, 16, 70, 100, 160, 18, 0, 0",
    "textured under uneven light, 24, 75, 60, 150, 4, 25, 0.7",
    "half the image, 150, 460, 200, 90, 3, 8, 0.3"
  })
  void drawnPartsAreFoundWithNoFlag(
      String kind,
      int radius,
      int step,
      double ground,
      double part,
      double noise,
      double grain,
      double slope) {
    Random random = new Random(kind.hashCode());
    for (Preset preset : Preset.values()) {
      for (boolean round : new boolean[] {true, false}) {
        Mat truth = tray(random, radius, step, round);
        Mat labels =
            Mats.run(
                Segmenter.builder().preset(preset).build(),
                photographed(truth, ground, part, noise, grain, slope, random));
        Drawn.assertFinds(labels, truth, preset + (round ? " discs" : " squares"));
      }
    }
  }

  @Test
  void aPlainImageWithNoiseStaysOneRegion() {
    Random random = new Random(1);
    for (Preset preset : Preset.values()) {
      for (double noise : new double[] {0, 0.4, 1, 3, 10, 40}) {
        for (int type : new int[] {CvType.CV_8UC1, CvType.CV_8UC3, CvType.CV_16UC1}) {
          Mat image =
              Mats.noisy(
                  Mats.filled(
                      100 + random.nextInt(400),
                      100 + random.nextInt(540),
                      type,
                      40 + random.nextInt(170)),
                  random,
                  noise);
          assertThat(
                  Core.minMaxLoc(Mats.run(Segmenter.builder().preset(preset).build(), image))
                      .maxVal)
              .as("%s, noise %s, %s", preset, noise, image)
              .isEqualTo(1);
        }
      }
    }
  }

  @Slow
  @Test
  void deeperCopiesOfThePhotosAgreeWithTheirEightBitResults() throws IOException {
    Map<String, Double> agreement = new HashMap<>();
    try (Segmenter segmenter = Segmenter.builder().build()) {
      List<Path> photos = Folders.images(Needs.shared("bsds500/images/val"));
      for (int i = 0; i < photos.size(); i += 4) {
        Path photo = photos.get(i);
        try (MatScope scope = new MatScope()) {
          Mat image = ImageReader.of(photo).photo(scope);
          Mat labels = scope.newMat();
          segmenter.apply(image, labels);
          GroundTruth eightBits = GroundTruth.of(List.of(labels));
          for (int bits : new int[] {10, 12, 14}) {
            segmenter.apply(
                scope.own(Mats.convert(image, CvType.CV_16U, ((1 << bits) - 1) / 255.0)), labels);
            agreement.put(UserPaths.stem(photo) + " at " + bits, eightBits.score(labels).pri());
          }
        }
      }
    }
    assertThat(agreement.values().stream().mapToDouble(pri -> pri).average().orElseThrow())
        .as(
            "the worst: %s",
            agreement.entrySet().stream().sorted(Map.Entry.comparingByValue()).limit(3).toList())
        .isGreaterThanOrEqualTo(0.98);
  }

  @Test
  void flagsChooseTheGradientAndTheReportNamesIt() throws IOException {
    Path scene = Run.save(folder.resolve("a.png"), Mats.scene(1, 60, 80));
    Path model = Files.write(folder.resolve("m.onnx"), Onnx.mixing(1, 0, 0));
    Map<List<Object>, String> expected =
        Map.of(
            List.of(), "edge network (default)",
            List.of("--preset", "open", "--group", "none"), "edge network (open)",
            List.of("--group", "spectral"), "structured edges",
            List.of("--sharpen", 1), "structured edges",
            List.of("--model", model, "--net-mean", "1,2,3", "--net-size", "64x64"),
                "edge network (m.onnx)");
    for (Map.Entry<List<Object>, String> flags : expected.entrySet()) {
      Run run =
          amr(
              Stream.concat(
                      Stream.of("segment", scene, "-o", folder, "--json"), flags.getKey().stream())
                  .toArray());
      assertThat(run.succeeded().last().get("gradient").asText()).isEqualTo(flags.getValue());
    }
    amr("segment", scene, "--preset", "open", "--gradient", "se")
        .failedWith(2, "not for commercial use");
    amr("segment", scene, "--net-log-odds").failedWith(2, "--model NAME.onnx");
    amr("segment", scene, "--model", model, "--gradient", "sobel").failedWith(2, "--model needs");
    amr("segment", scene, "--model", model, "--net-mean", "1,2", "-o", folder)
        .failedWith(2, "net-mean is '1,2'");
  }
}
