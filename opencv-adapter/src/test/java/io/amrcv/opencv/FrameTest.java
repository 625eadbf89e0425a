package io.amrcv.opencv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class FrameTest {
  private static Drawn thermal(Random random, int depth, double ground, double step) {
    return Drawn.shaded(
        Drawn.threeShapes(random),
        depth,
        step / 20,
        random,
        ground,
        ground + step,
        ground + 2 * step,
        ground + 3 * step);
  }

  /** The scene's darkest and brightest objects lie well apart, and neither is clipped. */
  private static void assertKeepsContrast(Mat image, double darkest, double brightest) {
    ValueRange range = ValueRange.AUTO.resolve(image);
    assertThat(range.black()).as("%s", range).isLessThanOrEqualTo(darkest);
    assertThat(range.white()).as("%s", range).isGreaterThanOrEqualTo(brightest);
    assertThat((brightest - darkest) / (range.white() - range.black()))
        .as("%s", range)
        .isGreaterThan(0.12);
  }

  @Test
  void aSensorsFaultsDoNotFlattenTheScene() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      double ground = 200 + random.nextInt(20_000);
      double step = 20 + random.nextInt(200);
      Drawn scene = thermal(random, trial % 2 == 0 ? CvType.CV_16U : CvType.CV_32F, ground, step);
      double fill =
          trial % 2 == 0
              ? 65535
              : new double[] {-9999, -32768, -Float.MAX_VALUE, 1e20}[trial / 2 % 4];
      if (trial % 3 != 0) {
        scene.spoil(new Rect(0, 0, 10 + random.nextInt(30), 10 + random.nextInt(170)), () -> fill);
      }
      if (trial % 5 < 2) {
        int rows = 1 + random.nextInt(4);
        scene.spoil(new Rect(0, 180 - rows, 240, rows), () -> random.nextInt(60_000));
      }
      if (trial % 3 != 1) {
        scene.spoil(
            new Rect(100, 20, 1 + trial % 3, 1 + trial % 2), () -> 50_000 + random.nextInt(9000));
      }
      assertKeepsContrast(
          trial % 7 == 0 ? Mats.recolour(scene.image(), Imgproc.COLOR_GRAY2BGR) : scene.image(),
          ground,
          ground + 3 * step);
    }
  }

  @Test
  void smallBrightObjectsAreNoFaults() {
    Random random = new Random(2);
    Mat truth = Mats.filled(180, 240, CvType.CV_8U, 1);
    Imgproc.circle(truth, new Point(70, 70), 5, Scalar.all(2), -1);
    assertKeepsContrast(
        Drawn.shaded(truth, CvType.CV_16U, 10, random, 300, 40_000).image(), 300, 40_000);
    assertKeepsContrast(
        Drawn.shaded(truth, CvType.CV_16U, 10, random, 300, 99_000).image(), 300, 65_535);
  }

  @Test
  void validPixelsAreTheMasksLessMissingData() {
    Mat image =
        Mats.of(1, 5, CvType.CV_32FC3, 1, 2, 3, 7, 7, 7, 7, 7, 8, 1, Double.NaN, 1, 7, 7, 7);
    try (Frame frame = Frame.builder().build()) {
      frame.load(
          Capture.of(image).withNoData(7).withMask(Mats.of(1, 5, CvType.CV_16S, 1, 1, -1, 1, 0)));
      assertThat(Mats.ints(frame.fullValid())).containsExactly(255, 0, 255, 0, 0);
      assertThat(frame.missingPixels()).isEqualTo(2);
      assertThat(frame.range()).isEqualTo(ValueRange.of(1, 8));
      frame.load(Capture.of(image.colRange(0, 3)));
      assertThat(frame.isMasked()).isFalse();
      assertThat(frame.missingPixels()).isZero();
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> frame.load(Capture.of(image).withMask(Mats.filled(2, 2, CvType.CV_8U, 1))))
          .withMessageContaining("mask is 2x2");
    }
  }

  @Test
  void aFlatPictureStaysFlatUpToTheMasksBorderAndBeyond() {
    Random random = new Random(3);
    for (int trial = 0; trial < 100; trial++) {
      Mat mask = Mats.empty();
      Core.compare(Mats.relief(random, 60, CvType.CV_8U), Scalar.all(128), mask, Core.CMP_GT);
      mask.put(0, 0, 255);
      Mat image =
          Mats.noisy(Mats.filled(mask.rows(), mask.cols(), CvType.CV_8UC3, 128), random, 80);
      image.setTo(Scalar.all(77), mask);
      try (Frame frame =
          Frame.builder().workingPixels(1 + random.nextInt((int) mask.total())).build()) {
        frame.load(Capture.of(image).withMask(mask));
        assertThat(Mats.ints(frame.image())).containsOnly(77);
      }
    }
  }

  @Test
  void labFollowsTheImage() {
    try (Frame frame = Frame.builder().build()) {
      for (int grey : new int[] {255, 0}) {
        frame.load(Capture.of(Mats.filled(2, 2, CvType.CV_8U, grey)));
        assertThat(frame.lab()[0][3]).isCloseTo(grey / 2.55f, within(0.01f));
      }
    }
  }
}
