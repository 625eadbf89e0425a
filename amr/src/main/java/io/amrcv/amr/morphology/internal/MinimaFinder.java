package io.amrcv.amr.morphology.internal;

import io.amrcv.amr.internal.UnionFind;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;

/** Labels the regional minima: the connected plateaus that have no lower neighbour. */
public final class MinimaFinder {
  private final Slopes slopes = new Slopes();
  private final BasinGraph graph = new BasinGraph();
  private int[] plateau = {};
  private int[] floor = {};
  private int[] labelOf = {};

  /** Numbers the minima from 1 in {@code labels}, with 0 elsewhere, and returns their count. */
  public int label(int[] keys, int width, int height, int adjacent, int threads, int[] labels) {
    slopes.compare(keys, width, height, threads);
    graph.build(slopes, false, adjacent);
    int count = labelBasins(keys);
    Parallel.rows(
        threads, height, width, (first, end) -> paint(keys, first * width, end * width, labels));
    return count;
  }

  private int labelBasins(int[] keys) {
    int basins = graph.basinCount;
    plateau = UnionFind.singletons(plateau, basins + 1);
    floor = Grow.ints(floor, basins);
    labelOf = Grow.ints(labelOf, basins);
    for (int basin = 0; basin < basins; basin++) {
      floor[basin] = keys[graph.bottom[basin]];
    }
    // Node basin + 1 stands for that basin's floor, and node 0 for every floor that drains away.
    for (int e = 0; e < graph.edgeCount; e++) {
      int pass = keys[graph.saddle[e]];
      int a = floor[graph.from[e]] == pass ? graph.from[e] + 1 : 0;
      int b = floor[graph.to[e]] == pass ? graph.to[e] + 1 : 0;
      if (a != b) {
        UnionFind.union(plateau, a, b);
      }
    }
    int count = 0;
    for (int basin = 0; basin < basins; basin++) {
      int first = UnionFind.root(plateau, basin + 1) - 1;
      labelOf[basin] = first < 0 ? 0 : first == basin ? ++count : labelOf[first];
    }
    return count;
  }

  private void paint(int[] keys, int first, int end, int[] labels) {
    int[] basinOf = graph.basinOf;
    for (int p = first; p < end; p++) {
      int basin = basinOf[p];
      int difference = keys[p] ^ floor[basin];
      labels[p] = labelOf[basin] & ~((difference | -difference) >> 31);
    }
  }
}
