package io.amrcv.amr.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.amr.region.Hierarchy;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.opencv.testing.Mats;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class SweepTest {
  @Test
  void odsTakesOneLevelForAllAndOisEachImagesBest() {
    Hierarchy hierarchy;
    try (RegionMerging merging = RegionMerging.builder().learned(false).build()) {
      hierarchy =
          merging.hierarchy(
              Mats.scene(1, 1, 6),
              Mats.of(1, 6, CvType.CV_32F, 0, 0.25, 0, 0.5, 0, 0),
              Mats.of(1, 6, CvType.CV_8U, 1, 1, 2, 2, 3, 3));
    }
    double[] levels = {0.1, 0.3, 0.6};
    GroundTruth thirds = GroundTruth.of(List.of(Mats.of(1, 6, CvType.CV_8U, 1, 1, 2, 2, 3, 3)));
    GroundTruth two = GroundTruth.of(List.of(Mats.of(1, 6, CvType.CV_8U, 1, 1, 1, 1, 3, 3)));
    Mat map = Mats.empty();
    hierarchy.contourMap(map);
    Sweep sweep =
        Sweep.pool(
            List.of(
                Sweep.of(hierarchy, levels, thirds),
                Sweep.of(hierarchy, levels, two),
                Sweep.ofContourMap(map, levels, two)));
    assertThat(sweep.bestLevel(Metric.VI)).isEqualTo(0.3);
    assertThat(sweep.ods(Metric.COVERING)).isCloseTo(8 / 9.0, within(1e-9));
    assertThat(sweep.ois(Metric.COVERING)).isEqualTo(1);
    assertThat(sweep.ois(Metric.VI)).isZero();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Sweep.pool(List.of(sweep, Sweep.of(hierarchy, Sweep.hundredths(), two))))
        .withMessageContaining("different levels");
  }
}
