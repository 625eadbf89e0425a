package io.amrcv.opencv.internal;

import java.util.Arrays;

/**
 * Finds and fills the runs of equal values that label images consist of. Long runs go through the
 * JVM's own vector code, which is quick before anything has been compiled.
 */
public final class Runs {
  /** Up to this length a plain loop is quicker than a call. */
  private static final int SHORT = 16;

  private static final boolean HAS_MISMATCH = hasMismatch();

  private Runs() {}

  private static boolean hasMismatch() {
    try {
      return mismatch(new int[1], new int[1], 0, 0, 1) == 1;
    } catch (LinkageError e) {
      return false;
    }
  }

  @Guarded
  private static int mismatch(int[] a, int[] b, int shift, int first, int end) {
    int offset = Arrays.mismatch(a, first, end, b, first + shift, end + shift);
    return offset < 0 ? end : first + offset;
  }

  /** Returns the first p from {@code first} on with a[p] != b[p + shift], or else {@code end}. */
  public static int nextDifference(int[] a, int[] b, int shift, int first, int end) {
    int near = HAS_MISMATCH && end - first > SHORT ? first + SHORT : end;
    int p = first;
    while (p < near && a[p] == b[p + shift]) {
      p++;
    }
    return p < near || p >= end ? p : mismatch(a, b, shift, p, end);
  }

  /** Returns where the run that starts at {@code first} ends, at most {@code end}. */
  public static int end(int[] values, int first, int end) {
    return nextDifference(values, values, 1, first, end - 1) + 1;
  }

  /** As {@link Arrays#fill(int[], int, int, int)}. */
  public static void fill(int[] values, int first, int end, int value) {
    int done = Math.min(end - first, 4 * SHORT);
    for (int p = first; p < first + done; p++) {
      values[p] = value;
    }
    while (first + done < end) {
      int more = Math.min(Math.min(done, 4096), end - first - done);
      System.arraycopy(values, first, values, first + done, more);
      done += more;
    }
  }
}
