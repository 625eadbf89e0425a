package io.amrcv.amr.count.internal;

import static io.amrcv.amr.count.internal.CrowdNetwork.BORDER;
import static io.amrcv.amr.count.internal.CrowdNetwork.CORE;
import static io.amrcv.amr.count.internal.CrowdNetwork.OBJECT;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.Odds;
import io.amrcv.amr.internal.UnionFind;
import io.amrcv.amr.morphology.RegionalExtrema;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Trait;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.MatArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Turns the network's maps into objects. Each object is a basin of the relief, which is high on
 * borders and low at cores. The filter chooses the basins that get a seed, the watershed floods
 * from those, and parts of one object that no border divides are joined again.
 */
final class TileFlood implements AutoCloseable {
  /** The relief, in bytes, is 160 where there is neither a border nor any depth. */
  private static final int LEVELS = 160;

  /** A basin this deep is an object, however narrow, so the filter may not fill it. */
  private static final int GREATEST_CHANGE = 40;

  /** Neighbours join when the relief along their border is lower than this, on average. */
  private static final int LEAST_RIDGE = 125;

  /** An object with a fainter border, or with fewer of the network's pixels, is less sure. */
  private static final double CLEAR_BORDER = 0.7;

  private static final double CLEAR_AREA = 60;

  /** In that average, a place that is higher by this much counts for 1/e. */
  private static final double SOFTNESS = 25;

  private static final double[] LOWNESS =
      IntStream.range(0, 256).mapToDouble(level -> StrictMath.exp(-level / SOFTNESS)).toArray();

  /** The log odds, as {@link CrowdNetwork#map} leaves them. */
  final float[][] maps = {{}, {}, {}};

  /** The object at each pixel, from 1 with gaps, or 0. */
  int[] labels = {};

  /** From 0 to 1, by label. */
  double[] confidences = {};

  int width;
  int height;

  private final MatOperator filter;
  private final RegionalExtrema minima;
  private final Watershed watershed;
  private final MatScope scope = new MatScope();
  private final MatArrays arrays = new MatArrays(scope::newMat);
  private final Mat relief = scope.newMat();
  private final Mat inside = scope.newMat();
  private final Mat filtered = scope.newMat();
  private final Mat limit = scope.newMat();
  private final Mat seeds = scope.newMat();
  private final Mat flooded = scope.newMat();
  private final Borders borders = new Borders();
  private byte[] heights = {};
  private byte[] insides = {};

  /** The filter stays the caller's to close. */
  TileFlood(MatOperator filter, int threads) {
    this.filter = filter;
    minima = RegionalExtrema.minima().threads(threads).build();
    watershed = Watershed.builder().threads(threads).build();
  }

  void flood(Size size) {
    width = (int) size.width;
    height = (int) size.height;
    buildRelief();
    filter.apply(relief, filtered);
    Checks.sameSize("the filter's result", filtered, "the relief", relief);
    if (filter.traits().contains(Trait.ERASES_DETAIL)) {
      relief.convertTo(limit, filtered.depth(), 1, GREATEST_CHANGE);
      Core.min(filtered, limit, filtered);
      relief.convertTo(limit, filtered.depth(), 1, -GREATEST_CHANGE);
      Core.max(filtered, limit, filtered);
    }
    minima.apply(filtered, seeds);
    Core.bitwise_and(seeds, inside, seeds);
    if (Core.countNonZero(seeds) == 0) {
      labels = Grow.ints(labels, width * height);
      Arrays.fill(labels, 0);
      confidences = new double[1];
      return;
    }
    watershed.apply(relief, seeds, inside, flooded);
    labels = arrays.ints(flooded, labels);
    borders.trace(labels, width, height);
    int count = (int) Core.minMaxLoc(flooded).maxVal + 1;
    joinAcrossWeakBorders(count);
    judge(count);
  }

  private void buildRelief() {
    heights = Grow.bytes(heights, width * height);
    insides = Grow.bytes(insides, width * height);
    for (int p = 0; p < width * height; p++) {
      float rise = 1 + 0.5f * Odds.toChance(maps[BORDER][p]) - Odds.toChance(maps[CORE][p]);
      boolean isObject = maps[OBJECT][p] > 0;
      heights[p] = (byte) (isObject ? LEVELS * rise : 1.5f * LEVELS);
      insides[p] = (byte) (isObject ? 255 : 0);
    }
    arrays.write(heights, height, width, CvType.CV_8UC1, relief);
    arrays.write(insides, height, width, CvType.CV_8UC1, inside);
    Imgproc.GaussianBlur(relief, relief, new Size(3, 3), 0);
  }

  /** A large or long object has several basins, between which the relief stays low. */
  private void joinAcrossWeakBorders(int count) {
    double[] ridges = new double[borders.pairs.count];
    double[] weights = new double[ridges.length];
    for (int crack = 0; crack < borders.crackCount; crack++) {
      int ridge = Math.max(heights[borders.near[crack]] & 0xFF, heights[borders.far[crack]] & 0xFF);
      // A cut across a ring or a rod ends on the outline, so its low middle must count the most.
      double weight = LOWNESS[ridge];
      ridges[borders.borderOf[crack]] += weight * ridge;
      weights[borders.borderOf[crack]] += weight;
    }
    int[] parent = UnionFind.singletons(new int[0], count);
    for (int border = 0; border < ridges.length; border++) {
      if (borders.pairs.first[border] > 0 && ridges[border] < LEAST_RIDGE * weights[border]) {
        UnionFind.union(parent, borders.pairs.first[border], borders.pairs.second[border]);
      }
    }
    Arrays.setAll(parent, label -> UnionFind.root(parent, label));
    for (int p = 0; p < width * height; p++) {
      labels[p] = parent[labels[p]];
    }
  }

  /** An object is sure when it is surely no background, has a core, and has a border all round. */
  private void judge(int count) {
    double[] areas = new double[count];
    double[] objectness = new double[count];
    float[] cores = new float[count];
    Arrays.fill(cores, Float.NEGATIVE_INFINITY);
    for (int p = 0; p < width * height; p++) {
      int label = labels[p];
      if (label != 0) {
        areas[label]++;
        objectness[label] += Odds.toChance(maps[OBJECT][p]);
        cores[label] = Math.max(cores[label], maps[CORE][p]);
      }
    }
    double[] outlines = new double[count];
    double[] bordered = new double[count];
    for (int crack = 0; crack < borders.crackCount; crack++) {
      int near = borders.near[crack];
      int far = borders.far[crack];
      if (labels[near] != labels[far]) {
        float border = Odds.toChance(Math.max(maps[BORDER][near], maps[BORDER][far]));
        outlines[labels[near]]++;
        outlines[labels[far]]++;
        bordered[labels[near]] += border;
        bordered[labels[far]] += border;
      }
    }
    confidences = new double[count];
    for (int label = 1; label < count; label++) {
      if (areas[label] > 0) {
        confidences[label] =
            confidence(
                objectness[label] / areas[label],
                Odds.toChance(cores[label]),
                bordered[label] / Math.max(1, outlines[label]),
                areas[label]);
      }
    }
  }

  private static double confidence(double objectness, double core, double border, double area) {
    return objectness
        * core
        * Math.sqrt(Math.min(1, border / CLEAR_BORDER) * Math.min(1, area / CLEAR_AREA));
  }

  @Override
  public void close() {
    minima.close();
    watershed.close();
    scope.close();
  }
}
