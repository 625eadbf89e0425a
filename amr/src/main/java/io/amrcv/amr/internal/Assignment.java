package io.amrcv.amr.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Pairs rows with columns, each at most once, so that the sum of the gains is greatest.
 *
 * <p>Rows join one by one along the shortest augmenting path (Jonker and Volgenant, 1987). Each row
 * has a spare column of its own, which stands for staying alone, so a search ends among the row's
 * near rivals and the cost is about linear in the offers.
 */
public final class Assignment {
  public static final int NONE = -1;

  private final int columns;
  private final List<List<Offer>> offers = new ArrayList<>();

  private static final class Offer {
    final int row;
    final int column;
    final double cost;

    Offer(int row, int column, double cost) {
      this.row = row;
      this.column = column;
      this.cost = cost;
    }
  }

  public Assignment(int rows, int columns) {
    this.columns = columns;
    for (int row = 0; row < rows; row++) {
      offers.add(new ArrayList<>());
      offers.get(row).add(new Offer(row, columns + row, 0));
    }
  }

  /** Allows a pair. One without any gain is never chosen. */
  public void offer(int row, int column, double gain) {
    if (gain > 0) {
      offers.get(row).add(new Offer(row, column, -gain));
    }
  }

  /** Returns each row's column, or {@link #NONE}. */
  public int[] solve() {
    Search search = new Search(offers.size(), columns + offers.size());
    for (int row = 0; row < offers.size(); row++) {
      search.add(row);
    }
    return Arrays.stream(search.columnOf).map(column -> column < columns ? column : NONE).toArray();
  }

  /** Invariant: at these prices, every row that has joined holds one of its cheapest offers. */
  private final class Search {
    final int[] columnOf;
    final Offer[] taken;
    final Offer[] reachedBy;
    final double[] prices;
    final double[] distances;

    /** The last row whose search reached each column, and the last that settled it, from 1. */
    final int[] reached;

    final int[] settled;
    final MinHeap heap = new MinHeap();

    Search(int rows, int width) {
      columnOf = new int[rows];
      Arrays.fill(columnOf, NONE);
      taken = new Offer[width];
      reachedBy = new Offer[width];
      prices = new double[width];
      distances = new double[width];
      reached = new int[width];
      settled = new int[width];
    }

    void add(int row) {
      List<Integer> passed = new ArrayList<>();
      heap.clear();
      relax(row, 0, row + 1);
      int column = heap.removeLeast();
      for (; taken[column] != null; column = heap.removeLeast()) {
        if (settled[column] != row + 1) {
          settled[column] = row + 1;
          passed.add(column);
          Offer held = taken[column];
          relax(held.row, distances[column] - held.cost - prices[column], row + 1);
        }
      }
      for (int contested : passed) {
        prices[contested] += distances[column] - distances[contested];
      }
      while (column != NONE) {
        Offer offer = reachedBy[column];
        taken[column] = offer;
        int freed = columnOf[offer.row];
        columnOf[offer.row] = column;
        column = freed;
      }
    }

    private void relax(int row, double base, int turn) {
      for (Offer offer : offers.get(row)) {
        int column = offer.column;
        double distance = base + offer.cost + prices[column];
        if (settled[column] != turn && (reached[column] != turn || distance < distances[column])) {
          reached[column] = turn;
          distances[column] = distance;
          reachedBy[column] = offer;
          heap.add(distance, column);
        }
      }
    }
  }
}
