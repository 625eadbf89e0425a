package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.Setting;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Onnx;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Holds the flags, the results and the reference to the table of settings. */
class SettingsTest {
  /** Things of a colour that no test image has. */
  private static final String KIND = "1;20;+0,999,999,0,0,0,0,0,1,1,1,1,1,1,1,1";

  /** Each row is tried with these, and must take one of them. */
  private static final List<String> VALUES =
      List.of("true", "1", "7", "0.5", "400", "40:90", "9,9,3,3", "area>300", KIND, "3um");

  @TempDir Path folder;

  @Test
  void aCommandHasTheFlagsOfItsJobAndNoOthers() {
    for (Job job : Job.values()) {
      String help = amr(job.command(), "--help").succeeded().out();
      for (Setting row : Setting.all()) {
        assertThat(help.lines().anyMatch(line -> line.matches(" {6}--" + row.name() + "([= ].*)?")))
            .as("%s of %s", row.name(), job)
            .isEqualTo(row.appliesTo(job));
      }
    }
    assertThat(Setting.all()).allMatch(row -> Stream.of(Job.values()).anyMatch(row::appliesTo));
  }

  /** A value that a stage refuses has reached that stage too. */
  private static List<Object> outcome(Pipeline pipeline) {
    Mat image = Mats.noisy(Mats.scene(1, 48, 64), new Random(1), 6);
    image.submat(8, 40, 8, 40).setTo(Scalar.all(250));
    image.submat(18, 30, 18, 30).setTo(Scalar.all(7));
    DepthImage depth = pipeline.depthImage(Mats.filled(48, 64, CvType.CV_16U, 900));
    Mat metres = new Mat();
    depth.toMetres(metres);
    try (Segmenter segmenter = pipeline.builder(1).build();
        Segmentation found = segmenter.segment(image)) {
      return List.of(
          Arrays.hashCode(Mats.ints(found.labels())),
          Core.sumElems(found.filtered()),
          found.gradientName(),
          Core.sumElems(metres),
          Arrays.toString(depth.intrinsics(image.size(), image.size())));
    } catch (IllegalArgumentException | IllegalStateException e) {
      return List.of(e.toString());
    }
  }

  private static Optional<Pipeline> with(Pipeline start, Setting row, String value) {
    try {
      return Optional.of(start.with(row.name(), value));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  @Test
  void everyRowChangesSomeResult() throws IOException {
    Pipeline plain = Pipeline.defaults().with(Map.of("gradient", "sobel", "group", "none"));
    List<Pipeline> starts =
        List.of(
            plain,
            plain.with("group", "merge"),
            plain.with("filter", "hmin"),
            plain.with(Map.of("group", "spectral", "clusters", "2", "filter", "none")),
            plain.with("gradient", "se"),
            plain.withModel(Files.write(folder.resolve("m.onnx"), Onnx.mixing(1, 0, 0)), Map.of()),
            plain.with("gradient", "net"),
            plain.with(Map.of("filter", "none", "min-area", "90um2", "pixel-size", "1um")),
            plain.with(Map.of("group", "merge", "plain-merge", "true", "level", "0.1")));
    // The device decides where the network runs, and is meant to leave its result alone.
    assertThat(idleRows(starts, SettingsTest::outcome)).isSubsetOf("device");
  }

  /** Two washers, and discs of which one is cut by the edge and one has missing data in it. */
  private static List<Object> count(Pipeline pipeline) {
    Mat image = Mats.filled(80, 240, CvType.CV_8UC3, 20);
    for (int x : new int[] {0, 38, 74}) {
      Imgproc.circle(image, new Point(x, 30), 13, new Scalar(150, 200, 250), -1);
    }
    image.submat(29, 32, 37, 40).setTo(Scalar.all(7));
    Imgproc.circle(image, new Point(134, 40), 16, new Scalar(150, 200, 250), 12);
    Imgproc.circle(image, new Point(200, 40), 20, new Scalar(150, 200, 250), 14);
    try (Labeller counter = pipeline.labeller(1);
        Segmentation found = counter.segment(image)) {
      return List.of(Arrays.hashCode(Mats.ints(found.labels())), found.confidence(1));
    } catch (IllegalArgumentException e) {
      return List.of(e.toString());
    }
  }

  @Test
  @Slow
  void everyRowOfCountingChangesSomeCount() {
    Pipeline counting = Pipeline.defaults(Job.COUNT);
    assertThat(
            idleRows(
                Stream.of("26", "34", "48", "26um")
                    .map(size -> counting.with(Map.of("object-size", size, "pixel-size", "1um")))
                    .toList(),
                SettingsTest::count))
        .isEmpty();
  }

  /** Returns the rows of the pipelines' job that change the outcome of none of them. */
  private static List<String> idleRows(
      List<Pipeline> starts, Function<Pipeline, List<Object>> run) {
    List<List<Object>> before = starts.stream().map(run).toList();
    assertThat(before).allMatch(outcome -> outcome.size() > 1);
    List<String> idle = new ArrayList<>();
    for (Setting row : Setting.all()) {
      List<String> values = row.choices().isEmpty() ? VALUES : row.choices();
      boolean changes = !row.appliesTo(starts.get(0).job());
      for (int i = 0; i < starts.size() && !changes; i++) {
        Pipeline start = starts.get(i);
        List<Object> unchanged = before.get(i);
        changes =
            values.stream()
                .flatMap(value -> with(start, row, value).stream())
                // Dropping another setting is no effect of its own.
                .filter(own -> own.settings().keySet().containsAll(start.settings().keySet()))
                .anyMatch(own -> !run.apply(own).equals(unchanged));
      }
      if (!changes) {
        idle.add(row.name());
      }
    }
    return idle;
  }

  @Test
  void statingWhatIsReportedAsTheDefaultChangesNothing() {
    for (Pipeline start :
        List.of(Pipeline.of(Preset.OPEN), Pipeline.defaults().with("plain-merge", "true"))) {
      Map<String, String> stated =
          Setting.all().stream()
              .filter(row -> !start.value(row.name()).isEmpty())
              .filter(row -> with(start, row, start.value(row.name())).isPresent())
              .filter(row -> !row.name().equals("preset"))
              .collect(Collectors.toMap(Setting::name, row -> start.value(row.name())));
      assertThat(stated).containsKeys("level", "min-scale", "max-scale", "working-pixels");
      assertThat(outcome(start.with(stated))).hasSizeGreaterThan(1).isEqualTo(outcome(start));
    }
  }

  @Test
  void anUnknownNameGetsTheNearest() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Pipeline.defaults().with("minarea", "3"))
        .withMessageContaining("did you mean 'min-area'");
    amr("segment", "a.png", "--levle=0.3").failedWith(2, "did you mean --level?");
    amr("segment", "a.png", "--overly", "tint").failedWith(2, "did you mean --overlay?");
  }

