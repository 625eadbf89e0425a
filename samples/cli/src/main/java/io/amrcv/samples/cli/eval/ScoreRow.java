package io.amrcv.samples.cli.eval;

import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Named scores, in the order in which they are printed. */
final class ScoreRow {
  private final Map<String, Double> values = new LinkedHashMap<>();

  ScoreRow put(String name, double value) {
    values.put(name, value);
    return this;
  }

  /** The mean of such a score is the share of the rows in which it holds. */
  ScoreRow put(String name, boolean holds) {
    return put(name, holds ? 1 : 0);
  }

  /** Prints these as the scores of {@code count} images, objects or frames. */
  void print(Terminal terminal, String name, String unit, int count) {
    Json json = new Json().put("image", name).put(unit, count);
    values.forEach(json::put);
    StringBuilder text = new StringBuilder(name + ": " + unit + " " + count);
    values.forEach(
        (key, value) -> text.append(String.format(Locale.ROOT, ", %s %.4f", key, value)));
    terminal.result(json, text.toString());
  }

  /** Returns each score's mean over the rows that have it. */
  static ScoreRow mean(List<ScoreRow> rows) {
    ScoreRow mean = new ScoreRow();
    Map<String, Double> means =
        rows.stream()
            .flatMap(row -> row.values.entrySet().stream())
            .collect(
                Collectors.groupingBy(
                    Map.Entry::getKey,
                    LinkedHashMap::new,
                    Collectors.averagingDouble(Map.Entry::getValue)));
    mean.values.putAll(means);
    return mean;
  }
}
