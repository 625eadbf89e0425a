package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.SpectralGrouping;
import io.amrcv.amr.watershed.PowerWatershed;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class MaskTest {
  private static Mat ring(int rows, int cols) {
    Mat mask = Mats.filled(rows, cols, CvType.CV_8U, 0);
    Imgproc.circle(mask, new Point(cols / 2.0, rows / 2.0), rows / 3, Scalar.all(255), rows / 4);
    return mask;
  }

  private static Mat withNoiseOutside(Mat image, Mat mask, Random random) {
    Mat noisy = Mats.noisy(image, random, image.depth() == CvType.CV_8U ? 90 : 40_000);
    image.copyTo(noisy, mask);
    return noisy;
  }

  private static void assertZeroExactlyOutside(Mat labels, Mat mask) {
    assertArrayEquals(
        Arrays.stream(Mats.ints(mask)).map(Integer::signum).toArray(),
        Arrays.stream(Mats.ints(labels)).map(Integer::signum).toArray());
  }

  private static Segmenter.Builder pipeline(int kind) {
    Segmenter.Builder stages = Segmenter.builder();
    return switch (kind % 6) {
      case 0 -> stages;
      case 1 -> stages.grouping(Grouping.NONE);
      case 2 -> stages.grouping(SpectralGrouping.builder().build());
      case 3 -> stages.gradient(MultiscaleGradient.builder().build()).minArea(40);
      case 4 -> stages.flood(PowerWatershed.builder().build());
      default ->
          stages.grouping((image, gradient, labels, dst) -> Core.subtract(labels, labels, dst));
    };
  }

  @Test
  void noPixelOutsideARingChangesALabelInside() {
    Random random = new Random(1);
    Mat mask = ring(150, 200);
    for (int trial = 0; trial < 36; trial++) {
      Mat scene =
          Mats.convert(
              Mats.scene(trial, 150, 200),
              new int[] {CvType.CV_8U, CvType.CV_16U, CvType.CV_32F}[trial / 12],
              trial < 12 ? 1 : 3);
      Mat clean = Mats.empty();
      Mat noisy = Mats.empty();
      try (Segmenter segmenter = pipeline(trial).workingPixels(trial / 6 % 2 * 7000).build()) {
        segmenter.apply(scene, mask, clean);
        segmenter.apply(withNoiseOutside(scene, mask, random), mask, noisy);
      }
      assertArrayEquals(Mats.ints(clean), Mats.ints(noisy), "trial " + trial);
      assertZeroExactlyOutside(clean, mask);
    }
  }

  @Test
  void raggedThinAndEmptyMasksGiveLabelsInRasterOrder() {
    Random random = new Random(2);
    for (int trial = 0; trial < 400; trial++) {
      Mat mask = Mats.empty();
      Core.compare(
          Mats.relief(random, 40, CvType.CV_8U),
          Scalar.all(random.nextInt(256)),
          mask,
          Core.CMP_GT);
      if (trial % 6 == 5) {
        // With nothing masked, a user's grouping keeps its own numbers, and this one's are 0.
        mask.put(0, 0, 0);
      }
      Mat scene = Mats.scene(trial, mask.rows(), mask.cols());
      Mat labels = Mats.empty();
      try (Segmenter segmenter =
          pipeline(trial).workingPixels(random.nextInt(2 * (int) mask.total())).build()) {
        segmenter.apply(scene, mask, labels);
        assertZeroExactlyOutside(labels, mask);
        int[] met =
            Arrays.stream(Mats.ints(labels)).filter(label -> label > 0).distinct().toArray();
        assertArrayEquals(IntStream.rangeClosed(1, met.length).toArray(), met);
        if (trial % 6 == 0) {
          segmenter.hierarchyOf(Capture.of(scene).withMask(mask)).cutToRegions(2, labels);
          assertZeroExactlyOutside(labels, mask);
        }
      }
    }
  }

  @Test
  void theMasksBorderIsNoEdgeAndItsIslandsStayApart() {
    Mat mask = ring(150, 200);
    Imgproc.circle(mask, new Point(100, 75), 12, Scalar.all(255), -1);
    Mat labels = Mats.empty();
    try (Segmenter segmenter =
        Segmenter.builder().grouping(RegionMerging.builder().level(1).build()).build()) {
      segmenter.apply(Mats.scene(1, 150, 200), mask, labels);
    }
    assertThat(Mats.ints(labels)).containsOnly(0, 1, 2);
    Drawn scene =
        Drawn.shaded(
            Drawn.threeShapes(new Random(1)), CvType.CV_8U, 2, new Random(1), 90, 30, 160, 220);
    Mat window = Mats.filled(180, 240, CvType.CV_8U, 0);
    Imgproc.circle(window, new Point(120, 90), 85, Scalar.all(1), -1);
    try (Segmenter segmenter = Segmenter.builder().build()) {
      segmenter.apply(scene.image(), window, labels);
    }
    Drawn.assertFinds(labels, scene.truth().mul(window), "a round window");
  }

  @Test
  void nanIsOutsideTheMask() {
    Mat mask = ring(150, 200);
    Mat scene = Mats.convert(Mats.scene(1, 150, 200), CvType.CV_32F, 0.1);
    Mat holed = Mats.filled(150, 200, CvType.CV_32FC3, Double.NaN);
    scene.copyTo(holed, mask);
    Mat masked = Mats.empty();
    Mat missing = Mats.empty();
    try (Segmenter segmenter = Segmenter.builder().build()) {
      segmenter.apply(scene, mask, masked);
      segmenter.apply(holed, missing);
      assertThat(segmenter.lastMissingPixels()).isEqualTo(150 * 200 - Core.countNonZero(mask));
    }
    assertArrayEquals(Mats.ints(masked), Mats.ints(missing));
  }

  @Test
  void aVideoIgnoresTheOutsideToo() {
    Random random = new Random(3);
    Mat wide = Mats.scene(1, 150, 230);
    Mat mask = ring(150, 200);
    Mat clean = Mats.empty();
    Mat noisy = Mats.empty();
    try (VideoSegmenter first =
            VideoSegmenter.of(Segmenter.builder().workingPixels(20_000).build());
        VideoSegmenter second =
            VideoSegmenter.of(Segmenter.builder().workingPixels(20_000).build())) {
      for (int x = 0; x < 15; x += 3) {
        first.apply(wide.colRange(x, x + 200), mask, clean);
        second.apply(withNoiseOutside(wide.colRange(x, x + 200), mask, random), mask, noisy);
        assertArrayEquals(Mats.ints(clean), Mats.ints(noisy));
        assertZeroExactlyOutside(clean, mask);
      }
    }
  }

  @Test
  void watershedLinesStayZeroInVideo() {
    Supplier<Segmenter> lined =
        () ->
            Segmenter.builder()
                .flood(Watershed.builder().lines(true).build())
                .grouping(Grouping.NONE)
                .build();
    Mat scene = Mats.scene(1, 90, 120);
    Mat still = Mats.run(lined.get(), scene);
    assertThat(Mats.ints(still)).contains(0);
    assertZeroExactlyOutside(Mats.run(VideoSegmenter.of(lined.get()), scene), still);
  }

  @Test
  void paintingCanLeaveTheOutsideAlone() {
    Mat scene = Mats.scene(1, 150, 200);
    Mat mask = ring(150, 200);
    Mat outside = Mats.empty();
    Core.bitwise_not(mask, outside);
    Mat picture = Mats.empty();
    try (LabelPainter painter = LabelPainter.builder().skipZero(true).lineWidth(5).build()) {
      for (Runnable paint :
          List.<Runnable>of(
              () -> painter.boundaries(scene, mask, picture),
              () -> painter.tinted(scene, mask, picture),
              () -> painter.meanColours(scene, mask, picture))) {
        paint.run();
        assertThat(Core.norm(scene, picture, Core.NORM_INF, outside)).isZero();
        assertThat(Core.norm(scene, picture, Core.NORM_INF, mask)).isPositive();
      }
    }
  }
}
