package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.amr.Labeller;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgcodecs.Imgcodecs;

/** Runs the real models. An image takes seconds, so most tests look at one batch. */
@Slow
class ThoroughCountTest {
  private static final String RED_DISC = "48,12,25,25";

  @TempDir static Path batch;
  @TempDir Path folder;
  private static List<JsonNode> lines;

  @BeforeAll
  static void countTheRedDiscsAtTwoMagnifications() throws IOException {
    Needs.largeModels();
    OpenCv.load();
    Run.save(batch.resolve("in/a.png"), Discs.of(12, 12).image());
    Run.save(batch.resolve("in/b.png"), Discs.of(11, 18).image());
    lines =
        count(
                batch,
                "--like " + RED_DISC + " --json --report --measure-as coco --pixel-size 2um",
                batch.resolve("in"),
                "--save-pipeline",
                batch.resolve("red.amrp"))
            .succeeded()
            .json();
  }

  private static Run count(Path folder, String flags, Object... more) {
    List<Object> words = new ArrayList<>(List.of("count", "--thorough", "-o"));
    words.add(folder.resolve("out"));
    words.addAll(List.of(flags.split(" ", -1)));
    words.addAll(List.of(more));
    return amr(words.toArray());
  }

  private static List<Integer> all(String key, List<JsonNode> lines) {
    return lines.stream().map(line -> line.get(key).asInt()).toList();
  }

  @Test
  void aBoxInTheFirstImageServesTheBatch() throws IOException {
    assertThat(all("objects", lines)).containsExactly(6, 5);
    Mat labels = Run.read(batch.resolve("out/b.labels.png"));
    assertThat(labels.get(36, 36)).as("a pale disc").containsExactly(0);
    assertThat(labels.get(36, 90)[0]).as("a red disc").isPositive();
  }

  @Test
  void theRangeIsInTheJsonTheSummaryAndTheReport() throws IOException {
    List<String> summary = Files.readAllLines(batch.resolve("out/all.summary.csv"));
    String report = Files.readString(batch.resolve("out/all.report.html"));
    assertThat(summary.get(0)).endsWith(",warnings,error,count_low,count_high");
    List<Integer> lows = all("objects_low", lines);
    List<Integer> highs = all("objects_high", lines);
    for (int i = 0; i < 2; i++) {
      int count = all("objects", lines).get(i);
      assertThat(count).isBetween(lows.get(i), highs.get(i));
      assertThat(summary.get(i + 1)).endsWith("," + lows.get(i) + "," + highs.get(i));
      assertThat(report).contains(count + " objects (" + lows.get(i) + " to " + highs.get(i) + ")");
    }
    assertThat(report)
        .contains("is " + (lows.get(0) + lows.get(1)) + " to " + (highs.get(0) + highs.get(1)))
        .contains("--kind<td>learned from examples", "facebook/dinov2-small");
  }

  @Test
  void theExportsHaveEachObjectInRealUnits() throws IOException {
    List<String> table = Files.readAllLines(batch.resolve("out/a.regions.csv"));
    int area = List.of(table.get(0).split(",", -1)).indexOf("area_um2");
    assertThat(table.subList(1, table.size()))
        .hasSize(6)
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row.split(",", -1)[area]))
                    .isBetween(4 * Math.PI * 11 * 11, 4 * Math.PI * 13 * 13));
    JsonNode coco = Run.parse(Files.readString(batch.resolve("out/all.coco.json"))).get(0);
    assertThat(coco.get("annotations")).hasSize(11).allMatch(one -> one.has("score"));
  }

  /** The command counted this image from the search that its example had needed. */
  @Test
  void theSavedPipelineGivesTheSameLabelsInJava() throws IOException {
    try (Labeller counter = Pipeline.read(batch.resolve("red.amrp")).labeller()) {
      assertThat(Mats.ints(Mats.run(counter, Run.read(batch.resolve("in/a.png")))))
          .isEqualTo(Mats.ints(Run.read(batch.resolve("out/a.labels.png"))));
    }
  }

  @Test
  void aDimStackOfSixteenBitsIsCountedInOneBandWithinAMask() throws IOException {
    Path stack = folder.resolve("stack.tif");
    Imgcodecs.imwritemulti(stack.toString(), List.of(dimlyInRed(12), dimlyInRed(8)));
    Mat mask = Discs.of(0, 12).truth();
    mask.colRange(0, 114).setTo(Scalar.all(255));
    Run run =
        count(folder, "--bands 1 --mask", Run.save(folder.resolve("mask.png"), mask), stack)
            .succeeded();
    assertThat(run.out().lines())
        .satisfiesExactly(
            line -> assertThat(line).containsPattern("page 1: 9 \\(\\d+ to \\d+\\) objects, "),
            line -> assertThat(line).containsPattern("page 2: 6 \\(\\d+ to \\d+\\) objects, "));
    Mat labels = Run.read(folder.resolve("out/stack.labels.png"));
    assertThat(Core.countNonZero(labels.colRange(114, labels.cols()))).isZero();
  }

  /** The other two bands show fewer discs, and brighter ones. */
  private static Mat dimlyInRed(int discs) {
    Mat page = Mats.convert(Discs.of(2, 12).image(), CvType.CV_16U, 200);
    Mat red = Mats.empty();
    Core.extractChannel(Mats.convert(Discs.of(discs, 12).image(), CvType.CV_16U, 3), red, 2);
    Core.insertChannel(red, page, 2);
    return page;
  }

  @Test
  void aVideoKeepsItsObjectsNumbers() throws IOException {
    Mat tray = Discs.of(8, 12).image();
    for (int frame = 0; frame < 2; frame++) {
      Run.save(folder.resolve("belt/" + frame + ".png"), tray.colRange(3 * frame, 152 + 3 * frame));
    }
    Path out = folder.resolve("out");
    Run run =
        amr("video", folder.resolve("belt"), "--count", "--thorough", "--json", "-o", out)
            .succeeded();
    assertThat(run.last().get("objects").asInt()).isEqualTo(8);
    assertThat(run.last().get("gradient").asText()).contains("SAM");
    assertThat(Files.readAllLines(out.resolve("belt.tracks.csv"))).hasSize(1 + 2 * 8);
  }

  @Test
  void blankImagesOfAnyShapeHoldNothing() throws IOException {
    int[][] sizes = {{1, 300}, {300, 1}, {2, 2}, {90, 120}};
    for (int i = 0; i < sizes.length; i++) {
      Mat blank = Mats.filled(sizes[i][0], sizes[i][1], CvType.CV_8UC3, 128);
      Run.save(folder.resolve("in/" + i + ".png"), blank);
    }
    List<JsonNode> found = count(folder, "--json", folder.resolve("in")).succeeded().json();
    assertThat(all("objects", found)).containsExactly(0, 0, 0, 0);
    assertThat(all("height", found)).containsExactly(1, 300, 2, 90);
  }

  @Test
  void anExampleOutsideTheImageStopsTheRunBeforeAnyOutput() {
    count(folder, "--like 900,12,25,25", batch.resolve("in"))
        .failedWith(1, "a.png", "outside the image");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
