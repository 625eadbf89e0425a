package io.amrcv.amr.metrics;

import java.util.Comparator;

/**
 * One of the figures in {@link Scores}, with the direction in which it is better.
 *
 * <pre>{@code
 * double covering = Metric.COVERING.of(GroundTruth.of(List.of(markers)).score(labels));
 * }</pre>
 */
public enum Metric {
  /** {@link Scores#pri}. */
  PRI,
  /** {@link Scores#covering}. */
  COVERING,
  /** {@link Scores#reverseCovering}. */
  REVERSE_COVERING,
  /** {@link Scores#vi}, the only one of which less is better. */
  VI;

  /** Returns this figure of {@code scores}. */
  public double of(Scores scores) {
    switch (this) {
      case PRI:
        return scores.pri();
      case COVERING:
        return scores.covering();
      case REVERSE_COVERING:
        return scores.reverseCovering();
      default:
        return scores.vi();
    }
  }

  Comparator<Scores> worstFirst() {
    return Comparator.comparingDouble(scores -> this == VI ? -of(scores) : of(scores));
  }
}
