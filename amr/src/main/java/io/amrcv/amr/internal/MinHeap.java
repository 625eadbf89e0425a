package io.amrcv.amr.internal;

import java.util.Arrays;

/** A binary heap of ints by priority. Among equal priorities the lowest int comes first. */
public final class MinHeap {
  private double[] priorities = new double[64];
  private int[] items = new int[64];
  private int size;

  public void clear() {
    size = 0;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public double leastPriority() {
    return priorities[0];
  }

  public void add(double priority, int item) {
    if (size == items.length) {
      priorities = Arrays.copyOf(priorities, 2 * size);
      items = Arrays.copyOf(items, 2 * size);
    }
    int at = size++;
    while (at > 0 && precedes(priority, item, (at - 1) / 2)) {
      place(at, priorities[(at - 1) / 2], items[(at - 1) / 2]);
      at = (at - 1) / 2;
    }
    place(at, priority, item);
  }

  public int removeLeast() {
    int least = items[0];
    double priority = priorities[--size];
    int item = items[size];
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && precedes(priorities[child + 1], items[child + 1], child)) {
        child++;
      }
      if (precedes(priority, item, child)) {
        break;
      }
      place(at, priorities[child], items[child]);
      at = child;
    }
    place(at, priority, item);
    return least;
  }

  private boolean precedes(double priority, int item, int at) {
    return priority < priorities[at] || (priority == priorities[at] && item < items[at]);
  }

  private void place(int at, double priority, int item) {
    priorities[at] = priority;
    items[at] = item;
  }
}
