package io.amrcv.amr.internal;

import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;

/** Numbers distinct pairs of ints from 0, in order of first appearance. */
public final class PairIndex {
  public int[] first = {};
  public int[] second = {};
  public int count;

  /** An open-addressed table of number + 1. */
  private int[] slots = new int[1024];

  public void clear() {
    count = 0;
    Arrays.fill(slots, 0);
  }

  /** Returns the pair's number, giving it the next one if it is new. */
  public int numberOf(int a, int b) {
    int slot = slotOf(a, b);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    first = Grow.keeping(first, count + 1);
    second = Grow.keeping(second, count + 1);
    first[count] = a;
    second[count] = b;
    slots[slot] = ++count;
    if (2 * count > slots.length) {
      slots = new int[2 * slots.length];
      for (int pair = 0; pair < count; pair++) {
        slots[slotOf(first[pair], second[pair])] = pair + 1;
      }
    }
    return count - 1;
  }

  /** Returns the pair's number, or -1. */
  public int find(int a, int b) {
    return slots[slotOf(a, b)] - 1;
  }

  private int slotOf(int a, int b) {
    int slot =
        ((a * 0x85EBCA6B + b) * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(slots.length) + 1);
    while (slots[slot] != 0 && (first[slots[slot] - 1] != a || second[slots[slot] - 1] != b)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
