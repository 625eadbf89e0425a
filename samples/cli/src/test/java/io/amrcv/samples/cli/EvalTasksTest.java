package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.opencv.testing.Mats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;

/** The images here have one row, so that each score can be worked out by hand. */
class EvalTasksTest {
  @TempDir Path folder;

  private void pair(String id, String labels, String truth) throws IOException {
    save("out/" + id + ".labels.png", labels);
    save("truth/" + id + ".png", truth);
  }

  /** Each digit is a pixel, and # is white. */
  private void save(String name, String digits) throws IOException {
    double[] values =
        digits.chars().mapToDouble(digit -> digit == '#' ? 255 : digit - '0').toArray();
    Run.save(folder.resolve(name), Mats.of(1, values.length, CvType.CV_8U, values));
  }

  private Run eval(String task, Object... flags) {
    Stream<Object> usual =
        Stream.of("eval", folder.resolve("out"), "--truth", folder.resolve("truth"), "--json");
    return amr(
        Stream.concat(Stream.concat(usual, Stream.of("--task", task)), Stream.of(flags)).toArray());
  }

  private static void assertScores(Run run, Map<String, Double> expected) throws IOException {
    JsonNode all = run.succeeded().last();
    expected.forEach(
        (name, value) ->
            assertThat(all.get(name).asDouble()).as(name).isCloseTo(value, within(1e-9)));
  }

  @Test
  void cutPairsLabelsWithTheObjectsInTheOrderOfTheirValues() throws IOException {
    pair("a", "22001100", "77775531");
    pair("b", "0111", "1222");
    assertScores(
        eval("cut", "--background", 1, "--min-area", 2),
        Map.of("objects", 3.0, "iou", 2.5 / 3, "good", 2 / 3.0));
    Run run = eval("cut", "--background", 1, "--min-area", 3);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("a: it has labels beyond its 1 true objects");
  }

  @Test
  void countGivesNothingForTheBackgroundAndSplitsAMask() throws IOException {
    pair("a", "11002200900", "###0##00000");
    assertScores(
        eval("count"), Map.of("exact", 0.0, "agreement", 2 / 3.0, "pq", 2 * (2 / 3.0 + 1) / 5));
    pair("a", "000", "000");
    assertScores(eval("count"), Map.of("exact", 1.0, "agreement", 1.0, "pq", 1.0));
  }

  @Test
  void countScoresWarningsAndAnImageThatFailed() throws IOException {
    for (String id : new String[] {"right", "warned", "silent"}) {
      save("out/" + id + ".labels.png", "123456789");
    }
    Path counts =
        Files.writeString(
            folder.resolve("counts.csv"), "count,image\n10,right\n9,warned\n18,silent\n5,failed\n");
    Path lines =
        Files.writeString(
            folder.resolve("lines"),
            """
            {"input":"in/right.png","objects":9,"warnings":[]}
            {"input":"in/warned.png","objects":9,"warnings":["it is dark"]}
            {"input":"in/silent.png","objects":9}
            """);
    Object[] command = {
      "eval",
      folder.resolve("out"),
      "--task=count",
      "--counts",
      counts,
      "--warnings",
      lines,
      "--json"
    };
    Run run = amr(command);
    assertScores(
        run,
        Map.of("exact", 0.25, "right", 0.5, "agreement", 0.6, "silent", 0.25, "needless", 0.25));
    assertThat(run.err()).contains("failed: it has no labels");
    Files.writeString(lines, "9 objects");
    amr(command).failedWith(1, "not what count --json prints");
    Files.writeString(counts, "image,count\nright,many\n");
    amr(command).failedWith(1, "counts.csv", "row 1 has no whole count");
    Files.writeString(counts, "right,9\n");
    amr(command).failedWith(1, "counts.csv", "'image' and 'count'");
  }

  @Test
  void aFilmIsScoredAsTracksOrAsOneFollowedObject() throws IOException {
    for (int frame = 0; frame < 3; frame++) {
      pair("f" + frame, "1122000", "5555000");
    }
    eval("follow").failedWith(1, "from the fourth frame on");
    pair("f3", "1333000", "5555000");
    assertScores(eval("follow"), Map.of("followed", 0.25, "each_frame", 1.0, "regions", 3.0));
    pair("f4", "4444000", "5555000");
    assertScores(eval("track"), Map.of("idf1", 2 / 14.0, "each_frame", 4 / 14.0));
    save("truth/f4.png", "55");
    eval("track").failedWith(1, "f4.labels.png");
    Files.delete(folder.resolve("truth/f4.png"));
    eval("track").failedWith(1, "5 frames of labels", "has 4");
  }

  @Test
  void aFlagOfAnotherTaskIsWrongUsage() {
    eval("segment", "--background", 1).failedWith(2, "--task count or cut");
    eval("count", "--min-area", 9).failedWith(2, "--task cut");
    eval("cut", "--counts", "a.csv").failedWith(2, "--task count");
    eval("cut", "--hierarchy").failedWith(2, "--hierarchy");
    eval("track", "--truth-classes").failedWith(2, "label images");
    amr("eval", folder).failedWith(2, "--truth");
  }
}
