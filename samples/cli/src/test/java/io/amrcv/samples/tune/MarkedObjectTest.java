package io.amrcv.samples.tune;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.opencv.OpenCv;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarkedObjectTest {
  /** Takes a digit for each pixel, and a space between rows. */
  private static LabelRuns runs(String rows) {
    int[] values = rows.replace(" ", "").chars().map(digit -> digit - '0').toArray();
    return LabelRuns.of(values, rows.split(" ", -1)[0].length());
  }

  @ParameterizedTest
  @CsvSource({
    "a sliver goes to the background, COUNT, 0011111000, 0001111000, 0002222000",
    "a sliver goes to its neighbour, SEGMENT, 1122222233, 0001111000, 1114444333",
    "a sliver without one joins the object, SEGMENT, 2222211111, 0111100000, 3333311111",
    "unlabelled pixels do not spread, SEGMENT, 0022222111, 0001111000, 0033333111",
    "the other half of a pair stays, COUNT, 1111111110, 1111100000, 2222211110",
    "a small neighbour stays, COUNT, 0000011100, 0111110000, 0222221100",
    "rows do not wrap round, SEGMENT, 2221 2221 2221, 0110 0110 0110, 3331 3331 3331"
  })
  void theObjectReplacesItsEarlierVersion(
      String rule, Job job, String under, String outline, String wanted) {
    OpenCv.load();
    LabelRuns truth =
        new MarkedObject(Marking.of(new int[2]), runs(outline), runs(under)).truth(job);
    assertThat(
            Arrays.stream(truth.values()).mapToObj(String::valueOf).collect(Collectors.joining()))
        .as(rule)
        .isEqualTo(wanted.replace(" ", ""));
  }

  @Test
  void aFurtherClickSaysTheOppositeOfTheOutline() {
    LabelRuns outline = runs("011 100");
    Marking marking = Marking.of(new int[] {2, 1, 0, 0});
    for (int p = 0; p < 6; p++) {
      marking = marking.corrected(p % 3, p / 3, outline);
    }
    assertThat(marking.box()).containsExactly(0, 0, 3, 2);
    assertThat(marking.clicks())
        .map(Marking.Click::inside)
        .containsExactly(true, false, false, false, true, true);
  }
}
