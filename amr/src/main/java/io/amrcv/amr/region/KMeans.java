package io.amrcv.amr.region;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Lloyd's k-means from seeded k-means++ starts (Arthur and Vassilvitskii, 2007). */
final class KMeans {
  private static final int RESTARTS = 10;
  private static final int MAX_STEPS = 100;

  private KMeans() {}

  /** Returns each point's cluster, from the start that ends with the least sum of squares. */
  static int[] cluster(double[][] points, int k, long seed) {
    Random random = new Random(seed);
    int[] best = new int[points.length];
    double leastCost = Double.POSITIVE_INFINITY;
    for (int restart = 0; restart < RESTARTS; restart++) {
      double[][] centres = start(points, k, random);
      int[] clusters = new int[points.length];
      for (int step = 0;
          step < MAX_STEPS && (assign(points, centres, clusters) || step == 0);
          step++) {
        recentre(points, clusters, centres);
      }
      double cost =
          IntStream.range(0, points.length)
              .mapToDouble(i -> squaredDistance(points[i], centres[clusters[i]]))
              .sum();
      if (cost < leastCost - 1e-12) {
        leastCost = cost;
        best = clusters;
      }
    }
    return best;
  }

  private static double[][] start(double[][] points, int k, Random random) {
    double[][] centres = new double[k][];
    double[] weights = new double[points.length];
    Arrays.fill(weights, 1e9);
    for (int c = 0; c < k; c++) {
      double remaining = random.nextDouble() * Arrays.stream(weights).sum();
      int chosen = 0;
      while (chosen < points.length - 1 && remaining >= weights[chosen]) {
        remaining -= weights[chosen++];
      }
      double[] centre = points[chosen].clone();
      centres[c] = centre;
      Arrays.setAll(weights, i -> Math.min(weights[i], squaredDistance(points[i], centre)));
    }
    return centres;
  }

  private static boolean assign(double[][] points, double[][] centres, int[] clusters) {
    boolean changed = false;
    for (int i = 0; i < points.length; i++) {
      int nearest = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int c = 0; c < centres.length; c++) {
        double distance = squaredDistance(points[i], centres[c]);
        if (distance < least) {
          least = distance;
          nearest = c;
        }
      }
      changed |= clusters[i] != nearest;
      clusters[i] = nearest;
    }
    return changed;
  }

  private static void recentre(double[][] points, int[] clusters, double[][] centres) {
    int[] members = new int[centres.length];
    for (int i = 0; i < points.length; i++) {
      double[] centre = centres[clusters[i]];
      int count = ++members[clusters[i]];
      for (int axis = 0; axis < centre.length; axis++) {
        centre[axis] += (points[i][axis] - centre[axis]) / count;
      }
    }
  }

  static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int axis = 0; axis < a.length; axis++) {
      sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return sum;
  }
}
