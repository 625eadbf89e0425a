package io.amrcv.samples.benchmarks.scores;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.benchmarks.process.Programs;
import io.amrcv.samples.benchmarks.scores.Measurement.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.opencv.core.Mat;

/** The measurements of {@code segment}, {@code count}, {@code fit} and {@code quality}. */
final class ImageJobs {
  private ImageJobs() {}

  static Job segment(SceneSet set, Object... flags) {
    return trial -> {
      label(trial, "segment", set, flags);
      return regionScores(trial.labels, set);
    };
  }

  /** Scores the labels as {@link #segment} does, with the background as a segment. */
  static Job countCrowd(SceneSet set, Object... flags) {
    return trial -> {
      label(trial, "count", set, flags);
      Map<String, Double> scores = regionScores(trial.labels, set);
      Trial.eval(trial.labels, "--task", "count", objectsOf(set)).forEach(scores::putIfAbsent);
      return scores;
    };
  }

  /** Scores the counts of {@code counts.csv} and their warnings, and any truths' objects alone. */
  static Job countWild(SceneSet set, Object... flags) {
    return trial -> {
      Path lines = Files.write(trial.scratch("lines"), label(trial, "count", set, flags));
      Path counts = set.folder().resolve("counts.csv");
      List<Object> truths = Files.isDirectory(set.truth()) ? objectsOf(set) : List.of();
      return Trial.eval(
          trial.labels, "--task", "count", "--counts", counts, "--warnings", lines, truths);
    };
  }

  /** Counts thoroughly, with the example boxes that {@code counts.csv} has for the first image. */
  static Job countWildLikeFirst(SceneSet set) {
    return trial -> {
      String first = UserPaths.stem(Folders.images(set.images()).get(0)) + ",";
      String row =
          Files.readAllLines(set.folder().resolve("counts.csv")).stream()
              .filter(line -> line.startsWith(first))
              .findFirst()
              .orElseThrow(() -> new IOException(set.name() + " has no count of its first image"));
      List<String> flags = new ArrayList<>(List.of("--thorough"));
      for (String box : row.substring(row.lastIndexOf(',') + 1).split(";", -1)) {
        double[] at = Programs.words(box).stream().mapToDouble(Double::parseDouble).toArray();
        flags.add("--like=" + at[0] + "," + at[1] + "," + (at[2] - at[0]) + "," + (at[3] - at[1]));
      }
      return countWild(set, flags).run(trial);
    };
  }

  /** The command line has no flag for the counter's filter. */
  static Job countWithFilter(SceneSet set, Supplier<MatOperator> filter) {
    return trial -> {
      try (ObjectCounter counter = ObjectCounter.builder().filter(filter.get()).build()) {
        for (Path image : set.files()) {
          try (MatScope scope = new MatScope()) {
            Mat labels = scope.newMat();
            counter.apply(ImageReader.of(image).photo(scope), labels);
            ImageWriter.labels(labels)
                .write(trial.labels.resolve(UserPaths.stem(image) + ".labels.png"));
          }
        }
      }
      return regionScores(trial.labels, set);
    };
  }

  /** Fits on the first three images, with the numbers in their names in numerical order. */
  static Job fitCounter(SceneSet set) {
    return trial ->
        fit(trial, "count", set, Folders.images(set.images()).stream().limit(3).toList());
  }

  /** Fits on every fifth image. */
  static Job fitSegmenter(SceneSet set, int start) {
    return trial -> fit(trial, "segment", set, set.every(5, start));
  }

  /** Scores the other images, before and after. */
  private static Map<String, Double> fit(
      Trial trial, String command, SceneSet set, List<Path> taught) throws IOException {
    List<Path> rest = set.files().stream().filter(file -> !taught.contains(file)).toList();
    SceneSet examples = set.copy(taught, trial.scratch("examples"));
    SceneSet others = set.copy(rest, trial.scratch("others"));
    Path fitted = trial.scratch("fitted.amrp");
    List<String> job = command.equals("count") ? List.of("--count") : List.of();
    trial.amr("fit", job, examples.images(), "--truth", examples.truth(), "-o", fitted);
    label(trial, command, others);
    Map<String, Double> scores = new LinkedHashMap<>();
    regionScores(trial.labels, others)
        .forEach((name, value) -> scores.put(name + " before", value));
    label(trial, command, others, "--pipeline", fitted);
    scores.putAll(regionScores(trial.labels, others));
    return scores;
  }

  /** Each score is named {@code METHOD: METRIC}. */
  static Job quality(Path bsds, String methods, Object... flags) {
    return trial -> {
      Map<String, Double> scores = new LinkedHashMap<>();
      for (String line : trial.amr("quality", bsds, "--json", "--only", methods, List.of(flags))) {
        JsonNode row = new ObjectMapper().readTree(line);
        Trial.scoresIn(row)
            .forEach((name, value) -> scores.put(row.get("method").asText() + ": " + name, value));
      }
      return scores;
    };
  }

  static Map<String, Double> regionScores(Path labels, SceneSet set) throws IOException {
    return Trial.eval(labels, "--truth", set.truth());
  }

  /** Returns the flags with which {@code eval} finds a set's true objects. */
  static List<Object> objectsOf(SceneSet set) {
    return List.of("--truth", set.truth(), "--background", SceneSet.BACKGROUND);
  }

  private static List<String> label(Trial trial, String command, SceneSet set, Object... flags)
      throws IOException {
    return trial.amr(
        command, set.images(), "-o", trial.labels, "--no-overlay", "--json", List.of(flags));
  }
}
