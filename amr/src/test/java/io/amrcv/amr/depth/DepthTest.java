package io.amrcv.amr.depth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.region.Regions;
import io.amrcv.amr.testing.Partitions;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import io.amrcv.opencv.testing.Rendered;
import io.amrcv.opencv.testing.Slow;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class DepthTest {
  private static DepthImage depthOf(Mat values) {
    return DepthImage.of(values).withIntrinsics(Rendered.FOCAL, Rendered.FOCAL, 319.5, 239.5);
  }

  private static Mat segment(Capture capture) {
    Mat labels = Mats.empty();
    try (Segmenter segmenter = Segmenter.builder().build()) {
      segmenter.apply(capture, labels);
    }
    return labels;
  }

  @TestFactory
  Stream<DynamicTest> theGradientKeepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.DEPTH, threads -> DepthGradient.builder().threads(threads).build());
  }

  /**
   * A profile of depth in metres, the same in every row. Returns the strongest edge near its
   * middle.
   */
  private static double edgeAtMiddle(DoubleUnaryOperator profile, double noise) {
    Random random = new Random(1);
    double[] depth =
        IntStream.range(0, 60 * 640)
            .mapToDouble(
                p -> profile.applyAsDouble((p % 640 - 319.5) / 525) + noise * random.nextGaussian())
            .toArray();
    Mat edges =
        Mats.run(DepthGradient.builder().build(), Mats.of(60, 640, CvType.CV_32F, depth))
            .submat(10, 50, 310, 330);
    Core.reduce(edges, edges, 1, Core.REDUCE_MAX);
    return Core.mean(edges).val[0];
  }

  @Test
  void stepsAndConcaveCreasesAreEdgesButSlopesConvexEdgesAndNoiseAreNot() {
    for (double distance : new double[] {0.5, 1, 3}) {
      double noise = 0.0015 * distance * distance;
      assertThat(edgeAtMiddle(x -> distance * (x < 0 ? 1 : 1.06), noise))
          .as("a step at %s m", distance)
          .isGreaterThan(0.7);
      double crease = edgeAtMiddle(x -> distance / (1 + Math.abs(x)), noise);
      assertThat(crease).as("a concave crease").isGreaterThan(0.3);
      // At 3 m the noise is twice a pixel's width, and a crease only just rises above it.
      double floor = distance <= 1 ? 0.1 : crease / 1.5;
      assertThat(edgeAtMiddle(x -> distance / (1 - Math.abs(x)), noise))
          .as("a convex edge")
          .isLessThan(floor);
      assertThat(edgeAtMiddle(x -> distance / (1 + 1.5 * x), noise))
          .as("a slope")
          .isLessThan(floor);
      assertThat(edgeAtMiddle(x -> Math.abs(x) < 0.01 ? Double.NaN : distance, noise))
          .as("a hole")
          .isLessThan(floor);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.8, 1.2, 2, 3})
  @Slow
  void printedThingsAreFoundAndTheirSizesAreRightToFivePercent(double distance) {
    Random random = new Random((long) (10 * distance));
    for (int trial = 0; trial < 2; trial++) {
      Rendered scene = Rendered.at(distance, random);
      DepthImage depth = depthOf(scene.millimetres());
      Mat labels = segment(Capture.of(scene.colour()).withDepth(depth));
      Drawn.assertFinds(labels, scene.truth(), "colour and depth");
      Solids solids = Solids.of(labels, depth);
      assertThat(solids.support().orElseThrow().label()).isEqualTo((int) labels.get(470, 10)[0]);
      assertThat(solids.objects()).map(Solid::distance).hasSize(3).isSorted();
      for (int thing = 0; thing < 3; thing++) {
        Point centre = Regions.of(scene.truth()).get(thing + 2).centroid();
        Solid solid = solids.get((int) labels.get((int) centre.y, (int) centre.x)[0]).orElseThrow();
        double[] measured = {solid.length(), solid.width(), solid.height()};
        // The back of a ball is hidden, so its width is no diameter.
        for (int side = 0; side < 3; side += thing == 2 ? 2 : 1) {
          assertThat(measured[side] / scene.sizes().get(thing)[side])
              .as("side %s of thing %s", side, thing)
              .isCloseTo(1, within(0.05));
        }
      }
    }
  }

  @Test
  void depthWorksAloneSmallerAndInAnyUnit() {
    Rendered scene = Rendered.at(1, new Random(1));
    Drawn.assertFinds(
        segment(Capture.ofDepth(depthOf(scene.millimetres()))), scene.truth(), "depth alone");
    Mat half = Mats.empty();
    Imgproc.resize(scene.millimetres(), half, new Size(320, 240), 0, 0, Imgproc.INTER_NEAREST);
    Capture colour = Capture.of(scene.colour());
    Mat expected = segment(colour.withDepth(depthOf(half)));
    Drawn.assertFinds(expected, scene.truth(), "depth at half size");
    Mat missing = Mats.empty();
    Core.compare(half, Scalar.all(0), missing, Core.CMP_EQ);
    for (double none :
        new double[] {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY}) {
      Mat metres = Mats.convert(half, CvType.CV_32F, 0.001).setTo(Scalar.all(none), missing);
      assertArrayEquals(Mats.ints(expected), Mats.ints(segment(colour.withDepth(depthOf(metres)))));
    }
    assertArrayEquals(
        Mats.ints(expected),
        Mats.ints(
            segment(
                colour.withDepth(
                    depthOf(Mats.convert(half, CvType.CV_16U, 4)).withUnit(0.00025)))));
  }

  @Test
  void aBoardBehindAPostIsOneRegionButBoardsAtTwoDistancesAreTwo() {
    for (int rightBoard : new int[] {1000, 1100}) {
      Mat depth = Mats.filled(240, 320, CvType.CV_16U, 1500);
      depth.submat(60, 180, 60, 160).setTo(Scalar.all(1000));
      depth.submat(60, 180, 160, 260).setTo(Scalar.all(rightBoard));
      depth.submat(30, 210, 140, 180).setTo(Scalar.all(700));
      Mat labels = segment(Capture.ofDepth(DepthImage.of(Mats.noisy(depth, new Random(1), 1.5))));
      assertThat(Partitions.count(labels)).isEqualTo(rightBoard == 1000 ? 3 : 4);
      assertThat(labels.get(120, 100)[0] == labels.get(120, 220)[0]).isEqualTo(rightBoard == 1000);
    }
  }

  @Test
  void colourStandsInWhereDepthIsMissing() {
    Mat image = Mats.convert(Drawn.threeShapes(new Random(1)), CvType.CV_8U, 50);
    Mat depth = Mats.filled(180, 240, CvType.CV_16U, 0);
    assertArrayEquals(
        Mats.ints(segment(Capture.of(image))),
        Mats.ints(segment(Capture.of(image).withDepth(DepthImage.of(depth)))));
    depth.rowRange(0, 15).setTo(Scalar.all(900));
    Drawn.assertFinds(
        segment(Capture.of(image).withDepth(DepthImage.of(depth))), image, "a wide hole");
  }

  @Test
  void depthOutsideAMaskChangesNothingAndVideoKeepsItsLabels() {
    Rendered scene = Rendered.at(1, new Random(2));
    Mat mask = Mats.filled(480, 640, CvType.CV_8U, 0);
    Imgproc.circle(mask, new Point(320, 240), 230, Scalar.all(1), -1);
    Mat spoiled = Mats.noisy(scene.millimetres(), new Random(1), 300);
    scene.millimetres().copyTo(spoiled, mask);
    Capture masked = Capture.of(scene.colour()).withMask(mask);
    assertArrayEquals(
        Mats.ints(segment(masked.withDepth(depthOf(scene.millimetres())))),
        Mats.ints(segment(masked.withDepth(depthOf(spoiled)))));
    for (boolean withColour : new boolean[] {true, false}) {
      try (VideoSegmenter video = VideoSegmenter.of(Segmenter.builder().build())) {
        Mat labels = Mats.empty();
        for (int x = 0; x < 12; x += 4) {
          DepthImage depth = DepthImage.of(scene.millimetres().colRange(x, x + 620));
          video.apply(
              withColour
                  ? Capture.of(scene.colour().colRange(x, x + 620)).withDepth(depth)
                  : Capture.ofDepth(depth),
              labels);
          Drawn.assertFinds(labels, scene.truth().colRange(x, x + 620), "the frame at " + x);
        }
        assertThat(Core.minMaxLoc(labels).maxVal).isLessThan(7);
      }
    }
  }

  @Test
  void picturesOfDepthAndOtherAspectRatiosAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthImage.of(Mats.filled(9, 9, CvType.CV_8U, 1)))
        .withMessageContaining("8 bits");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthImage.of(Mats.scene(1, 9, 9)))
        .withMessageContaining("coloured picture");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                segment(
                    Capture.of(Mats.scene(1, 120, 160))
                        .withDepth(DepthImage.of(Mats.filled(90, 160, CvType.CV_16U, 1)))))
        .withMessageContaining("not registered");
  }
}
