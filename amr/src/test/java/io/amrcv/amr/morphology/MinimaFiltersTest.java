package io.amrcv.amr.morphology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.testing.Plain;
import io.amrcv.amr.testing.Stripes;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class MinimaFiltersTest {
  @TestFactory
  Stream<DynamicTest> keepTheContract() {
    return Stream.concat(
        OperatorContract.of(
            OperatorContract.Input.RELIEF,
            threads -> HMinima.builder().depth(3).threads(threads).build()),
        OperatorContract.of(
            OperatorContract.Input.RELIEF,
            threads ->
                OperatorContract.adapt(
                    MinimaImposition.builder().threads(threads).build(),
                    stage ->
                        (src, dst) ->
                            Stripes.with(src, markers -> stage.apply(src, markers, dst)))));
  }

  @Test
  void hMinimaAndExtendedExtremaEqualTheirDefinitions() {
    Random random = new Random(3);
    for (int trial = 0; trial < 800; trial++) {
      int depth = Mats.DEPTHS.get(trial % 8);
      Connectivity connectivity = random.nextBoolean() ? Connectivity.FOUR : Connectivity.EIGHT;
      Mat src = Mats.relief(random, 18, depth);
      double h = depth > CvType.CV_32S ? 0.25 : 40;
      Plain f = Plain.of(src);
      Plain filled =
          Plain.of(
                  Mats.of(
                      src.rows(),
                      src.cols(),
                      depth,
                      f.map(
                              p ->
                                  depth == CvType.CV_32S
                                      ? Math.min(f.values()[p] + h, Integer.MAX_VALUE)
                                      : f.values()[p] + h)
                          .values()))
              .sinkOnto(f, connectivity);
      assertArrayEquals(
          filled.values(),
          Mats.values(
              Mats.run(HMinima.builder().depth(h).connectivity(connectivity).build(), src)));
      assertArrayEquals(
          marks(filled.minima(connectivity)),
          Mats.ints(
              Mats.run(RegionalExtrema.minima().depth(h).connectivity(connectivity).build(), src)));
      Plain cut =
          Plain.of(
                  Mats.of(
                      src.rows(),
                      src.cols(),
                      depth,
                      f.map(
                              p ->
                                  depth == CvType.CV_32S
                                      ? Math.max(f.values()[p] - h, Integer.MIN_VALUE)
                                      : f.values()[p] - h)
                          .values()))
              .growUnder(f, connectivity);
      assertArrayEquals(
          marks(cut.negate().minima(connectivity)),
          Mats.ints(
              Mats.run(RegionalExtrema.maxima().depth(h).connectivity(connectivity).build(), src)));
    }
  }

  private static int[] marks(int[] labels) {
    return Arrays.stream(labels).map(label -> label > 0 ? 255 : 0).toArray();
  }

  @Test
  void imposedMarkersAreTheOnlyMinimaAndNothingElseSinks() {
    Random random = new Random(4);
    for (int trial = 0; trial < 800; trial++) {
      Connectivity connectivity = random.nextBoolean() ? Connectivity.FOUR : Connectivity.EIGHT;
      Mat src = Mats.relief(random, 18, Mats.DEPTHS.get(trial % 8));
      int[] seeds =
          IntStream.range(0, (int) src.total())
              .map(p -> p == 0 || random.nextInt(25) == 0 ? 7 : 0)
              .toArray();
      Mat dst = Mats.empty();
      try (MinimaImposition imposition =
          MinimaImposition.builder().connectivity(connectivity).build()) {
        imposition.apply(
            src,
            Mats.of(
                src.rows(),
                src.cols(),
                CvType.CV_8U,
                Arrays.stream(seeds).asDoubleStream().toArray()),
            dst);
      }
      assertArrayEquals(marks(seeds), marks(Plain.of(dst).minima(connectivity)));
      double[] before = Mats.values(src);
      double[] after = Mats.values(dst);
      assertThat(
              IntStream.range(0, seeds.length).allMatch(p -> seeds[p] > 0 || after[p] >= before[p]))
          .isTrue();
    }
  }
}
