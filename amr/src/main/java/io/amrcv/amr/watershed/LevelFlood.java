package io.amrcv.amr.watershed;

import io.amrcv.opencv.internal.Grow;

/**
 * Meyer's flood with one queue a level. Sorting the pixels first gives each queue its own stretch
 * of one array, for any depth, and leaves out the inside of the seeds, which after AMR is most of
 * the image.
 */
final class LevelFlood {
  private final KeySorter sorter = new KeySorter();
  private int[] levelOf = {};
  private int[] queueStart = {};
  private int[] queueEnd = {};
  private int[] queues = {};

  void flood(FloodGrid grid, int[] keys) {
    long[] entries = sorter.entries(grid.width * grid.height + 1);
    int count = 0;
    for (int y = 0; y < grid.height; y++) {
      count = listShoreAndDry(grid, keys, y, entries, count);
    }
    levelOf = Grow.ints(levelOf, grid.size());
    queueStart = Grow.ints(queueStart, count + 1);
    queueEnd = Grow.ints(queueEnd, count + 1);
    queues = Grow.ints(queues, count + 1);
    grid.order = Grow.ints(grid.order, count);
    int levels = queueSeeds(grid.cells, sorter.sort(count), count);
    rise(grid, levels);
  }

  private static int listShoreAndDry(
      FloodGrid grid, int[] keys, int y, long[] entries, int listed) {
    int[] cells = grid.cells;
    int stride = grid.stride;
    int start = grid.cell(0, y);
    int toKey = y * grid.width - start;
    int count = listed;
    int left = 0;
    int middle = cells[start - stride] | cells[start] | cells[start + stride];
    for (int c = start, end = start + grid.width; c < end; c++) {
      int right = cells[c + 1 - stride] | cells[c + 1] | cells[c + 1 + stride];
      entries[count] = KeySorter.entry(keys[c + toKey], c);
      count += ((left | middle | right) & (cells[c] | -cells[c])) >>> 31;
      left = middle;
      middle = right;
    }
    return count;
  }

  private int queueSeeds(int[] cells, long[] sorted, int count) {
    int level = -1;
    int start = 0;
    int end = 0;
    long previous = ~sorted[0];
    for (int i = 0; i < count; i++) {
      int changed = (int) (-((sorted[i] ^ previous) >>> 32) >> 63);
      previous = sorted[i];
      level -= changed;
      start += (i - start) & changed;
      end += (i - end) & changed;
      int c = KeySorter.item(previous);
      levelOf[c] = level;
      queues[end] = c;
      end += -cells[c] >>> 31;
      queueStart[level] = start;
      queueEnd[level] = end;
    }
    return level + 1;
  }

  private void rise(FloodGrid grid, int levels) {
    int[] cells = grid.cells;
    int[] order = grid.order;
    int[] offsets = grid.offsets;
    int head = 0;
    int tail = 0;
    for (int level = 0; level < levels; level++) {
      // Cells that the water finds already under it wait in order[], behind the level's own queue.
      int queued = queueStart[level];
      int end = queueEnd[level];
      while (queued != end) {
        order[tail++] = queues[queued++];
      }
      while (head != tail) {
        int c = order[head++];
        int label = cells[c];
        for (int dry = grid.dryAround(c); dry != 0; dry &= dry - 1) {
          int next = c + offsets[Integer.numberOfTrailingZeros(dry)];
          cells[next] = label;
          int own = levelOf[next];
          if (own > level) {
            queues[queueEnd[own]++] = next;
          } else {
            order[tail++] = next;
          }
        }
      }
    }
    grid.orderCount = tail;
  }
}
