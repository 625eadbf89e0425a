package io.amrcv.edges.train;

import io.amrcv.edges.internal.EdgeClasses;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Finds the split with the greatest Gini gain over the 121 edge classes, among some features. */
final class ClassSearch {
  private static final int TRIED = 96;

  /** A leaf drops the classes that have less than this many 255ths of it. */
  private static final int LEAST_SHARE = 3;

  /** -1 if no split gains anything. */
  int feature = -1;

  int bin;

  private final int[] classes;
  private final int[] totals;
  private final int[] sorted;
  private final int minLeaf;
  private final double squares;

  /** The sum over both sides of Σ count² / size, which Gini's impurity falls with. */
  private double bestPurity;

  ClassSearch(Patch[] sample, int minLeaf, SplittableRandom random) {
    this.minLeaf = minLeaf;
    classes = Arrays.stream(sample).mapToInt(patch -> patch.edgeClass).toArray();
    totals = counts(sample);
    sorted = new int[sample.length];
    squares = Arrays.stream(totals).mapToDouble(count -> (double) count * count).sum();
    bestPurity = squares / sample.length + 1e-9;
    int[] tried = random.ints(TRIED, 0, sample[0].features.length).sorted().toArray();
    byte[][] bins = new byte[TRIED][sample.length];
    for (int i = 0; i < sample.length; i++) {
      for (int j = 0; j < TRIED; j++) {
        bins[j][i] = sample[i].features[tried[j]];
      }
    }
    for (int j = 0; j < TRIED; j++) {
      scan(tried[j], bins[j]);
    }
  }

  private static int[] counts(Patch[] patches) {
    int[] counts = new int[EdgeClasses.NO_EDGE + 1];
    for (Patch patch : patches) {
      counts[patch.edgeClass]++;
    }
    return counts;
  }

  /** Returns a leaf's pairs of an edge class and its share. */
  static char[] shares(Patch[] patches) {
    int[] counts = counts(patches);
    StringBuilder pairs = new StringBuilder();
    for (int edge = 0; edge < EdgeClasses.EDGES; edge++) {
      long share = Math.round(255.0 * counts[edge] / patches.length);
      if (share >= LEAST_SHARE) {
        pairs.append((char) edge).append((char) share);
      }
    }
    return pairs.toString().toCharArray();
  }

  /** Sorts the patches by bin, and moves them to the lower side one by one. */
  private void scan(int candidate, byte[] bins) {
    int[] next = new int[Quantiser.BINS + 1];
    for (byte own : bins) {
      next[own + 1]++;
    }
    for (int i = 1; i < next.length; i++) {
      next[i] += next[i - 1];
    }
    for (int i = 0; i < bins.length; i++) {
      sorted[next[bins[i]]++] = classes[i];
    }
    int[] below = new int[totals.length];
    double lower = 0;
    double upper = squares;
    for (int last = 0, moved = 0; next[last] <= bins.length - minLeaf; last++) {
      for (; moved < next[last]; moved++) {
        int count = below[sorted[moved]]++;
        lower += 2 * count + 1;
        upper -= 2 * (totals[sorted[moved]] - count) - 1;
      }
      double purity = moved < minLeaf ? 0 : lower / moved + upper / (bins.length - moved);
      if (purity > bestPurity) {
        bestPurity = purity;
        feature = candidate;
        bin = last;
      }
    }
  }
}
