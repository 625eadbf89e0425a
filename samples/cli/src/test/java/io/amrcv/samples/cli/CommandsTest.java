package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.Pixels;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

class CommandsTest {
  @TempDir Path folder;

  private Path scene() throws IOException {
    return Run.save(folder.resolve("in/a.png"), Mats.scene(1, 120, 160));
  }

  private int[] labels(Object... flags) throws IOException {
    amr(Stream.concat(Stream.of("segment", scene(), "-o", folder.resolve("out")), Stream.of(flags))
            .toArray())
        .succeeded();
    return Mats.ints(Run.read(folder.resolve("out/a.labels.png")));
  }

  @Test
  void theDemoFindsItsSixRegions() throws IOException {
    JsonNode line = amr("demo", "-o", folder, "--json", "--measure").succeeded().last();
    assertThat(line.fieldNames())
        .toIterable()
        .contains("input", "width", "height", "millis", "scales");
    assertThat(line.get("regions").asInt()).isEqualTo(line.get("measurements").size()).isEqualTo(6);
    assertThat(Run.read(folder.resolve("demo.labels.png")).type()).isEqualTo(CvType.CV_16UC1);
    assertThat(Run.read(folder.resolve("demo.overlay.png")).type()).isEqualTo(CvType.CV_8UC3);
    Regions cut = Regions.of(Run.read(folder.resolve("demo-cut.labels.png")));
    assertThat(cut.get(1).area()).as("the pond").isBetween(6000, 7500);
    assertThat(cut.get(2).area()).as("the sun").isBetween(4100, 5200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"se", "sobel", "mmg"})
  void theStagesOneByOneEqualSegment(String gradient) throws IOException {
    amr("gradient", scene(), "--gradient", gradient, "-o", folder).succeeded();
    amr("reconstruct", folder.resolve("a.gradient.tiff"), "-o", folder).succeeded();
    for (String flood : List.of("watershed", "power")) {
      amr("watershed", folder.resolve("a.gradient.amr.tiff"), "--flood", flood, "-o", folder)
          .succeeded();
      assertThat(Mats.ints(Run.read(folder.resolve("a.gradient.amr.labels.png"))))
          .isEqualTo(labels("--gradient", gradient, "--group", "none", "--flood", flood))
          .isEqualTo(labels("--gradient-dir", folder, "--group", "none", "--flood", flood));
    }
  }

  @Test
  void aReadyMadeGradientMayBeAMatFileOrLieOnItsSide() throws IOException {
    int[] expected = labels("--gradient", "sobel", "--group", "none");
    Mat gradient = Mats.run(SobelGradient.builder().build(), Run.read(scene()));
    Matrix matrix = Mat5.newMatrix(new int[] {120, 160, 2});
    double[] values = Mats.values(gradient);
    for (int p = 0; p < values.length; p++) {
      matrix.setDouble(new int[] {p / 160, p % 160, p % 2}, values[p]);
    }
    Mat5.writeToFile(
        Mat5.newMatFile().addArray("gPb_orient", matrix), folder.resolve("a.mat").toFile());
    assertThat(labels("--gradient-dir", folder, "--group", "none")).isEqualTo(expected);
    Path turned =
        Files.write(
            folder.resolve("in/b.png"),
            Pictures.withOrientation(
                Pictures.encode(".png", Pixels.turn(Run.read(scene()), 8)), 6));
    amr("segment", turned, "--gradient-dir", folder, "-o", folder.resolve("out"))
        .failedWith(1, "no gradient named b.*");
    Run.save(folder.resolve("b.tiff"), Pixels.turn(gradient, 8));
    amr("segment", turned, "--gradient-dir", folder, "--group", "none", "-o", folder.resolve("out"))
        .succeeded();
    assertThat(Mats.ints(Run.read(folder.resolve("out/b.labels.png")))).isEqualTo(expected);
  }

  @Test
  void reconstructKeepsEachDepth() throws IOException {
    for (int depth = 0; depth <= CvType.CV_64F; depth++) {
      Mat relief = Mats.relief(new Random(depth), 30, 40, depth);
      amr("reconstruct", Run.save(folder.resolve("g.tiff"), relief), "-o", folder).succeeded();
      Mat result = Run.read(folder.resolve("g.amr.tiff"));
      assertThat(result.depth()).isEqualTo(depth);
      assertArrayEquals(Mats.values(Mats.run(Amr.builder().build(), relief)), Mats.values(result));
    }
  }

