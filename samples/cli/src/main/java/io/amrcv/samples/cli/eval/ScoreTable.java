package io.amrcv.samples.cli.eval;

import io.amrcv.amr.metrics.Metric;
import io.amrcv.amr.metrics.ObjectScores;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Prints rows of the four scores. */
final class ScoreTable {
  private final Terminal terminal;
  private final String key;
  private final String nameFormat;

  ScoreTable(Terminal terminal, String key, int width, boolean withObjects) {
    this.terminal = terminal;
    this.key = key;
    nameFormat = "%-" + Math.max(width, key.length()) + "s";
    terminal.heading(
        String.format(Locale.ROOT, nameFormat, key)
            + "      PRI covering  reverse       VI"
            + (withObjects ? "       PQ    found boundary" : ""));
  }

  void row(String name, int images, ToDoubleFunction<Metric> figure) {
    row(name, images, figure, List.of());
  }

  /** Adds the mean of the object scores, if there are any. */
  void row(String name, int images, ToDoubleFunction<Metric> figure, List<ObjectScores> objects) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (Metric metric : Metric.values()) {
      values.put(metric.name().toLowerCase(Locale.ROOT), figure.applyAsDouble(metric));
    }
    if (!objects.isEmpty()) {
      ObjectScores mean = ObjectScores.pool(objects);
      values.put("pq", mean.pq());
      values.put("found", mean.found());
      values.put("boundary_f", mean.boundaryF());
    }
    Json json = new Json().put(key, name).put("images", images);
    values.forEach(json::put);
    terminal.result(
        json,
        String.format(Locale.ROOT, nameFormat, name)
            + values.values().stream()
                .map(value -> String.format(Locale.ROOT, " %8.4f", value))
                .collect(Collectors.joining()));
  }
}
