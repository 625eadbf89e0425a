package io.amrcv.amr.merge.internal;

/**
 * Keeps a region that stands well in front of its neighbour, or behind it, along their whole
 * border. The network has seen only tables, and is unsure of steps far greater than any on them.
 */
final class PlainStep implements Agglomeration.Judge {
  private static final double LEAST_ONE_SIDEDNESS = 0.7;

  /** A step's measure is half of its share of the distance, so this is a step of an eighth. */
  private static final double LEAST_LOG_STEP = -4;

  /** Regions under 2^this of the image may be a camera's stray pixels. */
  private static final double LEAST_LOG_AREA = -10;

  private static final double LOG_ODDS = 3;

  private final Agglomeration.Judge judge;

  PlainStep(Agglomeration.Judge judge) {
    this.judge = judge;
  }

  @Override
  public double score(float[] features, int a, int b) {
    double logOdds = judge.score(features, a, b);
    boolean plain =
        Math.abs(features[PairFeatures.OF_COLOUR + DepthTable.FRONT_FEATURE]) > LEAST_ONE_SIDEDNESS
            && features[PairFeatures.OF_COLOUR + DepthTable.LOG_STEP_FEATURE] > LEAST_LOG_STEP
            && features[PairFeatures.SMALLER + PairFeatures.LOG_AREA] > LEAST_LOG_AREA;
    return plain ? Math.max(logOdds, LOG_ODDS) : logOdds;
  }
}
