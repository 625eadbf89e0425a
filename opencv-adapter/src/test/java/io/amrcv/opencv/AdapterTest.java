package io.amrcv.opencv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Runs;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;

class AdapterTest {
  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  @TestFactory
  Stream<DynamicTest> aChainKeepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.COLOUR,
        threads -> {
          Buffers<ColourInput> input =
              new Buffers<>(
                  "Input", scope -> new ColourInput(scope::newMat, true, Double.NaN, Double.NaN));
          return OperatorContract.adapt(
                  input, it -> (src, dst) -> it.get().toUnit(it.get().bgr("src", src)).copyTo(dst))
              .andThen(Core::sqrt);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "0,0.9,0,1",
    "-0.01,1.01,0,1",
    "3,250,0,255",
    "0,1000,0,1023",
    "9,4000,0,4095",
    "0,60000,0,65535",
    "7000,7400,7000,7400",
    "10,46,10,46",
    "0.25,0.375,0,1",
    "-5,5,-5,5",
    "0,1e6,0,1e6",
    "0,0,0,1",
    "-3,-3,-3,0",
    "0,0.0078125,0,0.0078125"
  })
  void guessesTheRange(double least, double greatest, double black, double white) {
    assertThat(ValueRange.AUTO.resolve(Mats.of(1, 2, CvType.CV_32F, least, greatest)))
        .isEqualTo(ValueRange.of(black, white));
  }

  @Test
  void aPinnedRangeClipsAndOrderIsUndone() {
    try (MatScope scope = new MatScope()) {
      ColourInput input = new ColourInput(scope::newMat, true, 100, 356);
      assertThat(
              Mats.values(
                  input.toUnit(input.bgr("src", Mats.of(1, 1, CvType.CV_16UC4, 0, 228, 999, 5)))))
          .containsExactly(1, 0.5, 0);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ValueRange.of(1, 1))
        .withMessageContaining("black below white");
  }

  @Test
  void theLargestFloatIsFiniteAndInfinityIsNot() {
    assertThat(ValueRange.AUTO.resolve(Mats.of(1, 2, CvType.CV_32F, 0, Float.MAX_VALUE)).white())
        .isEqualTo(Float.MAX_VALUE);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                ValueRange.AUTO.resolve(Mats.of(1, 2, CvType.CV_32F, 0, Double.POSITIVE_INFINITY)))
        .withMessageContaining("Infinity at x=1, y=0");
  }

  @Test
  void parallelWorkRunsEachTaskOnceOnDaemonsAndRethrows() {
    int[] runs = new int[500];
    Parallel.forEach(
        4,
        runs.length,
        (worker, i) -> runs[i] += worker == 0 || Thread.currentThread().isDaemon() ? 1 : 9);
    assertThat(runs).containsOnly(1);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Parallel.forEach(4, 50, (worker, i) -> Checks.that(i != 37, "task %s", i)))
        .withMessage("task 37");
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void throwUndeclared(Throwable thrown) throws T {
    throw (T) thrown;
  }

  @Test
  void aCheckedExceptionOnAHelperReachesTheCaller() {
    CountDownLatch helperBegan = new CountDownLatch(1);
    assertThatIOException()
        .isThrownBy(
            () ->
                Parallel.forEach(
                    2,
                    2,
                    (worker, i) -> {
                      try {
                        if (worker == 0) {
                          helperBegan.await();
                          return;
                        }
                        helperBegan.countDown();
                        throw new IOException("from Kotlin");
                      } catch (IOException | InterruptedException e) {
                        AdapterTest.<RuntimeException>throwUndeclared(e);
                      }
                    }))
        .withMessage("from Kotlin");
  }

  @Test
  void runsEndWhereThePlainLoopSays() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      int[] values =
          random.ints(1 + random.nextInt(150), 0, 40).map(value -> -value / 39).toArray();
      int first = random.nextInt(values.length);
      int end = first + 1 + random.nextInt(values.length - first);
      assertThat(Runs.end(values, first, end))
          .isEqualTo(
              IntStream.range(first, end)
                  .filter(p -> values[p] != values[first])
                  .findFirst()
                  .orElse(end));
    }
  }

  @Test
  void runsAreFilledAndComparedAsPlainLoopsWould() {
    Random random = new Random(2);
    for (int trial = 0; trial < 500; trial++) {
      int[] values = new int[1 + random.nextInt(trial % 10 == 0 ? 20_000 : 100)];
      int[] plain = values.clone();
      int first = random.nextInt(values.length);
      int end = first + random.nextInt(values.length - first + 1);
      Runs.fill(values, first, end, -7);
      Arrays.fill(plain, first, end, -7);
      assertThat(Arrays.equals(values, plain)).isTrue();
      int shift = -random.nextInt(first + 1);
      assertThat(Runs.nextDifference(values, plain, shift, -shift, values.length))
          .isEqualTo(
              IntStream.range(-shift, values.length)
                  .filter(p -> values[p] != plain[p + shift])
                  .findFirst()
                  .orElse(values.length));
    }
  }
}
