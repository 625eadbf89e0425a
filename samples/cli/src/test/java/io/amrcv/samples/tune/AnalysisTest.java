package io.amrcv.samples.tune;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.count.internal.ChosenObjects;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Warning;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.opencv.core.Rect;

class AnalysisTest {
  @Test
  void theLibrarysAdviceOnASecondFamilyGivesItsBox() {
    OpenCv.load();
    ChosenObjects.Family family = new ChosenObjects.Family(new Rect(0, 12, 30, 41), 7, true);
    try (Frame frame = Frame.builder().build()) {
      frame.load(Capture.of(Pictures.flat()));
      new ChosenObjects(new int[0], new double[0], 1, Optional.of(family))
          .warnOfDoubts(frame, 2, 9, 20);
      assertThat(Analysis.otherKind(frame.warnings())).contains(List.of(0, 12, 30, 41));
    }
    assertThat(Analysis.otherKind(List.of(Warning.of("other", "--like 1,2,3,4")))).isEmpty();
  }
}
