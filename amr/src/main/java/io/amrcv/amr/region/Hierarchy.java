package io.amrcv.amr.region;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.Enlarger;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.merge.internal.MergeTree;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.MatArrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Nested partitions of one image: the finest, and a sequence of merges at rising levels. Any cut is
 * a union of the regions of any finer cut.
 *
 * <p>Cuts are CV_32SC1, numbered from 1 in raster order with 0 outside a mask, and cost O(1) a
 * pixel. Merges of one level keep the order in which they were made. An instance is immutable and
 * holds no Mat.
 *
 * <pre>{@code
 * try (Segmenter segmenter = Segmenter.builder().build()) {
 *   Hierarchy hierarchy = segmenter.hierarchy(image);
 *   hierarchy.cutToRegions(5, labels);
 *   hierarchy.boundaryStrength(result);
 * }
 * }</pre>
 */
public final class Hierarchy {
  private final int width;
  private final int height;
  private final int[] regionOf;
  private final MergeTree tree;

  /** Takes regions numbered from 0, and keeps the array. */
  Hierarchy(int[] regionOf, int width, int height, MergeTree tree) {
    this.regionOf = regionOf;
    this.width = width;
    this.height = height;
    this.tree = tree;
  }

  /** Returns the number of regions in the finest partition. */
  public int regionCount() {
    return tree.regionCount();
  }

  /** Returns the level of each merge, in ascending order. */
  public double[] levels() {
    return tree.levels.clone();
  }

  /**
   * Returns for each merge, in the order of {@link #levels}, a label of the finest partition from
   * each of the two groups that it joins. A region that a mask has left no pixel has a label beyond
   * the rest.
   */
  public int[][] merges() {
    int[] labelOf = new int[tree.regions];
    int count = 0;
    for (int i = 0; i < width * height + tree.regions; i++) {
      int region = i < width * height ? regionOf[i] : i - width * height;
      if (labelOf[region] == 0 && region != tree.outside) {
        labelOf[region] = ++count;
      }
    }
    return tree.merges(labelOf);
  }

  /** Makes {@code dst} the partition after all merges up to and including {@code level}. */
  public void cutAtLevel(double level, Mat dst) {
    Checks.that(!Double.isNaN(level), "level is NaN; a number is needed");
    cut(tree.mergesUpTo(level), dst);
  }

  /**
   * Makes {@code dst} the partition with this many regions, or with the nearest count that there
   * is.
   */
  public void cutToRegions(int regions, Mat dst) {
    cut(tree.mergesLeaving(Checks.atLeast("regions", regions, 1)), dst);
  }

  private void cut(int merges, Mat dst) {
    int[] labels = new int[width * height];
    tree.cut(merges, regionOf, labels.length, labels);
    try (MatScope scope = new MatScope()) {
      Mat unordered = scope.newMat();
      new MatArrays(scope::newMat).write(labels, height, width, CvType.CV_32SC1, unordered);
      LabelIndex index = new LabelIndex(scope);
      index.read("labels", unordered, true);
      index.writeInOrder(dst);
    }
  }

  /**
   * Makes {@code dst} a CV_32FC1 picture of the boundaries. A pixel holds the level at which the
   * boundary to its right or below it vanishes, or 0 if there is none. A boundary that never
   * vanishes is one above the last level.
   */
  public void boundaryStrength(Mat dst) {
    draw(false, dst);
  }

  /**
   * Makes {@code dst} the ultrametric contour map, as BSDS's {@code ucm2}: CV_32FC1 of size (2w +
   * 1) × (2h + 1). Pixel (x, y) lies at (2x + 1, 2y + 1), and the cells between pixels hold the
   * level at which they join.
   */
  public void contourMap(Mat dst) {
    draw(true, dst);
  }

  private void draw(boolean doubled, Mat dst) {
    Borders borders = new Borders();
    borders.trace(regionOf, width, height);
    double[] levels = tree.joiningLevels(borders.pairs);
    int cols = doubled ? 2 * width + 1 : width;
    int rows = doubled ? 2 * height + 1 : height;
    Checks.that(
        (long) rows * cols <= Checks.MAX_PIXELS,
        "the contour map would be %sx%s; the limit is 268 megapixels",
        cols,
        rows);
    float[] map = new float[rows * cols];
    for (int crack = 0; crack < borders.crackCount; crack++) {
      int p = borders.near[crack];
      boolean upright = borders.far[crack] - p < width;
      int middle =
          doubled ? (2 * (p / width) + 1) * cols + 2 * (p % width) + 1 + (upright ? 1 : cols) : p;
      int along = !doubled ? 0 : upright ? cols : 1;
      for (int step = -1; step <= 1; step++) {
        map[middle + step * along] =
            Math.max(map[middle + step * along], (float) levels[borders.borderOf[crack]]);
      }
    }
    try (MatScope scope = new MatScope()) {
      new MatArrays(scope::newMat).write(map, rows, cols, CvType.CV_32FC1, dst);
    }
  }

  /**
   * Returns the same merges on {@code image}, a grey, BGR or BGRA enlargement of the picture, with
   * boundaries moved to its edges.
   */
  public Hierarchy enlargedTo(Mat image) {
    try (MatScope scope = new MatScope()) {
      Size size = new Size(width, height);
      Mat large = new ColourInput(scope::newMat).byteBgr("image", image);
      Checks.that(
          large.cols() >= width && large.rows() >= height,
          "image is %s; it must be at least %s",
          large.size(),
          size);
      Mat small = scope.newMat();
      Imgproc.resize(large, small, size, 0, 0, Imgproc.INTER_AREA);
      return enlarged(small, large, scope.newMat());
    }
  }

  /** Returns the same merges at the full size of the frame whose working image they are of. */
  public Hierarchy enlargedTo(Frame frame) {
    Checks.that(
        Checks.present("frame", frame).image().size().equals(new Size(width, height)),
        "the frame's working size is %s; it must match the hierarchy, which is %sx%s",
        frame.image().size(),
        width,
        height);
    return frame.isShrunk() ? enlarged(frame.bytes(), frame.fullBytes(), frame.fullValid()) : this;
  }

  private Hierarchy enlarged(Mat small, Mat large, Mat valid) {
    try (MatScope scope = new MatScope()) {
      Enlarger enlarger = new Enlarger(scope, 1);
      // A mask can be so fine that no pixel of the working size lies wholly outside it.
      MergeTree masked = valid.empty() ? tree : tree.withOutside();
      enlarger.enlarge(
          regionOf, valid.empty() ? LabelIndex.NONE : masked.outside, small, large, valid);
      return new Hierarchy(enlarger.regionOf, large.cols(), large.rows(), masked);
    }
  }
}
