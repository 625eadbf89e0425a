package io.amrcv.samples.benchmarks.scores;

import io.amrcv.opencv.OpenCv;
import io.amrcv.samples.benchmarks.process.Programs;
import io.amrcv.samples.benchmarks.scores.ScoreFile.Entry;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code bench scores} command. */
@Command(
    name = "scores",
    mixinStandardHelpOptions = true,
    description = "Compute the scores that the docs give, and merge them into their data file.")
public final class ScoresCommand implements Callable<Integer> {
  private static final Path ROOT = Path.of(System.getProperty("amr.root", "."));

  @Spec CommandSpec command;

  @Parameters(paramLabel = "DATA", description = "A folder with bsds500/, scenes/ and reference/.")
  Path data;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "GROUP",
      description = "Only these groups or measurements, such as wild or things/box/bins.")
  List<String> only = List.of();

  @Option(names = "--list", description = "Only print the measurements' names.")
  boolean list;

  @Option(names = "--resume", description = "Skip what the file has from the same commit.")
  boolean resume;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "The data file (default: docs/scores.jsonl).")
  Path file = ROOT.resolve("docs/scores.jsonl");

  @Option(
      names = "--amr",
      paramLabel = "PATH",
      description = "The launcher in another checkout, whose labels are then scored.")
  Path launcher = ROOT.resolve("samples/amr");

  @Option(
      names = "--keep",
      paramLabel = "DIR",
      description = "Keep each measurement's labels in DIR/NAME.")
  @Nullable Path keep;

  @Override
  public Integer call() {
    try {
      List<Measurement> chosen = chosen();
      if (list) {
        chosen.forEach(measurement -> out().println(measurement.name()));
        return 0;
      }
      return measureAll(chosen) ? 0 : 1;
    } catch (IOException e) {
      command.commandLine().getErr().println("bench: " + e.getMessage());
      return 1;
    }
  }

  private List<Measurement> chosen() throws IOException {
    if (!Files.isDirectory(data.resolve("scenes"))) {
      throw new IOException(data + " has no folder scenes/");
    }
    List<Measurement> all = Catalogue.of(data.toAbsolutePath());
    for (String group : only) {
      if (all.stream().noneMatch(measurement -> measurement.isIn(group))) {
        throw new ParameterException(
            command.commandLine(), data + " has nothing for '" + group + "'; --list shows all");
      }
    }
    return all.stream()
        .filter(measurement -> only.isEmpty() || only.stream().anyMatch(measurement::isIn))
        .toList();
  }

  /** A measurement that fails keeps its old line, and does not stop the others. */
  private boolean measureAll(List<Measurement> chosen) throws IOException {
    OpenCv.load();
    if (!Files.isRegularFile(launcher)) {
      throw new IOException("--amr is " + launcher + ", which is no file");
    }
    Path measured = launcher.toRealPath().resolveSibling(".");
    // This checkout's classes are loaded once, whereas a launcher builds again after each change.
    String ownCommit = chosen.stream().allMatch(Measurement::byLauncher) ? "" : commitOf(ROOT);
    boolean succeeded = true;
    for (Measurement measurement : chosen) {
      String commit = measurement.byLauncher() ? commitOf(measured) : ownCommit;
      Optional<Entry> old = ScoreFile.read(file).get(measurement.name());
      if (resume && old.filter(entry -> isDone(entry, commit)).isPresent()) {
        continue;
      }
      try {
        Entry entry = measure(measurement, commit);
        // It is read again, since another run may have added to it meanwhile.
        ScoreFile scores = ScoreFile.read(file);
        scores.put(entry);
        scores.write(file);
        print(entry.name() + old.map(before -> verdict(before, entry)).orElse(""), entry.scores());
      } catch (IOException e) {
        command.commandLine().getErr().println(measurement.name() + ": " + e.getMessage());
        succeeded = false;
      }
    }
    printMeans(chosen);
    return succeeded;
  }

  private boolean isDone(Entry entry, String commit) {
    return entry.commit().equals(commit)
        && entry.note() == null
        && (keep == null || Files.isDirectory(keep.resolve(entry.name())));
  }

  private Entry measure(Measurement measurement, String commit) throws IOException {
    Path program = launcher.toAbsolutePath();
    try (Trial trial = new Trial(words -> Programs.run(Trial.words(program, words).toArray()))) {
      Map<String, Double> scores = new LinkedHashMap<>(measurement.job().run(trial));
      scores.replaceAll((name, value) -> Math.rint(value * 1e5) / 1e5);
      if (keep != null) {
        trial.copyLabels(keep.resolve(measurement.name()));
      }
      return new Entry(measurement.name(), commit, trial.checksum(), null, scores);
    }
  }

  /** A plus marks code that differs from the commit. */
  private static String commitOf(Path folder) throws IOException {
    try {
      String commit = Programs.run("git", "-C", folder, "rev-parse", "--short=7", "HEAD").get(0);
      List<String> changed =
          Programs.run(
              "git",
              "-C",
              folder,
              "status",
              "--porcelain",
              ":/*/src/main/*",
              ":/*.py",
              ":/*pom.xml");
      return changed.isEmpty() ? commit : commit + "+";
    } catch (IOException e) {
      throw new IOException(folder + " must be in a git checkout, which names its commit", e);
    }
  }

  private static String verdict(Entry before, Entry now) {
    String labels = before.labels();
    if (labels == null || now.labels() == null) {
      return "";
    }
    return (labels.equals(now.labels()) ? " (the labels of %s)" : " (OTHER labels than %s's)")
        .formatted(before.commit());
  }

  private void printMeans(List<Measurement> chosen) throws IOException {
    ScoreFile scores = ScoreFile.read(file);
    chosen.stream()
        .map(measurement -> List.of(measurement.name().split("/", -1)))
        .filter(parts -> parts.size() == 3)
        .map(parts -> parts.get(0) + "/" + parts.get(1))
        .distinct()
        .forEach(variant -> print(variant + ", the mean in the file", scores.means(variant)));
  }

  private void print(String subject, Map<String, Double> scores) {
    out()
        .println(
            scores.entrySet().stream()
                .map(score -> "%s %.3f".formatted(score.getKey(), score.getValue()))
                .collect(Collectors.joining(", ", subject + ": ", "")));
  }

  private PrintWriter out() {
    return command.commandLine().getOut();
  }
}
