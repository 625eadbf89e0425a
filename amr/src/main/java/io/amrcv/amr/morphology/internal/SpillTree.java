package io.amrcv.amr.morphology.internal;

import io.amrcv.amr.internal.Bits;
import io.amrcv.amr.internal.UnionFind;
import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;

/**
 * Answers how far each basin drains, given outlets in some of them: the least, over all paths to an
 * outlet, of the highest thing on the way.
 *
 * <p>It is Boruvka's contraction. Each basin spills over its lowest pass, and the basins that this
 * joins become one node of the next round. That needs no sorting, and stays local in memory.
 *
 * <p>Invariant: basins are nodes 0 and up, each round's nodes follow the last round's, and the root
 * is last. So every parent comes after its children. Water passes between a node and the rest of
 * its parent at that node's {@link #spillHeight}, and nowhere lower.
 */
public final class SpillTree {
  /** A pass is packed as its height above these bits and its edge in them, and so sorts by both. */
  private static final int EDGE_BITS = 31;

  private static final long NO_PASS = 1L << 62;

  /** The graph's edges over which the nodes spill: a minimum spanning tree of the basins. */
  public int[] spanningEdges = {};

  private int spanningCount;
  private int basinCount;
  private int nodeCount;
  private int[] parent = {};
  private int[] spillHeight = {};

  /** For each node of this round, counted from the round's first. */
  private long[] lowestPass = {};

  /** The edges that still join two nodes. */
  private int[] from = {};

  private int[] to = {};
  private int[] numberInGraph = {};

  public void build(BasinGraph graph, int[] passHeights) {
    basinCount = graph.basinCount;
    int edges = graph.edgeCount;
    parent = Grow.ints(parent, 2 * basinCount);
    spillHeight = Grow.ints(spillHeight, 2 * basinCount);
    lowestPass = Grow.longs(lowestPass, basinCount);
    from = Grow.copy(graph.from, edges, from);
    to = Grow.copy(graph.to, edges, to);
    numberInGraph = UnionFind.singletons(numberInGraph, edges);
    spanningEdges = Grow.ints(spanningEdges, basinCount);
    spanningCount = 0;
    int first = 0;
    int end = basinCount;
    while (end - first > 1) {
      findLowestPasses(end - first, edges, passHeights);
      int next = contract(first, end);
      edges = dropInnerEdges(first, end, edges);
      first = end;
      end = next;
    }
    nodeCount = end;
  }

  /** Returns an array for {@link #drain} in which no basin of {@code graph} has an outlet. */
  public static int[] noOutlets(BasinGraph graph, int[] reuse) {
    return Grow.filled(reuse, 2 * graph.basinCount, Integer.MAX_VALUE);
  }

  /** Replaces the height of each basin's own outlet by the level to which it drains. */
  public void drain(int[] levels) {
    // Upwards: the lowest way out of each group. Downwards: whether its members do better by it.
    for (int node = 0; node < nodeCount - 1; node++) {
      int above = parent[node];
      levels[above] = Math.min(levels[above], Math.max(levels[node], spillHeight[node]));
    }
    for (int node = nodeCount - 2; node >= 0; node--) {
      levels[node] = Math.min(levels[node], Math.max(levels[parent[node]], spillHeight[node]));
    }
  }

  /** Among equal passes the first edge wins, so the only cycles are mutual pairs. */
  private void findLowestPasses(int nodes, int edges, int[] heights) {
    long[] lowest = lowestPass;
    Arrays.fill(lowest, 0, nodes, NO_PASS);
    for (int e = 0; e < edges; e++) {
      long pass = (long) heights[numberInGraph[e]] << EDGE_BITS | e;
      lowest[from[e]] = least(lowest[from[e]], pass);
      lowest[to[e]] = least(lowest[to[e]], pass);
    }
  }

  private static int heightOf(long pass) {
    return (int) (pass >> EDGE_BITS);
  }

  private static int edgeOf(long pass) {
    return (int) pass & Integer.MAX_VALUE;
  }

  /** Math.min on longs is a branch before Java 25. */
  private static long least(long a, long b) {
    long difference = b - a;
    return a + (difference & (difference >> 63));
  }

  /** Joins each node to the one that it spills into, and returns where the new nodes end. */
  private int contract(int first, int end) {
    int next = end;
    for (int node = 0; node < end - first; node++) {
      int edge = edgeOf(lowestPass[node]);
      int target = from[edge] ^ to[edge] ^ node;
      // Each group has one pair that spill into each other, and the lower of them is its root.
      int isRoot = Bits.ifEqual(edgeOf(lowestPass[target]), edge) & Bits.ifLess(node, target);
      spillHeight[first + node] = heightOf(lowestPass[node]);
      parent[first + node] = Bits.choose(isRoot, ~next, first + target);
      next += isRoot & 1;
      spanningEdges[spanningCount] = numberInGraph[edge];
      spanningCount += ~isRoot & 1;
    }
    UnionFind.nameByRoot(parent, first, end);
    return next;
  }

  private int dropInnerEdges(int first, int end, int edges) {
    int kept = 0;
    for (int e = 0; e < edges; e++) {
      int a = parent[first + from[e]] - end;
      int b = parent[first + to[e]] - end;
      from[kept] = a;
      to[kept] = b;
      numberInGraph[kept] = numberInGraph[e];
      kept += Bits.oneIfDifferent(a, b);
    }
    return kept;
  }
}
