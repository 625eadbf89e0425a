package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.PipelineFitter;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class FitCountTest {
  @TempDir Path folder;

  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private void label(String name, Discs discs, IntUnaryOperator value) throws IOException {
    double[] values = IntStream.of(Mats.ints(discs.truth())).map(value).asDoubleStream().toArray();
    Mat truth = Mats.of(discs.truth().rows(), discs.truth().cols(), CvType.CV_8U, values);
    Run.save(folder.resolve("in/" + name + ".png"), discs.image());
    Run.save(folder.resolve("in/" + name + ".labels.png"), truth);
  }

  private Run fit(Object... flags) {
    Stream<Object> usual =
        Stream.of("fit", folder.resolve("in"), "--count", "-o", folder.resolve("f.amrp"));
    Stream<Object> steps =
        List.of(flags).contains("--steps") ? Stream.of() : Stream.of("--steps", 1);
    return amr(Stream.of(usual, steps, Stream.of(flags)).flatMap(part -> part).toArray());
  }

  /** The terms and the settings are the same, so equal files hold equal networks. */
  private byte[] fitted(IntUnaryOperator value, String warning, Object... flags)
      throws IOException {
    label("a", Discs.of(7, 12), value);
    Run run = fit(flags).succeeded();
    assertThat(run.err()).hasLineCount(warning.isEmpty() ? 0 : 1).contains(warning);
    assertThat(run.out()).contains("that it learned from", "wrote the fitted pipeline");
    return Files.readAllBytes(folder.resolve("f.amrp"));
  }

  @Slow
  @Test
  void everyWayToMarkTheBackgroundTeachesTheSame() throws IOException {
    byte[] stated = fitted(label -> label, "", "--zero-is-background", "--threads", 1);
    assertThat(fitted(label -> label, "0 was taken for the truths' background")).isEqualTo(stated);
    assertThat(fitted(label -> label + 1, "")).isEqualTo(stated);
    assertThat(fitted(label -> label == 0 ? 77 : label, "")).isEqualTo(stated);
    assertThat(fitted(label -> label == 0 ? 0 : 255, "")).isEqualTo(stated);
    assertThat(fitted(label -> label == 0 ? 2 : 1, "", "--truth-classes", "--background", 2))
        .isEqualTo(stated);
    byte[] partial = fitted(label -> label == 0 ? 0 : label + 1, "have no background");
    assertThat(partial).isNotEqualTo(stated);
    assertThat(fitted(label -> label, "have no background", "--background", 99)).isEqualTo(partial);
  }

  @Test
  void theSizeIsKeptOnlyWhereTheImagesAgree() throws IOException {
    label("a", Discs.of(7, 12), label -> label + 1);
    label("b", Discs.of(9, 14), label -> label + 1);
    JsonNode line = fit("--json").succeeded().last();
    assertThat(line.get("held_out").asBoolean()).isTrue();
    assertThat(line.get("objects")).hasToString("{\"a.png\":7,\"b.png\":9}");
    assertThat(line.get("pq_after").asDouble()).isGreaterThan(0.8);
    assertThat(line.get("settings").get("object-size").asDouble()).isBetween(25.0, 26.5);
    assertThat(line.get("terms").asText()).contains("Then fitted on 2 labelled images");
    Object[] count = {
      "count", folder.resolve("in/b.png"), "--pipeline", folder.resolve("f.amrp"), "-o", folder
    };
    assertThat(amr(count).succeeded().out()).contains("9 objects");
    label("b", Discs.of(9, 22), label -> label + 1);
    line = fit("--json").succeeded().last();
    assertThat(line.get("improved").asBoolean()).isTrue();
    assertThat(line.get("settings").has("object-size")).isFalse();
  }

  @Slow
  @Test
  void aFitThatHarmsOtherImagesIsNotKept() throws IOException {
    // The images are the same, and each truth takes for the background what the other counts.
    label("a", Discs.of(12, 12), label -> label % 2 == 1 ? label + 1 : 1);
    label("b", Discs.of(12, 12), label -> label % 2 == 0 ? label + 1 : 1);
    JsonNode line = fit("--json", "--steps", 30).succeeded().last();
    assertThat(line.get("improved").asBoolean()).isFalse();
    assertThat(line.get("terms").asText()).doesNotContain("Then fitted");
  }

  @Test
  void truthsWithoutAnObjectAreRefused() throws IOException {
    label("a", Discs.of(3, 12), label -> 1);
    fit().failedWith(1, "no object");
    assertThat(folder.resolve("f.amrp")).doesNotExist();
  }

  @Test
  void progressEndsAtOneAndAnInterruptCancels() {
    Discs discs = Discs.of(6, 12);
    List<Double> shares = new ArrayList<>();
    try (PipelineFitter fitter =
        PipelineFitter.builder(Pipeline.defaults(Job.COUNT))
            .steps(1)
            .progress(shares::add)
            .build()) {
      fitter.add(Capture.of(discs.image()), discs.truth(), 0);
      assertThat(fitter.fit().heldOut()).isFalse();
      assertThat(shares).isSorted().endsWith(1.0);
      Thread.currentThread().interrupt();
      assertThatExceptionOfType(CancellationException.class).isThrownBy(fitter::fit);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
