package io.amrcv.amr.watershed;

import io.amrcv.amr.internal.Ring;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;

/** Crosses the plateaus that drain, lowest first, breadth first from their sloping shores. */
final class Plateaus {
  private final KeySorter sorter = new KeySorter();
  private int[] queue = {};
  private int[] spare = {};
  private final int[] ends = new int[2];
  private int turns;

  /**
   * Gives each flat pixel that water reaches its parent and its turn. {@code candidates} has every
   * shore, among other pixels.
   */
  void cross(
      Arrivals arrivals,
      int[] keys,
      int[] marks,
      int size,
      int[] candidates,
      int count,
      int threads) {
    long[] entries = sorter.entries(count);
    int middle = count / 2;
    Parallel.both(
        threads,
        () -> ends[0] = listShores(arrivals, keys, marks, candidates, 0, middle, entries),
        () -> ends[1] = listShores(arrivals, keys, marks, candidates, middle, count, entries));
    System.arraycopy(entries, middle, entries, ends[0], ends[1] - middle);
    int shores = ends[0] + ends[1] - middle;
    // Two stable sorts give the order by value and then by the parent's, which leaves few ties.
    long[] sorted = sorter.sort(shores);
    for (int i = 0; i < shores; i++) {
      int p = KeySorter.item(sorted[i]);
      entries[i] = KeySorter.entry(keys[p], p);
    }
    sorted = sorter.sort(shores);
    queue = Grow.ints(queue, size);
    spare = Grow.ints(spare, shores);
    turns = 0;
    for (int first = 0, end = 0; first < shores && !arrivals.gaveUp(); first = end) {
      for (; end < shores && KeySorter.sameKey(sorted[end], sorted[first]); end++) {
        queue[end - first] = KeySorter.item(sorted[end]);
        arrivals.parentOf(queue[end - first]);
      }
      sortTies(arrivals, keys, end - first);
      spread(arrivals, marks, end - first);
    }
  }

  /**
   * Lists the shores by their parents' values, from {@code first} on, and returns the list's end.
   */
  private static int listShores(
      Arrivals arrivals,
      int[] keys,
      int[] marks,
      int[] candidates,
      int first,
      int end,
      long[] entries) {
    int next = first;
    for (int i = first; i < end; i++) {
      int p = candidates[i];
      if (marks[p] >= 1 << Drains.EQUAL_SHIFT
          && (marks[p] & Drains.SLOPES) != 0
          && dryAround(arrivals, marks, p) != 0) {
        int lowest = p + arrivals.offsets[Integer.numberOfTrailingZeros(marks[p])];
        entries[next++] = KeySorter.entry(keys[lowest], p);
      }
    }
    return next;
  }

  private void sortTies(Arrivals arrivals, int[] keys, int count) {
    int[] parent = arrivals.parent;
    for (int first = 0, end = 0; first < count; first = end) {
      while (end < count && keys[parent[queue[end]]] == keys[parent[queue[first]]]) {
        end++;
      }
      sortByParent(arrivals, first, end);
    }
  }

  /** A merge sort, which takes one pass over shores that are in order already. */
  private void sortByParent(Arrivals arrivals, int first, int end) {
    if (end - first < 2) {
      return;
    }
    int[] parent = arrivals.parent;
    int middle = (first + end) >>> 1;
    sortByParent(arrivals, first, middle);
    sortByParent(arrivals, middle, end);
    if (arrivals.compare(parent[queue[middle - 1]], parent[queue[middle]]) <= 0) {
      return;
    }
    System.arraycopy(queue, first, spare, first, middle - first);
    for (int left = first, right = middle, to = first; left < middle; to++) {
      boolean takesRight =
          right < end && arrivals.compare(parent[queue[right]], parent[spare[left]]) < 0;
      queue[to] = takesRight ? queue[right++] : spare[left++];
    }
  }

  private void spread(Arrivals arrivals, int[] marks, int shores) {
    int[] waiting = queue;
    int[] turn = arrivals.turn;
    int[] parent = arrivals.parent;
    int tail = shores;
    for (int head = 0; head < tail; head++) {
      int p = waiting[head];
      for (int dry = dryAround(arrivals, marks, p); dry != 0; dry &= dry - 1) {
        int next = p + arrivals.offsets[Integer.numberOfTrailingZeros(dry)];
        turn[next + arrivals.margin] = ++turns;
        parent[next] = p;
        waiting[tail++] = next;
      }
    }
  }

  /** Returns the {@link Ring} of equal, flat neighbours that have no turn yet. */
  private static int dryAround(Arrivals arrivals, int[] marks, int p) {
    return (marks[p] >> Drains.EQUAL_SHIFT)
        & Ring.negative(arrivals.turn, p + arrivals.margin, arrivals.margin - 1);
  }
}
