package io.amrcv.amr.watershed;

/**
 * What a flood will queue in a band of rows, sorted by key: the seeds' shores, and the runs of dry
 * cells with one key. That leaves out the inside of the seeds, which after AMR is much of the
 * image.
 */
final class FloodBand {
  /** {@link KeySorter}'s entries, whose items are a shore's cell or a run's first. */
  long[] sorted = {};

  int entryCount;
  int cellCount;

  private final KeySorter sorter = new KeySorter();

  /**
   * Leaves in each dry cell the complement of its run's number, which indexes {@code runLengths}.
   */
  void survey(FloodGrid grid, int[] keys, int firstRow, int endRow, int[] runLengths) {
    long[] entries = sorter.entries((endRow - firstRow) * grid.width);
    entryCount = 0;
    cellCount = 0;
    for (int y = firstRow; y < endRow; y++) {
      list(grid, keys, y, entries, runLengths, firstRow * grid.width);
    }
    sorted = sorter.sort(entryCount);
  }

  /** Another band reads only the signs of these cells, which stay as they are. */
  private void list(
      FloodGrid grid, int[] keys, int y, long[] entries, int[] runLengths, int firstRun) {
    int[] cells = grid.cells;
    int c = grid.cell(0, y);
    int end = c + grid.width;
    int toKey = y * grid.width - c;
    int count = entryCount;
    int listed = cellCount;
    while (c < end) {
      int first = c;
      if (cells[c] < 0) {
        int key = keys[c + toKey];
        do {
          cells[c++] = ~(firstRun + count);
        } while (cells[c] < 0 && keys[c + toKey] == key);
        runLengths[firstRun + count] = c - first;
        entries[count++] = KeySorter.entry(key, first);
        listed += c - first;
      } else {
        if (cells[c] > 0 && touchesDry(cells, c, grid.stride)) {
          entries[count++] = KeySorter.entry(keys[c + toKey], c);
          listed++;
        }
        c++;
      }
    }
    entryCount = count;
    cellCount = listed;
  }

  private static boolean touchesDry(int[] cells, int c, int stride) {
    int up = c - stride;
    int down = c + stride;
    return (cells[up - 1]
            | cells[up]
            | cells[up + 1]
            | cells[c - 1]
            | cells[c + 1]
            | cells[down - 1]
            | cells[down]
            | cells[down + 1])
        < 0;
  }

  /** Returns the key of entry {@code i} as an unsigned number, or more than any beyond the last. */
  long rank(int i) {
    return i < entryCount ? KeySorter.rank(sorted[i]) : Long.MAX_VALUE;
  }
}
