package io.amrcv.samples.tune;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.Setting;
import io.amrcv.samples.io.Require;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The settings that are being tuned. They are saved at each change, and found again at a restart.
 */
public final class Tuning {
  private static final List<Setting> CONTROLS =
      Setting.all().stream().filter(setting -> setting.caption().isPresent()).toList();

  /** These mean something else to the other counter, so each has its own. */
  private static final List<String> OF_ONE_COUNTER = List.of("kind", "min-confidence");

  private final Path folder;

  /** The settings that a job had when the user switched away from it. */
  private final Map<Job, Pipeline> setAside = new EnumMap<>(Job.class);

  private volatile Pipeline pipeline;

  /** Takes the settings to start from. */
  public Tuning(Path folder, Pipeline start) {
    this.folder = folder;
    pipeline = start;
  }

  /** Each job has a file of its own, so that switching loses nothing. */
  public static Path fileIn(Path folder, Job job) {
    return folder.resolve(job == Job.COUNT ? "counting.amrp" : "tuning.amrp");
  }

  static boolean isThorough(Pipeline pipeline) {
    return Boolean.parseBoolean(pipeline.settings().get("thorough"));
  }

  Pipeline pipeline() {
    return pipeline;
  }

  /** An empty value restores the default. */
  synchronized void change(Map<String, String> values) throws IOException {
    Pipeline changed = pipeline;
    Map<String, String> stated = new HashMap<>(values);
    for (String name : values.keySet()) {
      Require.that(
          CONTROLS.contains(Setting.named(name)),
          "the page can set only %s",
          CONTROLS.stream().map(Setting::name).toList());
      if (stated.remove(name, "")) {
        changed = changed.without(name);
      }
    }
    set(changed.with(stated));
  }

  /** Goes on where that job was left, in this run or an earlier one. */
  synchronized void switchTo(Job job) throws IOException {
    Pipeline next = setAside.get(job);
    if (next == null) {
      next = pipeline.forJob(job);
      if (Files.exists(fileIn(folder, job))) {
        // The flags that say how to read the images hold for either job.
        Map<String, String> flags = new HashMap<>(next.settings());
        CONTROLS.forEach(setting -> flags.remove(setting.name()));
        next = Pipeline.read(fileIn(folder, job)).with(flags);
      }
    }
    setAside.put(pipeline.job(), pipeline);
    pipeline = next;
  }

  /** Goes on with the examples and the least confidence that this counter was left with. */
  synchronized void switchCounter(boolean thorough) throws IOException {
    if (thorough == isThorough(pipeline)) {
      return;
    }
    Map<String, String> own = new HashMap<>();
    if (Files.exists(counterFile(thorough))) {
      own.putAll(Pipeline.read(counterFile(thorough)).settings());
      own.keySet().retainAll(OF_ONE_COUNTER);
    }
    Pipeline next = pipeline;
    for (String setting : OF_ONE_COUNTER) {
      next = next.without(setting);
    }
    next = (thorough ? next.with("thorough", "true") : next.without("thorough")).with(own);
    pipeline.writeWithoutPreset(counterFile(!thorough));
    set(next);
  }

  private Path counterFile(boolean thorough) {
    return folder.resolve(thorough ? "counting.thorough.amrp" : "counting.quick.amrp");
  }

  synchronized void set(Pipeline changed) throws IOException {
    Require.that(changed.job() == pipeline.job(), "the job was switched meanwhile; try again");
    changed.writeWithoutPreset(fileIn(folder, changed.job()));
    pipeline = changed;
  }

  /** Returns the page's controls, and each one's value, defaults included. */
  Map<String, Object> state() {
    Pipeline now = pipeline;
    List<Setting> controls = CONTROLS.stream().filter(row -> row.appliesTo(now.job())).toList();
    return Map.of(
        "job",
        now.job().command(),
        "controls",
        controls.stream().map(Control::new).toList(),
        "values",
        controls.stream().map(Setting::name).collect(Collectors.toMap(name -> name, now::value)),
        "isThorough",
        isThorough(now),
        "hasKind",
        now.settings().containsKey("kind"),
        "isFitted",
        now.hasOwnWeights());
  }

  /** An open end of the range is infinite. */
  record Control(
      String name,
      String caption,
      String help,
      List<String> choices,
      List<Double> range,
      boolean takesUnit) {
    Control(Setting row) {
      this(
          row.name(),
          row.caption().orElseThrow(),
          row.help(),
          row.choices(),
          List.of(row.least(), row.greatest()),
          row.takesUnit());
    }
  }
}
