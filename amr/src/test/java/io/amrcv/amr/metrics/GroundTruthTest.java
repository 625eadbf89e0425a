package io.amrcv.amr.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.opencv.testing.Mats;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class GroundTruthTest {
  private static double covering(int[] covered, int[] by) {
    return Arrays.stream(covered)
        .mapToDouble(
            region ->
                Arrays.stream(by)
                    .distinct()
                    .mapToDouble(
                        other ->
                            count(covered.length, p -> covered[p] == region && by[p] == other)
                                / count(
                                    covered.length, p -> covered[p] == region || by[p] == other))
                    .max()
                    .orElseThrow())
        .average()
        .orElseThrow();
  }

  private static double count(int size, IntPredicate holds) {
    return (double) IntStream.range(0, size).filter(holds).count();
  }

  private static double entropyGiven(int[] a, int[] b) {
    return IntStream.range(0, a.length)
        .mapToDouble(
            p ->
                Math.log(
                        count(a.length, q -> b[q] == b[p])
                            / count(a.length, q -> a[q] == a[p] && b[q] == b[p]))
                    / Math.log(2))
        .average()
        .orElseThrow();
  }

  @Test
  void equalsTheDefinitions() {
    Random random = new Random(1);
    for (int trial = 0; trial < 150; trial++) {
      int rows = 1 + random.nextInt(6);
      int cols = 2 + random.nextInt(6);
      int n = rows * cols;
      int depth = trial % 5;
      List<Mat> all =
          Stream.generate(() -> Mats.relief(random, rows, cols, depth))
              .limit(2 + trial % 3)
              .toList();
      int[] a = Mats.ints(all.get(0));
      List<int[]> truths = all.stream().skip(1).map(Mats::ints).toList();
      Scores scores = GroundTruth.of(all.subList(1, all.size())).score(all.get(0));
      Function<ToDoubleFunction<int[]>, Double> mean =
          figure -> truths.stream().mapToDouble(figure).average().orElseThrow();
      assertThat(scores.pri())
          .isCloseTo(
              mean.apply(
                  b ->
                      (count(n * n, i -> (a[i / n] == a[i % n]) == (b[i / n] == b[i % n])) - n)
                          / (n * n - n)),
              within(1e-12));
      assertThat(scores.covering()).isCloseTo(mean.apply(b -> covering(b, a)), within(1e-12));
      assertThat(scores.reverseCovering())
          .isCloseTo(mean.apply(b -> covering(a, b)), within(1e-12));
      assertThat(scores.vi())
          .isCloseTo(mean.apply(b -> entropyGiven(a, b) + entropyGiven(b, a)), within(1e-12));
    }
  }

  @Test
  void onePixelIsAPerfectScore() {
    Mat pixel = Mats.filled(1, 1, CvType.CV_8U, 3);
    assertThat(GroundTruth.of(List.of(pixel)).score(pixel))
        .hasToString("PRI 1.0000, covering 1.0000, reverse covering 1.0000, VI 0.0000");
  }

  @Test
  void refusesOtherSizesAndNoTruths() {
    Mat small = Mats.filled(2, 2, CvType.CV_8U, 1);
    Mat large = Mats.filled(2, 3, CvType.CV_8U, 1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> GroundTruth.of(List.of(small)).score(large))
        .withMessageContaining("3x2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> GroundTruth.of(List.of(small, large)))
        .withMessageContaining("truth 2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> GroundTruth.of(List.of()))
        .withMessageContaining("empty");
  }
}
