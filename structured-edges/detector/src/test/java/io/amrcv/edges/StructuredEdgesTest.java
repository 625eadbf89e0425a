package io.amrcv.edges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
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
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class StructuredEdgesTest {
  private static StructuredEdges.Builder bundled() {
    return StructuredEdges.builder(EdgeModel.bundled());
  }

  @TestFactory
  @Slow
  Stream<DynamicTest> keepsTheContract() {
    return Stream.concat(
        OperatorContract.of(
            OperatorContract.Input.COLOUR, threads -> bundled().threads(threads).build()),
        OperatorContract.of(
                OperatorContract.Input.COLOUR,
                threads ->
                    bundled()
                        .sharpening(0)
                        .coverBorder(false)
                        .multiscale(true)
                        .suppressNonMaxima(true)
                        .threads(threads)
                        .build())
            .limit(6));
  }

  @Test
  void channelOrderAndValueRangeChangeNothing() {
    Mat scene = Mats.scene(2, 90, 130);
    Mat expected = Mats.run(bundled().build(), scene);
    assertArrayEquals(
        Mats.values(expected),
        Mats.values(
            Mats.run(
                bundled().channelOrder(ChannelOrder.RGB).build(),
                Mats.recolour(scene, Imgproc.COLOR_BGR2RGBA))));
    assertThat(
            Mats.meanAbsoluteError(
                expected, Mats.run(bundled().build(), Mats.convert(scene, CvType.CV_32F, 1))))
        .isLessThan(1e-4);
  }

  @Test
  void aGradientNear180DegreesInTheLastPixelIsFine() {
    Mat image = Mats.filled(225, 400, CvType.CV_32FC3, 1);
    image.put(224, 399, 0, 0, 0);
    image.put(223, 399, 0.001, 0.001, 0.001);
    assertThat(Core.checkRange(Mats.run(bundled().coverBorder(false).build(), image), true, 0, 2))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 45, 90, 135})
  void findsAStepItsDirectionAndItsCrest(int degrees) {
    double across = Math.toRadians(degrees);
    Mat step =
        Mats.of(
            80,
            80,
            CvType.CV_8U,
            IntStream.range(0, 6400)
                .mapToDouble(
                    p ->
                        (p % 80 - 39.7) * Math.cos(across)
                                    + (Math.floorDiv(p, 80) - 39.6) * Math.sin(across)
                                > 0
                            ? 200
                            : 60)
                .toArray());
    Mat edges = Mats.empty();
    Mat angles = Mats.empty();
    try (StructuredEdges detector = bundled().build()) {
      detector.apply(step, edges, angles);
    }
    assertThat(edges.get(40, 40)[0]).isGreaterThan(0.3);
    assertThat(Math.abs(Math.cos(angles.get(40, 40)[0] - across))).isGreaterThan(0.97);
    Mat thin = Mats.run(bundled().suppressNonMaxima(true).build(), step);
    Core.compare(thin, Scalar.all(0.1), thin, Core.CMP_GT);
    assertThat(Core.countNonZero(thin)).isBetween(60, 175);
  }

  @Test
  void sharpeningNeedsSegmentations() throws IOException {
    EdgeModel model = Forests.read(Forests.yaml(7));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StructuredEdges.builder(model).sharpening(1).build())
        .withMessageContaining("segmentations");
  }
}
