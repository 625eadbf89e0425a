package io.amrcv.amr.draw;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.testing.Stripes;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

class LabelPainterTest {
  private final Mat image = Mats.of(1, 3, CvType.CV_8UC3, 10, 20, 30, 20, 40, 60, 7, 8, 9);
  private final Mat labels = Mats.of(1, 3, CvType.CV_32S, 70000, 70000, 0);
  private final Mat dst = Mats.empty();

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return Stream.concat(
        OperatorContract.of(
            OperatorContract.Input.LABELS,
            threads ->
                OperatorContract.adapt(LabelPainter.builder().build(), it -> it::labelColours)),
        OperatorContract.of(
            OperatorContract.Input.CAPTURE,
            threads ->
                OperatorContract.adapt(
                    LabelPainter.builder().lineWidth(2).build(),
                    it ->
                        (src, out) -> Stripes.with(src, stripes -> it.tinted(src, stripes, out)))));
  }

  @Test
  void drawsBoundariesInTheImagesOwnOrder() {
    try (LabelPainter bgr = LabelPainter.builder().build();
        LabelPainter rgb = LabelPainter.builder().channelOrder(ChannelOrder.RGB).build()) {
      bgr.boundaries(image, labels, dst);
      assertThat(Mats.ints(dst)).containsExactly(10, 20, 30, 0, 255, 255, 7, 8, 9);
      rgb.boundaries(Mats.recolour(image, Imgproc.COLOR_RGB2RGBA), labels, dst);
      assertThat(Mats.ints(dst)).containsExactly(10, 20, 30, 255, 255, 255, 0, 255, 7, 8, 9, 255);
    }
  }

  @Test
  void fillsRegions() {
    try (LabelPainter painter = LabelPainter.builder().build()) {
      painter.meanColours(image, labels, dst);
      assertThat(Mats.ints(dst)).containsExactly(15, 30, 45, 15, 30, 45, 7, 8, 9);
      painter.labelColours(labels, dst);
      int colour = LabelPainter.colourOf(70000);
      assertThat(Mats.ints(dst))
          .startsWith(colour & 255, colour >> 8 & 255, colour >> 16)
          .endsWith(0, 0, 0);
    }
    assertThat(IntStream.rangeClosed(0, 500).map(LabelPainter::colourOf)).doesNotHaveDuplicates();
  }
}
