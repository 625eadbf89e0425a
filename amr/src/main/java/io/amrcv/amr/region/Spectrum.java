package io.amrcv.amr.region;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The eigenvectors of the regions' normalised colour affinity, and the clusters that they give. */
final class Spectrum {
  private static final double ROUNDING_NOISE = 0.005;
  private static final int MOST_AUTOMATIC = 12;

  /**
   * The share of the colour variance that one more cluster must explain. Chosen on BSDS500's train
   * split.
   */
  private static final double PRICE_OF_A_CLUSTER = 0.02;

  private final double[][] colours;

  /**
   * The first region with each region's colour. Twins share its row, so that rounding cannot part
   * them.
   */
  private final int[] twin;

  private final List<DMatrixRMaj> leadingFirst;

  /** Takes each region's CIELAB colour. */
  Spectrum(double[][] colours) {
    this.colours = colours;
    int count = colours.length;
    double[][] features = stretch(colours);
    twin =
        IntStream.range(0, count)
            .map(
                i ->
                    IntStream.rangeClosed(0, i)
                        .filter(j -> Arrays.equals(features[i], features[j]))
                        .findFirst()
                        .getAsInt())
            .toArray();
    DMatrixRMaj affinity = new DMatrixRMaj(count, count);
    Arrays.setAll(
        affinity.data,
        at ->
            StrictMath.exp(
                -Math.sqrt(KMeans.squaredDistance(features[at / count], features[at % count]))
                    / 2));
    double[] degree =
        IntStream.range(0, count)
            .mapToDouble(i -> Arrays.stream(affinity.data, i * count, (i + 1) * count).sum())
            .toArray();
    Arrays.setAll(
        affinity.data,
        at -> affinity.data[at] / Math.sqrt(degree[at / count] * degree[at % count]));
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(count, true, true);
    if (distinct() > 1 && !eigen.decompose(affinity)) {
      throw new IllegalStateException("the eigenvectors of the regions' affinity did not converge");
    }
    leadingFirst =
        IntStream.range(0, distinct() > 1 ? count : 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -eigen.getEigenvalue(i).real))
            .map(i -> requireNonNull(eigen.getEigenVector(i)))
            .collect(Collectors.toList());
  }

  private static double[][] stretch(double[][] colours) {
    double[][] features = new double[colours.length][3];
    for (int channel = 0; channel < 3; channel++) {
      int axis = channel;
      DoubleSummaryStatistics range =
          Arrays.stream(colours).mapToDouble(colour -> colour[axis]).summaryStatistics();
      double span = range.getMax() - range.getMin();
      for (int i = 0; i < colours.length && span > ROUNDING_NOISE; i++) {
        features[i][axis] = (colours[i][axis] - range.getMin()) / span;
      }
    }
    return features;
  }

  private int distinct() {
    return (int) Arrays.stream(twin).distinct().count();
  }

  int[] clusters(int wanted, long seed) {
    int k = Math.min(wanted, distinct());
    if (k == distinct()) {
      return twin;
    }
    double[][] rows = new double[twin.length][];
    Arrays.setAll(
        rows,
        i -> {
          double[] row =
              leadingFirst.stream().limit(k).mapToDouble(vector -> vector.get(twin[i])).toArray();
          double length = Math.sqrt(KMeans.squaredDistance(row, new double[k]));
          return Arrays.stream(row).map(value -> value / length).toArray();
        });
    return KMeans.cluster(rows, k, seed);
  }

  /**
   * The eigenvalues fall too smoothly to show a gap, so the count is the one that explains the
   * colours most cheaply.
   */
  int[] automaticClusters(int[] areas, long seed) {
    double total = variance(new int[twin.length], areas);
    int[] best = twin;
    double leastCost = Double.POSITIVE_INFINITY;
    for (int k = 2;
        k <= Math.min(MOST_AUTOMATIC, distinct()) && PRICE_OF_A_CLUSTER * k < leastCost;
        k++) {
      int[] clusters = clusters(k, seed);
      double cost = variance(clusters, areas) / total + PRICE_OF_A_CLUSTER * k;
      if (cost < leastCost) {
        leastCost = cost;
        best = clusters;
      }
    }
    return best;
  }

  private double variance(int[] clusters, int[] areas) {
    double[][] means = new double[twin.length][3];
    double[] weights = new double[twin.length];
    for (int i = 0; i < twin.length; i++) {
      weights[clusters[i]] += areas[i];
      for (int axis = 0; axis < 3; axis++) {
        means[clusters[i]][axis] +=
            (colours[i][axis] - means[clusters[i]][axis]) * areas[i] / weights[clusters[i]];
      }
    }
    return IntStream.range(0, twin.length)
        .mapToDouble(i -> areas[i] * KMeans.squaredDistance(colours[i], means[clusters[i]]))
        .sum();
  }
}
