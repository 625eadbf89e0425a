package io.amrcv.samples.benchmarks.scores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.amrcv.amr.region.Region;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import io.amrcv.samples.benchmarks.process.Programs;
import io.amrcv.samples.benchmarks.scores.ScoreFile.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Rect;

/**
 * Runs the measurements on a sample of each scoring set. It holds them to floors, and holds {@code
 * eval} to the sets' own scorer on the same labels.
 */
@Slow
class SampledScoresTest {
  @TempDir static Path data;
  private static String python;

  @TempDir Path folder;

  @BeforeAll
  static void copy() throws IOException {
    OpenCv.load();
    SampleData.copyTo(data);
    python = Needs.pythonWithXimgproc();
  }

  private static Map<String, Double> script(String kind, Path results, Path set)
      throws IOException {
    List<String> lines = Programs.run(python, Needs.shared("scenes/score"), kind, results, set);
    return Trial.scoresIn(new ObjectMapper().readTree(lines.get(0)));
  }

  /** The scorer rounds to three digits. */
  private static void assertAgree(
      Map<String, Double> ours, Map<String, Double> theirs, String... scores) {
    for (String score : scores) {
      assertThat(ours.containsKey(score)).as(score).isEqualTo(theirs.containsKey(score));
      if (ours.containsKey(score)) {
        assertThat(ours.get(score)).as(score).isCloseTo(theirs.get(score), within(0.00051));
      }
    }
  }

  /** Returns a group's means, and passes each trial to a check before its labels go. */
  private static Map<String, Double> measure(String group, Check check) throws IOException {
    ScoreFile results = new ScoreFile();
    for (Measurement measurement : Catalogue.of(data)) {
      if (measurement.isIn(group)) {
        try (Trial trial = new Trial(Trial::inProcess)) {
          Map<String, Double> scores = measurement.job().run(trial);
          results.put(new Entry(measurement.name(), "", null, null, scores));
          check.accept(measurement.name().replaceFirst(".*/", ""), trial, scores);
        }
      }
    }
    return results.means(group);
  }

  private interface Check {
    void accept(String set, Trial trial, Map<String, Double> scores) throws IOException;
  }

  private static Path scenes(String set) {
    return data.resolve("scenes").resolve(set);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          val/default | pri 0.846; covering 0.700; vi 1.242
          val/open | pri 0.821; covering 0.650; vi 1.449
          paper/main | Sobel-AMR-WT s=3: covering 0.488; SE-AMR-WT s=3: covering 0.612; SE-AMR-merge, defaults: covering 0.693
          nuclei/open | pq 0.769
          tabletop/default | pq 0.543
          tabletop/open | pq 0.578
          road/open | pq 0.197
          depth/default | pq 0.908
          depth/alone | pq 0.914
          crowds/quick/beans | pq 0.933; exact 0.985
          crowds/quick/metal | pq 0.255
          crowds/quick/neurons | pq 0.735
          crowds/quick/particles | pq 0.891
          nuclei/count | pq 0.796
          things/click | iou 0.598
          """)
  void theSampleHoldsItsFloors(String group, String floors) throws IOException {
    Floors.check(group, measure(group, (set, trial, scores) -> {}), floors);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nuclei/default | nuclei | pq 0.795
          road/default | road | pq 0.195
          crowds/quick/cells | crowds/cells | pq 0.503
          """)
  void regions(String name, String set, String floors) throws IOException {
    Check check =
        (last, trial, scores) ->
            assertAgree(scores, script("objects", trial.labels, scenes(set)), "pq", "found");
    Floors.check(name, measure(name, check), floors);
  }

  @Test
  void counts() throws IOException {
    Check check =
        (set, trial, scores) -> {
          Path lines = Files.copy(trial.scratch("lines"), trial.labels.resolve("lines"));
          Map<String, Double> theirs = script("counts", lines, scenes("wild/" + set));
          assertAgree(scores, theirs, "right", "agreement", "silent", "needless", "pq");
        };
    Floors.check("wild/quick", measure("wild/quick", check), "agreement 0.654; pq 0.313");
  }

  @Test
  void cuts() throws IOException {
    Check check =
        (set, trial, scores) ->
            assertAgree(
                scores, script("cuts", trial.labels, scenes("things/" + set)), "iou", "good");
    Floors.check("things/box", measure("things/box", check), "iou 0.765");
  }

  /** An image takes seconds, so this counts only three of the samples. */
  @ParameterizedTest
  @CsvSource({
    "wild/thorough/screws, pq 0.585",
    "wild/boxes/tomatoes, pq 0.35",
    "crowds/thorough/particles, pq 0.59"
  })
  void thoroughCounts(String name, String floors) throws IOException {
    Needs.largeModels();
    Floors.check(name, measure(name, (set, trial, scores) -> {}), floors);
  }

  /** An image takes seconds, so this cuts only the first of each set. */
  @ParameterizedTest
  @CsvSource({"box, iou 0.835", "click, iou 0.665"})
  void thoroughCuts(String prompt, String floors) throws IOException {
    Needs.largeModels();
    ScoreFile results = new ScoreFile();
    for (SceneSet set : SceneSet.allIn(scenes("things"))) {
      try (Trial trial = new Trial(Trial::inProcess)) {
        SceneSet first = set.copy(set.every(4, 0), trial.scratch("first"));
        Measurement.Job job =
            prompt.equals("box")
                ? CutJobs.boxes(first, "--thorough")
                : CutJobs.clicks(first, "--thorough");
        results.put(new Entry(prompt + "/" + set.name(), "", null, null, job.run(trial)));
      }
    }
    Floors.check("thorough " + prompt, results.means(prompt), floors);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          films/quick | films | tracks | idf1 each_frame | idf1 0.743
          video/plain | video | follow | followed each_frame regions | followed 0.564
          video/follow | video | follow | followed each_frame regions | followed 0.641
          """)
  void clips(String group, String set, String kind, String shared, String floors)
      throws IOException {
    Map<String, Double> means =
        measure(group, (clip, trial, scores) -> trial.copyLabels(folder.resolve(clip)));
    assertAgree(means, script(kind, folder, scenes(set)), shared.split(" ", -1));
    assertThat(means.getOrDefault("regions", 0.0)).isLessThanOrEqualTo(30);
    Floors.check(group, means, floors);
  }

  @Test
  void thePromptsAreThoseOfTheScorer() throws IOException {
    Path set = scenes("things/everyday");
    script("prompts", folder, set);
    try (MatScope scope = new MatScope()) {
      List<PromptedImage> images = PromptedImage.allOf(SceneSet.in(set), scope);
      assertThat(CutJobs.clickTable(images))
          .hasSizeGreaterThan(10)
          .map(row -> row.replaceFirst(",[^,]*,[^,]*$", ""))
          .isEqualTo(Files.readAllLines(folder.resolve("clicks.csv")));
      for (PromptedImage image : images) {
        assertThat(Files.readAllLines(folder.resolve(image.name() + ".txt")))
            .map(line -> fromYolo(line, image.truth().cols(), image.truth().rows()))
            .isEqualTo(image.objects().stream().map(Region::box).toList());
      }
    }
  }

  private static Rect fromYolo(String line, int columns, int rows) {
    double[] shares = Programs.words(line).stream().mapToDouble(Double::parseDouble).toArray();
    return new Rect(
        (int) Math.round((shares[1] - shares[3] / 2) * columns),
        (int) Math.round((shares[2] - shares[4] / 2) * rows),
        (int) Math.round(shares[3] * columns),
        (int) Math.round(shares[4] * rows));
  }
}
