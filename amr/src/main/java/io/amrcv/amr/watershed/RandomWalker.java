package io.amrcv.amr.watershed;

import io.amrcv.opencv.internal.Grow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;

/** The unit-weight random walker on one plateau, by a sparse Cholesky factor of its Laplacian. */
final class RandomWalker {
  /** Labels solved in one pass over the factor. */
  private static final int BATCH = 4;

  private static final double NEGLIGIBLE = 1e-14;

  private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
  private final List<Belief> exitBeliefs = new ArrayList<>();
  private int[] exitNodes = {};
  private int[] links = {};
  private int linkEnds;

  void clear() {
    exitBeliefs.clear();
    linkEnds = 0;
  }

  /** Adds an edge between two unknown nodes. */
  void link(int a, int b) {
    links = Grow.keeping(links, linkEnds + 2);
    links[linkEnds++] = a;
    links[linkEnds++] = b;
  }

  /** Adds an edge from an unknown node to a known one. */
  void exit(int node, Belief belief) {
    exitNodes = Grow.keeping(exitNodes, exitBeliefs.size() + 1);
    exitNodes[exitBeliefs.size()] = node;
    exitBeliefs.add(belief);
  }

  /**
   * Returns each node's belief. Those that are not {@code consulted} later keep only their winner.
   */
  Belief[] solve(int[] x, int[] y, IntPredicate consulted, IntFunction<Belief> certain) {
    int nodes = x.length;
    int[] rank = new int[nodes];
    DMatrixSparseCSC factor = factor(x, y, rank);
    int[] labels = labelsAtExits();
    double[][] kept = new double[nodes][];
    double[] best = new double[nodes];
    int[] winner = new int[nodes];
    double[] values = new double[BATCH * nodes];
    for (int first = 0; first < labels.length; first += BATCH) {
      int end = Math.min(labels.length, first + BATCH);
      loadExits(labels, first, end, rank, values);
      substitute(factor, values);
      for (int node = 0; node < nodes; node++) {
        if (first == 0 && consulted.test(node)) {
          kept[node] = new double[labels.length];
        }
        for (int i = first; i < end; i++) {
          double probability = values[BATCH * rank[node] + i - first];
          if (probability > best[node] + Belief.TIE) {
            best[node] = probability;
            winner[node] = labels[i];
          }
          if (kept[node] != null) {
            kept[node][i] = probability;
          }
        }
      }
    }
    Belief[] beliefs = new Belief[nodes];
    Arrays.setAll(
        beliefs,
        node ->
            kept[node] == null
                ? certain.apply(winner[node])
                : sparse(labels, kept[node], winner[node]));
    return beliefs;
  }

  private int[] labelsAtExits() {
    int[] labels = {};
    for (Belief belief : exitBeliefs) {
      if (Arrays.equals(labels, belief.labels)) {
        continue;
      }
      int[] both = new int[labels.length + belief.labels.length];
      int count = 0;
      for (int i = 0, j = 0; i < labels.length || j < belief.labels.length; ) {
        int least =
            Math.min(
                i < labels.length ? labels[i] : Integer.MAX_VALUE,
                j < belief.labels.length ? belief.labels[j] : Integer.MAX_VALUE);
        i += i < labels.length && labels[i] == least ? 1 : 0;
        j += j < belief.labels.length && belief.labels[j] == least ? 1 : 0;
        both[count++] = least;
      }
      labels = count == labels.length ? labels : Arrays.copyOf(both, count);
    }
    return labels;
  }

  private static Belief sparse(int[] labels, double[] probabilities, int winner) {
    int[] present = new int[labels.length];
    int count = 0;
    for (int i = 0; i < labels.length; i++) {
      if (probabilities[i] > NEGLIGIBLE) {
        present[count] = labels[i];
        probabilities[count++] = probabilities[i];
      }
    }
    return count == labels.length
        ? new Belief(labels, probabilities, winner)
        : new Belief(Arrays.copyOf(present, count), Arrays.copyOf(probabilities, count), winner);
  }

