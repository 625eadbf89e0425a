package io.amrcv.edges.train;

import java.util.Arrays;

/** Finds the feature and the bin that best part two classes of patches. */
final class GiniSearch {
  /** The histograms of this many features stay in the fastest cache. */
  private static final int BLOCK = 64;

  /** With fewer patches than this, most bins are empty and it pays to note which are not. */
  private static final int SPARSE = 24;

  /** -1 if no split gains anything. */
  int feature = -1;

  int bin;

  private final int size;
  private final int ones;
  private final int minLeaf;

  /** A bin's count is in the low half of an int, and its count of ones in the high half. */
  private final int[] histograms = new int[BLOCK * Quantiser.BINS];

  private double bestGain = 1e-9;

  GiniSearch(Patch[] sample, int[] classes, int minLeaf) {
    this.minLeaf = minLeaf;
    size = sample.length;
    ones = Arrays.stream(classes).sum();
    byte[][] rows = Arrays.stream(sample).map(patch -> patch.features).toArray(byte[][]::new);
    for (int first = 0; first < rows[0].length && ones > 0 && ones < size; first += BLOCK) {
      int count = Math.min(BLOCK, rows[0].length - first);
      for (int i = 0; i < size; i++) {
        tally(rows[i], first, count, 1 + (classes[i] << 16));
      }
      for (int i = 0; i < count; i++) {
        scan(first + i, i * Quantiser.BINS, occupied(rows, first + i, i * Quantiser.BINS));
      }
    }
  }

  private void tally(byte[] row, int first, int count, int weight) {
    int[] counts = histograms;
    for (int i = 0; i < count; i++) {
      counts[i * Quantiser.BINS + row[first + i]] += weight;
    }
  }

  private long occupied(byte[][] rows, int candidate, int start) {
    long occupied = 0;
    if (size < SPARSE) {
      for (byte[] row : rows) {
        occupied |= 1L << row[candidate];
      }
    } else {
      for (int i = 0; i < Quantiser.BINS; i++) {
        occupied |= (long) (-histograms[start + i] >>> 31) << i;
      }
    }
    return occupied;
  }

  private void scan(int candidate, int start, long occupied) {
    int below = 0;
    for (long rest = occupied; rest != 0; ) {
      int last = Long.numberOfTrailingZeros(rest);
      rest &= rest - 1;
      below += histograms[start + last];
      histograms[start + last] = 0;
      int count = below & 0xFFFF;
      // For two classes the Gini gain is proportional to excess² / balance.
      double excess = (below >> 16) * size - ones * count;
      double balance = count * (size - count);
      if (excess * excess > bestGain * balance && count >= minLeaf && size - count >= minLeaf) {
        bestGain = excess * excess / balance;
        feature = candidate;
        bin = (last + Long.numberOfTrailingZeros(rest) - 1) / 2;
      }
    }
  }
}
