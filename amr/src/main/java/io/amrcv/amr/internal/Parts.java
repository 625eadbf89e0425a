package io.amrcv.amr.internal;

/** Finds the connected parts of a label image. */
public final class Parts {
  private Parts() {}

  /** Names each 8-connected part by its first pixel. */
  public static int[] of(int[] labels, int width, int height, int[] reuse) {
    int[] parent = UnionFind.singletons(reuse, width * height);
    for (int p = 0; p < width * height; p++) {
      int inside = Ring.inside(p % width, p / width, width, height);
      for (int bit = 0; bit < 4; bit++) {
        int q = p + Ring.dy(bit) * width + Ring.dx(bit);
        if (((inside >> bit) & 1) != 0 && labels[q] == labels[p]) {
          UnionFind.union(parent, p, q);
        }
      }
    }
    for (int p = 0; p < width * height; p++) {
      parent[p] = parent[parent[p]];
    }
    return parent;
  }
}