  @Test
  void markersKeepTheirLabelsAndGroupingFlagsTakeEffect() throws IOException {
    amr(
            "watershed",
            Run.save(folder.resolve("r.png"), Mats.of(1, 5, CvType.CV_8U, 0, 1, 9, 2, 0)),
            "--markers",
            Run.save(folder.resolve("m.png"), Mats.of(1, 5, CvType.CV_16U, 700, 0, 0, 0, 3)),
            "--lines",
            "-o",
            folder)
        .succeeded();
    assertThat(Mats.ints(Run.read(folder.resolve("r.labels.png"))))
        .containsExactly(700, 700, 0, 3, 3);
    assertThat(labels("--regions", 3)).containsOnly(1, 2, 3);
    assertThat(labels("--level", 1)).containsOnly(1);
    Path table = Files.writeString(folder.resolve("k.csv"), "image,clusters\na,2");
    assertThat(labels("--group", "spectral", "--clusters-from", table, "--keep-clusters"))
        .containsOnly(1, 2);
  }

  @Test
  void wrongUsageIsExitCode2() {
    amr("segment", "a.png", "--min-scale", 9, "--max-scale", 4).failedWith(2, "(s) is 9");
    amr("segment", "a.png", "--gradient", "canny").failedWith(2, "canny");
    amr("segment", "a.png", "--clusters", 3).failedWith(2, "--group spectral");
    amr("segment", "a.png", "--threads", 0).failedWith(2, "--threads");
    amr("segment", "a.png", "--range", "9:1").failedWith(2, "BLACK:WHITE");
    amr("segment").failedWith(2, "INPUT");
    assertThat(amr("--help").succeeded().out()).contains("segment", "convert-model");
    assertThat(amr("--version").succeeded().out()).startsWith("amr ");
  }

  @Test
  void evalEqualsTheBenchmarksScores() throws IOException {
    List<JsonNode> lines =
        amr(
                "eval",
                Needs.shared("reference/metrics"),
                "--truth",
                Needs.shared("bsds500/groundTruth/val"),
                "--json")
            .succeeded()
            .json();
    List<String> rows = Files.readAllLines(Needs.shared("reference/metrics/expected.csv"));
    assertThat(lines).hasSize(9);
    for (int i = 0; i < 9; i++) {
      String[] cells = rows.get(i + 1).split(",", -1);
      assertThat(lines.get(i).get("image").asText()).isEqualTo(cells[0]);
      for (int column = 2; column < 6; column++) {
        assertThat(lines.get(i).get(rows.get(0).split(",", -1)[column]).asDouble())
            .isCloseTo(Double.parseDouble(cells[column]), within(1e-5));
      }
    }
  }

