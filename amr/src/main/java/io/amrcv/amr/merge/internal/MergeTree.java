package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.PairIndex;
import io.amrcv.amr.internal.UnionFind;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Merges of numbered regions, at levels that never fall. */
public final class MergeTree {
  public final int regions;

  /** The region that stands for no region, or {@link LabelIndex#NONE}. */
  public final int outside;

  public final double[] levels;
  private final int[] first;
  private final int[] second;

  /** Merge i joins the groups that hold first[i] and second[i]. */
  public MergeTree(int regions, int outside, int[] first, int[] second, double[] levels) {
    this.regions = regions;
    this.outside = outside;
    this.first = first;
    this.second = second;
    this.levels = levels;
  }

  public int regionCount() {
    return outside == LabelIndex.NONE ? regions : regions - 1;
  }

  public MergeTree withOutside() {
    return outside == LabelIndex.NONE
        ? new MergeTree(regions + 1, regions, first, second, levels)
        : this;
  }

  public int[][] merges(int[] labelOf) {
    return IntStream.range(0, levels.length)
        .mapToObj(merge -> new int[] {labelOf[first[merge]], labelOf[second[merge]]})
        .toArray(int[][]::new);
  }

  public int mergesUpTo(double level) {
    return (int) Arrays.stream(levels).filter(own -> own <= level).count();
  }

  public int mergesLeaving(int count) {
    return Math.max(0, Math.min(levels.length, regionCount() - count));
  }

  /** Numbers the groups from 1, in the order of their first regions. The outside is 0. */
  public void cut(int merges, int[] regionOf, int size, int[] labels) {
    int[] parent = UnionFind.singletons(new int[0], regions);
    for (int merge = 0; merge < merges; merge++) {
      UnionFind.union(parent, first[merge], second[merge]);
    }
    int[] labelOf = new int[regions];
    int count = 0;
    for (int region = 0; region < regions; region++) {
      if (region != outside) {
        labelOf[region] = parent[region] == region ? ++count : labelOf[parent[region]];
      }
    }
    for (int p = 0; p < size; p++) {
      labels[p] = labelOf[regionOf[p]];
    }
  }

  public double[] joiningLevels(PairIndex pairs) {
    // Union by size without compression: paths are short, and later merges lie higher on them.
    int[] parent = UnionFind.singletons(new int[0], regions);
    int[] size = new int[regions];
    int[] mergeOf = new int[regions];
    Arrays.fill(mergeOf, levels.length);
    for (int merge = 0; merge < levels.length; merge++) {
      int a = top(parent, first[merge]);
      int b = top(parent, second[merge]);
      int smaller = size[a] < size[b] ? a : b;
      parent[smaller] = a + b - smaller;
      size[parent[smaller]] += size[smaller] + 1;
      mergeOf[smaller] = merge;
    }
    double never = Arrays.stream(levels).max().orElse(0) + 1;
    return IntStream.range(0, pairs.count)
        .mapToDouble(
            pair -> {
              int[] ends = {pairs.first[pair], pairs.second[pair]};
              int merge = 0;
              while (ends[0] != ends[1] && merge < levels.length) {
                int earlier = mergeOf[ends[0]] < mergeOf[ends[1]] ? 0 : 1;
                merge = mergeOf[ends[earlier]];
                ends[earlier] = parent[ends[earlier]];
              }
              return merge < levels.length ? levels[merge] : never;
            })
        .toArray();
  }

  private static int top(int[] parent, int node) {
    return parent[node] == node ? node : top(parent, parent[node]);
  }
}
