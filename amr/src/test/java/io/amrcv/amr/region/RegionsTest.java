package io.amrcv.amr.region;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.morphology.Connectivity;
import io.amrcv.amr.testing.Plain;
import io.amrcv.opencv.testing.Mats;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.imgproc.Imgproc;
import org.opencv.imgproc.Moments;

class RegionsTest {
  @Test
  void measurementsAndNeighboursEqualOpenCvsAndACount() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      Mat labels = Mats.relief(random, 12, trial % 5);
      Mat image = Mats.scene(trial, labels.rows(), labels.cols());
      int[] values = Mats.ints(labels);
      Plain grid = Plain.of(labels);
      Regions regions = Regions.of(labels, image);
      RegionGraph graph = RegionGraph.of(labels);
      assertThat(regions.all().stream().map(Region::label))
          .containsExactlyElementsOf(graph.labels())
          .containsExactlyElementsOf(Arrays.stream(values).distinct().sorted().boxed().toList());
      assertThat(regions.at(labels.cols() - 1, 0).label()).isEqualTo(values[labels.cols() - 1]);
      for (Region region : regions.all()) {
        Mat mask =
            Mats.of(
                labels.rows(),
                labels.cols(),
                CvType.CV_8U,
                grid.map(p -> values[p] == region.label() ? 1 : 0).values());
        Moments moments = Imgproc.moments(mask);
        assertThat(region.area()).isEqualTo(Core.countNonZero(mask));
        Mat points = Mats.empty();
        Core.findNonZero(mask, points);
        assertThat(region.box()).isEqualTo(Imgproc.boundingRect(points));
        assertThat(region.centroid())
            .isEqualTo(new Point(moments.m10 / moments.m00, moments.m01 / moments.m00));
        assertArrayEquals(Core.mean(image, mask).val, region.meanColour().val, 1e-9);
        Map<Integer, Long> sides =
            IntStream.range(0, values.length)
                .filter(p -> values[p] == region.label())
                .flatMap(p -> Arrays.stream(grid.neighbours(p, Connectivity.FOUR)))
                .mapToObj(q -> values[q])
                .filter(label -> label != region.label())
                .collect(Collectors.groupingBy(label -> label, Collectors.counting()));
        assertThat(
                graph.neighbours(region.label()).stream()
                    .collect(
                        Collectors.toMap(
                            label -> label,
                            label -> (long) graph.borderLength(region.label(), label))))
            .isEqualTo(sides);
      }
    }
  }

  @Test
  void outlinesEachPart() {
    Regions regions =
        Regions.of(Mats.of(3, 5, CvType.CV_8U, 0, 0, 0, 0, 0, 0, 4, 4, 0, 4, 0, 4, 4, 0, 0));
    assertThat(regions.outlines(4))
        .containsExactlyInAnyOrder(
            List.of(new Point(4, 1)),
            List.of(new Point(1, 1), new Point(1, 2), new Point(2, 2), new Point(2, 1)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> regions.get(5))
        .withMessageContaining("no pixel");
    assertThatIllegalStateException()
        .isThrownBy(() -> regions.get(4).meanColour())
        .withMessageContaining("without an image");
  }
}
