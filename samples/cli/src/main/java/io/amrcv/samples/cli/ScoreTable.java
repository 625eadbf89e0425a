package io.amrcv.samples.cli;

import io.amrcv.amr.metrics.Metric;
import io.amrcv.samples.io.Json;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Prints rows of the four scores. */
final class ScoreTable {
  private final Terminal terminal;
  private final String key;
  private final String nameFormat;

  ScoreTable(Terminal terminal, String key, int width) {
    this.terminal = terminal;
    this.key = key;
    nameFormat = "%-" + Math.max(width, key.length()) + "s";
    terminal.heading(
        String.format(Locale.ROOT, nameFormat, key) + "      PRI covering  reverse       VI");
  }

  void row(String name, int images, ToDoubleFunction<Metric> figure) {
    Json json = new Json().put(key, name).put("images", images);
    StringBuilder text = new StringBuilder(String.format(Locale.ROOT, nameFormat, name));
    for (Metric metric : Metric.values()) {
      double value = figure.applyAsDouble(metric);
      json.put(metric.name().toLowerCase(Locale.ROOT), value);
      text.append(String.format(Locale.ROOT, " %8.4f", value));
    }
    terminal.result(json, text.toString());
  }
}
