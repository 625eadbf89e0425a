package io.amrcv.amr.morphology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.testing.Plain;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class ReconstructionTest {
  @TestFactory
  Stream<DynamicTest> keepTheContract() {
    return Stream.<IntFunction<MatOperator>>of(
            threads ->
                OperatorContract.adapt(
                    Reconstruction.byDilation().threads(threads).build(),
                    it -> (src, dst) -> it.apply(src, src, dst)),
            threads -> ReconstructionFilter.mr().scale(2).threads(threads).build(),
            threads -> RegionalExtrema.minima().threads(threads).build(),
            threads -> RegionalExtrema.maxima().depth(2).threads(threads).build())
        .flatMap(factory -> OperatorContract.of(OperatorContract.Input.RELIEF, factory));
  }

  @ParameterizedTest
  @EnumSource(Connectivity.class)
  void reconstructionsEqualTheirDefinitions(Connectivity connectivity) {
    Random random = new Random(11);
    Mat dst = Mats.empty();
    try (Reconstruction up = Reconstruction.byDilation().connectivity(connectivity).build();
        Reconstruction down = Reconstruction.byErosion().connectivity(connectivity).build()) {
      for (int trial = 0; trial < 1600; trial++) {
        Mat mask = Mats.relief(random, 24, Mats.DEPTHS.get(trial % 8));
        Mat marker = Mats.relief(random, mask.rows(), mask.cols(), mask.depth());
        up.apply(marker, mask, dst);
        assertArrayEquals(
            Plain.of(marker).growUnder(Plain.of(mask), connectivity).values(), Mats.values(dst));
        down.apply(marker, mask, dst);
        assertArrayEquals(
            Plain.of(marker).sinkOnto(Plain.of(mask), connectivity).values(), Mats.values(dst));
        assertThat(dst.type()).isEqualTo(mask.type());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Connectivity.class)
  void filtersEqualTheirDefinitions(Connectivity connectivity) {
    Random random = new Random(12);
    for (int trial = 0; trial < 800; trial++) {
      Mat src = Mats.relief(random, 30, Mats.DEPTHS.get(trial % 8));
      int scale = 1 + random.nextInt(trial % 9 == 0 ? 30 : 6);
      List<int[]> shape = Plain.octagon(scale);
      Function<ReconstructionFilter.Builder, double[]> fast =
          builder ->
              Mats.values(Mats.run(builder.scale(scale).connectivity(connectivity).build(), src));
      Plain opened = Plain.of(src).open(shape, connectivity);
      assertArrayEquals(opened.values(), fast.apply(ReconstructionFilter.opening()));
      assertArrayEquals(
          Plain.of(src).close(shape, connectivity).values(),
          fast.apply(ReconstructionFilter.closing()));
      assertArrayEquals(
          opened.close(shape, connectivity).values(), fast.apply(ReconstructionFilter.mr()));
    }
  }

  @ParameterizedTest
  @EnumSource(Connectivity.class)
  void extremaEqualTheirDefinitions(Connectivity connectivity) {
    Random random = new Random(13);
    for (int trial = 0; trial < 1600; trial++) {
      Mat src =
          trial == 0
              ? Mats.filled(4, 5, CvType.CV_8U, 3)
              : Mats.relief(random, 24, Mats.DEPTHS.get(trial % 8));
      assertArrayEquals(
          marks(Plain.of(src).minima(connectivity)),
          Mats.ints(Mats.run(RegionalExtrema.minima().connectivity(connectivity).build(), src)));
      assertArrayEquals(
          marks(Plain.of(src).negate().minima(connectivity)),
          Mats.ints(Mats.run(RegionalExtrema.maxima().connectivity(connectivity).build(), src)));
    }
  }

  static int[] marks(int[] labels) {
    return Arrays.stream(labels).map(label -> label > 0 ? 255 : 0).toArray();
  }

  @Test
  void markerAndMaskMustMatch() {
    try (Reconstruction reconstruction = Reconstruction.byErosion().build()) {
      Mat mask = Mats.filled(3, 4, CvType.CV_32F, 1);
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> reconstruction.apply(Mats.filled(4, 3, CvType.CV_32F, 1), mask, Mats.empty()))
          .withMessage("marker is 3x4; it must match mask, which is 4x3");
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> reconstruction.apply(Mats.filled(3, 4, CvType.CV_8U, 1), mask, Mats.empty()))
          .withMessageContaining("marker is CV_8UC1");
      assertThatIllegalArgumentException()
          .isThrownBy(
              () ->
                  reconstruction.apply(
                      Mats.filled(3, 4, CvType.CV_32F, Double.NaN), mask, Mats.empty()))
          .withMessageContaining("marker holds NaN");
    }
  }
}
