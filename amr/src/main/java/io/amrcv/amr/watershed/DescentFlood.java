package io.amrcv.amr.watershed;

import io.amrcv.amr.internal.Bits;
import io.amrcv.amr.internal.Ring;
import io.amrcv.amr.internal.UnionFind;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * The 8-connected flood from the regional minima, with {@link LevelFlood}'s result and without its
 * queues. When every minimum is a seed, a pixel gets its label from its lowest neighbour. So most
 * pixels only point downhill, and only plateaus and ties need the flood's order.
 */
final class DescentFlood {
  private static final int NORTH = 1 << 1;
  private static final int NORTH_EAST = 1 << 2;
  private static final int WESTERN = 1 | 1 << 3;
  private static final int EARLIER = NORTH | NORTH_EAST | WESTERN;

  /** A kind is a mark without its ring of equal neighbours. */
  private static final int KINDS = 2 * Drains.SLOPES;

  private final Drains drains = new Drains();
  private final Arrivals arrivals = new Arrivals();
  private final Plateaus plateaus = new Plateaus();

  /** By kind: the way to the parent; all bits if that is undecided; 1 if it needs a second look. */
  private final int[] step = new int[KINDS];

  private final int[] undecided = new int[KINDS];
  private final int[] needsLook = new int[KINDS];
  private int[] listed = {};
  private int count;
  private int secondEnd;

  /** How many seeds the last flood had. */
  int seedCount;

  /** Returns a seed's number, from 1, for each pixel, or null if {@link LevelFlood} is quicker. */
  int @Nullable [] flood(int[] keys, int width, int height, int threads) {
    int size = width * height;
    drains.survey(keys, width, height, threads);
    arrivals.begin(keys, drains.marks, width, height);
    tabulate();
    listed = Grow.ints(listed, size);
    int middle = size / 2;
    int workers = Parallel.worthwhile(threads, size / 4);
    Parallel.both(
        workers, () -> count = point(0, middle, size), () -> secondEnd = point(middle, size, size));
    System.arraycopy(listed, middle, listed, count, secondEnd - middle);
    count += secondEnd - middle;
    plateaus.cross(arrivals, keys, drains.marks, size, listed, count, workers);
    int seeds = settle();
    if (arrivals.gaveUp()) {
      return null;
    }
    int[] parent = arrivals.parent;
    // Earlier pixels are done by then, so every way up the image shrinks to one step.
    for (int p = 0; p < size; p++) {
      parent[p] = parent[parent[p]];
    }
    seedCount = 0;
    for (int i = 0; i < seeds; i++) {
      if (parent[listed[i]] == listed[i]) {
        parent[listed[i]] = ~++seedCount;
      }
    }
    UnionFind.nameByRoot(parent, 0, size);
    return parent;
  }

  /** A flat pixel points at an earlier one of its plateau, in case that turns out to be a seed. */
  private void tabulate() {
    for (int kind = 0; kind < KINDS; kind++) {
      boolean slopes = (kind & Drains.SLOPES) != 0;
      int ways = kind & (slopes ? Drains.LOWEST : EARLIER);
      int way =
          slopes || joinsTwo(ways)
              ? Integer.numberOfTrailingZeros(slopes ? ways : ways & WESTERN)
              : Ring.preferred(ways);
      step[kind] = ways == 0 ? 0 : arrivals.offsets[way];
      undecided[kind] = slopes && Integer.bitCount(ways) > 1 ? Arrivals.UNDECIDED : 0;
      needsLook[kind] = (slopes ? undecided[kind] != 0 : ways == 0 || joinsTwo(ways)) ? 1 : 0;
    }
  }

  /** Returns whether a pixel's earlier neighbours touch only through it. */
  private static boolean joinsTwo(int ways) {
    return (ways & (NORTH | NORTH_EAST)) == NORTH_EAST && (ways & WESTERN) != 0;
  }

  /**
   * Lists the pixels that need a second look, and the sloping ones that may lie on a shore, from
   * {@code first} on. Returns where that list ends.
   */
  private int point(int first, int end, int size) {
    int[] marks = drains.marks;
    int[] parent = arrivals.parent;
    int[] turn = arrivals.turn;
    int margin = arrivals.margin;
    int[] list = listed;
    int next = first;
    for (int p = first; p < end; p++) {
      int kind = marks[p] & (KINDS - 1);
      int isFlat = Bits.ifLess(kind, Drains.SLOPES);
      int hasEqualNeighbour = Bits.ifLess(kind, marks[p]);
      parent[p] = (p + step[kind]) | undecided[kind];
      turn[p + margin] = (p - size) & isFlat;
      list[next] = p;
      next += needsLook[kind] | (~isFlat & hasEqualNeighbour & 1);
    }
    return next;
  }

  /** Decides the ties and joins each seed. Returns how many pixels, left listed, may be roots. */
  private int settle() {
    int[] marks = drains.marks;
    int seeds = 0;
    for (int i = 0; i < count; i++) {
      int p = listed[i];
      if (arrivals.turn[p + arrivals.margin] >= 0) {
        arrivals.parentOf(p);
      } else if (!joinsTwo(marks[p])) {
        listed[seeds++] = p;
      } else if (!arrivals.gaveUp()) {
        UnionFind.union(arrivals.parent, p, p + arrivals.offsets[2]);
      }
    }
    return seeds;
  }
}
