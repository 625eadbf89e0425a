package io.amrcv.amr.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.fit.internal.Sample;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.testing.Mats;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class SearchTest {
  @Test
  void theScoredImagesSpanTheFolder() {
    List<Integer> all = IntStream.range(0, 47).boxed().toList();
    List<Integer> ordered = Search.scoredFirst(all);
    assertThat(ordered).containsExactlyInAnyOrderElementsOf(all);
    assertThat(ordered.subList(0, 24)).isEqualTo(all.stream().filter(i -> i % 2 == 0).toList());
    assertThat(Search.scoredFirst(all.subList(0, 24))).isEqualTo(all.subList(0, 24));
  }

  @Test
  void aLongTruthKeepsItsPlacesAndShrinkingItIsTold() {
    OpenCv.load();
    Mat truth = Mats.filled(36_000, 16, CvType.CV_8UC1, 1);
    Mats.filled(18_000, 16, CvType.CV_8UC1, 2).copyTo(truth.rowRange(18_000, 36_000));
    for (int pixels : List.of(0, 160_000)) {
      try (Sample sample = new Sample(Frame.builder(), pixels, Capture.of(truth), truth)) {
        int middle = sample.truth.rows() / 2;
        assertThat(Mats.ints(sample.truth.rowRange(0, middle - 1))).containsOnly(1);
        assertThat(Mats.ints(sample.truth.rowRange(middle + 1, 2 * middle))).containsOnly(2);
        assertThat(sample.warnings.stream().map(Warning::code).toList())
            .isEqualTo(pixels == 0 ? List.of("fit-shrunk") : List.of());
      }
    }
  }
}
