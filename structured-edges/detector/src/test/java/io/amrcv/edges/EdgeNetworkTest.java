package io.amrcv.edges;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.opencv.Capture;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Onnx;
import io.amrcv.opencv.testing.OperatorContract;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class EdgeNetworkTest {
  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.COLOUR, threads -> EdgeNetwork.bundled(Preset.OPEN));
  }

  @Test
  void marksBordersWhateverTheExposure() {
    Mat truth = Drawn.threeShapes(new Random(1));
    Mat borders = Mats.empty();
    Mat far = Mats.empty();
    Imgproc.morphologyEx(truth, borders, Imgproc.MORPH_GRADIENT, Mat.ones(2, 2, CvType.CV_8U));
    Imgproc.dilate(borders, far, Mat.ones(9, 9, CvType.CV_8U));
    Core.compare(far, Scalar.all(0), far, Core.CMP_EQ);
    for (Preset preset : Preset.values()) {
      for (double gain : new double[] {1, 0.06}) {
        Mat image =
            Drawn.shaded(
                    truth,
                    CvType.CV_8U,
                    4 * gain,
                    new Random(1),
                    90 * gain,
                    30 * gain,
                    160 * gain,
                    220 * gain)
                .image();
        Mat edges = Mats.run(EdgeNetwork.bundled(preset), image);
        assertThat(Core.mean(edges, borders).val[0]).isBetween(0.7, 1.0);
        assertThat(Core.mean(edges, far).val[0]).isBetween(0.0, 0.02);
      }
    }
  }

  private static EdgeNetwork.Builder mixing(float... weights) throws IOException {
    return EdgeNetwork.builder(NetworkModel.read(new ByteArrayInputStream(Onnx.mixing(weights))));
  }

  @Test
  void anotherModelGetsItsInputAsTheSettingsSay() throws IOException {
    Mat bytes = Mats.filled(37, 45, CvType.CV_8UC3, 0);
    bytes.setTo(new Scalar(51, 102, 204));
    for (Mat image : List.of(bytes, Mats.convert(bytes, CvType.CV_16U, 257))) {
      Map<EdgeNetwork.Builder, Double> expected =
          Map.of(
              mixing(1, 0, 0), 0.8,
              mixing(1, 0, 0).inputOrder(ChannelOrder.BGR).output("map"), 0.2,
              mixing(0, 1, 1).inputMean(0, 100, 41).inputDeviation(1, 4, 5).inputSize(32, 32), 2.5,
              mixing(1, 0, 0).inputMean(204, 0, 0).outputIsLogOdds(true), 0.5);
      expected.forEach(
          (settings, value) -> {
            Mat edges = Mats.run(settings.build(), image);
            assertThat(edges.size()).isEqualTo(image.size());
            assertThat(Core.norm(edges, Mats.filled(37, 45, CvType.CV_32F, value), Core.NORM_INF))
                .isLessThan(1e-4);
          });
    }
  }

  @Test
  void anUnusableModelIsRefusedWithTheCause() throws IOException {
    assertThatIOException()
        .isThrownBy(() -> NetworkModel.of("a.onnx", "<html>".getBytes(UTF_8)))
        .withMessageContaining("a.onnx")
        .withMessageContaining("not in ONNX format");
    Mat image = Mats.scene(1, 20, 20);
    Map.of(
            "cannot load",
                EdgeNetwork.builder(
                    NetworkModel.of("cut", Arrays.copyOf(Onnx.mixing(1, 0, 0), 40))),
            "2 channels", mixing(1, 0, 0, 0, 1, 0),
            "has only [map]", mixing(1, 0, 0).output("fuse"))
        .forEach(
            (cause, settings) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> Mats.run(settings.build(), image))
                    .withMessageContaining(cause));
  }

  @Test
  void everyDeviceGivesTheEdgesEvenWhereItIsMissing() {
    Mat scene = Mats.scene(1, 64, 96);
    Mat expected = Mats.run(EdgeNetwork.bundled(Preset.OPEN), scene);
    for (EdgeNetwork.Device device : EdgeNetwork.Device.values()) {
      Mat edges =
          Mats.run(
              EdgeNetwork.builder(NetworkModel.bundled(Preset.OPEN)).device(device).build(), scene);
      assertThat(Core.norm(edges, expected, Core.NORM_INF)).isLessThan(1e-3);
    }
  }

  @Test
  void aViewOfAFramesImageHasTheEdgesThatTheWholeHasThere() {
    Mat image = Mats.scene(3, 256, 320);
    Rect part = new Rect(64, 32, 192, 160);
    // Seen in its own exposure, a dull part would have strong edges.
    image.submat(part).convertTo(image.submat(part), -1, 0.03, 120);
    Rect inner = new Rect(32, 32, 128, 96);
    try (Frame frame = Frame.builder().build();
        EdgeNetwork network = EdgeNetwork.bundled(Preset.OPEN)) {
      frame.load(Capture.of(image));
      Mat whole = Mats.run(EdgeNetwork.bundled(Preset.OPEN), image).submat(part).submat(inner);
      Mat alone = Mats.run(EdgeNetwork.bundled(Preset.OPEN), image.submat(part)).submat(inner);
      Mat viewed = Mats.empty();
      network.applyTo(frame, frame.image().submat(part), viewed);
      assertThat(frame.cues().size()).isEqualTo(new Size(48, 40));
      assertThat(Mats.meanAbsoluteError(viewed.submat(inner), whole))
          .isLessThan(0.02)
          .isLessThan(Mats.meanAbsoluteError(alone, whole));
    }
  }
}
