package io.amrcv.amr.count.internal;

import io.amrcv.amr.internal.Overlaps;
import io.amrcv.amr.internal.UnionFind;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Runs;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Rect;

/**
 * The objects of a whole image at full size, put together from overlapping tiles.
 *
 * <p>Each tile paints only its own middle, where it saw all the surroundings. An object that
 * crosses a seam is painted in parts, which become one when both tiles drew much the same shape in
 * the strip beside the seam.
 */
final class TileStitcher {
  private static final double LEAST_EVER = 0.15;
  private static final double BELOW_PEERS = 0.35;

  int[] labels = {};
  int width;
  int height;

  /** After {@link #finish}, these describe each object, with label 1 first. */
  double[] confidences = {};

  int[] areas = {};

  /** Whether objects that are much less sure than their peers stay, and where that begins. */
  boolean keepsDoubtful;

  double leastSure;
  boolean judgesByPeers;

  private int parts;
  private int[] parent = {};
  private float[] confidenceOfPart = {};

  void start(int cols, int rows) {
    width = cols;
    height = rows;
    labels = Grow.ints(labels, cols * rows);
    parts = 1;
    parent = Grow.keeping(parent, 1);
    confidenceOfPart = Grow.keeping(confidenceOfPart, 1);
  }

  void startEmpty(int cols, int rows) {
    start(cols, rows);
    Arrays.fill(labels, 0);
    finish(null, 0, 0);
  }

  /** Tiles come in raster order. The tile shows {@code seen}, and paints {@code own}. */
  void add(TileFlood tile, Rect seen, Rect own) {
    int base = parts - 1;
    parts += tile.confidences.length - 1;
    parent = Grow.keeping(parent, parts);
    confidenceOfPart = Grow.keeping(confidenceOfPart, parts);
    for (int part = base + 1; part < parts; part++) {
      parent[part] = part;
      confidenceOfPart[part] = (float) tile.confidences[part - base];
    }
    TileResampler.paint(tile, seen, own, base, labels, width);
    int left = (own.x - seen.x) / 2;
    int above = (own.y - seen.y) / 2;
    link(tile, seen, base, new Rect(own.x - left, own.y, left, own.height));
    link(tile, seen, base, new Rect(own.x, own.y - above, own.width, above));
  }

  /** Joins the objects whose shapes in a painted strip overlap by more than half their union. */
  private void link(TileFlood tile, Rect seen, int base, Rect strip) {
    if (strip.area() == 0) {
      return;
    }
    int[] again = new int[strip.width * strip.height];
    Rect shifted = new Rect(seen.x - strip.x, seen.y - strip.y, seen.width, seen.height);
    TileResampler.paint(
        tile, shifted, new Rect(0, 0, strip.width, strip.height), base, again, strip.width);
    Overlaps shared = new Overlaps();
    int[] sizes = new int[parts];
    for (int p = 0; p < again.length; p++) {
      int painted = labels[(strip.y + p / strip.width) * width + strip.x + p % strip.width];
      shared.add(painted, again[p], 1);
      sizes[painted]++;
      sizes[again[p]]++;
    }
    for (int pair = 0; pair < shared.pairs.count; pair++) {
      int before = shared.pairs.first[pair];
      int now = shared.pairs.second[pair];
      if (before != 0 && now != 0 && 3L * shared.pixels[pair] > (long) sizes[before] + sizes[now]) {
        UnionFind.union(parent, before, now);
      }
    }
  }

  /**
   * Drops what is doubtful or a mere speck, and numbers the rest from 1 in raster order. The valid
   * pixels are not 0, or null for all. A least confidence of NaN is set by the other objects.
   */
  void finish(byte @Nullable [] valid, double leastConfidence, double leastArea) {
    int size = width * height;
    for (int p = 0; valid != null && p < size; p++) {
      labels[p] = valid[p] == 0 ? 0 : labels[p];
    }
    int[] areaOf = new int[parts];
    double[] weighted = new double[parts];
    for (int p = 0; p < size; ) {
      int end = Runs.end(labels, p, size);
      int root = UnionFind.root(parent, labels[p]);
      areaOf[root] += end - p;
      weighted[root] += (double) (end - p) * confidenceOfPart[labels[p]];
      p = end;
    }
    confidences = new double[parts - 1];
    Arrays.setAll(confidences, i -> weighted[i + 1] / areaOf[i + 1]);
    judgesByPeers = Double.isNaN(leastConfidence);
    leastSure = judgesByPeers ? amongPeers(areaOf) : leastConfidence;
    double least = keepsDoubtful && judgesByPeers ? LEAST_EVER : leastSure;
    renumber(
        part -> UnionFind.root(parent, part),
        root -> areaOf[root] >= leastArea && confidences[root - 1] >= least);
  }

  /** Among clear objects a doubtful one is dirt, but among unclear ones it is one of them. */
  private double amongPeers(int[] areaOf) {
    double sum = 0;
    double weights = 0;
    for (int part = 1; part < parts; part++) {
      if (areaOf[part] > 0) {
        double weight = Math.sqrt(areaOf[part]) * Math.pow(confidences[part - 1], 4);
        sum += weight * confidences[part - 1];
        weights += weight;
      }
    }
    return Math.max(LEAST_EVER, sum / weights - BELOW_PEERS);
  }

  void keep(IntPredicate test) {
    renumber(label -> label, test);
  }

  private void renumber(IntUnaryOperator objectOf, IntPredicate test) {
    int unseen = -1;
    int[] numbers = new int[confidences.length + 1];
    Arrays.fill(numbers, 1, numbers.length, unseen);
    int[] keptAreas = new int[numbers.length];
    double[] kept = new double[confidences.length];
    int count = 0;
    for (int p = 0, size = width * height; p < size; ) {
      int end = Runs.end(labels, p, size);
      int object = objectOf.applyAsInt(labels[p]);
      if (numbers[object] == unseen && test.test(object)) {
        kept[count] = confidences[object - 1];
        numbers[object] = ++count;
      }
      numbers[object] = Math.max(0, numbers[object]);
      keptAreas[numbers[object]] += end - p;
      Runs.fill(labels, p, end, numbers[object]);
      p = end;
    }
    areas = Arrays.copyOfRange(keptAreas, 1, count + 1);
    confidences = Arrays.copyOf(kept, count);
  }

  /** Returns how many objects are this sure and do not touch the image's edge. */
  int wholeObjects(double least) {
    boolean[] isCut = new boolean[areas.length + 1];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x += y == 0 || y == height - 1 ? 1 : Math.max(1, width - 1)) {
        isCut[labels[y * width + x]] = true;
      }
    }
    return (int)
        IntStream.range(0, areas.length)
            .filter(i -> !isCut[i + 1] && confidences[i] >= least)
            .count();
  }

  /** Returns the label of the nearest object within reach of a pixel, or 0. */
  int nearest(int x, int y, int reach) {
    int nearest = 0;
    double least = reach + 0.5;
    for (int row = Math.max(0, y - reach); row <= Math.min(height - 1, y + reach); row++) {
      for (int col = Math.max(0, x - reach); col <= Math.min(width - 1, x + reach); col++) {
        if (labels[row * width + col] != 0 && Math.hypot(col - x, row - y) < least) {
          least = Math.hypot(col - x, row - y);
          nearest = labels[row * width + col];
        }
      }
    }
    return nearest;
  }
}
