package io.amrcv.amr.watershed;

import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;

/**
 * Meyer's flood with one queue a level. Sorting first gives each queue its own stretch of one
 * array, for any depth.
 *
 * <p>Invariant: queues lie in {@link #queues} in the order of their levels, so comparing two
 * queues' places compares their levels. A cell is labelled when it is queued, and is queued once.
 */
final class LevelFlood {
  private final FloodBand upper = new FloodBand();
  private final FloodBand lower = new FloodBand();

  /** A run is a row's stretch of dry cells with one key. This is its length, and then its queue. */
  private int[] ofRun = {};

  /** A queue is the index of its next free place, and then a place for each cell of its level. */
  private int[] queues = {};

  private int[] queueOfLevel = {};

  void flood(FloodGrid grid, int[] keys, int threads) {
    int size = grid.width * grid.height;
    ofRun = Grow.ints(ofRun, size);
    int workers = Parallel.worthwhile(threads, size / 2);
    int middle = workers > 1 ? grid.height / 2 : grid.height;
    Parallel.both(
        workers,
        () -> upper.survey(grid, keys, 0, middle, ofRun),
        () -> lower.survey(grid, keys, middle, grid.height, ofRun));
    int entries = upper.entryCount + lower.entryCount;
    int cells = upper.cellCount + lower.cellCount;
    queues = Grow.ints(queues, cells + entries);
    queueOfLevel = Grow.ints(queueOfLevel, entries);
    grid.order = Grow.ints(grid.order, cells);
    rise(grid, queueSeeds(grid.cells));
  }

  /** A dry cell holds the complement of its run's number, which keeps it negative. */
  private static int runOf(int dryCell) {
    return ~dryCell;
  }

  private void append(int queue, int cell) {
    queues[queues[queue]++] = cell;
  }

  /**
   * Makes room for each level's cells, queues the seeds' shores, and returns the number of levels.
   */
  private int queueSeeds(int[] cells) {
    int levels = 0;
    int queue = 0;
    int free = 0;
    long rank = -1;
    for (int a = 0, b = 0; a < upper.entryCount || b < lower.entryCount; ) {
      long entry = upper.rank(a) <= lower.rank(b) ? upper.sorted[a++] : lower.sorted[b++];
      if (KeySorter.rank(entry) != rank) {
        rank = KeySorter.rank(entry);
        queue = free++;
        queues[queue] = free;
        queueOfLevel[levels++] = queue;
      }
      int c = KeySorter.item(entry);
      if (cells[c] < 0) {
        int run = runOf(cells[c]);
        free += ofRun[run];
        ofRun[run] = queue;
      } else {
        free++;
        append(queue, c);
      }
    }
    return levels;
  }

  private void rise(FloodGrid grid, int levels) {
    int[] cells = grid.cells;
    int[] order = grid.order;
    int[] offsets = grid.offsets;
    int head = 0;
    int tail = 0;
    for (int level = 0; level < levels; level++) {
      // Cells that the water finds already under it wait in order[], behind the level's own queue.
      int queue = queueOfLevel[level];
      int queued = queue + 1;
      int end = queues[queue];
      while (queued != end) {
        order[tail++] = queues[queued++];
      }
      while (head != tail) {
        int c = order[head++];
        int label = cells[c];
        for (int dry = grid.dryAround(c); dry != 0; dry &= dry - 1) {
          int next = c + offsets[Integer.numberOfTrailingZeros(dry)];
          int own = ofRun[runOf(cells[next])];
          cells[next] = label;
          if (own > queue) {
            append(own, next);
          } else {
            order[tail++] = next;
          }
        }
      }
    }
    grid.orderCount = tail;
  }
}
