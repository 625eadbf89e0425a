package io.amrcv.amr.merge.internal;

import io.amrcv.amr.merge.internal.Agglomeration.Judge;

/** A network's judgement of a border, and the rules that make up for what it has not seen. */
public final class MergeScorer {
  /** Regions under 2^this of the image get the discount, for each halving. */
  private static final double SMALL = -8;

  private static final double DISCOUNT = 0.5;

  /** The even region covers at least 2^this of the image. */
  private static final double LARGE = -4;

  /** At this ratio of squared colour distance to variance, a boundary is as likely as not. */
  private static final double EVEN_ODDS = 5;

  /** Keeps faint steps between flat colours from counting, in squared CIELAB units. */
  private static final double LEAST_VARIANCE = 8;

  private static final double LEAST_ONE_SIDEDNESS = 0.7;

  /** A step's measure is half of its share of the distance, so this is a step of an eighth. */
  private static final double LEAST_LOG_STEP = -4;

  /** Regions under 2^this of the image may be a camera's stray pixels. */
  private static final double LEAST_LOG_AREA = -10;

  private static final double LOG_ODDS = 3;

  /** A judge is asked on several threads, and far too often to take a new array each time. */
  private static final ThreadLocal<float[]> HIDDEN = new ThreadLocal<>();

  private MergeScorer() {}

  /** Scores a border by the network's log odds. */
  public static Judge learned(Network network) {
    return (features, a, b) -> network.logOdds(features, hidden(network.hiddenUnits()));
  }

  private static float[] hidden(int units) {
    float[] own = HIDDEN.get();
    if (own == null || own.length != units) {
      own = new float[units];
      HIDDEN.set(own);
    }
    return own;
  }

  /** Clears small regions away first, for a network that was fitted on photos alone. */
  public static Judge smallFirst(Judge judge) {
    return (features, a, b) ->
        judge.score(features, a, b)
            + DISCOUNT
                * Math.min(0, features[PairFeatures.SMALLER + PairFeatures.LOG_AREA] - SMALL);
  }

  /**
   * Keeps a region that plainly differs in colour from a large, even one. The network has seen few
   * such scenes, and would take a part on a noisy belt for texture.
   */
  static Judge plainContrast(Judge judge) {
    return (features, a, b) -> {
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
    };
  }

  private static double fourthPowers(float[] features, int first, int count) {
    double sum = 0;
    for (int i = first; i < first + count; i++) {
      double square = features[i] * features[i];
      sum += square * square;
    }
    return sum;
  }

  /**
   * Keeps a region that stands well in front of its neighbour, or behind it, along their whole
   * border. The network has seen only tables, and is unsure of steps far greater than any on them.
   */
  static Judge plainStep(Judge judge) {
    return (features, a, b) -> {
      double logOdds = judge.score(features, a, b);
      boolean plain =
          Math.abs(features[PairFeatures.OF_COLOUR + DepthTable.FRONT_FEATURE])
                  > LEAST_ONE_SIDEDNESS
              && features[PairFeatures.OF_COLOUR + DepthTable.LOG_STEP_FEATURE] > LEAST_LOG_STEP
              && features[PairFeatures.SMALLER + PairFeatures.LOG_AREA] > LEAST_LOG_AREA;
      return plain ? Math.max(logOdds, LOG_ODDS) : logOdds;
    };
  }
}
