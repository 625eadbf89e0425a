package io.amrcv.amr.video.internal;

/** How often each of some bins occurs on an object and around it. */
final class Histogram {
  final float[] on;
  final float[] around;

  Histogram(int bins) {
    on = new float[bins];
    around = new float[bins];
  }

  void add(int bin, float onObject, float nearIt) {
    on[bin] += onObject;
    around[bin] += nearIt;
  }

  /** Makes each side add up to 1, and lets bins share with their neighbours along each axis. */
  void finish(int side, int axes) {
    for (float[] counts : new float[][] {on, around}) {
      for (int axis = 0, stride = 1; axis < axes; axis++, stride *= side) {
        float[] sharp = counts.clone();
        for (int bin = 0; bin < counts.length; bin++) {
          int place = bin / stride % side;
          counts[bin] =
              4 * sharp[bin]
                  + sharp[place > 0 ? bin - stride : bin]
                  + sharp[place < side - 1 ? bin + stride : bin];
        }
      }
      float total = 1e-6f;
      for (float count : counts) {
        total += count;
      }
      for (int bin = 0; bin < counts.length; bin++) {
        counts[bin] /= total;
      }
    }
  }

  /** Moves each side by its share towards another histogram's. */
  void learn(Histogram other, float onShare, float aroundShare) {
    for (int bin = 0; bin < on.length; bin++) {
      on[bin] += onShare * (other.on[bin] - on[bin]);
      around[bin] += aroundShare * (other.around[bin] - around[bin]);
    }
  }

  /** Returns the log odds that each bin is of the object, within a limit. */
  float[] logOdds(double limit) {
    float[] odds = new float[on.length];
    for (int bin = 0; bin < on.length; bin++) {
      boolean seen = on[bin] + around[bin] > 0;
      odds[bin] =
          seen
              ? (float)
                  Math.max(
                      -limit,
                      Math.min(limit, StrictMath.log((on[bin] + 1e-4) / (around[bin] + 1e-4))))
              : 0;
    }
    return odds;
  }
}
