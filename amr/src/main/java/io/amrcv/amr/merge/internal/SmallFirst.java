package io.amrcv.amr.merge.internal;

/** Clears small regions away first, for a network that was fitted on photos alone. */
public final class SmallFirst implements Agglomeration.Judge {
  /** Regions under 2^this of the image get the discount, for each halving. */
  private static final double SMALL = -8;

  private static final double DISCOUNT = 0.5;

  private final Agglomeration.Judge judge;

  public SmallFirst(Agglomeration.Judge judge) {
    this.judge = judge;
  }

  @Override
  public double score(float[] features, int a, int b) {
    return judge.score(features, a, b)
        + DISCOUNT * Math.min(0, features[PairFeatures.SMALLER + PairFeatures.LOG_AREA] - SMALL);
  }
}
