package io.amrcv.edges.internal;

/**
 * Takes many patches down one tree. Trees are deep and most patches follow a few paths, so a crowd
 * is split node by node. Once a group is small, its members go on one level at a time, none waiting
 * for another.
 *
 * <p>Invariant: the walkers at a node are one stretch of {@link #walkers}. A branch is a place in
 * the {@link SplitTable}, or the complement of a leaf, and so negative.
 */
final class Descent {
  /** A walker is a patch's number above these bits, and its place in the features below them. */
  static final int PLACE_BITS = 20;

  private static final int PLACE = (1 << PLACE_BITS) - 1;
  private static final int CROWD = 24;

  /** The caller lists the walkers here. */
  final int[] walkers;

  private final int[] table;
  private final float[] features;
  private final int[] upper;
  private final int[] stragglers;
  private final int[] stragglerSplit;
  private int stragglerCount;

  Descent(SplitTable splits, float[] features, int patches) {
    table = splits.table;
    this.features = features;
    walkers = new int[patches];
    upper = new int[patches];
    stragglers = new int[patches];
    stragglerSplit = new int[patches];
  }

  /** Stores the complement of each walker's leaf at its patch's number. */
  void run(int root, int count, int[] leaves) {
    stragglerCount = 0;
    descend(root, 0, count, leaves);
    while (stragglerCount > 0) {
      step(leaves);
    }
  }

  private void descend(int start, int first, int end, int[] leaves) {
    int split = start;
    int from = first;
    while (split >= 0 && end - from >= CROWD) {
      int middle = partition(split, from, end);
      descend(table[split + SplitTable.LOWER], from, middle, leaves);
      split = table[split + SplitTable.UPPER];
      from = middle;
    }
    for (int i = from; i < end; i++) {
      leaves[walkers[i] >>> PLACE_BITS] = split;
      stragglers[stragglerCount] = walkers[i];
      stragglerSplit[stragglerCount] = split;
      stragglerCount += oneIfSplit(split);
    }
  }

  private int partition(int split, int first, int end) {
    int[] list = walkers;
    int[] aside = upper;
    float[] values = features;
    int one = table[split] & 0xFFFF;
    int other = table[split] >>> 16;
    float threshold = Float.intBitsToFloat(table[split + SplitTable.THRESHOLD]);
    int lower = first;
    for (int i = first; i < end; i++) {
      int walker = list[i];
      int place = walker & PLACE;
      list[lower] = walker;
      aside[i - lower] = walker;
      lower += oneIfNegative(values[place + one] - values[place + other] - threshold);
    }
    System.arraycopy(aside, 0, list, lower, end - lower);
    return lower;
  }

  private void step(int[] leaves) {
    int[] at = stragglerSplit;
    int left = 0;
    for (int i = 0; i < stragglerCount; i++) {
      int split = at[i];
      int walker = stragglers[i];
      int offsets = table[split];
      float margin =
          features[(walker & PLACE) + (offsets & 0xFFFF)]
              - features[(walker & PLACE) + (offsets >>> 16)]
              - Float.intBitsToFloat(table[split + SplitTable.THRESHOLD]);
      int next = table[split + SplitTable.UPPER - oneIfNegative(margin)];
      leaves[walker >>> PLACE_BITS] = next;
      at[left] = next;
      stragglers[left] = walker;
      left += oneIfSplit(next);
    }
    stragglerCount = left;
  }

  /** Reading the sign bit avoids a branch that the processor could not predict. */
  private static int oneIfNegative(float value) {
    return Float.floatToRawIntBits(value) >>> 31;
  }

  private static int oneIfSplit(int branch) {
    return ~branch >>> 31;
  }
}
