package io.amrcv.edges.internal;

import java.util.Arrays;
import org.opencv.core.Rect;

/**
 * A block of patches small enough to stay in cache while every tree passes over it. Each thread has
 * its own.
 */
final class Tile {
  /** In patches. */
  final int maxRows;

  final int maxCols;

  /** How many leaves have an edge at each pixel, in rows that are {@link #votesStride} apart. */
  final int[] votes;

  final int votesStride;

  private final Trees trees;
  private final Geometry geometry;
  private final SplitTable splits;
  private final float[] features;
  private final Sharpener sharpener = new Sharpener();
  private final long[] segments = new long[Masks.WORDS * Masks.MAX_SEGMENTS];

  /**
   * The patches still on their way down a tree: the split of each, and its slot and place in {@link
   * #features}.
   */
  private final int[] walkerSplit;

  private final long[] walkerPlace;
  private final int[] leafOfSlot;

  Tile(Trees trees, SplitTable splits) {
    this.trees = trees;
    this.splits = splits;
    geometry = trees.geometry;
    maxCols =
        Math.min(
            64, (splits.planeStep - geometry.cells - 1) * geometry.shrink / geometry.stride + 1);
    maxRows = Math.min(20, maxCols);
    features =
        new float
            [((maxRows - 1) * geometry.stride / geometry.shrink + 1 + geometry.cells)
                * splits.rowStep];
    votesStride = (maxCols - 1) * geometry.stride + geometry.inner;
    votes = new int[votesStride * ((maxRows - 1) * geometry.stride + geometry.inner)];
    leafOfSlot = new int[maxRows * maxCols * geometry.votingTrees];
    walkerSplit = new int[leafOfSlot.length];
    walkerPlace = new long[leafOfSlot.length];
  }

  /** Finds the leaves of the patches in {@code block}. */
  void classify(FeaturePlanes planes, Rect block) {
    int firstRow = cell(block.y);
    int firstCol = cell(block.x);
    int rows = cell(block.y + block.height - 1) + geometry.cells - firstRow;
    int cols = cell(block.x + block.width - 1) + geometry.cells - firstCol;
    for (int plane = 0; plane < planes.planes.length; plane++) {
      for (int y = 0; y < rows; y++) {
        System.arraycopy(
            planes.planes[plane],
            (firstRow + y) * planes.cols + firstCol,
            features,
            y * splits.rowStep + plane * splits.planeStep,
            cols);
      }
    }
    int period = 2 * geometry.votingTrees;
    for (int tree = 0; tree < Math.min(geometry.trees, 3 * geometry.votingTrees); tree++) {
      int walkers = 0;
      for (int phase = 0; phase < period; phase++) {
        for (int vote = Math.floorMod(tree - phase, geometry.trees);
            vote < geometry.votingTrees;
            vote += geometry.trees) {
          walkers = enter(block, phase, vote, splits.roots[tree], walkers);
        }
      }
      while (walkers > 0 && splits.roots[tree] >= 0) {
        walkers = step(walkers);
      }
    }
  }

  private int cell(int patch) {
    return patch * geometry.stride / geometry.shrink;
  }

  /**
   * Vote k of the patch in row i and column j comes from tree ((i + j) mod period + k) mod trees.
   */
  private int enter(Rect block, int phase, int vote, int root, int entered) {
    int period = 2 * geometry.votingTrees;
    int count = entered;
    int firstCol = cell(block.x);
    for (int i = 0; i < block.height; i++) {
      int rowStart = (cell(block.y + i) - cell(block.y)) * splits.rowStep - firstCol;
      for (int j = Math.floorMod(phase - block.y - i - block.x, period);
          j < block.width;
          j += period) {
        int slot = (i * block.width + j) * geometry.votingTrees + vote;
        leafOfSlot[slot] = root;
        walkerSplit[count] = root;
        walkerPlace[count++] = ((long) slot << 32) | (rowStart + cell(block.x + j));
      }
    }
    return count;
  }

  /** Takes every walker down one level. No step waits for another, and none branches. */
  private int step(int walkers) {
    int[] table = splits.table;
    float[] values = features;
    int[] at = walkerSplit;
    for (int i = 0; i < walkers; i++) {
      int split = at[i];
      int place = (int) walkerPlace[i];
      int offsets = table[split];
      float margin =
          values[place + (offsets & 0xFFFF)]
              - values[place + (offsets >>> 16)]
              - Float.intBitsToFloat(table[split + 1]);
      at[i] = table[split + 3 + (Float.floatToRawIntBits(margin) >> 31)];
    }
    // In a loop of its own, so that no address above waits for a load.
    int left = 0;
    for (int i = 0; i < walkers; i++) {
      int next = at[i];
      long place = walkerPlace[i];
      leafOfSlot[(int) (place >>> 32)] = next;
      at[left] = next;
      walkerPlace[left] = place;
      left += ~next >>> 31;
    }
    return left;
  }

  /**
   * Counts the leaves' edges. The block's first inner patch starts at {@code corner} in {@code
   * colours}.
   */
  void vote(Rect block, int sharpening, long[] colours, int corner, int stride) {
    Arrays.fill(votes, 0);
    int slot = 0;
    for (int y = 0; y < block.height * geometry.stride; y += geometry.stride) {
      for (int x = 0; x < block.width * geometry.stride; x += geometry.stride) {
        for (int end = slot + geometry.votingTrees; slot < end; slot++) {
          int leaf = ~leafOfSlot[slot];
          if (trees.leafStart[leaf] == trees.leafStart[leaf + 1]) {
            continue;
          }
          if (trees.segmented) {
            int count = trees.segmentsOf(leaf, segments);
            if (sharpening > 0) {
              sharpener.sharpen(
                  segments, count, sharpening, colours, corner + y * stride + x, stride);
            }
            voteForBoundary(count, y * votesStride + x);
          } else {
            voteForPixels(leaf, y * votesStride + x);
          }
        }
      }
    }
  }

  private void voteForBoundary(int count, int corner) {
    for (int word = 0; word < Masks.WORDS; word++) {
      for (long pixels = Masks.boundary(segments, count, word); pixels != 0; pixels &= pixels - 1) {
        int bit = Long.numberOfTrailingZeros(pixels);
        votes[corner + (4 * word + (bit >> 4)) * votesStride + (bit & 15)]++;
      }
    }
  }

  private void voteForPixels(int leaf, int corner) {
    int side = geometry.inner;
    for (int at = trees.leafStart[leaf]; at < trees.leafStart[leaf + 1]; at++) {
      int pixel = trees.pixels[at];
      votes[
          corner
              + pixel
              + (side == Masks.SIDE ? pixel >> 4 : pixel / side) * (votesStride - side)]++;
    }
  }
}