  @Test
  void evalNamesImagesWithoutAPartnerOrOfAnotherSize() throws IOException {
    Mat halves = Mats.of(1, 2, CvType.CV_8U, 1, 2);
    for (String name :
        List.of(
            "out/a.labels.png",
            "out/b.labels.png",
            "out/c.labels.png",
            "truth/a_1.png",
            "truth/a_2.png",
            "truth/d.png")) {
      Run.save(folder.resolve(name), halves);
    }
    Run.save(folder.resolve("truth/b.png"), halves.t());
    Run run = amr("eval", folder.resolve("out"), "--truth", folder.resolve("truth"), "--json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err())
        .contains("there: d", "b.labels.png: labels is 2x1", "c.labels.png: it has no truth");
    assertThat(run.last().get("images").asInt()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"merge", "none"})
  void evalFindsAHierarchysOwnCut(String group) throws IOException {
    labels("--hierarchy", "--group", group);
    Run.save(folder.resolve("truth/a.png"), Run.read(folder.resolve("out/a.labels.png")));
    assertThat(
            amr(
                    "eval",
                    folder.resolve("out"),
                    "--truth",
                    folder.resolve("truth"),
                    "--hierarchy",
                    "--json")
                .succeeded()
                .last()
                .get("covering")
                .asDouble())
        .isGreaterThan(0.98);
  }

  @Slow
  @Test
  void trainsConvertsAndUsesAModel() throws IOException {
    Run.save(
        folder.resolve("in/a.labels.png"),
        Mats.run(Segmenter.builder().build(), Run.read(scene())));
    amr(
            "train",
            folder.resolve("in"),
            "--trees",
            2,
            "--patches",
            2000,
            "-o",
            folder.resolve("m.amre"))
        .succeeded();
    amr("convert-model", folder.resolve("m.amre"), "-o", folder.resolve("m.yml.gz")).succeeded();
    amr("convert-model", folder.resolve("m.yml.gz"), folder.resolve("back.amre")).succeeded();
    assertThat(labels("--model", folder.resolve("back.amre")))
        .contains(3)
        .isEqualTo(labels("--model", folder.resolve("m.yml.gz")));
    amr("convert-model", folder.resolve("m.amre"), folder.resolve("m.amre"))
        .failedWith(2, "overwrite");
    amr("segment", scene(), "--model", scene(), "-o", folder)
        .failedWith(1, "not a usable edge model");
  }

  @Test
  void markersMayBeASparseMatFile() throws IOException {
    ByteBuffer file = ByteBuffer.allocate(240).put("MATLAB 5.0 MAT-file".getBytes(US_ASCII));
    file.position(124).put(new byte[] {1, 0, 'M', 'I'});
    // A matrix: its flags, size and name, then each seed's row, each column's start, and the seeds.
    IntStream.of(
            14, 104, 6, 8, 5, 2, 5, 8, 2, 3, 0x10001, 'm' << 24, 5, 8, 0, 1, 5, 16, 0, 1, 1, 2, 9,
            16)
        .forEach(file::putInt);
    Files.write(folder.resolve("m.mat"), file.putDouble(4).putDouble(7).array());
    Path relief = Run.save(folder.resolve("r.png"), Mats.of(2, 3, CvType.CV_8U, 0, 1, 9, 1, 9, 0));
    amr("watershed", relief, "--markers", folder.resolve("m.mat"), "-o", folder).succeeded();
    assertThat(Mats.ints(Run.read(folder.resolve("r.labels.png")))).startsWith(4).endsWith(7);
  }

  @Test
  void evalNeverTakesAPhotoOrAnotherImagesTruthForATruth() throws IOException {
    Mat halves = Mats.of(1, 4, CvType.CV_8U, 1, 1, 2, 2);
    Mat other = Mats.of(1, 4, CvType.CV_8U, 0, 200, 0, 200);
    Run.save(folder.resolve("out/a.labels.png"), halves);
    Run.save(folder.resolve("truth/a.png"), halves);
    Run.save(folder.resolve("truth/a.jpg"), other);
    Object[] eval = {"eval", folder.resolve("out"), "--truth", folder.resolve("truth"), "--json"};
    assertThat(amr(eval).succeeded().last().get("pri").asDouble()).isEqualTo(1);
    Run.save(folder.resolve("truth/a_1.png"), other);
    assertThat(amr(eval).err()).contains("unclear which of [a.png, a_1.png]");
  }

  @Slow
  @Test
  void thePapersOtherGradientsRunAndTravelInAPipelineFile() throws IOException {
    Path image = Run.save(folder.resolve("flat.png"), Pictures.flat());
    for (String gradient : List.of("oef", "gpb")) {
      Path file = folder.resolve(gradient + ".amrp");
      amr(
              "segment",
              image,
              "--gradient",
              gradient,
              "--save-pipeline",
              file,
              "-o",
              folder.resolve("a"))
          .succeeded();
      amr("segment", image, "--pipeline", file, "-o", folder.resolve("b")).succeeded();
      Mat labels = Run.read(folder.resolve("a/flat.labels.png"));
      assertThat(Regions.of(labels).all()).hasSizeBetween(4, 6);
      assertThat(Mats.ints(Run.read(folder.resolve("b/flat.labels.png"))))
          .isEqualTo(Mats.ints(labels));
      assertThat(Pipeline.read(file).terms()).contains("BSDS");
      amr("segment", image, "--gradient", gradient, "--preset", "open").failedWith(2, "commercial");
    }
  }
}
