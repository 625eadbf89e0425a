package io.amrcv.amr.fit.internal;

import java.util.List;

/** One variant of the pipeline, with a least area and a level, each as its place in a list. */
public final class Choice {
  /**
   * What a departure from the plainest choice must gain. Ten images make small gains mostly chance.
   */
  private static final double MARGIN = 0.004;

  private static final double MARGIN_PER_LEVEL = 0.001;

  public final int variant;
  public final int area;
  final int level;

  private Choice(int variant, int area, int level) {
    this.variant = variant;
    this.area = area;
    this.level = level;
  }

  /**
   * Takes each image's scores by variant, least area and level, and how many changes each variant
   * has.
   */
  public static Choice best(List<double[][][]> images, int[] departures) {
    Choice best = new Choice(0, 0, Trial.USUAL_LEVEL);
    double highest = Double.NEGATIVE_INFINITY;
    for (int variant = 0; variant < departures.length; variant++) {
      for (int area = 0; area < images.get(0)[variant].length; area++) {
        for (int level = 0; level < Trial.LEVELS.length; level++) {
          Choice choice = new Choice(variant, area, level);
          double merit =
              images.stream().mapToDouble(choice::smoothedScore).average().orElse(0)
                  - MARGIN * (departures[variant] + Math.min(1, area))
                  - MARGIN_PER_LEVEL * Math.abs(level - Trial.USUAL_LEVEL);
          if (merit > highest) {
            highest = merit;
            best = choice;
          }
        }
      }
    }
    return best;
  }

  /** Returns the level at which merging stops. */
  public double mergingLevel() {
    return Trial.LEVELS[level];
  }

  public double score(double[][][] image) {
    return image[variant][area][level];
  }

  /** A level whose neighbours score well too is the safer one. */
  private double smoothedScore(double[][][] image) {
    double[] row = image[variant][area];
    return (row[Math.max(0, level - 1)] + 2 * row[level] + row[Math.min(row.length - 1, level + 1)])
        / 4;
  }
}
