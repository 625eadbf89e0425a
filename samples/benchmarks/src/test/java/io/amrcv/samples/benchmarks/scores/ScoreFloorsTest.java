package io.amrcv.samples.benchmarks.scores;

import io.amrcv.opencv.testing.Needs;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the whole sets' scores to floors, so that a new data file cannot approve a loss. */
class ScoreFloorsTest {
  private static final double SLACK = 0.02;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          val/default | pri 0.831; covering 0.655; vi 1.381
          val/open | pri 0.816; covering 0.621; vi 1.524
          paper/main | Sobel-AMR-WT s=3: pri 0.743; Sobel-AMR-WT s=3: covering 0.434; Sobel-AMR-WT s=3: vi 2.502
          paper/main | SE-AMR-WT s=3: pri 0.778; SE-AMR-WT s=3: covering 0.500; SE-AMR-WT s=3: vi 2.236
          paper/main | SE-AMR-merge, defaults: covering 0.627; SE-AMR-merge, defaults: vi 1.490
          nuclei/default | pq 0.772; found 0.855
          nuclei/open | pq 0.769; found 0.858
          tabletop/default | pq 0.589; found 0.680
          tabletop/open | pq 0.592; found 0.728
          road/default | pq 0.208; found 0.218
          road/open | pq 0.202; found 0.207
          depth/default | pq 0.888; found 0.965
          depth/open | pq 0.886; found 0.964
          depth/alone | pq 0.849; found 0.944
          nuclei/count | pq 0.784; right 0.534
          crowds/quick/beans | pq 0.941; exact 0.990
          crowds/quick/cells | pq 0.502
          crowds/quick/metal | pq 0.260
          crowds/quick/neurons | pq 0.737
          crowds/quick/particles | pq 0.767
          wild/quick | right 0.325; agreement 0.657; silent 0.097; needless 0.103; pq 0.337
          wild/thorough | right 0.429; agreement 0.747; silent 0.072; needless 0.156; pq 0.481
          wild/boxes | right 0.456; pq 0.519
          crowds/thorough/beans | pq 0.941
          crowds/thorough/cells | pq 0.475
          crowds/thorough/metal | pq 0.266
          crowds/thorough/neurons | pq 0.705
          crowds/thorough/particles | pq 0.749
          nuclei/thorough | pq 0.795
          things/box/bins | iou 0.834
          things/box/clothes | iou 0.839
          things/box/everyday | iou 0.735
          things/click/bins | iou 0.649
          things/click/clothes | iou 0.668
          things/click/everyday | iou 0.534
          things/thorough-box/bins | iou 0.866
          things/thorough-box/clothes | iou 0.858
          things/thorough-box/everyday | iou 0.779
          things/thorough-click/bins | iou 0.764
          things/thorough-click/clothes | iou 0.719
          things/thorough-click/everyday | iou 0.654
          prompts/loose | iou 0.771
          prompts/corrected | iou 0.816
          prompts/depth | iou 0.836
          films/quick/DIC-C2DH-HeLa-01 | idf1 0.624
          films/quick/Fluo-N2DL-HeLa-01 | idf1 0.852
          films/quick/PhC-C2DL-PSC-01 | idf1 0.715
          video/plain | followed 0.622
          video/follow | followed 0.718
          flips/plain | least 0.510
          fits/count/cells | pq 0.740
          fits/count/metal | pq 0.400
          fits/count/neurons | pq 0.830
          fits/first/nuclei | pq 0.750
          fits/first/road | pq 0.301
          fits/first/tabletop | pq 0.705
          fits/third/nuclei | pq 0.802
          fits/third/road | pq 0.322
          fits/third/tabletop | pq 0.720
          """)
  void theDataFileHoldsItsFloors(String group, String floors) throws IOException {
    ScoreFile scores = ScoreFile.read(Needs.ROOT.resolve("docs/scores.jsonl"));
    Floors.check(group, scores.means(group), floors, SLACK);
  }
}
