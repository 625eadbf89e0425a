package io.amrcv.amr.region;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.amr.testing.Stripes;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class SpectralGroupingTest {
  private static final Mat STRIPES = Mats.of(1, 6, CvType.CV_8U, 1, 2, 3, 4, 5, 6);

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.COLOUR,
        threads ->
            OperatorContract.adapt(
                SpectralGrouping.builder().build(),
                stage -> (src, dst) -> Stripes.with(src, labels -> stage.apply(src, labels, dst))));
  }

  private static int[] group(SpectralGrouping.Builder settings, Mat labels, double... greys) {
    Mat dst = Mats.empty();
    try (SpectralGrouping spectral = settings.build()) {
      spectral.apply(Mats.of(1, greys.length, CvType.CV_8U, greys), labels, dst);
    }
    return Mats.ints(dst);
  }

  @Test
  void givesConnectedPartsOrClusters() {
    assertThat(group(SpectralGrouping.builder().clusters(2), STRIPES, 10, 14, 200, 204, 12, 16))
        .containsExactly(1, 1, 2, 2, 3, 3);
    assertThat(
            group(
                SpectralGrouping.builder().clusters(2).connected(false),
                STRIPES,
                10,
                14,
                200,
                204,
                12,
                16))
        .containsExactly(1, 1, 2, 2, 1, 1);
    assertThat(group(SpectralGrouping.builder(), STRIPES, 10, 14, 120, 124, 240, 244))
        .containsExactly(1, 1, 2, 2, 3, 3);
  }

  @Test
  void tooManyClustersIdenticalRegionsAndOneRegionWork() {
    assertThat(group(SpectralGrouping.builder().clusters(5), STRIPES.colRange(0, 3), 1, 90, 200))
        .containsExactly(1, 2, 3);
    assertThat(group(SpectralGrouping.builder().clusters(3), STRIPES, 9, 9, 9, 9, 9, 9))
        .containsOnly(1);
    assertThat(group(SpectralGrouping.builder().clusters(4), STRIPES, 9, 9, 9, 90, 90, 90))
        .containsExactly(1, 1, 1, 2, 2, 2);
    assertThat(group(SpectralGrouping.builder(), Mats.filled(1, 2, CvType.CV_8U, 4), 1, 200))
        .containsOnly(1);
  }

  @Test
  void refusesThousandsOfRegions() {
    double[] ramp = IntStream.range(0, 3000).asDoubleStream().toArray();
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> group(SpectralGrouping.builder(), Mats.of(1, 3000, CvType.CV_32S, ramp), ramp))
        .withMessageContaining("3000 regions");
  }
}
