package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.amr.Labeller;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgcodecs.Imgcodecs;

class CountTest {
  @TempDir Path folder;
  private Path out;
  private Path tray;

  @BeforeEach
  void drawATray() throws IOException {
    OpenCv.load();
    out = folder.resolve("out");
    tray = Run.save(folder.resolve("in/a.png"), Discs.of(8, 12).image());
  }

  private Run count(Object... arguments) {
    return amr(
        Stream.concat(Stream.of("count", "-o", out, "--json"), Stream.of(arguments)).toArray());
  }

  private static List<Integer> objects(Run run) throws IOException {
    return run.succeeded().json().stream().map(line -> line.get("objects").asInt()).toList();
  }

  @Test
  void everyOutputTellsTheSameCountAndConfidences() throws IOException {
    JsonNode line = count(tray, "--measure", "--measure-as", "coco").succeeded().last();
    assertThat(line.get("objects").asInt()).isEqualTo(8);
    assertThat(line.get("object_size").asDouble()).isBetween(21.0, 27.0);
    assertThat(Core.minMaxLoc(Run.read(out.resolve("a.labels.png"))).maxVal).isEqualTo(8);
    List<String> rows = Files.readAllLines(out.resolve("a.regions.csv"));
    assertThat(rows).hasSize(9).first().asString().contains(",touches_border,confidence,");
    JsonNode coco = Run.parse(Files.readString(out.resolve("a.coco.json"))).get(0);
    for (int i = 0; i < 8; i++) {
      double sure = line.get("measurements").get(i).get("confidence").asDouble();
      assertThat(sure).isBetween(0.35, 1.0);
      assertThat(rows.get(i + 1)).startsWith("a.png," + (i + 1) + ",").contains(",0," + sure + ",");
      assertThat(coco.get("annotations").get(i).get("score").asDouble()).isEqualTo(sure);
    }
    assertThat(amr("count", tray, "-o", out, "--object-size", 24).succeeded().out())
        .contains("a.png: 8 objects, about 24 pixels across");
  }

  @Test
  void eachPageIsCountedAndAnEmptyOneHasATable() throws IOException {
    Path stack = folder.resolve("s.tif");
    Imgcodecs.imwritemulti(
        stack.toString(), List.of(Discs.of(5, 12).image(), Discs.of(0, 12).image()));
    assertThat(objects(count(stack, "--object-size", 24))).containsExactly(5, 0);
    assertThat(Files.readAllLines(out.resolve("s.page2.regions.csv")))
        .singleElement()
        .asString()
        .contains(",confidence,");
  }

  @Test
  void whatIsLeftAfterDroppingIsNumberedFromOne() throws IOException {
    // It hides the first column of discs, and cuts the second.
    Mat mask = Mats.filled(120, 156, CvType.CV_8U, 255);
    mask.colRange(0, 54).setTo(Scalar.all(0));
    Path file = Run.save(folder.resolve("mask.png"), mask);
    assertThat(objects(count(tray, "--object-size", 24, "--mask", file))).containsExactly(6);
    assertThat(objects(count(tray, "--object-size", 24, "--mask", file, "--drop-border")))
        .containsExactly(4);
    assertThat(objects(count(tray, "--object-size", 24, "--drop-border", "--keep", "green>150")))
        .containsExactly(4);
    assertThat(Mats.ints(Run.read(out.resolve("a.labels.png")))).containsOnly(0, 1, 2, 3, 4);
  }

  @Test
  void anExampleInTheFirstImageServesTheBatchAndIsSaved() throws IOException {
    Run.save(folder.resolve("in/b.png"), Discs.of(1, 12).image());
    Path last = Run.save(folder.resolve("in/c.png"), Discs.of(11, 12).image());
    Path file = folder.resolve("red.amrp");
    assertThat(
            objects(
                count(
                    tray.getParent(), "--like", "60,24", "--threads", 3, "--save-pipeline", file)))
        .containsExactly(4, 0, 5);
    assertThat(objects(count(last, "--pipeline", file))).containsExactly(5);
    try (Labeller counter = Pipeline.read(file).labeller()) {
      assertThat(Mats.ints(Mats.run(counter, Run.read(last))))
          .isEqualTo(Mats.ints(Run.read(out.resolve("c.labels.png"))));
    }
    assertThat(objects(count(last, "--pipeline", file, "--like", "24,24"))).containsExactly(6);
    assertThat(objects(count(last, "--like", "24,24", "--like", "60,24"))).containsExactly(11);
    assertThat(objects(count(last, "--like", "48,12,25,25"))).containsExactly(5);
  }

