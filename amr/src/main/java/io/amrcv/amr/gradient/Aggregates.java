package io.amrcv.amr.gradient;

import io.amrcv.amr.internal.UnionFind;

/** Groups pixels into small patches that no contour crosses: the nodes of a coarse eigenproblem. */
final class Aggregates {
  private static final int BLOCKS = 2500;

  /** Neighbours whose contour is weaker than this are in one patch, if they are in one block. */
  private static final float WEAK = 0.04f;

  /** Each pixel's patch, numbered in raster order, which keeps the coarse matrix banded. */
  final int[] nodeOf;

  final int count;

  /** A pixel on a contour goes with its weakest neighbour in {@code strength}. */
  Aggregates(float[] strength, float[] contours, int width, int height) {
    int side = (int) Math.ceil(Math.sqrt((double) width * height / BLOCKS));
    int[] parent = UnionFind.singletons(new int[0], width * height);
    for (int p = 0; p < width * height; p++) {
      int x = p % width;
      int y = p / width;
      int[] neighbours = {
        x % side > 0 ? p - 1 : p,
        y % side > 0 ? p - width : p,
        (x + 1) % side > 0 && x + 1 < width ? p + 1 : p,
        (y + 1) % side > 0 && y + 1 < height ? p + width : p
      };
      int weakest = p;
      for (int q : neighbours) {
        weakest = strength[q] < strength[weakest] ? q : weakest;
        if (Math.max(contours[p], contours[q]) < WEAK) {
          UnionFind.union(parent, p, q);
        }
      }
      UnionFind.union(parent, p, weakest);
    }
    nodeOf = new int[width * height];
    int nodes = 0;
    for (int p = 0; p < nodeOf.length; p++) {
      int root = UnionFind.root(parent, p);
      nodeOf[p] = root == p ? nodes++ : nodeOf[root];
    }
    count = nodes;
  }
}
