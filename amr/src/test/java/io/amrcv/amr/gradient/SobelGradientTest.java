package io.amrcv.amr.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

class SobelGradientTest {
  private static Mat sobel(Mat src) {
    return Mats.run(SobelGradient.builder().build(), src);
  }

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.COLOUR, threads -> SobelGradient.builder().threads(threads).build());
  }

  @Test
  void agreesWithTheReference() {
    Mat gradient = sobel(Needs.sharedImage("bsds500/images/train/2092.jpg"));
    assertThat(
            Mats.meanAbsoluteError(
                gradient, Needs.sharedImage("reference/sobel/2092.gradient.tiff")))
        .isLessThan(1e-4);
  }

  @Test
  void greyStoredAsColourHasOnlyLightnessAndAWall() {
    Mat step = Mats.of(1, 5, CvType.CV_8U, 10, 10, 200, 200, 200);
    assertArrayEquals(
        new double[] {0, 1, 1, 0, 1},
        Mats.values(sobel(Mats.recolour(step, Imgproc.COLOR_GRAY2BGR))),
        1e-6);
    assertThat(Mats.values(sobel(Mats.filled(3, 3, CvType.CV_8UC3, 77)))).containsOnly(0);
  }

  @Test
  void orderDepthAndRangeChangeNothing() {
    Mat bgr = Mats.scene(1, 50, 60);
    Mat expected = sobel(bgr);
    for (int code : new int[] {Imgproc.COLOR_BGR2RGB, Imgproc.COLOR_BGR2RGBA}) {
      assertArrayEquals(
          Mats.values(expected),
          Mats.values(
              Mats.run(
                  SobelGradient.builder().channelOrder(ChannelOrder.RGB).build(),
                  Mats.recolour(bgr, code))));
    }
    for (Mat other :
        List.of(
            Mats.convert(bgr, CvType.CV_16U, 257),
            Mats.convert(bgr, CvType.CV_16U, 4095 / 255.0),
            Mats.convert(bgr, CvType.CV_32F, 1))) {
      assertThat(Mats.meanAbsoluteError(sobel(other), expected)).isLessThan(1e-3);
    }
  }
}
