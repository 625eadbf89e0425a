package io.amrcv.amr.morphology;

import io.amrcv.amr.internal.Bits;
import io.amrcv.amr.morphology.internal.BasinGraph;
import io.amrcv.amr.morphology.internal.SpillTree;
import io.amrcv.opencv.internal.Grow;

/**
 * A minimum spanning tree of a gradient's basins. It stays one under every opening by
 * reconstruction, as docs/algorithms.md shows, so a scale drains the basins in two sweeps.
 *
 * <p>Invariant: link i joins child[i] to parent[i], and comes after all links below that child.
 */
final class BasinTree {
  private final SpillTree spills = new SpillTree();
  private int links;
  private int[] child = {};
  private int[] parent = {};
  private int[] saddle = {};
  private int[] height = {};
  private int[] peak = {};

  /** For each basin: how many of its edges are left, and their numbers' exclusive or. */
  private int[] degree = {};

  private int[] edgesLeft = {};
  private int[] passHeights = {};

  void build(BasinGraph basins, int[] keys) {
    passHeights = basins.passHeights(keys, false, passHeights);
    spills.build(basins, passHeights);
    int count = basins.basinCount;
    degree = Grow.filled(degree, count, 0);
    edgesLeft = Grow.filled(edgesLeft, count, 0);
    for (int i = 0; i < count - 1; i++) {
      int edge = spills.spanningEdges[i];
      degree[basins.from[edge]]++;
      degree[basins.to[edge]]++;
      edgesLeft[basins.from[edge]] ^= edge;
      edgesLeft[basins.to[edge]] ^= edge;
    }
    pluckLeaves(basins);
  }

  /** A leaf has one edge left, and a basin joins the queue of children as it becomes one. */
  private void pluckLeaves(BasinGraph basins) {
    int count = basins.basinCount;
    links = count - 1;
    child = Grow.ints(child, count + 1);
    parent = Grow.ints(parent, links);
    saddle = Grow.ints(saddle, links);
    height = Grow.ints(height, links);
    int queued = 0;
    for (int basin = 0; basin < count; basin++) {
      child[queued] = basin;
      queued += Bits.ifEqual(degree[basin], 1) & 1;
    }
    for (int link = 0; link < links; link++) {
      int edge = edgesLeft[child[link]];
      int above = basins.from[edge] ^ basins.to[edge] ^ child[link];
      parent[link] = above;
      saddle[link] = basins.saddle[edge];
      height[link] = passHeights[edge];
      edgesLeft[above] ^= edge;
      child[queued] = above;
      queued += Bits.ifEqual(--degree[above], 1) & 1;
    }
  }

  /** Notes the peak that each link's saddle lies on. */
  void placeOn(BasinGraph peaks) {
    peak = Grow.ints(peak, links);
    for (int link = 0; link < links; link++) {
      peak[link] = peaks.basinOf[saddle[link]];
    }
  }

  /** As {@link SpillTree#drain}, in the opening that cuts each peak down to its {@code top}. */
  void drain(int[] levels, int[] top) {
    for (int link = 0; link < links; link++) {
      spill(levels, parent[link], child[link], Math.min(height[link], top[peak[link]]));
    }
    for (int link = links - 1; link >= 0; link--) {
      spill(levels, child[link], parent[link], Math.min(height[link], top[peak[link]]));
    }
  }

  private static void spill(int[] levels, int basin, int into, int pass) {
    levels[basin] = Math.min(levels[basin], Math.max(levels[into], pass));
  }
}
