package io.amrcv.amr.watershed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.morphology.Connectivity;
import io.amrcv.amr.testing.Plain;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class WatershedTest {
  private record Entry(double level, int age, int pixel, int source) {}

  private static PriorityQueue<Entry> queue() {
    return new PriorityQueue<>(
        Comparator.comparingDouble(Entry::level).thenComparingInt(Entry::age));
  }

  private static int[] plainFlood(
      Plain relief, int[] seeds, int[] mask, Connectivity connectivity) {
    int[] labels = IntStream.range(0, seeds.length).map(p -> mask[p] == 0 ? 0 : seeds[p]).toArray();
    PriorityQueue<Entry> queue = queue();
    IntStream.range(0, labels.length)
        .filter(p -> labels[p] > 0)
        .forEach(p -> queue.add(new Entry(relief.values()[p], p, p, p)));
    for (int age = labels.length; !queue.isEmpty(); ) {
      Entry entry = queue.poll();
      for (int q : relief.neighbours(entry.pixel, connectivity)) {
        if (labels[q] == 0 && mask[q] != 0) {
          labels[q] = labels[entry.pixel];
          queue.add(new Entry(Math.max(entry.level, relief.values()[q]), age++, q, q));
        }
      }
    }
    return labels;
  }

  private static int[] plainCompactFlood(Plain relief, int[] seeds, double compactness) {
    int[] labels = seeds.clone();
    PriorityQueue<Entry> queue = queue();
    IntStream.range(0, labels.length)
        .filter(p -> seeds[p] > 0)
        .forEach(p -> queue.add(new Entry(Double.NEGATIVE_INFINITY, p, p, p)));
    for (int age = labels.length; !queue.isEmpty(); ) {
      Entry entry = queue.poll();
      if (labels[entry.pixel] == 0 || entry.pixel == entry.source) {
        labels[entry.pixel] = seeds[entry.source];
        for (int q : relief.neighbours(entry.pixel, Connectivity.EIGHT)) {
          int dx = q % relief.width() - entry.source % relief.width();
          int dy = q / relief.width() - entry.source / relief.width();
          if (labels[q] == 0) {
            queue.add(
                new Entry(
                    relief.values()[q] + compactness * Math.sqrt(dx * dx + dy * dy),
                    age++,
                    q,
                    entry.source));
          }
        }
      }
    }
    return labels;
  }

  static Mat markers(Random random, Mat relief, int labels) {
    double[] seeds = new double[(int) relief.total()];
    for (int i = 0; i < 1 + seeds.length / 40 + random.nextInt(3); i++) {
      seeds[random.nextInt(seeds.length)] = 1000 * (1 + random.nextInt(labels));
    }
    return Mats.of(relief.rows(), relief.cols(), CvType.CV_32S, seeds);
  }

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return Stream.of(0.0, 0.5)
        .flatMap(
            compactness ->
                OperatorContract.of(
                    OperatorContract.Input.RELIEF,
                    threads ->
                        Watershed.builder()
                            .compactness(compactness)
                            .lines(compactness > 0)
                            .threads(threads)
                            .build()));
  }

  @ParameterizedTest
  @EnumSource(Connectivity.class)
  void equalsAPlainFlood(Connectivity connectivity) {
    Random random = new Random(21);
    Mat dst = Mats.empty();
    try (Watershed watershed = Watershed.builder().connectivity(connectivity).build()) {
      for (int trial = 0; trial < 1600; trial++) {
        Mat src = Mats.relief(random, 28, Mats.DEPTHS.get(trial % 8));
        Plain relief = Plain.of(src);
        int[] everywhere = IntStream.generate(() -> 1).limit(src.total()).toArray();
        watershed.apply(src, dst);
        assertArrayEquals(
            Plain.inRasterOrder(
                plainFlood(relief, relief.minima(connectivity), everywhere, connectivity)),
            Mats.ints(dst));

        Mat markers = markers(random, src, 5);
        Mat mask =
            Mats.of(
                src.rows(),
                src.cols(),
                CvType.CV_8U,
                random.ints(src.total(), 0, 4).asDoubleStream().toArray());
        int[] inside = Mats.ints(mask);
        watershed.apply(src, markers, dst);
        assertArrayEquals(
            plainFlood(relief, Mats.ints(markers), everywhere, connectivity), Mats.ints(dst));
        watershed.apply(src, markers, mask, dst);
        assertArrayEquals(
            plainFlood(relief, Mats.ints(markers), inside, connectivity), Mats.ints(dst));

        Plain walled =
            relief.map(
                p ->
                    inside[p] == 0
                        ? Double.POSITIVE_INFINITY
                        : Math.min(relief.values()[p], 1e300));
        watershed.apply(src, null, mask, dst);
        assertArrayEquals(
            Plain.inRasterOrder(
                plainFlood(relief, walled.minima(connectivity), inside, connectivity)),
            Mats.ints(dst));
      }
    }
  }

  @Test
  void compactnessEqualsAPlainFlood() {
    Random random = new Random(22);
    Mat dst = Mats.empty();
    try (Watershed watershed = Watershed.builder().compactness(3).build()) {
      for (int trial = 0; trial < 500; trial++) {
        Mat src = Mats.relief(random, 28, Mats.DEPTHS.get(trial % 8));
        Mat markers = markers(random, src, 9);
        watershed.apply(src, markers, dst);
        assertArrayEquals(plainCompactFlood(Plain.of(src), Mats.ints(markers), 3), Mats.ints(dst));
      }
    }
  }

  @Test
  void linesPartRegionsAndChangeNothingElse() {
    Random random = new Random(23);
    for (int trial = 0; trial < 400; trial++) {
      Mat src = Mats.relief(random, 28, CvType.CV_8U);
      int[] plain = Mats.ints(Mats.run(Watershed.builder().build(), src));
      int[] lined = Mats.ints(Mats.run(Watershed.builder().lines(true).build(), src));
      Plain grid = Plain.of(src);
      for (int p = 0; p < plain.length; p++) {
        int own = plain[p];
        boolean touches =
            Arrays.stream(grid.neighbours(p, Connectivity.EIGHT))
                .anyMatch(q -> lined[q] != 0 && lined[q] != own);
        assertThat(lined[p]).isEqualTo(touches ? 0 : own);
      }
    }
  }

  private static int[] flood(Watershed.Builder builder, Mat relief, Mat markers) {
    try (Watershed watershed = builder.build()) {
      Mat labels = Mats.empty();
      watershed.apply(relief, markers, labels);
      return Mats.ints(labels);
    }
  }

  @Test
  void aFlatRidgeSplitsInTheMiddle() {
    Mat ridge = Mats.of(1, 11, CvType.CV_8U, 0, 5, 5, 5, 5, 5, 5, 5, 5, 5, 0);
    assertThat(Mats.ints(Mats.run(Watershed.builder().build(), ridge)))
        .containsExactly(1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2);
  }

  @Test
  void touchingSeedsSurviveLines() {
    Mat markers = Mats.of(1, 4, CvType.CV_8U, 0, 4, 9, 0);
    assertThat(flood(Watershed.builder().lines(true), Mats.filled(1, 4, CvType.CV_8U, 0), markers))
        .containsExactly(4, 4, 9, 9);
  }

  @Test
  void eachWhiteBlobIsItsOwnSeed() {
    Mat markers = Mats.of(1, 6, CvType.CV_8U, 255, 255, 0, 0, 255, 0);
    assertThat(flood(Watershed.builder(), Mats.filled(1, 6, CvType.CV_8U, 0), markers))
        .containsExactly(1, 1, 1, 2, 2, 2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> flood(Watershed.builder(), markers, Mats.filled(1, 6, CvType.CV_8U, 0)))
        .withMessageContaining("at least one seed");
  }

  @Test
  void labelsFillARingMaskAndStayInside() {
    Mat ring = Mats.filled(40, 40, CvType.CV_8U, 0);
    Imgproc.circle(ring, new Point(20, 20), 14, Scalar.all(255), 5);
    Mat labels = Mats.empty();
    try (Watershed watershed = Watershed.builder().build()) {
      watershed.apply(Mats.relief(new Random(1), 40, 40, CvType.CV_32F), null, ring, labels);
    }
    assertArrayEquals(
        Mats.ints(ring),
        Arrays.stream(Mats.ints(labels)).map(label -> label > 0 ? 255 : 0).toArray());
  }

  /** Two slopes that are equal all the way down are the worst case of the flood by descent. */
  @Test
  void longEqualSlopesEqualAPlainFlood() {
    Random random = new Random(24);
    for (int[] size : new int[][] {{3, 1201}, {601, 5}, {301, 301}, {190, 260}}) {
      double[] values = new double[size[0] * size[1]];
      Arrays.setAll(
          values,
          p ->
              size[0] == 190
                  ? (p % 260 / 9 + p / 260 / 7) % 4 + random.nextInt(30) / 29
                  : -Math.max(
                          Math.abs(p / size[1] - size[0] / 2), Math.abs(p % size[1] - size[1] / 2))
                      - Math.abs(p % size[1] - size[1] / 2) / 2);
      Mat src = Mats.of(size[0], size[1], CvType.CV_32F, values);
      Plain relief = Plain.of(src);
      int[] everywhere = IntStream.generate(() -> 1).limit(values.length).toArray();
      assertArrayEquals(
          Plain.inRasterOrder(
              plainFlood(
                  relief, relief.minima(Connectivity.EIGHT), everywhere, Connectivity.EIGHT)),
          Mats.ints(Mats.run(Watershed.builder().threads(2).build(), src)));
    }
  }
}
