package io.amrcv.amr.draw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.testing.Stripes;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class LabelPainterTest {
  private final Mat image = Mats.of(1, 3, CvType.CV_8UC3, 10, 20, 30, 20, 40, 60, 7, 8, 9);
  private final Mat labels = Mats.of(1, 3, CvType.CV_32S, 70000, 70000, 0);
  private final Mat dst = Mats.empty();

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return Stream.of(
            OperatorContract.of(
                OperatorContract.Input.CAPTURE,
                threads ->
                    OperatorContract.adapt(
                        LabelPainter.builder().build(),
                        it ->
                            (src, out) ->
                                Stripes.with(src, stripes -> it.numbered(src, stripes, out)))),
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
                            (src, out) ->
                                Stripes.with(src, stripes -> it.tinted(src, stripes, out)))))
        .flatMap(tests -> tests);
  }

  @Test
  void onlyADoubtfulObjectsOutlineBecomesDashesOfBlackAndWhite() {
    Mat grey = Mats.filled(30, 60, CvType.CV_8UC3, 100);
    Mat two = Mats.filled(30, 60, CvType.CV_32S, 0);
    two.submat(5, 25, 5, 25).setTo(Scalar.all(1));
    two.submat(5, 25, 35, 55).setTo(Scalar.all(2));
    Mat plain = Mats.empty();
    try (LabelPainter painter = LabelPainter.builder().build()) {
      painter.numbered(grey, two, plain);
      painter.numbered(grey, two, label -> label == 2, dst);
    }
    for (Rect same : new Rect[] {new Rect(0, 0, 35, 30), new Rect(36, 6, 18, 18)}) {
      assertThat(Mats.values(dst.submat(same))).isEqualTo(Mats.values(plain.submat(same)));
    }
    for (Rect side : new Rect[] {new Rect(35, 5, 20, 1), new Rect(54, 5, 1, 20)}) {
      Mat line = dst.submat(side);
      assertThat(Mats.values(line)).containsOnly(0, 255);
      assertThat(Core.mean(line).val[0]).isEqualTo(Core.mean(line).val[2]).isBetween(100.0, 155.0);
    }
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
  void boundariesAreAsDefinedOnACopyAndInPlace() {
    Random random = new Random(1);
    try (LabelPainter painter = LabelPainter.builder().boundaryColour(0xFF).lineWidth(1).build()) {
      for (int[] size : new int[][] {{1, 1}, {1, 40}, {40, 1}, {17, 23}, {5, 180_000}}) {
        int cols = size[1];
        double[] own =
            random.ints((long) size[0] * cols, 0, 9).map(n -> n / 8).asDoubleStream().toArray();
        Mat regions = Mats.of(size[0], cols, cols % 2 == 0 ? CvType.CV_32S : CvType.CV_8U, own);
        int[] expected = new int[3 * own.length];
        for (int p = 0; p < own.length; p++) {
          boolean across = (p + 1) % cols > 0 && own[p] != own[p + 1];
          expected[3 * p] = across || (p + cols < own.length && own[p] != own[p + cols]) ? 255 : 0;
        }
        Mat black = Mats.filled(size[0], cols, CvType.CV_8UC3, 0);
        painter.boundaries(black, regions, dst);
        assertArrayEquals(expected, Mats.ints(dst));
        assertThat(Core.norm(black)).isZero();
        painter.boundaries(black, regions, black);
        painter.labelColours(regions, dst);
        assertArrayEquals(expected, Mats.ints(black));
      }
    }
  }

  @Test
  void numbersAnObjectInsideItsOutline() {
    Mat object = Mats.filled(17, 19, CvType.CV_32S, 0);
    object.submat(2, 15, 2, 17).setTo(Scalar.all(247));
    try (LabelPainter painter = LabelPainter.builder().build()) {
      painter.numbered(Mats.filled(17, 19, CvType.CV_8U, 90), object, dst);
    }
    List<String> rows = new ArrayList<>();
    for (int y : new int[] {1, 2, 3, 5, 6, 7, 8, 9, 10}) {
      StringBuilder row = new StringBuilder();
      for (int x = 0; x < 19; x++) {
        double[] bgr = dst.get(y, x);
        row.append(bgr[0] != bgr[1] ? 'o' : bgr[0] == 255 ? '#' : bgr[0] == 90 ? '.' : ' ');
      }
      rows.add(row.toString());
    }
    assertThat(rows)
        .containsExactly(
            "...................",
            "..ooooooooooooooo..",
            "..o.............o..",
            "..o             o..",
            "..o ### # # ### o..",
            "..o   # # #   # o..",
            "..o ### ###   # o..",
            "..o #     #  #  o..",
            "..o ###   #  #  o..");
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

  @ParameterizedTest
  @CsvSource({"1,70,1", "50,1,2", "9,60,1", "30,45,2", "30,45,4"})
  void fillsAndOutlinesAreAsDefined(int rows, int cols, int line) {
    Random random = new Random(rows + line);
    // Numbers this long fit on no such object.
    int least = 2_000_000_000;
    Mat labels = Mats.filled(rows, cols, CvType.CV_32SC1, 0);
    for (int box = 0; box < 12; box++) {
      Rect place = new Rect(random.nextInt(cols) - 5, random.nextInt(rows) - 5, 20, 9);
      Imgproc.rectangle(labels, place, Scalar.all(least + box), -1);
    }
    int[] values = Mats.ints(labels);
    Mat filled = Mats.empty();
    Mat outlined = Mats.empty();
    try (LabelPainter painter = LabelPainter.builder().lineWidth(line).build()) {
      painter.labelColours(labels, filled);
      painter.numbered(Mats.filled(rows, cols, CvType.CV_8UC3, 0), labels, outlined);
    }
    int[] fills = Mats.ints(filled);
    int[] lines = Mats.ints(outlined);
    for (int p = 0; p < values.length; p++) {
      int x = p % cols;
      int y = p / cols;
      int own = values[p];
      assertThat(fills[3 * p] | fills[3 * p + 1] << 8 | fills[3 * p + 2] << 16)
          .isEqualTo(LabelPainter.colourOf(own));
      boolean isRim =
          IntStream.concat(
                  IntStream.of(
                      Math.max(0, y - line) * cols + x, Math.min(rows - 1, y + line) * cols + x),
                  IntStream.rangeClosed(
                      y * cols + Math.max(0, x - line), y * cols + Math.min(cols - 1, x + line)))
              .anyMatch(q -> values[q] != own);
      assertThat(lines[3 * p] + lines[3 * p + 1] + lines[3 * p + 2] > 0)
          .as("%d,%d", x, y)
          .isEqualTo(own != 0 && isRim);
    }
  }
}
