package io.amrcv.amr.merge.internal;

/**
 * Keeps a region that plainly differs in colour from a large, even one. The network has seen few
 * such scenes, and would take a part on a noisy belt for texture.
 */
public final class PlainContrast implements Agglomeration.Judge {
  /** The even region covers at least 2^this of the image. */
  private static final double LARGE = -4;

  /** At this ratio of squared colour distance to variance, a boundary is as likely as not. */
  private static final double EVEN_ODDS = 5;

  /** Keeps faint steps between flat colours from counting, in squared CIELAB units. */
  private static final double LEAST_VARIANCE = 8;

  private final Agglomeration.Judge judge;

  public PlainContrast(Agglomeration.Judge judge) {
    this.judge = judge;
  }

  @Override
  public double score(float[] features, int a, int b) {
    double logOdds = judge.score(features, a, b);
    if (features[PairFeatures.LARGER + PairFeatures.LOG_AREA] < LARGE) {
      return logOdds;
    }
    double variance =
        LEAST_VARIANCE
            + fourthPowers(features, PairFeatures.SMALLER + PairFeatures.ROOT_SPREADS, 2)
            + fourthPowers(features, PairFeatures.LARGER + PairFeatures.ROOT_SPREADS, 2);
    double ratio =
        fourthPowers(features, PairFeatures.ROOT_COLOUR_DIFFERENCES, 3) / variance / EVEN_ODDS;
    return ratio < 1 ? logOdds : Math.max(logOdds, StrictMath.log(ratio));
  }

  private static double fourthPowers(float[] features, int first, int count) {
    double sum = 0;
    for (int i = first; i < first + count; i++) {
      double square = features[i] * features[i];
      sum += square * square;
    }
    return sum;
  }
}
