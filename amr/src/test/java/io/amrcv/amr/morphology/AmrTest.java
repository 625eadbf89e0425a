package io.amrcv.amr.morphology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.morphology.internal.OrderKeys;
import io.amrcv.amr.testing.Plain;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.OperatorContract;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class AmrTest {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Literal(Plain psi, double[] changes) {}

  /** The paper's Algorithm 1. */
  private static Literal literal(
      Plain g, IntFunction<List<int[]>> shapes, int s, int m, double eta) {
    Plain psi = g;
    DoubleStream.Builder changes = DoubleStream.builder();
    for (int i = s; i <= m; i++) {
      double[] phi =
          g.open(shapes.apply(i), Connectivity.EIGHT)
              .close(shapes.apply(i), Connectivity.EIGHT)
              .values();
      double[] old = psi.values();
      boolean first = i == s;
      psi = g.map(p -> first ? phi[p] : Math.max(old[p], phi[p]));
      double change =
          Arrays.stream(
                  g.map(p -> first ? Math.abs(phi[p]) : phi[p] > old[p] ? phi[p] - old[p] : 0)
                      .values())
              .max()
              .orElseThrow();
      changes.add(change);
      if (change <= eta) {
        break;
      }
    }
    return new Literal(psi, changes.build().toArray());
  }

  /** Round valleys, whose floors rise at one scale after another. */
  private static Mat bowls(Random random, int depth) {
    int rows = 20 + random.nextInt(20);
    int cols = 20 + random.nextInt(20);
    int[] centres = random.ints(3, 0, rows * cols).toArray();
    DoubleStream heights =
        IntStream.range(0, rows * cols)
            .mapToDouble(
                p ->
                    random.nextInt(3)
                        + 4
                            * Arrays.stream(centres)
                                .mapToDouble(
                                    c ->
                                        Math.hypot(
                                            p % cols - c % cols,
                                            Math.floorDiv(p, cols) - Math.floorDiv(c, cols)))
                                .min()
                                .orElseThrow());
    return Mats.of(rows, cols, depth, heights.toArray());
  }

  private static void assertLiteral(Amr amr, Mat src, Literal expected, String which) {
    Mat dst = Mats.empty();
    amr.apply(src, dst);
    assertThat(dst.type()).isEqualTo(src.type());
    assertArrayEquals(expected.psi.values(), Mats.values(dst), which);
    assertArrayEquals(expected.changes, amr.changes(), which);
    assertThat(amr.scalesRun()).isEqualTo(expected.changes.length);
  }

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.RELIEF, threads -> Amr.builder().threads(threads).build());
  }

  /** 5,000 images for each shape, in every depth by turns. */
  @ParameterizedTest
  @ValueSource(strings = {"octagon", "disc", "square"})
  @Slow
  void equalsTheLiteralLoop(String shape) {
    ShapeFamily family =
        Map.of(
                "octagon",
                ShapeFamily.OCTAGON,
                "disc",
                ShapeFamily.DISC,
                "square",
                ShapeFamily.SQUARE)
            .get(shape);
    IntFunction<List<int[]>> shapes =
        shape.equals("octagon")
            ? Plain::octagon
            : shape.equals("disc") ? Plain::disc : Plain::square;
    Random random = new Random(shape.hashCode());
    int longRuns = 0;
    for (int setting = 0; setting < 125; setting++) {
      int s = 1 + random.nextInt(setting % 5 == 0 ? 11 : 3);
      int m = s + random.nextInt(12);
      double eta = setting % 4 == 0 ? 0.1 : 0;
      try (Amr amr = Amr.builder().shapes(family).minScale(s).maxScale(m).tolerance(eta).build()) {
        for (int image = 0; image < 40; image++) {
          int depth = Mats.DEPTHS.get(image % 8);
          Mat src =
              image % 5 == 1
                  ? bowls(random, depth)
                  : Mats.relief(random, image % 5 == 0 ? 48 : 22, depth);
          assertLiteral(amr, src, literal(Plain.of(src), shapes, s, m, eta), setting + "/" + image);
          longRuns += amr.scalesRun() >= 4 ? 1 : 0;
        }
      }
    }
    assertThat(longRuns).as("images that need several scales").isGreaterThan(300);
  }

  /** Smaller images than these stay on one thread, however many are allowed. */
  @Test
  @Slow
  void equalsTheLiteralLoopOnSeveralThreads() {
    Random random = new Random(7);
    int longRuns = 0;
    for (int image = 0; image < 16; image++) {
      int rows = new int[] {160, 2, 97, 13_000}[image % 4];
      Mat src = Mats.relief(random, rows, 26_000 / rows, Mats.DEPTHS.get(image / 2));
      assertThat(Parallel.worthwhile(5, src.total())).isEqualTo(3);
      double eta = image % 3 == 0 ? 0.1 : 0;
      Literal expected = literal(Plain.of(src), Plain::octagon, 1, 6, eta);
      longRuns += expected.changes.length >= 3 ? 1 : 0;
      for (int threads : new int[] {2, 5}) {
        try (Amr amr =
            Amr.builder().minScale(1).maxScale(6).tolerance(eta).threads(threads).build()) {
          assertLiteral(amr, src, expected, image + " on " + threads);
        }
      }
    }
    assertThat(longRuns).as("images that need several scales").isGreaterThan(5);
  }

  @Test
  @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aFailureDuringAnotherThreadsTurnStillEndsEveryWait() {
    Turns turns = new Turns();
    assertThat(turns.await(0)).isTrue();
    turns.stop();
    turns.finish(0, false);
    // Turn 1 belonged to the thread that failed, so turn 2 would never come.
    assertThat(turns.await(2)).isFalse();
  }

  @Test
  void equalsTheLiteralLoopWithRaggedKernelsOfTheCallers() {
    Random random = new Random(5);
    for (int family = 0; family < 125; family++) {
      double[] firstScale = random.ints(9 * 7, 1, 9).asDoubleStream().toArray();
      firstScale[31] = 1;
      List<Mat> kernels =
          IntStream.rangeClosed(1, 8)
              .mapToObj(
                  scale ->
                      Mats.of(
                          7,
                          9,
                          CvType.CV_8U,
                          Arrays.stream(firstScale).map(first -> first <= scale ? 1 : 0).toArray()))
              .toList();
      IntFunction<List<int[]>> shapes =
          scale ->
              Plain.offsets(4, (x, y) -> Math.abs(y) <= 3 && firstScale[31 + 9 * y + x] <= scale);
      try (Amr amr =
          Amr.builder().shapes(ShapeFamily.of(kernels)).minScale(1).tolerance(0).build()) {
        for (int image = 0; image < 40; image++) {
          Mat src = Mats.relief(random, 20, Mats.DEPTHS.get(image % 8));
          assertLiteral(amr, src, literal(Plain.of(src), shapes, 1, 8, 0), family + "/" + image);
        }
      }
    }
  }

  @Test
  @Slow
  void largeOctagonsGrownFromSmallerOnesAreExactInThinImagesToo() {
    Random random = new Random(6);
    for (int trial = 0; trial < 400; trial++) {
      Mat src =
          trial % 2 == 0
              ? Mats.relief(random, 1 + random.nextInt(14), 70, CvType.CV_32F)
              : Mats.relief(random, 50, 1 + random.nextInt(50), CvType.CV_32F);
      Terrain terrain = new Terrain();
      try (MatScope scope = new MatScope()) {
        OrderKeys order = new OrderKeys(scope);
        terrain.survey(order.read("src", src, new int[0]), src.cols(), src.rows(), 1);
        ScaleSolver solver = new ScaleSolver(terrain, new Turns());
        for (int scale = 3 + random.nextInt(4); scale < 30; scale += 1 + random.nextInt(9)) {
          solver.open(
              ShapeFamily.OCTAGON.footprint(scale, src.cols(), src.rows()),
              ShapeFamily.OCTAGON.footprint(scale + 1, src.cols(), src.rows()));
          Plain opened =
              Plain.of(src)
                  .map(
                      p ->
                          order.value(
                              Math.min(terrain.keys[p], solver.top[terrain.peaks.basinOf[p]])));
          assertArrayEquals(
              Plain.of(src).open(Plain.octagon(scale), Connectivity.EIGHT).values(),
              opened.values());
        }
      }
    }
  }

  @Test
  void risesWithTheLastScaleAndConverges() {
    Random random = new Random(7);
    for (int trial = 0; trial < 200; trial++) {
      Mat src = Mats.relief(random, 30, CvType.CV_16S);
      List<double[]> results =
          IntStream.of(1, 2, 3, 5, 9, 40, 80)
              .mapToObj(
                  m ->
                      Mats.values(
                          Mats.run(
                              Amr.builder().minScale(1).maxScale(m).tolerance(0).build(), src)))
              .toList();
      for (int i = 1; i < results.size(); i++) {
        double[] earlier = results.get(i - 1);
        double[] later = results.get(i);
        assertThat(IntStream.range(0, later.length).allMatch(p -> later[p] >= earlier[p])).isTrue();
      }
      assertArrayEquals(results.get(5), results.get(6));
    }
  }

  @Test
  void visitsEachScaleAsASeparateRunWouldEnd() {
    Mat src = Mats.run(SobelGradient.builder().build(), Mats.scene(1, 90, 120));
    List<Integer> scales = new ArrayList<>();
    try (Amr amr = Amr.builder().minScale(2).tolerance(0).build()) {
      amr.forEachScale(
          src,
          (psi, scale) -> {
            scales.add(scale);
            assertArrayEquals(
                Mats.values(
                    Mats.run(Amr.builder().minScale(2).maxScale(scale).tolerance(0).build(), src)),
                Mats.values(psi));
          });
      assertThat(scales).startsWith(2, 3, 4).hasSize(amr.scalesRun());
    }
  }

  @Slow
  @Test
  void agreesWithTheReferenceAndTableV() throws IOException {
    List<String> rows = Files.readAllLines(Needs.shared("reference/amr/expected.csv"));
    assertThat(rows).hasSize(7);
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split(",", -1);
      Mat gradient = Needs.sharedImage("reference/amr/" + cells[0] + ".gradient.tiff");
      for (int column = 1; column <= 4; column++) {
        try (Amr amr = Amr.builder().tolerance(Math.pow(10, -1 - column)).build()) {
          amr.apply(gradient, Mats.empty());
          assertThat(amr.scalesRun()).as(row).isEqualTo(Integer.parseInt(cells[column]));
        }
      }
      Mat psi = Mats.run(Amr.builder().build(), gradient);
      assertArrayEquals(
          Mats.values(Needs.sharedImage("reference/amr/" + cells[0] + ".amr.tiff")),
          Mats.values(psi));
      assertThat(countAsTheReferenceDid(gradient)).isEqualTo(Integer.parseInt(cells[5]));
      assertThat(countAsTheReferenceDid(psi)).isEqualTo(Integer.parseInt(cells[6]));
      long exact =
          Arrays.stream(Plain.of(gradient).minima(Connectivity.EIGHT))
              .filter(plateau -> plateau > 0)
              .distinct()
              .count();
      assertThat(countMinima(gradient)).isEqualTo(exact);
    }
  }

  /**
   * scikit-image seeks the maxima of 1 - g in floats, whose rounding joins values under 6e-8 apart.
   */
  private static int countAsTheReferenceDid(Mat relief) {
    Mat rounded = Mats.empty();
    Core.subtract(relief, Scalar.all(1), rounded);
    return countMinima(rounded);
  }

  private static int countMinima(Mat relief) {
    return Imgproc.connectedComponents(
            Mats.run(RegionalExtrema.minima().build(), relief), Mats.empty())
        - 1;
  }

  @Test
  void octagonsHaveThePapersSizes() {
    Mat kernel = Mats.empty();
    assertThat(
            IntStream.rangeClosed(1, 10)
                .map(
                    scale -> {
                      ShapeFamily.OCTAGON.kernel(scale, kernel);
                      return Core.countNonZero(kernel);
                    }))
        .containsExactly(5, 13, 25, 37, 69, 109, 157, 185, 249, 321);
  }

  @Test
  void refusesBadSettings() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Amr.builder().minScale(9).maxScale(4).build())
        .withMessage("minScale (s) is 9; it must not exceed maxScale (m), which is 4");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Amr.builder().tolerance(Double.NaN).build())
        .withMessageContaining("tolerance");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ShapeFamily.of(List.of(Mats.filled(1, 3, 0, 1), Mats.filled(3, 1, 0, 1))))
        .withMessageContaining("nested");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ShapeFamily.of(List.of(Mats.filled(2, 3, 0, 1))))
        .withMessageContaining("odd");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ShapeFamily.of(List.of(Mats.filled(3, 3, 0, 0))))
        .withMessageContaining("centre");
  }
}
