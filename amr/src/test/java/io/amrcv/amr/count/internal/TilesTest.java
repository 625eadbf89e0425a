package io.amrcv.amr.count.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.amr.Trays;
import io.amrcv.amr.internal.Odds;
import io.amrcv.amr.metrics.ObjectScores;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;

class TilesTest {
  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private static Mat inTiles(Mat photo, double diameter, int tileSide) {
    Mat labels = new Mat();
    try (MatScope scope = new MatScope();
        Amr amr = Amr.builder().minScale(2).maxScale(4).build();
        Frame frame = Frame.builder().build()) {
      InstanceSegmenter crowd = new InstanceSegmenter(scope, null, amr, 0.35, 1, tileSide);
      frame.load(Capture.of(photo));
      crowd.find(frame, diameter);
      crowd.writeLabels(labels);
      crowd.close();
    }
    return labels;
  }

  @ParameterizedTest
  @CsvSource({"12, 1, 200, 240", "24, 4, 400, 480", "50, 1.5, 700, 800", "24, 1, 40, 1500"})
  void tilesLeaveNoSeam(double diameter, double slenderness, int rows, int cols) {
    Trays.Thing thing = new Trays.Thing(diameter, slenderness, 0, 0, Scalar.all(200));
    Trays tray = new Trays(1, rows, cols).scatter(thing, 150, 0);
    Mat whole = inTiles(tray.photo(), diameter, 10_000);
    Mat tiled = inTiles(tray.photo(), diameter, 240);
    assertThat(Core.minMaxLoc(tiled).maxVal).isEqualTo(tray.placed.size());
    Core.add(whole, Scalar.all(1), whole);
    Core.add(tiled, Scalar.all(1), tiled);
    ObjectScores scores = ObjectScores.of(tiled, whole);
    assertThat(scores.found()).isEqualTo(1);
    assertThat(scores.pq()).isGreaterThan(0.96);
  }

  /** Each of the tile's pixels votes with its bilinear weight. */
  private static Map<Integer, Double> votes(TileFlood tile, double x, double y, double[] logOdds) {
    Map<Integer, Double> votes = new HashMap<>();
    for (int p = 0; p < tile.labels.length; p++) {
      double weight =
          Math.max(0, 1 - Math.abs(p % tile.width - Math.max(0, Math.min(tile.width - 1, x))))
              * Math.max(
                  0,
                  1
                      - Math.abs(
                          Math.floorDiv(p, tile.width)
                              - Math.max(0, Math.min(tile.height - 1, y))));
      logOdds[0] += weight * tile.maps[CrowdNetwork.OBJECT][p];
      votes.merge(tile.labels[p], weight, Double::sum);
    }
    votes.remove(0);
    return votes;
  }

  @Test
  void outlinesAreThoseOfBilinearVotes() {
    Random random = new Random(1);
    try (TileFlood tile = new TileFlood(Mat::copyTo, 1)) {
      for (int trial = 0; trial < 200; trial++) {
        tile.width = 2 + random.nextInt(6);
        tile.height = 2 + random.nextInt(6);
        tile.labels = random.ints((long) tile.width * tile.height, 0, 3).toArray();
        float[] object = new float[tile.labels.length];
        for (int p = 0; p < object.length; p++) {
          object[p] = (1 + random.nextInt(3)) * (tile.labels[p] == 0 ? -1 : 1);
        }
        tile.maps[CrowdNetwork.OBJECT] = object;
        Rect seen = new Rect(0, 0, 1 + random.nextInt(20), 1 + random.nextInt(20));
        int[] painted = new int[seen.width * seen.height];
        Arrays.fill(painted, -1);
        TileResampler.paint(tile, seen, seen, 10, painted, seen.width);
        for (int p = 0; p < painted.length; p++) {
          double[] logOdds = {0};
          Map<Integer, Double> votes =
              votes(
                  tile,
                  (p % seen.width + 0.5) * tile.width / seen.width - 0.5,
                  (Math.floorDiv(p, seen.width) + 0.5) * tile.height / seen.height - 0.5,
                  logOdds);
          if (painted[p] == 0) {
            assertThat(logOdds[0]).isLessThan(1e-4);
          } else {
            assertThat(logOdds[0]).isGreaterThan(-1e-4);
            double own = votes.get(painted[p] - 10);
            assertThat(votes.values()).allMatch(other -> other < own + 1e-4);
          }
        }
      }
    }
  }

  @Test
  void theTableOfChancesIsTheLogisticFunction() {
    new Random(2)
        .doubles(2000, -30, 30)
        .forEach(
            x ->
                assertThat((double) Odds.toChance((float) x))
                    .isCloseTo(1 / (1 + Math.exp(-x)), within(0.002)));
  }

  @Slow
  @Test
  void teachingGivesTheSameWeightsWithAnyNumberOfThreads() {
    Mat photo = new Trays(2, 96, 96).scatter(Trays.Thing.disc(24), 5, 2).photo();
    try (LabelledCrowd nothing = new LabelledCrowd(photo, Mats.filled(96, 96, CvType.CV_32S, 1))) {
      byte[] bundled = CrowdNetwork.bundled();
      List<LabelledCrowd> crowds = List.of(nothing);
      assertThat(CountTrainingTask.teach(bundled, crowds, 2, 1, 1, () -> {}))
          .isEqualTo(CountTrainingTask.teach(bundled, crowds, 2, 1, 3, () -> {}))
          .isNotEqualTo(bundled);
    }
  }
}
