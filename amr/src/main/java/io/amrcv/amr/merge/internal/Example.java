package io.amrcv.amr.merge.internal;

/** A pair of regions, and how far people put a boundary between them, from 0 to 1. */
public final class Example {
  final float[] features;
  final float target;
  final float weight;

  Example(float[] features, float target, float weight) {
    this.features = features;
    this.target = target;
    this.weight = weight;
  }

  /** Returns false if it lacks the features of depth that such a network reads. */
  public boolean has(int inputs) {
    return features.length >= inputs;
  }
}
