package io.amrcv.amr.region;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Portable;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.opencv.core.Mat;

/**
 * Which regions of a label image touch. Two regions are neighbours where two of their pixels share
 * a side.
 *
 * <p>Labels are one channel of integers, and every distinct value is a region. That includes 0, so
 * regions parted by watershed lines do not touch. Building costs O(1) a pixel. An instance is
 * immutable and holds no Mat.
 *
 * <pre>{@code
 * RegionGraph graph = RegionGraph.of(labels);
 * for (int neighbour : graph.neighbours(1)) {
 *   System.out.println(neighbour + " along " + graph.borderLength(1, neighbour));
 * }
 * }</pre>
 */
public final class RegionGraph {
  private final NavigableMap<Integer, NavigableMap<Integer, Integer>> lengths = new TreeMap<>();

  private RegionGraph() {}

  /** Builds the graph of {@code labels}. */
  public static RegionGraph of(Mat labels) {
    RegionGraph graph = new RegionGraph();
    try (MatScope scope = new MatScope()) {
      LabelIndex index = new LabelIndex(scope);
      index.read("labels", labels);
      Arrays.stream(index.labels, 0, index.count)
          .forEach(label -> graph.lengths.put(label, new TreeMap<>()));
      Borders borders = new Borders();
      borders.trace(index.regionOf, index.width, index.height);
      int[] cracks = borders.lengths();
      for (int border = 0; border < cracks.length; border++) {
        int a = index.labels[borders.pairs.first[border]];
        int b = index.labels[borders.pairs.second[border]];
        graph.around(a).put(b, cracks[border]);
        graph.around(b).put(a, cracks[border]);
      }
    }
    return graph;
  }

  /** Returns every label, ascending. */
  public List<Integer> labels() {
    return Portable.copyOf(lengths.keySet());
  }

  /** Returns the labels that touch this one, ascending. */
  public List<Integer> neighbours(int label) {
    return Portable.copyOf(around(label).keySet());
  }

  /** Returns how many pixel sides the two regions share, which is 0 if they do not touch. */
  public int borderLength(int label, int other) {
    return around(other).isEmpty() ? 0 : around(label).getOrDefault(other, 0);
  }

  private NavigableMap<Integer, Integer> around(int label) {
    NavigableMap<Integer, Integer> around = lengths.get(label);
    if (around == null) {
      throw new IllegalArgumentException("label is " + label + "; no pixel has it");
    }
    return around;
  }
}
