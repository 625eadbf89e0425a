package io.amrcv.samples.tune;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.Warning;
import java.util.List;
import org.junit.jupiter.api.Test;

class AnalysisTest {
  @Test
  void theAdviceOnASecondFamilyGivesItsBox() {
    String advice =
        "about 7 things of a second kind were left out; to count only those, add --like 0,12,30,41";
    assertThat(Analysis.otherKind(List.of(Warning.of("two-families", advice))))
        .contains(List.of(0, 12, 30, 41));
    assertThat(Analysis.otherKind(List.of(Warning.of("other", "--like 1,2,3,4")))).isEmpty();
  }
}
