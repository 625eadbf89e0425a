package io.amrcv.amr.merge.internal;

/**
 * Scores a border by the network's log odds, less a discount that clears small regions away first.
 */
public final class LearnedJudge implements Agglomeration.Judge {

  /** Regions under 2^this of the image get the discount, for each halving. */
  private static final double SMALL = -8;

  private static final double DISCOUNT = 0.5;

  private final Network network;
  private final float[] hidden;

  public LearnedJudge(Network network) {
    this.network = network;
    hidden = new float[network.hiddenUnits()];
  }

  @Override
  public double score(float[] features, int a, int b) {
    return network.logOdds(features, hidden)
        + DISCOUNT * Math.min(0, features[PairFeatures.SMALLER + PairFeatures.LOG_AREA] - SMALL);
  }
}
