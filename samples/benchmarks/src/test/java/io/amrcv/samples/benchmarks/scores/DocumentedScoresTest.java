package io.amrcv.samples.benchmarks.scores;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Needs;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the scores in the docs to docs/scores.jsonl, which {@code bench scores} writes. */
class DocumentedScoresTest {
  private static final String METHOD =
      "| @ | {paper @: pri} | {paper @: covering} | {paper @: reverse_covering} | {paper @: vi} |";

  private final ScoreFile scores = ScoreFile.read(Needs.ROOT.resolve("docs/scores.jsonl"));

  DocumentedScoresTest() throws IOException {}

  private Page page(String file) throws IOException {
    return new Page(file, (group, score) -> scores.means(group).get(score));
  }

  /** Expects a row for each name, which takes the place of {@code @}. */
  private static void rows(Page page, String row, String... names) {
    List.of(names).forEach(name -> page.says(row.replace("@", name)));
  }

  @Test
  void readme() throws IOException {
    page("README.md")
        .says("beans | PQ | {crowds/quick/beans pq} | {peers/graph/beans pq}, graph")
        .says("microscope | PQ | {crowds/quick/particles pq} | {peers/graph/particles pq}, graph")
        .says("nuclei | PQ | {nuclei/count pq} | {peers/threshold/nuclei pq}, threshold")
        .says(
            "images | PQ | {crowds/quick/cells pq}; {fits/count/cells pq} | {peers/graph/cells pq}")
        .says(
            "fitted | PQ | {crowds/quick/metal pq}; {fits/count/metal pq} | {peers/graph/metal pq}")
        .says("bin | IoU | {things/box/bins iou} | {peers/grabcut/bins iou}, GrabCut")
        .says("things | IoU | {things/box/everyday iou} | {peers/grabcut/everyday iou}, GrabCut")
        .says("IDF1 | {films/quick idf1} |")
        .says("table | PQ | {tabletop/default pq} | {peers/graph/tabletop pq}, graph")
        .says("depth camera | PQ | {depth/default pq} |")
        .says("street scenes | PQ | {road/default pq} | {peers/graph/road pq}, graph")
        .says("covering | {val/default covering} | {peers/graph/val covering}, graph")
        .says("kinds that nobody tuned on | counts within 10% | {wild/quick right} |")
        .says("seven kinds | counts within 10% | {wild/thorough right}; {wild/boxes right} |")
        .andNoOtherScores();
  }

  @Test
  void counting() throws IOException {
    Page page = page("docs/count.md");
    rows(
        page,
        "| @ | {crowds/quick/@ pq} | {fits/count/@ pq} | {peers/graph/@ pq} |",
        "cells",
        "metal",
        "neurons");
    rows(
        page,
        "| seeds for @ | {seeds/none/@ pq} | {seeds/h-minima/@ pq} |",
        "cells",
        "metal",
        "neurons");
    String counts =
        "{wild/quick/@ right} | {wild/quick/@ agreement} | {wild/quick/@ silent} | {wild/quick/@"
            + " needless}";
    rows(
        page,
        "| @ | " + counts + " | {wild/quick/@ pq} |",
        "bacteria blood carbides foam mandarins screws tomatoes".split(" ", -1));
    rows(page, "| @ | " + counts + " | – |", "assorted", "plates", "singles");
    page.says("| the mean | " + counts.replace("/@", "") + " | {wild/quick pq} |")
        .says("| beans | {crowds/quick/beans pq} | – | {peers/graph/beans pq} |")
        .says("| particles | {crowds/quick/particles pq} | – | {peers/graph/particles pq} |")
        .says("| nuclei | {nuclei/count pq} | – | {peers/threshold/nuclei pq} |")
        .andNoOtherScores();
  }

