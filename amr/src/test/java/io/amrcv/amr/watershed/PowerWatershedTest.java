package io.amrcv.amr.watershed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.morphology.Connectivity;
import io.amrcv.amr.testing.Plain;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.OperatorContract;
import io.amrcv.opencv.testing.Slow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class PowerWatershedTest {
  private static final int LABELS = 6;

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.RELIEF,
        threads -> PowerWatershed.builder().threads(threads).build());
  }

  private static Mat segment(Mat image, Mat markers) {
    Mat labels = Mats.empty();
    try (PowerWatershed flood = PowerWatershed.builder().build()) {
      flood.apply(image, markers, labels);
    }
    return labels;
  }

  /** The definition, with a dense solve on each whole plateau. */
  private static int[] plain(Mat image, int[] seeds) {
    double[] values = Mats.values(image);
    int channels = image.channels();
    TreeMap<Double, List<int[]>> byWeight = new TreeMap<>();
    for (int p = 0; p < seeds.length; p++) {
      for (int q : new Plain(image.cols(), image.rows(), values).neighbours(p, Connectivity.FOUR)) {
        int from = p * channels;
        double difference =
            IntStream.range(0, channels)
                .mapToDouble(
                    c ->
                        values[from + c] == values[q * channels + c]
                            ? 0
                            : Math.abs(values[from + c] - values[q * channels + c]))
                .max()
                .orElseThrow();
        if (q > p) {
          byWeight.computeIfAbsent(difference, unseen -> new ArrayList<>()).add(new int[] {p, q});
        }
      }
    }
    int[] node = IntStream.range(0, seeds.length).toArray();
    double[][] known =
        Arrays.stream(seeds)
            .mapToObj(
                seed ->
                    seed == 0
                        ? null
                        : IntStream.rangeClosed(1, LABELS)
                            .mapToDouble(label -> label == seed ? 1 : 0)
                            .toArray())
            .toArray(double[][]::new);
    for (List<int[]> level : byWeight.values()) {
      List<int[]> edges =
          level.stream()
              .map(e -> new int[] {node[e[0]], node[e[1]]})
              .filter(e -> e[0] != e[1] && (known[e[0]] == null || known[e[1]] == null))
              .toList();
      int[] plateauOf = IntStream.range(0, seeds.length).toArray();
      edges.forEach(e -> rename(plateauOf, plateauOf[e[0]], plateauOf[e[1]]));
      for (List<int[]> plateau :
          edges.stream().collect(Collectors.groupingBy(e -> plateauOf[e[0]])).values()) {
        if (plateau.stream().allMatch(e -> known[e[0]] == null && known[e[1]] == null)) {
          plateau.forEach(e -> rename(node, node[e[0]], node[e[1]]));
        } else {
          walk(plateau, known);
        }
      }
    }
    return Arrays.stream(node)
        .map(
            n ->
                1
                    + IntStream.range(0, LABELS)
                        .filter(
                            i -> known[n][i] > Arrays.stream(known[n]).max().orElseThrow() - 1e-9)
                        .findFirst()
                        .orElseThrow())
        .toArray();
  }

  private static void rename(int[] names, int from, int to) {
    Arrays.setAll(names, i -> names[i] == from ? to : names[i]);
  }

  private static void walk(List<int[]> plateau, double[][] known) {
    List<Integer> unknown =
        plateau.stream()
            .flatMapToInt(Arrays::stream)
            .filter(n -> known[n] == null)
            .distinct()
            .boxed()
            .toList();
    DMatrixRMaj laplacian = new DMatrixRMaj(unknown.size(), unknown.size());
    DMatrixRMaj exits = new DMatrixRMaj(unknown.size(), LABELS);
    for (int[] edge : plateau) {
      for (int end = 0; end < 2; end++) {
        int row = unknown.indexOf(edge[end]);
        double[] other = known[edge[1 - end]];
        if (row >= 0) {
          laplacian.add(row, row, 1);
          if (other == null) {
            laplacian.add(row, unknown.indexOf(edge[1 - end]), -1);
          } else {
            IntStream.range(0, LABELS).forEach(i -> exits.add(row, i, other[i]));
          }
        }
      }
    }
    DMatrixRMaj solved = new DMatrixRMaj(unknown.size(), LABELS);
    assertThat(CommonOps_DDRM.solve(laplacian, exits, solved)).isTrue();
    for (int row = 0; row < unknown.size(); row++) {
      known[unknown.get(row)] = Arrays.copyOfRange(solved.data, row * LABELS, (row + 1) * LABELS);
    }
  }

  @Test
  void equalsTheDefinition() {
    Random random = new Random(1);
    for (int trial = 0; trial < 800; trial++) {
      int depth = Mats.DEPTHS.get(trial % 8);
      Mat image = Mats.relief(random, 16, depth);
      if (trial % 3 == 0) {
        Core.merge(
            List.of(
                image.clone(),
                Mats.relief(random, image.rows(), image.cols(), depth),
                image.clone()),
            image);
      }
      int[] seeds =
          IntStream.range(0, (int) image.total())
              .map(p -> p == 0 || random.nextInt(20) == 0 ? 1 + random.nextInt(LABELS) : 0)
              .toArray();
      Mat markers =
          Mats.of(
              image.rows(),
              image.cols(),
              CvType.CV_32S,
              Arrays.stream(seeds).asDoubleStream().toArray());
      assertArrayEquals(plain(image, seeds), Mats.ints(segment(image, markers)), "trial " + trial);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"photo", "terraces"})
  void agreesWithCoupriesProgram(String name) {
    String stem = "reference/power-watershed/" + name;
    int[] labels =
        Mats.ints(
            segment(
                Needs.sharedImage(stem + ".image.png"), Needs.sharedImage(stem + ".markers.png")));
    int[] expected = Mats.ints(Needs.sharedImage(stem + ".labels.png"));
    assertThat(IntStream.range(0, labels.length).filter(p -> labels[p] == expected[p]).count())
        .isGreaterThanOrEqualTo((long) Math.ceil(0.995 * labels.length));
  }

  @Slow
  @Test
  void solvesAHugePlateauWithDozensOfSeedsSymmetrically() {
    Mat markers = Mats.filled(330, 330, CvType.CV_32S, 0);
    for (int seed = 0; seed < 36; seed++) {
      markers.put(27 + seed / 6 * 55, 27 + seed % 6 * 55, seed + 1);
    }
    int[] labels = Mats.ints(segment(Mats.filled(330, 330, CvType.CV_32F, 1), markers));
    assertThat(
            IntStream.range(0, labels.length)
                .filter(p -> labels[p] == 1 + p / 330 / 55 * 6 + p % 330 / 55)
                .count())
        .isGreaterThan(90_000);
    assertThat(
            IntStream.range(0, labels.length)
                .filter(p -> labels[p] + labels[labels.length - 1 - p] != 37)
                .count())
        .as("only ties break the symmetry")
        .isLessThan(700);
  }
}
