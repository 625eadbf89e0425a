package io.amrcv.amr.watershed;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Orders a graph that lies on the pixel grid so that its Cholesky factor stays sparse: two halves
 * first, each in this same order, and then the nodes that part them (George, 1973).
 */
final class Dissection {
  private static final int LEAF = 12;
  private final int[] start;
  private final int[] neighbours;
  private final int[] x;
  private final int[] y;
  private final int[] order;

  /** Tells which piece a node was last put in. */
  private final int[] piece;

  private int pieces;

  private Dissection(int[] start, int[] neighbours, int[] x, int[] y) {
    this.start = start;
    this.neighbours = neighbours;
    this.x = x;
    this.y = y;
    order = IntStream.range(0, x.length).toArray();
    piece = new int[x.length];
  }

  /**
   * Returns the nodes in order. Node i's neighbours are listed from start[i] up to start[i + 1].
   */
  static int[] order(int[] start, int[] neighbours, int[] x, int[] y) {
    Dissection dissection = new Dissection(start, neighbours, x, y);
    dissection.split(0, x.length);
    return dissection.order;
  }

  private void split(int first, int end) {
    if (end - first <= LEAF) {
      return;
    }
    IntSummaryStatistics across =
        Arrays.stream(order, first, end).map(node -> x[node]).summaryStatistics();
    IntSummaryStatistics down =
        Arrays.stream(order, first, end).map(node -> y[node]).summaryStatistics();
    boolean wide = across.getMax() - across.getMin() >= down.getMax() - down.getMin();
    int[] position = wide ? x : y;
    double middle = (wide ? across : down).getAverage();
    int low = ++pieces;
    int high = ++pieces;
    for (int i = first; i < end; i++) {
      piece[order[i]] = position[order[i]] <= middle ? low : high;
    }
    for (int i = first; i < end; i++) {
      int node = order[i];
      for (int at = start[node]; at < start[node + 1] && piece[node] == low; at++) {
        int other = neighbours[at];
        if (piece[other] == high) {
          // One hub parts more than its many neighbours would.
          piece[
                  start[other + 1] - start[other] > Math.max(4, start[node + 1] - start[node])
                      ? other
                      : node] =
              0;
        }
      }
    }
    int lowEnd = gather(first, end, low);
    int highEnd = gather(lowEnd, end, high);
    split(first, lowEnd);
    split(lowEnd, highEnd);
  }

  private int gather(int first, int end, int wanted) {
    int next = first;
    for (int i = first; i < end; i++) {
      int node = order[i];
      if (piece[node] == wanted) {
        order[i] = order[next];
        order[next++] = node;
      }
    }
    return next;
  }
}
