package io.amrcv.amr.watershed;

import io.amrcv.amr.internal.Ring;
import io.amrcv.opencv.internal.Grow;

/**
 * Tells which of two pixels a flood from the minima would reach first, without flooding.
 *
 * <p>Invariant: the flood takes pixels by value. Within a value it takes seeds in raster order,
 * then sloping pixels in the order of their parents, and then the flat ones in their turns. A
 * pixel's parent is the neighbour that the flood takes first. Answers hold once every lower plateau
 * has its turns.
 */
final class Arrivals {
  /** The parent of a pixel with several lowest neighbours, until somebody asks for it. */
  static final int UNDECIDED = -1;

  private static final int STEPS_A_PIXEL = 8;
  private static final int DEEPEST_CALL = 200;

  final int[] offsets = new int[8];
  int[] parent = {};

  /**
   * At a pixel's index plus {@link #margin}: its negative raster position for a flat pixel that no
   * water has reached, 0 for a sloping one, and otherwise its turn on the plateau.
   */
  int[] turn = {};

  /** Lets the neighbours of any pixel be read in {@link #turn}. */
  int margin;

  private int[] keys = {};
  private int[] marks = {};
  private long stepsLeft;
  private int depth;

  void begin(int[] keys, int[] marks, int width, int height) {
    this.keys = keys;
    this.marks = marks;
    int size = width * height;
    margin = width + 1;
    parent = Grow.ints(parent, size);
    turn = Grow.ints(turn, size + 2 * margin);
    Ring.offsets(width, offsets);
    stepsLeft = (long) STEPS_A_PIXEL * size;
  }

  /** Long slopes of equal values take too long to tell apart, and answers are then arbitrary. */
  boolean gaveUp() {
    return stepsLeft < 0;
  }

  /** Is negative if p comes first. It is 0 if their ways down meet, as they then share a label. */
  int compare(int first, int second) {
    int p = first;
    int q = second;
    while (p != q && --stepsLeft >= 0) {
      if (keys[p] != keys[q]) {
        return Integer.compare(keys[p], keys[q]);
      }
      if (turn[p + margin] != turn[q + margin]) {
        return Integer.compare(turn[p + margin], turn[q + margin]);
      }
      p = parentOf(p);
      q = parentOf(q);
    }
    return 0;
  }

  int parentOf(int p) {
    return parent[p] != UNDECIDED ? parent[p] : decide(p);
  }

  private int decide(int p) {
    int rest = marks[p] & Drains.LOWEST;
    int best = p + offsets[Integer.numberOfTrailingZeros(rest)];
    if (turn[best + margin] < 0) {
      // Nothing of its value comes before the first seed.
      parent[p] = best;
      return best;
    }
    stepsLeft = ++depth > DEEPEST_CALL ? -1 : stepsLeft;
    for (rest &= rest - 1; rest != 0; rest &= rest - 1) {
      int other = p + offsets[Integer.numberOfTrailingZeros(rest)];
      best = compare(other, best) < 0 ? other : best;
    }
    depth--;
    parent[p] = best;
    return best;
  }
}
