package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.MeanColours;
import io.amrcv.amr.internal.MinHeap;
import io.amrcv.amr.internal.UnionFind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Mat;

/**
 * Joins each region under a least area to the neighbour of the nearest mean colour in CIELAB. The
 * smallest region goes first, and among equals the first in raster order. A region with no
 * neighbour, such as an island of a mask, stays.
 */
public final class SmallRegions {
  private final int[] area;
  private final int[] parent;
  private final float[][] lab;
  private final List<List<Integer>> neighbours = new ArrayList<>();

  private SmallRegions(LabelIndex index, int[] area, Mat bgr) {
    this.area = area;
    parent = UnionFind.singletons(new int[0], index.count);
    lab = MeanColours.inLab(index, bgr);
    for (int region = 0; region < index.count; region++) {
      neighbours.add(new ArrayList<>());
    }
    Borders borders = new Borders();
    borders.trace(index.regionOf, index.width, index.height);
    for (int border = 0; border < borders.pairs.count; border++) {
      int a = borders.pairs.first[border];
      int b = borders.pairs.second[border];
      if (a != index.outside && b != index.outside) {
        neighbours.get(a).add(b);
        neighbours.get(b).add(a);
      }
    }
  }

  /** Returns the label that each region has afterwards: that of the largest one in its group. */
  public static int[] join(LabelIndex index, Mat bgr, int leastArea) {
    int[] area = index.areas();
    MinHeap queue = new MinHeap();
    for (int region = 0; region < index.count; region++) {
      if (area[region] < leastArea && region != index.outside) {
        queue.add(area[region], region);
      }
    }
    if (queue.isEmpty()) {
      return index.labels;
    }
    SmallRegions regions = new SmallRegions(index, area, bgr);
    while (!queue.isEmpty()) {
      double queuedArea = queue.leastPriority();
      int region = queue.removeLeast();
      int best = queuedArea == area[region] ? regions.bestNeighbour(region) : -1;
      if (best >= 0) {
        regions.absorb(best, region);
        if (area[best] < leastArea) {
          queue.add(area[best], best);
        }
      }
    }
    return IntStream.range(0, index.count)
        .map(region -> index.labels[UnionFind.root(regions.parent, region)])
        .toArray();
  }

  private int bestNeighbour(int region) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int listed : neighbours.get(region)) {
      int other = UnionFind.root(parent, listed);
      double distance = 0;
      for (float[] plane : lab) {
        distance += (plane[region] - plane[other]) * (plane[region] - plane[other]);
      }
      if (other != region && (distance < least || (distance == least && other < best))) {
        least = distance;
        best = other;
      }
    }
    return best;
  }

  private void absorb(int kept, int gone) {
    area[kept] += area[gone];
    for (float[] plane : lab) {
      plane[kept] += (plane[gone] - plane[kept]) * area[gone] / area[kept];
    }
    area[gone] = 0;
    parent[gone] = kept;
    neighbours.get(kept).addAll(neighbours.get(gone));
    neighbours.get(gone).clear();
  }
}
