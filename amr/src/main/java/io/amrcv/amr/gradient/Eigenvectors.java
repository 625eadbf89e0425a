package io.amrcv.amr.gradient;

import io.amrcv.amr.internal.PairIndex;
import io.amrcv.opencv.internal.Parallel;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * The smoothest solutions of (D − W)v = λDv, other than the constant one, in two levels. Inverse
 * iteration solves it on {@link Aggregates}, and averaging over the pixels' own affinity then
 * smooths their steps away. EJML factorises the sparse matrix, but has no sparse eigensolver.
 */
final class Eigenvectors {
  private static final int WANTED = 16;

  /** The constant vector, and some that only speed the others up. */
  private static final int SPARE = 8;

  private static final int ITERATIONS = 10;
  private static final int AVERAGINGS = 10;

  /** Makes the matrix invertible, and is the least eigenvalue that is reported. */
  private static final double SHIFT = 1e-6;

  final float[][] vectors;
  final double[] values;

  Eigenvectors(Affinity affinity, Aggregates nodes, int threads) {
    double[] mass = new double[nodes.count];
    for (int p = 0; p < nodes.nodeOf.length; p++) {
      mass[nodes.nodeOf[p]] += affinity.degree[p];
    }
    List<double[]> coarse =
        nodes.count < 2 ? Collections.emptyList() : smoothest(laplacian(affinity, nodes, mass));
    vectors = new float[Math.max(0, Math.min(WANTED, coarse.size() - 1))][];
    values = new double[vectors.length];
    Parallel.forEach(
        threads,
        vectors.length,
        (worker, k) -> {
          float[] vector = new float[nodes.nodeOf.length];
          for (int p = 0; p < vector.length; p++) {
            vector[p] =
                (float) (coarse.get(k + 1)[nodes.nodeOf[p]] / Math.sqrt(mass[nodes.nodeOf[p]]));
          }
          for (int round = 1; round < AVERAGINGS; round++) {
            vector = affinity.average(vector);
          }
          vectors[k] = affinity.average(vector);
          values[k] = eigenvalue(vector, vectors[k], affinity.degree);
        });
  }

  private static double eigenvalue(float[] vector, float[] averaged, float[] degree) {
    double roughness = 0;
    double length = Double.MIN_NORMAL;
    for (int p = 0; p < vector.length; p++) {
      roughness += (double) degree[p] * vector[p] * (vector[p] - averaged[p]);
      length += (double) degree[p] * vector[p] * vector[p];
    }
    return Math.max(SHIFT, roughness / length);
  }

  /** Returns the shifted Laplacian of the nodes, scaled on both sides by their root masses. */
  private static DMatrixSparseCSC laplacian(Affinity affinity, Aggregates nodes, double[] mass) {
    PairIndex pairs = new PairIndex();
    double[] ties = {};
    for (int i = 0; i < affinity.offsets.length; i++) {
      for (int p = 0; p + affinity.offsets[i] < nodes.nodeOf.length; p++) {
        int a = nodes.nodeOf[p];
        int b = nodes.nodeOf[p + affinity.offsets[i]];
        if (a != b && affinity.weights[i][p] > 0) {
          int pair = pairs.numberOf(Math.min(a, b), Math.max(a, b));
          ties = pair < ties.length ? ties : Arrays.copyOf(ties, 2 * pair + 2);
          ties[pair] += affinity.weights[i][p];
        }
      }
    }
    DMatrixSparseTriplet entries =
        new DMatrixSparseTriplet(nodes.count, nodes.count, 2 * pairs.count + nodes.count);
    double[] outward = new double[nodes.count];
    for (int pair = 0; pair < pairs.count; pair++) {
      int a = pairs.first[pair];
      int b = pairs.second[pair];
      entries.addItem(a, b, -ties[pair] / Math.sqrt(mass[a] * mass[b]));
      entries.addItem(b, a, -ties[pair] / Math.sqrt(mass[a] * mass[b]));
      outward[a] += ties[pair];
      outward[b] += ties[pair];
    }
    for (int node = 0; node < nodes.count; node++) {
      entries.addItem(node, node, SHIFT + outward[node] / mass[node]);
    }
    return DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
  }

  /** Returns the eigenvectors of the least eigenvalues, in order. */
  private static List<double[]> smoothest(DMatrixSparseCSC matrix) {
    int size = matrix.numRows;
    int count = Math.min(size, WANTED + SPARE);
    LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> inverse =
        LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(count, true, true);
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(size, count);
    DMatrixRMaj basis = new DMatrixRMaj(size, count);
    DMatrixRMaj next = new DMatrixRMaj(size, count);
    Random random = new Random(1);
    Arrays.setAll(basis.data, i -> random.nextGaussian());
    boolean solved = inverse.setA(matrix.copy());
    for (int round = 0; solved && round < ITERATIONS; round++) {
      inverse.solve(basis, next);
      solved = qr.decompose(next);
      qr.getQ(basis, true);
    }
    DMatrixRMaj small =
        CommonOps_DDRM.multTransA(basis, CommonOps_DSCC.mult(matrix, basis, next), null);
    if (!solved || !eigen.decompose(small)) {
      throw new IllegalStateException(
          "the eigenvectors of the contours' affinity did not converge");
    }
    return IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> eigen.getEigenvalue(i).real))
        .map(
            i ->
                CommonOps_DDRM.mult(basis, Objects.requireNonNull(eigen.getEigenVector(i)), null)
                    .data)
        .collect(Collectors.toList());
  }
}
