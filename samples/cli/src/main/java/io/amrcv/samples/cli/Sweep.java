package io.amrcv.samples.cli;

import io.amrcv.amr.metrics.Scores;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The scores of hierarchies at a common set of levels: one row for each image. */
record Sweep(List<List<Scores>> rows) {
  /** A figure, and whether more of it is better. */
  record Metric(String key, ToDoubleFunction<Scores> value, int sign) {
    Comparator<Scores> worstFirst() {
      return Comparator.comparingDouble(scores -> sign * value.applyAsDouble(scores));
    }
  }

  static final List<Metric> METRICS =
      List.of(
          new Metric("pri", Scores::pri, 1),
          new Metric("covering", Scores::covering, 1),
          new Metric("reverse_covering", Scores::reverseCovering, 1),
          new Metric("vi", Scores::vi, -1));

  /** The BSDS benchmark's 99 levels between 0 and 1. */
  static double[] hundredths() {
    return IntStream.rangeClosed(1, 99).mapToDouble(level -> level / 100.0).toArray();
  }

  int levelCount() {
    return rows.get(0).size();
  }

  Scores at(int level) {
    return Scores.pool(rows.stream().map(row -> row.get(level)).toList());
  }

  /** Returns the index of the best level for the whole data set. */
  int bestLevel(Metric metric) {
    return IntStream.range(0, levelCount())
        .boxed()
        .max(Comparator.comparing(this::at, metric.worstFirst()))
        .orElseThrow();
  }

  double ods(Metric metric) {
    return metric.value.applyAsDouble(at(bestLevel(metric)));
  }

  double ois(Metric metric) {
    return metric.value.applyAsDouble(
        Scores.pool(rows.stream().map(row -> Collections.max(row, metric.worstFirst())).toList()));
  }
}
