package io.amrcv.amr.video.internal.follow;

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
          // Most bins are empty, so each gives to its neighbours and does not take from them.
          if (sharp[bin] != 0) {
            int place = bin / stride % side;
            counts[bin] += 3 * sharp[bin];
            counts[place > 0 ? bin - stride : bin] += sharp[bin];
            counts[place < side - 1 ? bin + stride : bin] += sharp[bin];
          }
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

  /** Returns the Bhattacharyya coefficient of the two objects' sides, from 0 to 1. */
  double likeness(Histogram other) {
    double sum = 0;
    for (int bin = 0; bin < on.length; bin++) {
      sum += Math.sqrt(on[bin] * other.on[bin]);
    }
    return sum;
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
