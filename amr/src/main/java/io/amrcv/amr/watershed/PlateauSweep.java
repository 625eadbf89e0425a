package io.amrcv.amr.watershed;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.internal.Ring;
import io.amrcv.amr.internal.UnionFind;
import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The power watershed's pass over the edges, from strong to weak. Edge 2p joins pixel p to its
 * right neighbour, and edge 2p + 1 to the one below. Known nodes keep their probabilities, so each
 * connected set of unknown nodes in a plateau is settled alone.
 */
final class PlateauSweep {
  private final RandomWalker walker = new RandomWalker();
  private final KeySorter byPlateau = new KeySorter();
  private final Map<Integer, Belief> certainties = new HashMap<>();
  private @Nullable Belief[] beliefs = new Belief[0];
  private int[] merged = {};

  /** Joins the unknown nodes of the current weight's plateaus. */
  private int[] plateau = {};

  /** How many edge ends at each node the sweep has yet to reach. */
  private int[] pending = {};

  private int[] localNumber = {};
  private int[] members = {};
  private int width;

  /** Replaces the seeds in {@code labels} by every pixel's most probable label. */
  void run(long[] sortedEdges, int edgeCount, int width, int height, int[] labels) {
    int size = width * height;
    this.width = width;
    merged = UnionFind.singletons(merged, size);
    plateau = UnionFind.singletons(plateau, size);
    pending = Grow.ints(pending, size);
    localNumber = Grow.ints(localNumber, size);
    beliefs = new Belief[size];
    certainties.clear();
    for (int p = 0; p < size; p++) {
      beliefs[p] = labels[p] > 0 ? certain(labels[p]) : null;
      pending[p] = Integer.bitCount(Ring.inside(p % width, p / width, width, height) & Ring.SIDES);
      localNumber[p] = -1;
    }
    int first = 0;
    for (int end = 1; end <= edgeCount; end++) {
      if (end == edgeCount || !KeySorter.sameKey(sortedEdges[first], sortedEdges[end])) {
        takeWeight(sortedEdges, first, end);
        first = end;
      }
    }
    for (int p = 0; p < size; p++) {
      labels[p] = requireNonNull(beliefs[UnionFind.root(merged, p)]).winner;
    }
    beliefs = new Belief[0];
  }

  private Belief certain(int label) {
    return certainties.computeIfAbsent(label, Belief::certain);
  }

  private int near(long edge) {
    return UnionFind.root(merged, KeySorter.item(edge) >> 1);
  }

  private int far(long edge) {
    int item = KeySorter.item(edge);
    return UnionFind.root(merged, (item >> 1) + ((item & 1) == 0 ? 1 : width));
  }

  private void takeWeight(long[] edges, int first, int end) {
    long[] open = byPlateau.entries(end - first);
    int count = 0;
    for (int e = first; e < end; e++) {
      int a = near(edges[e]);
      int b = far(edges[e]);
      pending[a]--;
      pending[b]--;
      if (a != b && (beliefs[a] == null || beliefs[b] == null)) {
        open[count++] = edges[e];
        if (beliefs[a] == null && beliefs[b] == null) {
          UnionFind.union(plateau, a, b);
        }
      }
    }
    for (int i = 0; i < count; i++) {
      int unknown = beliefs[near(open[i])] == null ? near(open[i]) : far(open[i]);
      open[i] = KeySorter.entry(UnionFind.root(plateau, unknown), KeySorter.item(open[i]));
    }
    Arrays.sort(open, 0, count);
    int start = 0;
    for (int i = 1; i <= count; i++) {
      if (i == count || !KeySorter.sameKey(open[start], open[i])) {
        settle(open, start, i);
        start = i;
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // Equal beliefs that are not shared only cost a solve.
  private void settle(long[] edges, int first, int end) {
    Belief agreed = null;
    for (int e = first; e < end; e++) {
      Belief known =
          beliefs[near(edges[e])] != null ? beliefs[near(edges[e])] : beliefs[far(edges[e])];
      if (known != null && agreed != null && known != agreed) {
        walk(edges, first, end);
        return;
      }
      agreed = known != null ? known : agreed;
    }
    for (int e = first; e < end; e++) {
      int a = near(edges[e]);
      int b = far(edges[e]);
      if (agreed != null) {
        beliefs[a] = agreed;
        beliefs[b] = agreed;
      } else if (a != b) {
        pending[UnionFind.union(merged, a, b)] = pending[a] + pending[b];
      }
    }
  }

  private void walk(long[] edges, int first, int end) {
    walker.clear();
    members = Grow.ints(members, end - first + 1);
    int count = 0;
    for (int e = first; e < end; e++) {
      int a = near(edges[e]);
      int b = far(edges[e]);
      count = enlist(b, enlist(a, count));
      Belief known = beliefs[a] != null ? beliefs[a] : beliefs[b];
      if (known == null) {
        walker.link(localNumber[a], localNumber[b]);
      } else {
        walker.exit(localNumber[beliefs[a] == null ? a : b], known);
      }
    }
    int[] x = Arrays.stream(members, 0, count).map(p -> p % width).toArray();
    int[] y = Arrays.stream(members, 0, count).map(p -> p / width).toArray();
    Belief[] solved = walker.solve(x, y, node -> pending[members[node]] > 0, this::certain);
    for (int node = 0; node < count; node++) {
      beliefs[members[node]] = solved[node];
    }
  }

  private int enlist(int node, int count) {
    if (beliefs[node] != null || localNumber[node] >= 0) {
      return count;
    }
    localNumber[node] = count;
    members[count] = node;
    return count + 1;
  }
}
