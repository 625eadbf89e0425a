package io.amrcv.edges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.edges.internal.EdgeClasses;
import io.amrcv.edges.train.EdgeTrainer;
import io.amrcv.edges.train.TrainingImage;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import io.amrcv.opencv.testing.Slow;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class OrientedEdgesTest {
  @TestFactory
  @Slow
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.ofSlow(
        OperatorContract.Input.COLOUR,
        threads -> OrientedEdges.builder(EdgeModel.bundledOriented()).threads(threads).build());
  }

  @Test
  void aStraightEdgeGetsItsOwnClass() {
    for (int orientation = 0; orientation < 8; orientation++) {
      for (int distance = -5; distance <= 5; distance++) {
        byte[] labels = new byte[256];
        for (int p = 0; p < 256; p++) {
          int y = p / 16;
          labels[p] =
              (byte)
                  ((p % 16 - 7.5) * Math.cos(Math.PI * orientation / 8)
                              + (y - 7.5) * Math.sin(Math.PI * orientation / 8)
                          > distance + 1e-9
                      ? 1
                      : 0);
        }
        assertThat(EdgeClasses.of(labels))
            .isCloseTo(15 * orientation + 7 + distance, within(orientation % 4 == 0 ? 0 : 1));
      }
    }
    assertThat(EdgeClasses.of(new byte[256])).isEqualTo(EdgeClasses.NO_EDGE);
  }

  private static Mat disc(int seed, Mat labels) {
    Random random = new Random(seed);
    Mat image = Mats.filled(96, 96, CvType.CV_8UC3, 60 + random.nextInt(30));
    Mats.filled(96, 96, CvType.CV_8U, 1).copyTo(labels);
    int radius = seed == 0 ? 28 : 20 + random.nextInt(16);
    Imgproc.circle(image, new Point(48, 48), radius, Scalar.all(150 + random.nextInt(60)), -1);
    Imgproc.circle(labels, new Point(48, 48), radius, Scalar.all(2), -1);
    return Mats.noisy(image, random, 5);
  }

  private static byte[] train(int threads) throws IOException {
    List<TrainingImage> images =
        IntStream.range(1, 7)
            .<TrainingImage>mapToObj(
                seed ->
                    (scope, image) -> {
                      Mat labels = scope.newMat();
                      disc(seed, labels).copyTo(image);
                      return List.of(labels);
                    })
            .toList();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    EdgeTrainer.builder()
        .oriented(true)
        .trees(2)
        .patches(6000)
        .threads(threads)
        .build()
        .train(images)
        .write(file);
    return file.toByteArray();
  }

  @Slow
  @Test
  void trainedAndBundledForestsFindAnUnseenDiscAllRound() throws IOException {
    OpenCv.load();
    byte[] file = train(1);
    assertThat(file).isEqualTo(train(3)).startsWith(1, 'A', 'M', 'R', 'O');
    for (EdgeModel model :
        List.of(EdgeModel.read(new ByteArrayInputStream(file)), EdgeModel.bundledOriented())) {
      Mat edges = Mats.run(OrientedEdges.builder(model).build(), disc(0, Mats.empty()));
      for (int degrees = 0; degrees < 360; degrees += 10) {
        double angle = Math.toRadians(degrees);
        int crest =
            IntStream.range(0, 44)
                .boxed()
                .max(
                    Comparator.comparingDouble(
                        r ->
                            edges
                                .get(
                                    (int) Math.round(48 + r * Math.sin(angle)),
                                    (int) Math.round(48 + r * Math.cos(angle)))[0]))
                .orElseThrow();
        assertThat(crest).isBetween(27, 30);
      }
    }
  }

  @Test
  void eachKindOfForestIsRefusedByTheOther() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> OrientedEdges.builder(EdgeModel.bundled()).build())
        .withMessageContaining("structured forest");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StructuredEdges.builder(EdgeModel.bundledOriented()).build())
        .withMessageContaining("oriented");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EdgeModel.bundledOriented().writeOpenCv(new ByteArrayOutputStream()))
        .withMessageContaining("OpenCV");
  }
}
