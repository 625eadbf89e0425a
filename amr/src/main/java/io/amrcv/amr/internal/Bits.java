package io.amrcv.amr.internal;

/**
 * Conditions as arithmetic. Which way an image's values go cannot be predicted, and a wrong guess
 * costs the processor more than these few operations. Numbers that are compared must not be
 * negative.
 *
 * <p>The kernels also filter lists without a branch: they write every item at the list's end, and
 * add 1 to its length only for an item that is to stay.
 */
public final class Bits {
  private Bits() {}

  /** Returns all bits set if it holds, and otherwise 0. */
  public static int ifLess(int a, int b) {
    return (a - b) >> 31;
  }

  /** As {@link #ifLess}. */
  public static int ifEqual(int a, int b) {
    return ((a ^ b) - 1) >> 31;
  }

  /** Takes a condition of all bits or none. */
  public static int choose(int condition, int ifSet, int otherwise) {
    return (ifSet & condition) | (otherwise & ~condition);
  }

  public static int oneIfDifferent(int a, int b) {
    return Math.min(1, a ^ b);
  }

  /** Takes any int. */
  public static int zeroIfNegative(int value) {
    return value & ~(value >> 31);
  }
}
