package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.testing.Partitions;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class SegmenterTest {
  @TestFactory
  Stream<DynamicTest> keepsTheContractAtFullSizeAndAtAWorkingSize() {
    return Stream.of(0, 600)
        .flatMap(
            pixels ->
                OperatorContract.of(
                    OperatorContract.Input.CAPTURE,
                    threads -> Segmenter.builder().workingPixels(pixels).threads(threads).build()));
  }

  @Test
  void withoutGroupingItIsThePapersChain() {
    Mat scene = Mats.scene(1, 90, 120);
    Mat gradient = Mats.run(SobelGradient.builder().build(), scene);
    Mat filtered = Mats.run(Amr.builder().build(), gradient);
    Mat mat = Mats.empty();
    try (Segmenter segmenter =
        Segmenter.builder().grouping(Grouping.NONE).channelOrder(ChannelOrder.RGB).build()) {
      segmenter.apply(Mats.recolour(scene, Imgproc.COLOR_BGR2RGBA), mat);
      assertArrayEquals(Mats.ints(Mats.run(Watershed.builder().build(), filtered)), Mats.ints(mat));
      segmenter.lastGradient(mat);
      assertArrayEquals(Mats.values(gradient), Mats.values(mat));
      segmenter.lastFiltered(mat);
      assertArrayEquals(Mats.values(filtered), Mats.values(mat));
      assertThatIllegalStateException()
          .isThrownBy(() -> segmenter.hierarchy(scene))
          .withMessageContaining("RegionMerging");
    }
  }

  @Test
  void enlargedBoundariesFollowTheFullSizeEdges() {
    Mat disc = Mats.filled(700, 900, CvType.CV_8U, 40);
    Imgproc.circle(disc, new Point(451, 333), 217, Scalar.all(180), -1);
    Mat image = Mats.noisy(disc, new Random(1), 4);
    Mat labels = Mats.empty();
    try (Segmenter segmenter = Segmenter.builder().workingPixels(12_000).build()) {
      segmenter.apply(image, labels);
      Partitions.assertNested(labels, disc);
      segmenter.hierarchy(image).cutAtLevel(0.5, labels);
      Partitions.assertNested(labels, disc);
      assertThat(Partitions.count(labels)).isLessThan(8);
    }
  }

  @Test
  void enlargingKeepsEveryRegionAndKeepsItConnected() {
    Random random = new Random(2);
    for (int trial = 0; trial < 300; trial++) {
      Mat image = Mats.relief(random, 70, CvType.CV_8U);
      Mat labels = Mats.empty();
      Mat small = Mats.empty();
      try (Segmenter segmenter =
          Segmenter.builder()
              .filter(Mat::copyTo)
              .grouping(Grouping.NONE)
              .workingPixels(1 + random.nextInt((int) image.total()))
              .build()) {
        segmenter.apply(image, labels);
        segmenter.lastFragments(small);
      }
      assertThat(labels.size()).isEqualTo(image.size());
      assertThat(Partitions.count(labels)).isEqualTo(Partitions.count(small));
      Partitions.assertConnectedInRasterOrder(labels);
    }
  }

  @Test
  void aCleanDrawingKeepsItsShapes() {
    for (int ramp = 0; ramp < 2; ramp++) {
      Mat shapes = Mats.filled(120, 160, CvType.CV_8U, 20);
      Imgproc.rectangle(shapes, new Point(10, 20), new Point(60, 90), Scalar.all(120), -1);
      Imgproc.circle(shapes, new Point(110, 60), 30, Scalar.all(200), -1);
      Mat drawing = shapes.clone();
      for (int y = 0; y < 120; y++) {
        Core.add(drawing.row(y), Scalar.all(ramp * y / 3.0), drawing.row(y));
      }
      Mat labels = Mats.run(Segmenter.builder().build(), drawing);
      assertThat(Partitions.count(labels)).isEqualTo(3);
      assertThat(GroundTruth.of(List.of(shapes)).score(labels).covering()).isGreaterThan(0.95);
    }
  }

  @Test
  void partsOnAPlainGroundSurviveNoiseHoweverSmall() {
    Mat parts = Mats.filled(480, 640, CvType.CV_8U, 90);
    for (int i = 0; i < 12; i++) {
      Imgproc.circle(
          parts,
          new Point(100 + 140 * (i % 4), 100 + 140 * (i / 4)),
          i < 2 ? 50 : 7,
          Scalar.all(i == 0 ? 30 : 220),
          -1);
    }
    for (int noise : new int[] {0, 4, 10}) {
      Mat labels = Mats.run(Segmenter.builder().build(), Mats.noisy(parts, new Random(1), noise));
      assertThat(Partitions.count(labels)).as("noise %s", noise).isEqualTo(13);
    }
  }

  @Test
  void misusesAreRefused() {
    Segmenter.Builder lined = Segmenter.builder().flood(Watershed.builder().lines(true).build());
    try (Segmenter segmenter = lined.build()) {
      assertThatIllegalStateException()
          .isThrownBy(() -> segmenter.lastGradient(Mats.empty()))
          .withMessageContaining("apply");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> segmenter.apply(Mats.scene(1, 90, 120), Mats.empty()))
          .withMessageContaining("lines");
    }
    assertThatIllegalStateException().isThrownBy(lined::build).withMessageContaining("belongs");
    lined.flood(Watershed.builder().build()).grouping(Grouping.NONE).build().close();
    lined.flood(Watershed.builder().build()).build().close();
  }
}
