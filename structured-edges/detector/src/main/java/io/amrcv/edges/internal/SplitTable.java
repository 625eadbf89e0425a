package io.amrcv.edges.internal;

import java.util.Arrays;

/**
 * The splits, ready to run on a tile of channels. A tile has one layout for every image size, so a
 * feature is two fixed offsets, and all detectors share the table. A single value is that value
 * minus a plane of zeros.
 */
public final class SplitTable {
  /**
   * Two 16-bit offsets, the threshold's bits, the lower branch and the upper. A branch is an index
   * here, or a leaf's complement.
   */
  static final int FIELDS = 4;

  static final int THRESHOLD = 1;
  static final int LOWER = 2;
  static final int UPPER = 3;

  final int[] table;
  final int[] roots;

  /** A tile holds, for each of its rows, that row of every plane. */
  final int planeStep;

  final int rowStep;

  public SplitTable(Trees trees) {
    Geometry geometry = trees.geometry;
    int planes = 2 * geometry.channels + 1;
    planeStep = Math.min(geometry.cells + 64, 65536 / (planes * geometry.cells));
    rowStep = planes * planeStep;
    int[] offsets =
        Arrays.stream(geometry.features())
            .mapToInt(
                feature -> {
                  int otherPlane = feature[0] < geometry.channels ? planes - 1 : feature[0];
                  return (feature[1] * rowStep + feature[0] * planeStep + feature[2])
                      | ((feature[3] * rowStep + otherPlane * planeStep + feature[4]) << 16);
                })
            .toArray();

    table = new int[FIELDS * trees.thresholds.length];
    int split = 0;
    for (char code : trees.codes) {
      if (code != 0) {
        table[FIELDS * split] = offsets[code - 1];
        table[FIELDS * split + THRESHOLD] = Float.floatToRawIntBits(trees.thresholds[split]);
        table[FIELDS * split + LOWER] = index(trees.branches[2 * split]);
        table[FIELDS * split + UPPER] = index(trees.branches[2 * split + 1]);
        split++;
      }
    }
    // Children follow their parents, so going backwards removes whole subtrees that have no edge.
    for (int at = table.length - FIELDS; at >= 0; at -= FIELDS) {
      table[at + LOWER] = shortcut(trees, table[at + LOWER]);
      table[at + UPPER] = shortcut(trees, table[at + UPPER]);
    }
    roots = Arrays.stream(trees.roots).map(SplitTable::index).toArray();
  }

  private int shortcut(Trees trees, int branch) {
    return branch >= 0
            && isBlank(trees, table[branch + LOWER])
            && isBlank(trees, table[branch + UPPER])
        ? table[branch + LOWER]
        : branch;
  }

  private static boolean isBlank(Trees trees, int branch) {
    return branch < 0 && trees.leafStart[~branch] == trees.leafStart[~branch + 1];
  }

  private static int index(int branch) {
    return branch < 0 ? branch : FIELDS * branch;
  }
}