  @Test
  void aChangeDropsWhatItLeavesNoPlaceFor() {
    Pipeline start =
        Pipeline.defaults().with(Map.of("level", "0.3", "sharpen", "1", "compactness", "2"));
    assertThat(start.with("regions", "4").settings())
        .containsOnlyKeys("regions", "sharpen", "compactness");
    assertThat(start.with("plain-merge", "true").settings()).doesNotContainKey("level");
    assertThat(start.with("plain-merge", "false").settings()).containsKey("level");
    assertThat(start.with(Map.of("group", "none", "gradient", "mmg", "flood", "power")).settings())
        .containsOnlyKeys("group", "gradient", "flood");
    assertThat(start.without("level").value("level")).isEqualTo("0.4");
  }

  @Test
  void flagsThatDoNotFitAreRefusedAndNeverDropped() {
    amr("segment", "a.png", "--level", 0.3, "--regions", 4)
        .failedWith(2, "both --level and --regions");
    amr("segment", "a.png", "--level", 0.3, "--group", "none")
        .failedWith(2, "--level needs --group merge");
    amr("segment", "a.png", "--device", "cpu", "--group", "none").failedWith(2, "--gradient net");
    amr("segment", "a.png", "--field-of-view", 180).failedWith(2, "from 1 to under 180");
    amr("segment", "a.png", "--depth-unit", 0).failedWith(2, "above 0");
    amr("watershed", "a.png", "--flood", "power", "--compactness", 1)
        .failedWith(2, "--flood watershed");
  }

  private static String line(Setting row) {
    return String.format(
        "| `%s` | %s | %s | %s |\n",
        ("--" + row.name() + " " + row.placeholder()).strip(),
        row.help(),
        row.rules().replaceAll("--[a-z-]+( [a-zA-Z.]*[a-z])?", "`$0`"),
        Stream.of(Job.values())
            .filter(row::appliesTo)
            .map(job -> "`" + job.command() + "`")
            .collect(Collectors.joining(", ")));
  }

  @Test
  void theReferenceIsTheTable() throws IOException {
    Path page = Needs.ROOT.resolve("docs/settings.md");
    String rows = Setting.all().stream().map(SettingsTest::line).collect(Collectors.joining());
    String text = Files.readString(page).replace("\r", "");
    String expected = text.replaceFirst("(?<=---\\|\n)(\\|.*\n)*", Matcher.quoteReplacement(rows));
    if (System.getProperty("amr.rewrite") != null) {
      text = Files.readString(Files.writeString(page, expected));
    }
    assertThat(text).as("-Damr.rewrite rewrites the page").contains(rows).isEqualTo(expected);
  }
}
