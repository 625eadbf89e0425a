package io.amrcv.amr.morphology.internal;

import io.amrcv.amr.internal.Bits;
import io.amrcv.amr.internal.Ring;
import io.amrcv.amr.internal.UnionFind;
import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;

/**
 * An image cut into basins, in each of which every pixel has a downhill path to one bottom, and the
 * saddles between them. A saddle is a pixel whose lower neighbours fall into separate groups: as
 * the water rises, lakes can meet nowhere else. Built uphill, the basins are the peaks.
 *
 * <p>Invariant while building: {@link #basinOf} holds a pixel further down the same path, or the
 * complement of the basin's number once that is known.
 */
public final class BasinGraph {
  public int[] basinOf = {};
  public int basinCount;

  /** The lowest pixel of each basin. */
  public int[] bottom = {};

  /** Edge e joins the basins from[e] and to[e] over the pixel saddle[e]. */
  public int edgeCount;

  public int[] from = {};
  public int[] to = {};
  public int[] saddle = {};

  private final int[] offsets = new int[8];

  /** By a pixel's {@link Ring} of lower neighbours: the way to the one that it follows. */
  private final int[] step = new int[256];

  /** By that ring: one neighbour of each group that it does not follow. */
  private final int[] otherGroups = new int[256];

  /** By that ring: 1 for a bottom or a saddle, which {@link #critical} lists. */
  private final int[] isCritical = new int[256];

  private int[] critical = {};

  /** {@code adjacent} is {@link Ring#ALL} or {@link Ring#SIDES}. */
  public void build(Slopes slopes, boolean uphill, int adjacent) {
    int width = slopes.width;
    int size = width * slopes.height;
    int shift = uphill ? 8 : 0;
    tabulate(width, adjacent);
    basinOf = Grow.ints(basinOf, size);
    int criticalCount = 0;
    for (int start = 0; start < size; start += width) {
      critical = Grow.keeping(critical, criticalCount + width);
      criticalCount = descend(slopes.masks, shift, start, start + width, criticalCount);
    }
    int saddleCount = nameBottoms(slopes.masks, shift, criticalCount);
    UnionFind.nameByRoot(basinOf, 0, size);
    connect(slopes.masks, shift, saddleCount);
  }

  /** Returns the height of each edge's saddle, complemented if {@code invert}. */
  public int[] passHeights(int[] keys, boolean invert, int[] reuse) {
    int[] heights = Grow.ints(reuse, edgeCount);
    int flip = invert ? -1 : 0;
    for (int e = 0; e < edgeCount; e++) {
      heights[e] = keys[saddle[e]] ^ flip;
    }
    return heights;
  }

  private void tabulate(int width, int adjacent) {
    Ring.offsets(width, offsets);
    for (int mask = 0; mask < 256; mask++) {
      int leaders = Ring.onePerGroup(mask, adjacent);
      int followed = Ring.preferred(leaders);
      step[mask] = followed < 0 ? 0 : offsets[followed];
      otherGroups[mask] = followed < 0 ? 0 : leaders & ~(1 << followed);
      isCritical[mask] = Integer.bitCount(leaders) == 1 ? 0 : 1;
    }
  }

  /** Points each pixel downhill, as far as earlier pixels know, and lists bottoms and saddles. */
  private int descend(int[] masks, int shift, int first, int end, int listed) {
    int[] parent = basinOf;
    int[] list = critical;
    int count = listed;
    for (int p = first; p < end; p++) {
      int mask = masks[p] >> shift & Ring.ALL;
      int q = p + step[mask];
      parent[p] = q;
      parent[p] = parent[Math.min(p, q)];
      list[count] = p;
      count += isCritical[mask];
    }
    return count;
  }

  private int nameBottoms(int[] masks, int shift, int criticalCount) {
    bottom = Grow.ints(bottom, criticalCount + 1);
    int bottoms = 0;
    int saddles = 0;
    for (int i = 0; i < criticalCount; i++) {
      int p = critical[i];
      int isSaddle = Math.min(1, otherGroups[masks[p] >> shift & Ring.ALL]);
      bottom[bottoms] = p;
      critical[saddles] = p;
      bottoms += 1 - isSaddle;
      saddles += isSaddle;
    }
    for (int basin = 0; basin < bottoms; basin++) {
      basinOf[bottom[basin]] = ~basin;
    }
    basinCount = bottoms;
    return saddles;
  }

  private void connect(int[] masks, int shift, int saddleCount) {
    int count = 0;
    for (int i = 0; i < saddleCount; i++) {
      if (count + 3 > from.length) {
        from = Grow.keeping(from, Math.max(count, saddleCount) + 3);
        to = Arrays.copyOf(to, from.length);
        saddle = Arrays.copyOf(saddle, from.length);
      }
      int p = critical[i];
      int own = basinOf[p];
      for (int rest = otherGroups[masks[p] >> shift & Ring.ALL]; rest != 0; rest &= rest - 1) {
        int other = basinOf[p + offsets[Integer.numberOfTrailingZeros(rest)]];
        from[count] = own;
        to[count] = other;
        saddle[count] = p;
        count += Bits.oneIfDifferent(own, other);
      }
    }
    edgeCount = count;
  }
}
