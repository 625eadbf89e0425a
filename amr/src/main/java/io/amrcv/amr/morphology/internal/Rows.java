package io.amrcv.amr.morphology.internal;

/**
 * Whole-row arithmetic that Java 17's JIT vectorises. It does so only when all arrays share one
 * index, and not for {@code Math.max} on ints, so comparisons are spelled out in bits.
 */
public final class Rows {
  private Rows() {}

  /** Returns -1 if a is less than b, and otherwise 0. The second term undoes an overflow. */
  static int less(int a, int b) {
    int difference = a - b;
    return (difference ^ ((a ^ b) & (difference ^ a))) >> 31;
  }

  public static void raise(int[] row, int[] other, int from, int to) {
    for (int x = from; x < to; x++) {
      int a = row[x];
      int b = other[x];
      row[x] = a ^ ((a ^ b) & less(a, b));
    }
  }

  public static void lower(int[] row, int[] other, int from, int to) {
    for (int x = from; x < to; x++) {
      int a = row[x];
      int b = other[x];
      row[x] = b ^ ((a ^ b) & less(a, b));
    }
  }

  public static void raiseOneSigned(int[] row, int[] other, int from, int to) {
    for (int x = from; x < to; x++) {
      int difference = row[x] - other[x];
      row[x] -= difference & (difference >> 31);
    }
  }

  public static void lowerOneSigned(int[] row, int[] other, int from, int to) {
    for (int x = from; x < to; x++) {
      int difference = other[x] - row[x];
      row[x] += difference & (difference >> 31);
    }
  }

  /**
   * Copies from the first {@code size} keys a stretch that may overhang either end. The row keeps
   * its old values there.
   */
  public static void copyStretch(int[] keys, int size, int start, int length, int[] row) {
    int from = Math.max(0, start);
    int count = Math.min(size, start + length) - from;
    if (count > 0) {
      System.arraycopy(keys, from, row, from - start, count);
    }
  }

  /** Sets {@code bit} in each mask where a is less than b. */
  static void markLess(int[] a, int[] b, int bit, int[] masks, int length) {
    for (int x = 0; x < length; x++) {
      masks[x] |= less(a[x], b[x]) & bit;
    }
  }

  /**
   * Replaces each entry by its value in {@code table}. This alone is not vectorised, so it does
   * nothing else.
   */
  public static void lookUp(int[] row, int[] table, int from, int to) {
    for (int x = from; x < to; x++) {
      row[x] = table[row[x]];
    }
  }

  /** Flips {@code bit} in each mask where a and b differ. */
  public static void flipWhereDifferent(int[] a, int[] b, int bit, int[] masks, int length) {
    for (int x = 0; x < length; x++) {
      int difference = a[x] ^ b[x];
      masks[x] ^= ((difference | -difference) >> 31) & bit;
    }
  }
}
