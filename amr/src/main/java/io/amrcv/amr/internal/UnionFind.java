package io.amrcv.amr.internal;

import io.amrcv.opencv.internal.Grow;

/** Trees kept as arrays of parent indices. */
public final class UnionFind {
  private UnionFind() {}

  /** Makes each of the first {@code count} nodes a tree of its own. */
  public static int[] singletons(int[] reuse, int count) {
    int[] parent = Grow.ints(reuse, count);
    for (int node = 0; node < count; node++) {
      parent[node] = node;
    }
    return parent;
  }

  /** Returns the node that is its own parent above {@code node}, halving the path there. */
  public static int root(int[] parent, int node) {
    int at = node;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Joins two trees under the lower root, and returns it. */
  public static int union(int[] parent, int a, int b) {
    int rootA = root(parent, a);
    int rootB = root(parent, b);
    int kept = Math.min(rootA, rootB);
    parent[Math.max(rootA, rootB)] = kept;
    return kept;
  }

  /** Replaces each entry by its root's name. A root holds the complement of its name on entry. */
  public static void nameByRoot(int[] parent, int first, int end) {
    for (int node = end - 1; node >= first; node--) {
      int above = parent[node];
      if (above >= 0) {
        int name = parent[above];
        parent[node] = name < 0 ? name : compress(parent, above);
      }
    }
    for (int node = first; node < end; node++) {
      parent[node] = ~parent[node];
    }
  }

  private static int compress(int[] parent, int start) {
    int name = start;
    while (name >= 0) {
      name = parent[name];
    }
    for (int at = start; at >= 0; ) {
      int above = parent[at];
      parent[at] = name;
      at = above;
    }
    return name;
  }
}
