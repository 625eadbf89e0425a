package io.amrcv.edges.internal;

import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Rect;

/** Takes every patch of an image down the trees, tile by tile and on several threads. */
final class TiledDescent {
  /** Reads the leaves of one block of patches. Visitors that run at once have different workers. */
  interface Visitor {
    void visit(int worker, Tile tile, Rect block);
  }

  private final Trees trees;
  private final SplitTable splits;
  private final int threads;
  private final List<Tile> tiles = new ArrayList<>();

  TiledDescent(Trees trees, SplitTable splits, int threads) {
    this.trees = trees;
    this.splits = splits;
    this.threads = threads;
    tiles.add(new Tile(trees, splits));
  }

  /** Returns how many patches fit along this many cells of the feature planes. */
  int patchesAlong(int cells) {
    Geometry geometry = trees.geometry;
    return Math.max(0, cells * geometry.shrink - geometry.patch + geometry.stride - 1)
        / geometry.stride;
  }

  void classify(FeaturePlanes planes, Visitor visitor) {
    int gridRows = patchesAlong(planes.rows);
    int gridCols = patchesAlong(planes.cols);
    int down = (gridRows + tiles.get(0).maxRows - 1) / tiles.get(0).maxRows;
    int across = (gridCols + tiles.get(0).maxCols - 1) / tiles.get(0).maxCols;
    int workers = Math.min(threads, down * across);
    while (tiles.size() < workers) {
      tiles.add(new Tile(trees, splits));
    }
    Parallel.forEach(
        workers,
        down * across,
        (worker, index) -> {
          Rect block = new Rect();
          block.x = (int) ((long) gridCols * (index % across) / across);
          block.y = (int) ((long) gridRows * (index / across) / down);
          block.width = (int) (gridCols * (index % across + 1L) / across) - block.x;
          block.height = (int) (gridRows * (index / across + 1L) / down) - block.y;
          tiles.get(worker).classify(planes, block);
          visitor.visit(worker, tiles.get(worker), block);
        });
  }
}
