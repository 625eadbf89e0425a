package io.amrcv.amr.watershed;

/** A known node's probabilities, for the labels that have any. */
final class Belief {
  /** Probabilities this close are equal but for the solver's rounding. */
  static final double TIE = 1e-9;

  /** Ascending. */
  final int[] labels;

  final double[] probabilities;
  final int winner;

  Belief(int[] labels, double[] probabilities, int winner) {
    this.labels = labels;
    this.probabilities = probabilities;
    this.winner = winner;
  }

  static Belief certain(int label) {
    return new Belief(new int[] {label}, new double[] {1}, label);
  }
}
