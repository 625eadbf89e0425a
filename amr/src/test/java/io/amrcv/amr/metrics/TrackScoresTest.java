package io.amrcv.amr.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.opencv.testing.Mats;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class TrackScoresTest {
  private static Mat row(double... labels) {
    return Mats.of(1, labels.length, CvType.CV_32S, labels);
  }

  @Test
  void eachTrueTrackTakesTheLabelThatIsBestForTheWholeFilm() {
    TrackScores scores = new TrackScores();
    // Taking the longest match first would give label 7 to track 1, and keep only three masks.
    for (int[] frames : new int[][] {{7, 1, 3}, {7, 2, 2}, {900_000, 1, 2}}) {
      for (int i = 0; i < frames[2]; i++) {
        scores.add(row(0, frames[0]), row(0, frames[1]));
      }
    }
    assertThat(scores.idf1()).isEqualTo(4 / 7.0);
    assertThat(scores.detectionF1()).isEqualTo(1);
  }

  @Test
  void halfAnOverlapIsNoMatchAndSpareMasksCost() {
    TrackScores scores = new TrackScores();
    assertThat(scores.idf1()).isEqualTo(1);
    scores.add(row(1, 0, 2, 2, 0, 3), row(5, 5, 6, 6, 6, 0));
    assertThat(scores.idf1()).isEqualTo(2 / 5.0);
    assertThatIllegalArgumentException().isThrownBy(() -> scores.add(row(1), row(1, 1)));
    assertThat(scores.detectionF1()).isEqualTo(2 / 5.0);
  }
}
