package io.amrcv.amr.morphology;

import io.amrcv.amr.morphology.internal.OrderKeys;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.opencv.core.Mat;

/**
 * AMR on the graphs of peaks and basins; docs/algorithms.md has the proof. Scales do not depend on
 * one another, so threads solve one each and then take turns, in order, to fold theirs in.
 */
final class AmrEngine {
  /** More would mostly solve scales beyond the last, and each keeps an image of its own. */
  private static final int MAX_SOLVERS = 4;

  private final OrderKeys order;
  private final ShapeFamily shapes;
  private final int minScale;
  private final int maxScale;
  private final double tolerance;
  private final int threads;
  private final Turns turns = new Turns();
  private final Terrain terrain = new Terrain();
  private final ScaleSolver[] solvers;
  private final AtomicInteger nextScale = new AtomicInteger();
  private final List<int[]> history = new ArrayList<>();

  private int[] keys = {};
  private int[] result = {};
  private int[] firstTop = {};

  /** Λ: the highest level of each basin so far. */
  private int[] highestLevel = {};

  private double[] changes = new double[64];
  private boolean keepHistory;

  AmrEngine(
      MatScope scope,
      ShapeFamily shapes,
      int minScale,
      int maxScale,
      double tolerance,
      int threads) {
    this.shapes = shapes;
    this.minScale = minScale;
    this.maxScale = maxScale;
    this.tolerance = tolerance;
    this.threads = threads;
    order = new OrderKeys(scope);
    solvers = new ScaleSolver[Math.min(Math.min(threads, MAX_SOLVERS), maxScale - minScale + 1)];
    Arrays.setAll(solvers, i -> new ScaleSolver(terrain, turns));
  }

  void run(Mat src, boolean keepHistory) {
    keys = order.read("src", src, keys);
    this.keepHistory = keepHistory;
    int workers = Parallel.worthwhile(threads, src.total());
    terrain.survey(keys, src.cols(), src.rows(), workers);
    nextScale.set(minScale);
    turns.reset();
    Parallel.forEach(
        workers, Math.min(workers, solvers.length), (worker, i) -> solveScales(solvers[i]));
  }

  int scalesRun() {
    return turns.taken;
  }

  double[] changes() {
    return Arrays.copyOf(changes, turns.taken);
  }

  void writeResult(Mat dst) {
    write(highestLevel, dst);
  }

  /** Writes ψ after the given number of further scales; the run must have kept its history. */
  void writeStep(int step, Mat dst) {
    write(history.get(step), dst);
  }

  private void solveScales(ScaleSolver solver) {
    try {
      solver.forgetErosion();
      while (!turns.stopped) {
        int scale = nextScale.getAndIncrement();
        if (scale > maxScale) {
          return;
        }
        Footprint footprint = shapes.footprint(scale, terrain.width, terrain.height);
        solver.open(
            footprint,
            scale == maxScale
                ? footprint
                : shapes.footprint(scale + 1, terrain.width, terrain.height));
        if (!turns.stopped) {
          solver.close(footprint);
        }
        if (turns.await(scale - minScale)) {
          foldIn(solver);
        }
      }
    } catch (Throwable e) {
      turns.stop();
      throw e;
    }
  }

  private void foldIn(ScaleSolver solver) {
    int step = turns.taken;
    double change = step == 0 ? start(solver) : raiseLevels(solver.level);
    if (step == changes.length) {
      changes = Arrays.copyOf(changes, 2 * step);
    }
    changes[step] = change;
    if (keepHistory) {
      if (step == history.size()) {
        history.add(new int[0]);
      }
      history.set(step, Grow.copy(highestLevel, terrain.basins.basinCount, history.get(step)));
    }
    turns.finish(step, change <= tolerance);
  }

  private double start(ScaleSolver solver) {
    firstTop = Grow.copy(solver.top, terrain.peaks.basinCount, firstTop);
    highestLevel = Grow.copy(solver.level, terrain.basins.basinCount, highestLevel);
    int least = Integer.MAX_VALUE;
    int greatest = Integer.MIN_VALUE;
    for (int basin = 0; basin < terrain.basins.basinCount; basin++) {
      least = Math.min(least, highestLevel[basin]);
      greatest = Math.max(greatest, highestLevel[basin]);
    }
    for (int peak = 0; peak < terrain.peaks.basinCount; peak++) {
      greatest = Math.max(greatest, firstTop[peak]);
    }
    return Math.max(Math.abs(order.value(least)), Math.abs(order.value(greatest)));
  }

  private double raiseLevels(int[] level) {
    double largestRise = 0;
    for (int basin = 0; basin < terrain.basins.basinCount; basin++) {
      if (level[basin] > highestLevel[basin]) {
        double rise = order.value(level[basin]) - order.value(highestLevel[basin]);
        if (rise > largestRise) {
          largestRise = rise;
        }
        highestLevel[basin] = level[basin];
      }
    }
    return largestRise;
  }

  private void write(int[] levels, Mat dst) {
    int size = terrain.width * terrain.height;
    result = Grow.ints(result, size);
    int width = terrain.width;
    Parallel.rows(
        threads,
        terrain.height,
        width,
        (first, end) -> compose(levels, first * width, end * width));
    order.write(result, dst);
  }

  private void compose(int[] levels, int first, int end) {
    int[] peakOf = terrain.peaks.basinOf;
    int[] basinOf = terrain.basins.basinOf;
    for (int p = first; p < end; p++) {
      result[p] = Math.max(Math.min(keys[p], firstTop[peakOf[p]]), levels[basinOf[p]]);
    }
  }
}
