package io.amrcv.amr.watershed;

import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;

/** A stable radix sort of ints by their keys. */
final class KeySorter {
  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;
  private static final int PASSES = 3;

  private final int[] counts = new int[PASSES * DIGITS];
  private long[] entries = {};
  private long[] spare = {};

  /** Returns the array to fill with {@link #entry} values before {@link #sort}. */
  long[] entries(int capacity) {
    entries = Grow.longs(entries, capacity);
    return entries;
  }

  /** Packs a key above an item. Flipping its sign makes it sort as an unsigned number. */
  static long entry(int key, int item) {
    return (long) (key ^ Integer.MIN_VALUE) << 32 | item;
  }

  static int item(long entry) {
    return (int) entry;
  }

  /** Returns a number that is not negative and sorts as the entry's key does. */
  static long rank(long entry) {
    return entry >>> Integer.SIZE;
  }

  static boolean sameKey(long a, long b) {
    return rank(a) == rank(b);
  }

  /** Returns an array that starts with the first {@code count} entries, sorted. */
  long[] sort(int count) {
    spare = Grow.longs(spare, count);
    Arrays.fill(counts, 0);
    long[] from = entries;
    long[] to = spare;
    for (int i = 0; i < count; i++) {
      counts[digit(from[i], 0)]++;
      counts[digit(from[i], 1)]++;
      counts[digit(from[i], 2)]++;
    }
    for (int pass = 0; pass < PASSES && count > 0; pass++) {
      if (counts[digit(from[0], pass)] < count) {
        distribute(from, to, count, pass);
        long[] sorted = to;
        to = from;
        from = sorted;
      }
    }
    return from;
  }

  private void distribute(long[] from, long[] to, int count, int pass) {
    int[] next = counts;
    int start = 0;
    for (int digit = pass * DIGITS; digit < (pass + 1) * DIGITS; digit++) {
      int members = next[digit];
      next[digit] = start;
      start += members;
    }
    for (int i = 0; i < count; i++) {
      to[next[digit(from[i], pass)]++] = from[i];
    }
  }

  private static int digit(long entry, int pass) {
    return pass * DIGITS + ((int) (entry >>> (32 + pass * DIGIT_BITS)) & (DIGITS - 1));
  }
}
