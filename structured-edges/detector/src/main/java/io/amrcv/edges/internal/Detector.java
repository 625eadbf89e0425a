package io.amrcv.edges.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.stage.Scratch;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/** One pass of the forest over an image at one size. */
public final class Detector extends Scratch {
  /** By rounds of sharpening, which gathers the votes on fewer pixels. */
  private static final double[] GAIN = {2, 1.8, 1.66};

  private final Geometry geometry;

  private final int sharpening;
  private final boolean coverBorder;
  private final int threads;
  private final FeaturePlanes planes;
  private final Triangle blur = new Triangle(scope, 1);
  private final Mat padded = scope.newMat();

  private final Mat counted = scope.newMat();
  private final TiledDescent tiling;
  private final PackedColours colours = new PackedColours(scope);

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
    super(scope);

    this.sharpening = sharpening;
    this.coverBorder = coverBorder;
    this.threads = threads;
    geometry = trees.geometry;
    planes = new FeaturePlanes(scope, geometry);

    tiling = new TiledDescent(trees, splits, threads);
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
      colours.read(padded, geometry.shrink);
    }
    int gridRows = tiling.patchesAlong(planes.rows);
    int gridCols = tiling.patchesAlong(planes.cols);
    votesStride = padded.cols() + geometry.shrink;
    int size = votesStride * (padded.rows() + geometry.shrink);
    votes = Grow.filled(votes, size, 0);
    int stride = padded.cols();
    tiling.classify(
        planes,
        (worker, tile, block) -> {
          tile.vote(
              block,
              sharpening,
              colours.values,
              (block.y * geometry.stride + inset) * stride + block.x * geometry.stride + inset,
              stride);
          addVotes(tile, block);
        });
    scaleVotes(
        image.rows(),
        image.cols(),
        coverBorder ? (geometry.patch + 1) / 2 - inset : 0,
        gridRows,
        gridCols);
    blur.smooth(counted, dst);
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