  @Test
  void countingThoroughly() throws IOException {
    Page page = page("docs/thorough.md");
    String counts =
        "{wild/thorough/@ right} | {wild/thorough/@ agreement} | {wild/thorough/@ silent} |"
            + " {wild/thorough/@ needless}";
    String outlines = "{wild/thorough/@ pq} | {wild/boxes/@ right} | {wild/boxes/@ pq}";
    String[] outlined = "bacteria blood carbides foam mandarins screws tomatoes".split(" ", -1);
    rows(page, "| @ | " + counts + " | " + outlines + " |", outlined);
    rows(page, "| @ | " + counts + " | – | – | – |", "assorted", "plates", "singles");
    page.says(("| the mean | " + counts + " | " + outlines + " |").replace("/@", ""))
        .says(
            "| PQ | {crowds/thorough/beans pq} | {crowds/thorough/cells pq} |"
                + " {crowds/thorough/metal pq} | {crowds/thorough/neurons pq} |"
                + " {crowds/thorough/particles pq} | {nuclei/thorough pq} |")
        .andNoOtherScores();
  }

  @Test
  void cutting() throws IOException {
    Page page = page("docs/cut.md");
    rows(
        page,
        "| @ | {things/box/@ iou} | {peers/grabcut/@ iou} | {things/click/@ iou} |",
        "bins",
        "clothes",
        "everyday");
    rows(
        page,
        "| @, thoroughly | {things/thorough-box/@ iou} | {things/thorough-click/@ iou} |",
        "bins",
        "clothes",
        "everyday");
    page.says("falls from {things/box iou} to {prompts/loose iou}")
        .says("mean from {prompts/corrected iou before} to {prompts/corrected iou}")
        .says("score from {prompts/colour iou} to {prompts/depth iou}")
        .andNoOtherScores();
  }

  @Test
  void tracking() throws IOException {
    page("docs/tracking.md")
        .says(
            "| IDF1 | {films/quick/DIC-C2DH-HeLa-01 idf1} | {films/quick/Fluo-N2DL-HeLa-01 idf1} |"
                + " {films/quick/PhC-C2DL-PSC-01 idf1} | {films/quick idf1} |")
        .andNoOtherScores();
  }

  @Test
  void quality() throws IOException {
    Page page = page("docs/quality.md");
    String[] scenes = {"nuclei", "tabletop", "road"};
    rows(page, "| @ | {@/default pq} | {@/open pq} | {@/default found} | {@/open found} |", scenes);
    rows(page, "| @, fitted | 1 | {fits/first/@ pq before} | {fits/first/@ pq} |", scenes);
    rows(page, "| @, fitted | 3 | {fits/third/@ pq before} | {fits/third/@ pq} |", scenes);
    String peer = "| {peers/@/nuclei pq} | {peers/@/tabletop pq} | {peers/@/road pq} |";
    String photos = "| {val/@ pri} | {val/@ covering} | {val/@ reverse_covering} | {val/@ vi} |";
    page.says("| graph segmentation " + peer.replace("@", "graph"))
        .says("| threshold and watershed " + peer.replace("@", "threshold"))
        .says("none`) | {nuclei/no-amr pq} | {tabletop/no-amr pq} | {road/no-amr pq} |")
        .says("| colour and depth | {depth/default pq} | {depth/default found} |")
        .says("| the same, open preset | {depth/open pq} | {depth/open found} |")
        .says("| depth alone | {depth/alone pq} | {depth/alone found} |")
        .says("| with nothing given | {video/plain followed} |")
        .says("| with the first frame's truth | {video/follow followed} |")
        .says("they score {flips/plain least} to {flips/plain most}")
        .says("| the default " + photos.replace("@", "default"))
        .says("| the open preset " + photos.replace("@", "open"));
    // The command computes a few more methods than the page lists.
    String[] methods =
        scores.means("paper").keySet().stream()
            .filter(score -> score.endsWith(": pri"))
            .map(score -> score.replace(": pri", ""))
            .filter(method -> page.text.contains("| " + method + " |"))
            .toArray(String[]::new);
    assertThat(methods).hasSizeGreaterThan(60);
    rows(page, METHOD, methods);
    page.andNoOtherScores();
  }
}
