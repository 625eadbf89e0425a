package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.PipelineFitter;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class FitTest {
  @TempDir Path folder;

  /** Parts of two clear colours, which no preset could know to be one object each. */
  private void drawPills(String set, int count, long seed) throws IOException {
    Random random = new Random(seed);
    for (int i = 0; i < count; i++) {
      Mat image = Mats.filled(128, 160, CvType.CV_8UC3, 110);
      Mat truth = Mats.filled(128, 160, CvType.CV_8U, 0);
      for (int pill = 0; pill < 4; pill++) {
        Point left =
            new Point(
                22 + pill % 2 * 76 + random.nextInt(10),
                24 + (pill >> 1) * 60 + random.nextInt(16));
        Point right = new Point(left.x + 22, left.y + random.nextInt(7) - 3);
        Imgproc.circle(image, left, 13, new Scalar(30, 30, 220), -1);
        Imgproc.circle(image, right, 13, new Scalar(230, 220, 40), -1);
        Imgproc.circle(truth, left, 13, Scalar.all(255), -1);
        Imgproc.circle(truth, right, 13, Scalar.all(255), -1);
      }
      Run.save(folder.resolve(set + "/images/" + i + ".png"), Mats.noisy(image, random, 3));
      Run.save(folder.resolve(set + "/truth/" + i + ".png"), truth);
    }
  }

  private Run fit(Object... flags) {
    return amr(
        Stream.concat(
                Stream.of(
                    "fit",
                    folder.resolve("own/images"),
                    "--truth",
                    folder.resolve("own/truth"),
                    "--json"),
                Stream.of(flags))
            .toArray());
  }

  private double scoreOnOthers(Object... flags) throws IOException {
    amr(Stream.concat(
                Stream.of("segment", folder.resolve("other/images"), "-o", folder.resolve("out")),
                Stream.of(flags))
            .toArray())
        .succeeded();
    return amr("eval", folder.resolve("out"), "--truth", folder.resolve("other/truth"), "--json")
        .succeeded()
        .last()
        .get("pq")
        .asDouble();
  }

  @Slow
  @Test
  void aFitLearnsWhatAnObjectIsAndIsTheSameOnAnyThreads() throws IOException {
    drawPills("own", 4, 1);
    drawPills("other", 3, 2);
    Path file = folder.resolve("pills.amrp");
    JsonNode report = fit("-o", file, "--steps", 15, "--preset", "open").succeeded().last();
    assertThat(report.get("improved").asBoolean()).isTrue();
    assertThat(report.get("pq_after").asDouble())
        .isGreaterThan(report.get("pq_before").asDouble() + 0.2);
    assertThat(report.get("terms").asText())
        .contains("commercial use is allowed", "4 labelled images of your own")
        .doesNotContain("BSDS");
    assertThat(scoreOnOthers("--preset", "open")).isLessThan(0.6);
    assertThat(scoreOnOthers("--pipeline", file)).isGreaterThan(0.85);
    assertArrayEquals(
        Mats.ints(Run.read(folder.resolve("out/0.labels.png"))),
        Mats.ints(
            Mats.run(
                Pipeline.read(file).segmenter(), Run.read(folder.resolve("other/images/0.png")))));
    fit("-o", folder.resolve("again.amrp"), "--steps", 15, "--preset", "open", "--threads", 3)
        .succeeded();
    assertThat(folder.resolve("again.amrp")).hasSameBinaryContentAs(file);
  }

  @Slow
  @Test
  void withoutAGainThePresetIsKept() throws IOException {
    amr("segment", "--save-pipeline", folder.resolve("preset.amrp")).succeeded();
    for (int i = 0; i < 2; i++) {
      Drawn scene =
          Drawn.shaded(
              Drawn.threeShapes(new Random(i)), CvType.CV_8U, 2, new Random(i), 90, 30, 160, 220);
      Run.save(folder.resolve("own/images/" + i + ".png"), scene.image());
      Run.save(folder.resolve("own/truth/" + i + ".png"), scene.truth());
      assertThat(
              fit("-o", folder.resolve("p.amrp"), "--steps", 3)
                  .succeeded()
                  .last()
                  .get("improved")
                  .asBoolean())
          .isFalse();
      assertThat(folder.resolve("p.amrp")).hasSameBinaryContentAs(folder.resolve("preset.amrp"));
    }
  }

  @Test
  void everyUnfitTruthIsNamedAndNothingIsWritten() throws IOException {
    drawPills("own", 4, 1);
    Path file = folder.resolve("out/p.amrp");
    Files.move(folder.resolve("own/truth/0.png"), folder.resolve("0.png"));
    Files.writeString(folder.resolve("own/truth/0.json"), "{");
    fit("-o", file).failedWith(1, "0.png has no truth", "0.json is not valid JSON");
    Files.move(folder.resolve("0.png"), folder.resolve("own/truth/0.png"));
    Run.save(folder.resolve("own/truth/1.png"), Mats.filled(128, 160, CvType.CV_8U, 0));
    Run.save(folder.resolve("own/truth/3.png"), Mats.filled(9, 9, CvType.CV_8U, 1));
    Run run = fit("-o", file);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err())
        .hasLineCount(2)
        .contains("1.png: the truth is empty", "3.png: truth is 9x9");
    assertThat(file.getParent()).isEmptyDirectory();
    fit("-o", folder.resolve("own/images/0.png")).failedWith(2, "no pipeline file");
    fit("--group", "none").failedWith(2, "--group merge");
  }

  @Slow
  @Test
  void anInterruptedFitLeavesTheOldFile() throws Exception {
    drawPills("own", 3, 1);
    Path file =
        Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("p.amrp"), "old");
    try (PipelineFitter fitter =
        PipelineFitter.builder(Pipeline.of(Preset.OPEN))
            .threads(1)
            .progress(share -> Thread.currentThread().interrupt())
            .build()) {
      for (int i = 0; i < 2; i++) {
        fitter.add(
            Capture.of(Run.read(folder.resolve("own/images/0.png"))),
            Run.read(folder.resolve("own/truth/0.png")));
      }
      assertThatThrownBy(fitter::fit)
          .isInstanceOf(java.util.concurrent.CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
    Process process =
        Run.process(
                "fit",
                folder.resolve("own/images"),
                "--truth",
                folder.resolve("own/truth"),
                "-o",
                file,
                "--steps",
                100_000)
            .start();
    assertThat(process.waitFor(4, TimeUnit.SECONDS)).isFalse();
    process.destroy();
    process.waitFor();
    assertThat(Run.names(file.getParent())).containsExactly("p.amrp");
    assertThat(file).hasContent("old");
  }
}
