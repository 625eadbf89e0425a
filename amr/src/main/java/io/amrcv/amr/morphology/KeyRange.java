package io.amrcv.amr.morphology;

import io.amrcv.amr.morphology.internal.Rows;

/**
 * Where an image's keys lie. Keys of one sign cannot overflow a difference, which halves the work
 * of comparing them.
 */
enum KeyRange {
  NOT_NEGATIVE(0),
  NEGATIVE(Integer.MIN_VALUE),
  ANY(Integer.MIN_VALUE);

  /** No key is less. */
  final int least;

  KeyRange(int least) {
    this.least = least;
  }

  static KeyRange of(int[] keys, int size) {
    int some = 0;
    int all = -1;
    for (int p = 0; p < size; p++) {
      some |= keys[p];
      all &= keys[p];
    }
    return some >= 0 ? NOT_NEGATIVE : all < 0 ? NEGATIVE : ANY;
  }

  KeyRange complement() {
    return this == ANY ? ANY : this == NEGATIVE ? NOT_NEGATIVE : NEGATIVE;
  }

  void raise(int[] row, int[] other, int from, int to) {
    if (this == ANY) {
      Rows.raise(row, other, from, to);
    } else {
      Rows.raiseOneSigned(row, other, from, to);
    }
  }

  void lower(int[] row, int[] other, int from, int to) {
    if (this == ANY) {
      Rows.lower(row, other, from, to);
    } else {
      Rows.lowerOneSigned(row, other, from, to);
    }
  }
}
