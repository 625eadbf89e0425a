package io.amrcv.edges.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** One pass of the forest over an image at one size. */
public final class Detector {
  /** By rounds of sharpening, which gathers the votes on fewer pixels. */
  private static final double[] GAIN = {2, 1.8, 1.66};

  private final Trees trees;
  private final Geometry geometry;
  private final SplitTable splits;
  private final int sharpening;
  private final boolean coverBorder;
  private final int threads;
  private final FeaturePlanes planes;
  private final MatArrays arrays;
  private final Triangle blur;
  private final Mat padded;
  private final Mat scratch;
  private final Mat counted;
  private final List<Tile> tiles = new ArrayList<>();
  private byte[] bytes = {};
  private long[] colours = {};
  private int[] votes = {};
  private float[] strengths = {};
  private int votesStride;

  public Detector(
      MatScope scope,
      Trees trees,
      SplitTable splits,
      int sharpening,
      boolean coverBorder,
      int threads) {
    this.trees = trees;
    this.splits = splits;
    this.sharpening = sharpening;
    this.coverBorder = coverBorder;
    this.threads = threads;
    geometry = trees.geometry;
    planes = new FeaturePlanes(scope, geometry);
    arrays = new MatArrays(scope);
    blur = new Triangle(scope, 1);
    padded = scope.newMat();
    scratch = scope.newMat();
    counted = scope.newMat();
    tiles.add(new Tile(trees, splits));
  }

  /**
   * Pads so that a patch is centred on the corner, and so that the channels shrink by whole pixels.
   */
  public static void padToCover(Mat image, Geometry geometry, Mat dst) {
    int margin = (geometry.patch + 1) / 2;
    int unit = 2 * geometry.shrink;
    Core.copyMakeBorder(
        image,
        dst,
        margin,
        margin + Math.floorMod(-image.rows() - 2 * margin, unit),
        margin,
        margin + Math.floorMod(-image.cols() - 2 * margin, unit),
        Core.BORDER_REFLECT | Core.BORDER_ISOLATED);
  }

  /** Takes BGR, as CV_8U or as CV_32F from 0 to 1. */
  public void detect(Mat image, Mat dst) {
    int inset = (geometry.patch - geometry.inner) / 2;
    if (coverBorder) {
      padToCover(image, geometry, padded);
    } else {
      Core.copyMakeBorder(
          image, padded, inset, inset, inset, inset, Core.BORDER_REFLECT | Core.BORDER_ISOLATED);
    }
    planes.compute(padded, threads);
    if (sharpening > 0) {
      packColours();
    }
    int gridRows = patchesAlong(planes.rows);
    int gridCols = patchesAlong(planes.cols);
    votesStride = padded.cols() + geometry.shrink;
    int size = votesStride * (padded.rows() + geometry.shrink);
    votes = Grow.ints(votes, size);
    Arrays.fill(votes, 0, size, 0);
    voteByTiles(gridRows, gridCols, inset);
    scaleVotes(
        image.rows(),
        image.cols(),
        coverBorder ? (geometry.patch + 1) / 2 - inset : 0,
        gridRows,
        gridCols);
    blur.smooth(counted, dst);
  }

  private int patchesAlong(int cells) {
    return Math.max(0, cells * geometry.shrink - geometry.patch + geometry.stride - 1)
        / geometry.stride;
  }

  private void voteByTiles(int gridRows, int gridCols, int inset) {
    int down = (gridRows + tiles.get(0).maxRows - 1) / tiles.get(0).maxRows;
    int across = (gridCols + tiles.get(0).maxCols - 1) / tiles.get(0).maxCols;
    int workers = Math.min(threads, down * across);
    while (tiles.size() < workers) {
      tiles.add(new Tile(trees, splits));
    }
    int stride = padded.cols();
    Parallel.forEach(
        workers,
        down * across,
        (worker, index) -> {
          Rect block = new Rect();
          block.x = (int) ((long) gridCols * (index % across) / across);
          block.y = (int) ((long) gridRows * (index / across) / down);
          block.width = (int) (gridCols * (index % across + 1L) / across) - block.x;
          block.height = (int) (gridRows * (index / across + 1L) / down) - block.y;
          Tile tile = tiles.get(worker);
          tile.classify(planes, block);
          tile.vote(
              block,
              sharpening,
              colours,
              (block.y * geometry.stride + inset) * stride + block.x * geometry.stride + inset,
              stride);
          addVotes(tile, block);
        });
  }

  /** Tiles overlap, but whole numbers add up the same in any order. */
  private synchronized void addVotes(Tile tile, Rect block) {
    int cols = (block.width - 1) * geometry.stride + geometry.inner;
    for (int y = 0; y < (block.height - 1) * geometry.stride + geometry.inner; y++) {
      int to = (block.y * geometry.stride + y) * votesStride + block.x * geometry.stride;
      int from = y * tile.votesStride;
      for (int x = 0; x < cols; x++) {
        votes[to + x] += tile.votes[from + x];
      }
    }
  }

  private void packColours() {
    padded.convertTo(scratch, CvType.CV_8U, padded.depth() == CvType.CV_8U ? 1 : 255);
    Imgproc.GaussianBlur(scratch, scratch, new Size(3, 3), 0);
    bytes = arrays.bytes(scratch, bytes);
    int size = (int) padded.total();
    // A last patch may overhang by the rounding of the shrunk size.
    colours = Grow.longs(colours, size + geometry.shrink * (padded.cols() + 1));
    for (int p = 0; p < size; p++) {
      colours[p] =
          (bytes[3 * p] & 0xFFL)
              | ((bytes[3 * p + 1] & 0xFFL) << Sharpener.LANE)
              | ((bytes[3 * p + 2] & 0xFFL) << (2 * Sharpener.LANE));
    }
    Arrays.fill(colours, size, size + geometry.shrink * (padded.cols() + 1), 0);
  }

  private void scaleVotes(int rows, int cols, int offset, int gridRows, int gridCols) {
    strengths = Grow.floats(strengths, rows * cols);
    float[] columnShare = new float[cols];
    for (int x = 0; x < cols; x++) {
      columnShare[x] = share(x + offset, gridCols);
    }
    for (int y = 0; y < rows; y++) {
      float rowShare =
          (float) (GAIN[sharpening] / geometry.votingTrees * share(y + offset, gridRows));
      int from = (y + offset) * votesStride + offset;
      for (int x = 0; x < cols; x++) {
        strengths[y * cols + x] = votes[from + x] * rowShare * columnShare[x];
      }
    }
    arrays.write(strengths, rows, cols, CvType.CV_32F, counted);
  }

  /**
   * Returns one over the number of patches that reach this row or column. OpenCV counts the missing
   * ones too.
   */
  private float share(int position, int patches) {
    int reaching =
        Math.min(patches - 1, position / geometry.stride)
            - Math.max(-1, Math.floorDiv(position - geometry.inner, geometry.stride));
    return coverBorder ? 1f / Math.max(1, reaching) : (float) geometry.stride / geometry.inner;
  }
}
