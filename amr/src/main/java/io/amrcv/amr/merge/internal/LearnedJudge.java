package io.amrcv.amr.merge.internal;

/** Scores a border by the network's log odds. */
public final class LearnedJudge implements Agglomeration.Judge {

  private final Network network;
  private final float[] hidden;

  public LearnedJudge(Network network) {
    this.network = network;
    hidden = new float[network.hiddenUnits()];
  }

  @Override
  public double score(float[] features, int a, int b) {
    return network.logOdds(features, hidden);
  }
}
