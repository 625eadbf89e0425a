package io.amrcv.edges.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/**
 * One pass of an oriented forest over an image at one size. Each patch's calibrated share of an
 * edge at some distance is moved to the patch that the edge passes through. Only the eight central
 * edges of each patch are then sharpened and drawn.
 */
public final class OrientedDetector extends Scratch {
  /** The β of the calibration 1 − exp(−βw). */
  private static final double BETA = 8;

  /** Weights are whole numbers, in this many parts of 1, so that threads add them up alike. */
  private static final int UNIT = 1 << 12;

  /** A patch whose weight is less is drawn straight, since sharpening it would not show. */
  private static final int WORTH_SHARPENING = UNIT / 2;

  private static final int WORTH_DRAWING = UNIT / 16;

  /** Brings a clear edge to about 1. */
  private static final double GAIN = 1 / 80.0;

  private static final int STRIDE = 2;

  /** The patches by which a weight can move, and so the margin of the grid. */
  private static final int MARGIN = 4;

  private final Trees trees;
  private final int threads;
  private final TiledDescent tiling;
  private final FeaturePlanes planes;
  private final PackedColours colours = new PackedColours(scope);
  private final Mat padded = scope.newMat();
  private final int[] calibrated;
  private final int[][] votes = new int[EdgeClasses.ORIENTATIONS][0];

  /** For each worker, each patch's weight of a central edge at each orientation. */
  private final int[][] weights;

  private int gridCols;
  private int gridRows;

  public OrientedDetector(MatScope scope, Trees trees, SplitTable splits, int threads) {
    super(scope);
    this.trees = trees;
    this.threads = Math.min(threads, EdgeClasses.ORIENTATIONS);
    tiling = new TiledDescent(trees, splits, this.threads);
    planes = new FeaturePlanes(scope, trees.geometry);
    weights = new int[this.threads][0];
    int certain = 255 * trees.geometry.trees;
    calibrated =
        IntStream.rangeClosed(0, certain)
            .map(share -> (int) (UNIT * -StrictMath.expm1(-BETA * share / certain)))
            .toArray();
  }

  /** Takes BGR, as CV_8U or from 0 to 1, and makes each of {@code dst} one orientation's edges. */
  public void detect(Mat image, int sharpening, List<Mat> dst) {
    Detector.padToCover(image, trees.geometry, padded);
    planes.compute(padded, threads);
    colours.read(padded, STRIDE);
    gridRows = tiling.patchesAlong(planes.rows);
    gridCols = tiling.patchesAlong(planes.cols);
    int size = EdgeClasses.ORIENTATIONS * (gridRows + 2 * MARGIN) * (gridCols + 2 * MARGIN);
    for (int worker = 0; worker < weights.length; worker++) {
      weights[worker] = Grow.filled(weights[worker], size, 0);
    }
    int[] moves = moves();
    tiling.classify(planes, (worker, tile, block) -> collapse(tile, block, moves, weights[worker]));
    Parallel.forEach(
        threads, EdgeClasses.ORIENTATIONS, (worker, orientation) -> draw(orientation, sharpening));
    try (MatScope scope = new MatScope()) {
      Mat whole = scope.newMat();
      // Votes start at the first inner patch, which is half a patch before the image.
      Rect inside = new Rect(PatchMasks.SIDE / 2, PatchMasks.SIDE / 2, image.cols(), image.rows());
      for (int orientation = 0; orientation < votes.length; orientation++) {
        arrays.write(votes[orientation], padded.rows(), padded.cols(), CvType.CV_32SC1, whole);
        scope.own(whole.submat(inside)).convertTo(dst.get(orientation), CvType.CV_32F, GAIN / UNIT);
      }
    }
  }

  private int place(int row, int col) {
    return EdgeClasses.ORIENTATIONS * ((row + MARGIN) * (gridCols + 2 * MARGIN) + col + MARGIN);
  }

  /** Returns for each class how far its weight moves in the grid. */
  private int[] moves() {
    return IntStream.range(0, EdgeClasses.EDGES)
        .map(
            edge -> {
              int orientation = edge / EdgeClasses.DISTANCES;
              double patches = (edge % EdgeClasses.DISTANCES - EdgeClasses.REACH) / (double) STRIDE;
              return orientation
                  + place(
                      (int) Math.rint(patches * EdgeClasses.normalY(orientation)),
                      (int) Math.rint(patches * EdgeClasses.normalX(orientation)))
                  - place(0, 0);
            })
        .toArray();
  }

  private void collapse(Tile tile, Rect block, int[] moves, int[] grid) {
    int[] shares = new int[EdgeClasses.EDGES];
    int[] present = new int[EdgeClasses.EDGES];
    for (int patch = 0; patch < block.width * block.height; patch++) {
      int count = 0;
      for (int tree = 0; tree < trees.geometry.trees; tree++) {
        int leaf = tile.leaf(tree, patch);
        for (int at = trees.leafStart[leaf]; at < trees.leafStart[leaf + 1]; at += 2) {
          int edge = trees.pixels[at];
          if (shares[edge] == 0 && trees.pixels[at + 1] > 0) {
            present[count++] = edge;
          }
          shares[edge] += trees.pixels[at + 1];
        }
      }
      int own = place(block.y + patch / block.width, block.x + patch % block.width);
      for (int i = 0; i < count; i++) {
        grid[own + moves[present[i]]] +=
            calibrated[Math.min(shares[present[i]], calibrated.length - 1)];
        shares[present[i]] = 0;
      }
    }
  }

  private void draw(int orientation, int sharpening) {
    int stride = padded.cols();
    int[] plane = Grow.filled(votes[orientation], stride * padded.rows(), 0);
    votes[orientation] = plane;
    Sharpener sharpener = new Sharpener();
    long[] straight = EdgeClasses.sides(orientation);
    long[] sides = new long[straight.length];
    int inset = (trees.geometry.patch - PatchMasks.SIDE) / 2 * (stride + 1);
    for (int row = 0; row < gridRows; row++) {
      for (int col = 0; col < gridCols; col++) {
        int weight = 0;
        for (int[] grid : weights) {
          weight += grid[place(row, col) + orientation];
        }
        if (weight >= WORTH_DRAWING) {
          int corner = STRIDE * (row * stride + col);
          System.arraycopy(straight, 0, sides, 0, sides.length);
          if (weight >= WORTH_SHARPENING) {
            sharpener.sharpen(sides, 2, sharpening, colours.values, corner + inset, stride);
          }
          PatchMasks.addAlongBoundary(sides, 2, weight, plane, corner, stride);
        }
      }
    }
  }
}
