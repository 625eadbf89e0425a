package io.amrcv.thorough.internal;

import org.opencv.core.Point;
import org.opencv.core.Rect;

/**
 * A mask and its surroundings, sampled on a grid of a few hundred cells, so that a large mask is as
 * cheap to describe as a small one.
 */
final class MaskRaster {
  /** How many cells the surroundings reach. */
  static final int RING = 3;

  private static final int MARGIN = RING + 1;

  /** A step to a side and to a corner, in the chamfer distance. */
  private static final int SIDE = 3;

  private static final int CORNER = 4;

  /** The pixels along a cell's side. */
  final int step;

  final int columns;
  final int rows;
  private final int left;
  private final int top;

  /** Each cell's distance from the other side of the outline: positive inside, negative outside. */
  private final int[] depths;

  MaskRaster(Mask mask) {
    Rect box = mask.box();
    int wanted = (int) Math.max(1, Math.max(Math.sqrt(mask.area) / 14, Math.sqrt(box.area()) / 48));
    step = Integer.highestOneBit(wanted);
    // The grid goes through one of the mask's pixels, so that it cannot miss a thin one.
    left = mask.firstX() - step * ((mask.firstX() - box.x) / step + MARGIN);
    top = box.y - step * MARGIN;
    columns = (mask.right - 1 - left) / step + 1 + MARGIN;
    rows = (box.height - 1) / step + 1 + 2 * MARGIN;
    depths = new int[columns * rows];
    for (int cell = 0; cell < depths.length; cell++) {
      depths[cell] = mask.contains(x(cell), y(cell)) ? Short.MAX_VALUE : -Short.MAX_VALUE;
    }
    for (int direction = 1; direction >= -1; direction -= 2) {
      sweep(direction);
    }
  }

  private void sweep(int direction) {
    int[] offsets = {1, columns, columns - 1, columns + 1};
    for (int i = columns + 1; i < depths.length; i++) {
      int cell = direction > 0 ? i : depths.length - 1 - i;
      int sign = Integer.signum(depths[cell]);
      int depth = sign * depths[cell];
      for (int n = 0; n < offsets.length; n++) {
        int neighbour = Math.max(0, sign * depths[cell - direction * offsets[n]]);
        depth = Math.min(depth, neighbour + (n < 2 ? SIDE : CORNER));
      }
      depths[cell] = sign * depth;
    }
  }

  int cells() {
    return depths.length;
  }

  int x(int cell) {
    return left + cell % columns * step;
  }

  int y(int cell) {
    return top + cell / columns * step;
  }

  /** Returns 1 just inside the outline, -1 just outside it, and more cells further away. */
  double depth(int cell) {
    return (double) depths[cell] / SIDE;
  }

  /** Returns the centre of the pixel that lies deepest in the mask. */
  Point deepest() {
    int best = 0;
    double bestDepth = 0;
    for (int cell = 0; cell < depths.length; cell++) {
      // Along a ridge, as in a rod, the middle is best.
      double off =
          Math.abs(cell % columns - columns / 2.0)
              + Math.abs(Math.floorDiv(cell, columns) - rows / 2.0);
      double depth = depths[cell] - off / (columns + rows);
      if (depth > bestDepth) {
        best = cell;
        bestDepth = depth;
      }
    }
    return new Point(x(best) + 0.5, y(best) + 0.5);
  }
}