  private DMatrixSparseCSC factor(int[] x, int[] y, int[] rank) {
    int nodes = x.length;
    int[] start = new int[nodes + 2];
    for (int i = 0; i < linkEnds; i++) {
      start[links[i] + 2]++;
    }
    for (int node = 2; node < start.length; node++) {
      start[node] += start[node - 1];
    }
    int[] neighbours = new int[linkEnds];
    for (int i = 0; i < linkEnds; i++) {
      neighbours[start[links[i] + 1]++] = links[i ^ 1];
    }
    int[] order = Dissection.order(start, neighbours, x, y);
    int[] exits = new int[nodes];
    for (int i = 0; i < nodes; i++) {
      rank[order[i]] = i;
    }
    for (int i = 0; i < exitBeliefs.size(); i++) {
      exits[exitNodes[i]]++;
    }
    DMatrixSparseCSC upper = new DMatrixSparseCSC(nodes, nodes, nodes + linkEnds / 2);
    int[] slotOfRow = new int[nodes];
    Arrays.fill(slotOfRow, -1);
    for (int column = 0; column < nodes; column++) {
      int node = order[column];
      for (int at = start[node]; at < start[node + 1]; at++) {
        int row = rank[neighbours[at]];
        if (row < column) {
          if (slotOfRow[row] < upper.col_idx[column]) {
            slotOfRow[row] = upper.nz_length;
            upper.nz_rows[upper.nz_length++] = row;
          }
          upper.nz_values[slotOfRow[row]]--;
        }
      }
      upper.nz_rows[upper.nz_length] = column;
      upper.nz_values[upper.nz_length++] = start[node + 1] - start[node] + exits[node];
      upper.col_idx[column + 1] = upper.nz_length;
    }
    if (!cholesky.decompose(upper)) {
      throw new IllegalStateException("a plateau's Laplacian is not positive definite");
    }
    return cholesky.getL();
  }

  private void loadExits(int[] labels, int first, int end, int[] rank, double[] values) {
    Arrays.fill(values, 0);
    for (int exit = 0; exit < exitBeliefs.size(); exit++) {
      Belief belief = exitBeliefs.get(exit);
      int found = Arrays.binarySearch(belief.labels, labels[first]);
      int at = found < 0 ? ~found : found;
      for (int i = first; i < end && at < belief.labels.length; i++) {
        if (belief.labels[at] == labels[i]) {
          values[BATCH * rank[exitNodes[exit]] + i - first] += belief.probabilities[at++];
        }
      }
    }
  }

  /** EJML solves for one label at a time, which reads the factor four times as often. */
  private static void substitute(DMatrixSparseCSC lower, double[] values) {
    int[] rows = lower.nz_rows;
    double[] weights = lower.nz_values;
    for (int column = 0; column < lower.numCols; column++) {
      int diagonal = lower.col_idx[column];
      int own = BATCH * column;
      for (int i = own; i < own + BATCH; i++) {
        values[i] /= weights[diagonal];
      }
      double a = values[own];
      double b = values[own + 1];
      double c = values[own + 2];
      double d = values[own + 3];
      int end = a + b + c + d == 0 ? 0 : lower.col_idx[column + 1];
      for (int at = diagonal + 1; at < end; at++) {
        int other = BATCH * rows[at];
        double weight = weights[at];
        values[other] -= weight * a;
        values[other + 1] -= weight * b;
        values[other + 2] -= weight * c;
        values[other + 3] -= weight * d;
      }
    }
    for (int column = lower.numCols - 1; column >= 0; column--) {
      int diagonal = lower.col_idx[column];
      int own = BATCH * column;
      double a = values[own];
      double b = values[own + 1];
      double c = values[own + 2];
      double d = values[own + 3];
      for (int at = diagonal + 1; at < lower.col_idx[column + 1]; at++) {
        int other = BATCH * rows[at];
        double weight = weights[at];
        a -= weight * values[other];
        b -= weight * values[other + 1];
        c -= weight * values[other + 2];
        d -= weight * values[other + 3];
      }
      values[own] = a / weights[diagonal];
      values[own + 1] = b / weights[diagonal];
      values[own + 2] = c / weights[diagonal];
      values[own + 3] = d / weights[diagonal];
    }
  }
}
