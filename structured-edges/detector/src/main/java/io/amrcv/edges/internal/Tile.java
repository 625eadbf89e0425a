package io.amrcv.edges.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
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
  private final long[] segments = new long[PatchMasks.WORDS * PatchMasks.MAX_SEGMENTS];

  private final Descent descent;

  /** For each tree and patch, the complement of its leaf. */
  private final int[][] leaves;

  /**
   * The patch in row i and column j has the phase (i + j) mod period, and its vote k comes from
   * tree (phase + k) mod trees.
   */
  private final int[][] treesOfPhase;

  private final boolean[][] votesAt;
  private final int[] columnCells;

  Tile(Trees trees, SplitTable splits) {
    this.trees = trees;
    this.splits = splits;
    geometry = trees.geometry;
    maxCols =
        Math.min(
            64, (splits.planeStep - geometry.cells - 1) * geometry.shrink / geometry.stride + 1);
    maxRows = Math.min(Math.min(27, maxCols), 1 + 64 * geometry.shrink / geometry.stride);
    features =
        new float
            [((maxRows - 1) * geometry.stride / geometry.shrink + 1 + geometry.cells)
                * splits.rowStep];
    votesStride = (maxCols - 1) * geometry.stride + geometry.inner;
    votes = new int[votesStride * ((maxRows - 1) * geometry.stride + geometry.inner)];
    descent = new Descent(splits, features, maxRows * maxCols);
    leaves = new int[Math.min(geometry.trees, 3 * geometry.votingTrees)][maxRows * maxCols];
    treesOfPhase =
        IntStream.range(0, 2 * geometry.votingTrees)
            .mapToObj(
                phase ->
                    IntStream.range(phase, phase + geometry.votingTrees)
                        .map(tree -> tree % geometry.trees)
                        .toArray())
            .toArray(int[][]::new);
    votesAt = new boolean[leaves.length][treesOfPhase.length];
    for (int phase = 0; phase < treesOfPhase.length; phase++) {
      for (int tree : treesOfPhase[phase]) {
        votesAt[tree][phase] = true;
      }
    }
    columnCells = new int[maxCols];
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
    for (int j = 0; j < block.width; j++) {
      columnCells[j] = cell(block.x + j) - firstCol;
    }
    for (int tree = 0; tree < leaves.length; tree++) {
      descent.run(splits.roots[tree], listWalkers(block, votesAt[tree]), leaves[tree]);
    }
  }

  /** Returns the leaf of the block's patch of this number, in a tree that votes there. */
  int leaf(int tree, int patch) {
    return ~leaves[tree][patch];
  }

  private int cell(int patch) {
    return patch * geometry.stride / geometry.shrink;
  }

  private int listWalkers(Rect block, boolean[] atPhase) {
    int count = 0;
    for (int i = 0; i < block.height; i++) {
      int rowStart = (cell(block.y + i) - cell(block.y)) * splits.rowStep;
      int phase = (block.y + i + block.x) % atPhase.length;
      for (int j = 0; j < block.width; j++) {
        if (atPhase[phase]) {
          descent.walkers[count++] =
              ((i * block.width + j) << Descent.PLACE_BITS) | (rowStart + columnCells[j]);
        }
        phase = phase + 1 == atPhase.length ? 0 : phase + 1;
      }
    }
    return count;
  }

  /**
   * Counts the leaves' edges. The block's first inner patch starts at {@code corner} in {@code
   * colours}.
   */
  void vote(Rect block, int sharpening, long[] colours, int corner, int stride) {
    Arrays.fill(votes, 0);
    for (int i = 0; i < block.height; i++) {
      int y = i * geometry.stride;
      for (int j = 0; j < block.width; j++) {
        int x = j * geometry.stride;
        for (int tree : treesOfPhase[(block.y + i + block.x + j) % treesOfPhase.length]) {
          int leaf = ~leaves[tree][i * block.width + j];
          if (trees.leafStart[leaf] == trees.leafStart[leaf + 1]) {
            continue;
          }
          if (trees.segmented) {
            int count = trees.segmentsOf(leaf, segments);
            if (sharpening > 0) {
              sharpener.sharpen(
                  segments, count, sharpening, colours, corner + y * stride + x, stride);
            }
            PatchMasks.addAlongBoundary(
                segments, count, 1, votes, y * votesStride + x, votesStride);
          } else {
            voteForPixels(leaf, y * votesStride + x);
          }
        }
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
              + (side == PatchMasks.SIDE ? pixel >> 4 : pixel / side) * (votesStride - side)]++;
    }
  }
}
