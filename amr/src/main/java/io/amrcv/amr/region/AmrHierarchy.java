package io.amrcv.amr.region;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.Ring;
import io.amrcv.amr.internal.UnionFind;
import io.amrcv.amr.merge.internal.MergeTree;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.morphology.internal.MinimaFinder;
import io.amrcv.amr.morphology.internal.OrderKeys;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.opencv.core.Mat;

/**
 * AMR's own hierarchy, from one run: a partition for each scale, whose level is that scale.
 *
 * <p>The finest is the watershed at the first scale. Separate watersheds do not nest, so each later
 * scale merges regions: across the lowest passes first, and never two that still hold different
 * minima. Equal passes go in raster order. The gradient is what {@link Amr} takes, and each scale
 * adds O(1) a pixel.
 *
 * <pre>{@code
 * try (Amr amr = Amr.builder().build()) {
 *   AmrHierarchy.of(amr, gradient).cutAtLevel(7, labels);
 * }
 * }</pre>
 */
public final class AmrHierarchy {
  private final LabelIndex index;
  private final OrderKeys order;
  private final Borders borders = new Borders();
  private final MinimaFinder finder = new MinimaFinder();
  private final IntStream.Builder first = IntStream.builder();
  private final IntStream.Builder second = IntStream.builder();
  private final DoubleStream.Builder levels = DoubleStream.builder();
  private int[] keys = {};
  private int[] minimumOfPixel = {};
  private int[] lowestPixel = {};
  private int[] parent = {};

  private AmrHierarchy(MatScope scope) {
    index = new LabelIndex(scope);
    order = new OrderKeys(scope);
  }

  /** Runs {@code amr} on {@code gradient}. */
  public static Hierarchy of(Amr amr, Mat gradient) {
    try (MatScope scope = new MatScope()) {
      AmrHierarchy growing = new AmrHierarchy(scope);
      Checks.present("amr", amr)
          .forEachScale(
              gradient,
              (filtered, scale) -> {
                growing.keys = growing.order.read("gradient", filtered, growing.keys);
                if (growing.index.count == 0) {
                  growing.start(filtered, scope.newMat());
                } else {
                  growing.mergeAt(scale);
                }
              });
      LabelIndex index = growing.index;
      return new Hierarchy(
          index.regionOf,
          index.width,
          index.height,
          new MergeTree(
              index.count,
              LabelIndex.NONE,
              growing.first.build().toArray(),
              growing.second.build().toArray(),
              growing.levels.build().toArray()));
    }
  }

  private void start(Mat filtered, Mat labels) {
    try (Watershed watershed = Watershed.builder().threads(1).build()) {
      watershed.apply(filtered, labels);
    }
    index.read("labels", labels);
    borders.trace(index.regionOf, index.width, index.height);
    parent = UnionFind.singletons(parent, index.count);
    minimumOfPixel = new int[index.width * index.height];
    finder.label(keys, index.width, index.height, Ring.ALL, 1, minimumOfPixel);
    lowestPixel = new int[index.count];
    for (int p = 0; p < minimumOfPixel.length; p++) {
      if (minimumOfPixel[p] > 0) {
        lowestPixel[index.regionOf[p]] = p;
      }
    }
  }

  private void mergeAt(int scale) {
    finder.label(keys, index.width, index.height, Ring.ALL, 1, minimumOfPixel);
    int[] minimumOfGroup = new int[index.count];
    for (int region = 0; region < index.count; region++) {
      int group = UnionFind.root(parent, region);
      minimumOfGroup[group] = Math.max(minimumOfGroup[group], minimumOfPixel[lowestPixel[region]]);
    }
    long[] passes = new long[borders.pairs.count];
    Arrays.fill(passes, Long.MAX_VALUE);
    for (int crack = 0; crack < borders.crackCount; crack++) {
      int border = borders.borderOf[crack];
      passes[border] =
          Math.min(
              passes[border],
              ((long) Math.max(keys[borders.near[crack]], keys[borders.far[crack]]) << 32)
                  | border);
    }
    Arrays.sort(passes);
    for (long pass : passes) {
      int a = UnionFind.root(parent, borders.pairs.first[(int) pass]);
      int b = UnionFind.root(parent, borders.pairs.second[(int) pass]);
      if (a != b
          && (minimumOfGroup[a] == 0
              || minimumOfGroup[b] == 0
              || minimumOfGroup[a] == minimumOfGroup[b])) {
        minimumOfGroup[UnionFind.union(parent, a, b)] =
            Math.max(minimumOfGroup[a], minimumOfGroup[b]);
        first.add(a);
        second.add(b);
        levels.add(scale);
      }
    }
  }
}