  @Test
  void aBadExampleStopsTheRunBeforeAnyOutput() {
    count(tray, "--like", "24").failedWith(2, "write X,Y");
    count(tray, "--like", "24,24,5").failedWith(2, "X,Y,WIDTH,HEIGHT");
    count(tray, "--like", "24,24,0,9").failedWith(2, "has no area");
    count(tray, "--like", "900,24").failedWith(1, "a.png", "outside the image");
    count(folder.resolve("none.png"), tray, "--like", "24,24").failedWith(1, "none.png");
    count(tray, "--kind", "9;1").failedWith(2, "no kind of object");
    assertThat(out).doesNotExist();
  }

  @Test
  void aPipelineOfTheOtherJobNamesItsCommand() throws IOException {
    Path counting = folder.resolve("c.amrp");
    Path segmenting = folder.resolve("s.amrp");
    amr("count", "--save-pipeline", counting, "--min-area", 9, "--object-size", 24).succeeded();
    Pipeline stored = Pipeline.read(counting);
    stored.forJob(Job.SEGMENT).writeWithoutPreset(segmenting);
    assertThat(Pipeline.read(segmenting).settings()).isEqualTo(Map.of("min-area", "9"));
    assertThat(Files.readAllBytes(segmenting)).startsWith(1);
    assertThat(stored.terms())
        .contains("Counting: Fitted on drawn crowds", "Commercial use is allowed");
    amr("segment", tray, "--pipeline", counting).failedWith(2, "'amr count'");
    amr("count", tray, "--pipeline", segmenting).failedWith(2, "'amr segment'");
    amr("fit", folder, "--count", "--level", 0.3).failedWith(2, "--level is a setting of segment");
    assertThatIllegalStateException()
        .isThrownBy(stored::segmenter)
        .withMessageContaining("labeller()");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Pipeline.defaults().with("object-size", "9"))
        .withMessageContaining("a setting of count");
  }

  /** Writes version 2 as docs/fitting.md describes it, with one setting. */
  private static ByteArrayInputStream versionTwo(String job, byte[] network) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    DataOutputStream data = new DataOutputStream(file);
    data.write(2);
    data.writeBytes("AMRP");
    data.writeUTF(job);
    data.writeShort(1);
    data.writeUTF("object-size");
    data.writeUTF("24");
    data.writeBoolean(network != null);
    if (network != null) {
      data.writeUTF("name");
      data.writeUTF("terms");
      data.writeInt(network.length);
      data.write(network);
    }
    CRC32 crc = new CRC32();
    crc.update(file.toByteArray(), 5, file.size() - 5);
    data.writeInt((int) crc.getValue());
    return new ByteArrayInputStream(file.toByteArray());
  }

  @Test
  void versionTwoOpensUnlessItsNetworkIsDamagedOrItsJobUnknown() throws IOException {
    Pipeline read = Pipeline.read(versionTwo("count", null));
    assertThat(read.job()).isEqualTo(Job.COUNT);
    assertThat(read.settings()).isEqualTo(Map.of("object-size", "24"));
    for (byte[] network :
        List.of(new byte[0], new byte[] {8, 7, 58, 99, 1}, Files.readAllBytes(tray))) {
      assertThatIOException()
          .isThrownBy(() -> Pipeline.read(versionTwo("count", network)))
          .withMessageContaining("its counting network is damaged");
    }
    assertThatIOException()
        .isThrownBy(() -> Pipeline.read(versionTwo("weigh", null)))
        .withMessageContaining("no job named 'weigh'; upgrade");
  }

  @Test
  void evalChargesForASpareObjectOnTheBackground() throws IOException {
    count(tray, "--object-size", 24).succeeded();
    Path all = Run.save(folder.resolve("all/a.png"), Discs.of(8, 12).truth()).getParent();
    Path half = Run.save(folder.resolve("half/a.png"), Discs.of(4, 12).truth()).getParent();
    JsonNode right =
        amr("eval", out, "--truth", all, "--zero-is-background", "--json", "--strict")
            .succeeded()
            .last();
    assertThat(right.get("found").asDouble()).isEqualTo(1);
    assertThat(right.get("pq").asDouble()).isGreaterThan(0.8);
    JsonNode spare = amr("eval", out, "--truth", half, "--zero-is-background", "--json").last();
    assertThat(spare.get("pq").asDouble()).isBetween(0.55, 10 / 14.0);
    assertThat(amr("eval", out, "--truth", half).succeeded().err())
        .contains("--zero-is-background");
  }

  @Test
  void theDemoCountsItsSeeds() {
    assertThat(amr("demo", "-o", out).succeeded().out()).contains("demo-crowd.png: 50 objects");
    assertThat(out.resolve("demo-crowd.regions.csv")).content().hasLineCount(51);
  }
}
