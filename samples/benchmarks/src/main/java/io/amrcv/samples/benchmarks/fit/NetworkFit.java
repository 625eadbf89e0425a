package io.amrcv.samples.benchmarks.fit;

import io.amrcv.amr.merge.internal.Network;
import io.amrcv.amr.merge.internal.PairFeatures;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Minimises the network's weighted cross-entropy by Adam (Kingma and Ba, 2015), with weight decay.
 */
final class NetworkFit {
  private static final int INPUTS = PairFeatures.COUNT;
  private static final int HIDDEN = 48;
  private static final int BATCH = 256;
  private static final float RATE = 0.004f;
  private static final float DECAY = 0.1f;

  /** As in {@link Network}, but for standardised features. */
  private final float[][] weights = rows();

  private final float[][] slopes = rows();
  private final float[][] momentum = rows();
  private final float[][] energy = rows();
  private final float[] mean = new float[INPUTS];
  private final float[] scale = new float[INPUTS];
  private final float[] input = new float[INPUTS];
  private final float[] hidden = new float[HIDDEN];

  private NetworkFit() {}

  private static float[][] rows() {
    return IntStream.range(0, INPUTS + 3)
        .mapToObj(row -> new float[row == INPUTS + 2 ? 1 : HIDDEN])
        .toArray(float[][]::new);
  }

  /** Returns the rows of a {@link Network}. */
  static float[][] fit(List<Example> examples, int steps, Random random) {
    NetworkFit fit = new NetworkFit();
    fit.start(examples, random);
    Network network = new Network(fit.weights);
    for (int step = 1; step <= steps; step++) {
      for (int i = 0; i < BATCH; i++) {
        fit.addSlopes(network, examples.get(random.nextInt(examples.size())));
      }
      fit.descend(RATE * Math.min(step / 300f, 1) * (1 - (float) step / steps));
    }
    return fit.forRawFeatures();
  }

  private void start(List<Example> examples, Random random) {
    List<Example> sample = random.ints(50_000, 0, examples.size()).mapToObj(examples::get).toList();
    for (int i = 0; i < INPUTS; i++) {
      int feature = i;
      mean[i] =
          (float)
              sample.stream()
                  .mapToDouble(example -> example.features[feature])
                  .average()
                  .orElseThrow();
      scale[i] =
          (float)
              (1
                  / Math.sqrt(
                      1e-6
                          + sample.stream()
                              .mapToDouble(
                                  example ->
                                      (example.features[feature] - mean[feature])
                                          * (example.features[feature] - mean[feature]))
                              .average()
                              .orElseThrow()));
    }
    for (float[] row : weights) {
      for (int unit = 0; unit < row.length; unit++) {
        row[unit] = (float) (0.1 * random.nextGaussian());
      }
    }
  }

  private void addSlopes(Network network, Example example) {
    for (int i = 0; i < INPUTS; i++) {
      input[i] = (example.features[i] - mean[i]) * scale[i];
    }
    float error =
        example.weight
            * (float) (1 / (1 + StrictMath.exp(-network.logOdds(input, hidden))) - example.target);
    slopes[INPUTS + 2][0] += error;
    for (int unit = 0; unit < HIDDEN; unit++) {
      int active = ~Float.floatToRawIntBits(hidden[unit]) >>> 31;
      slopes[INPUTS + 1][unit] += error * hidden[unit] * active;
      hidden[unit] = error * weights[INPUTS + 1][unit] * active;
    }
    for (int i = 0; i <= INPUTS; i++) {
      addScaled(slopes[i], hidden, i == INPUTS ? 1 : input[i]);
    }
  }

  private static void addScaled(float[] sums, float[] values, float factor) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }

  private void descend(float rate) {
    for (int row = 0; row < weights.length; row++) {
      for (int unit = 0; unit < weights[row].length; unit++) {
        float slope = slopes[row][unit] + 1e-9f;
        slopes[row][unit] = 0;
        momentum[row][unit] += 0.1f * (slope - momentum[row][unit]);
        energy[row][unit] += 0.01f * (slope * slope - energy[row][unit]);
        weights[row][unit] -=
            rate
                * (momentum[row][unit] / ((float) Math.sqrt(energy[row][unit]) + 1e-4f)
                    + DECAY * weights[row][unit]);
      }
    }
  }

  private float[][] forRawFeatures() {
    for (int i = 0; i < INPUTS; i++) {
      for (int unit = 0; unit < HIDDEN; unit++) {
        weights[i][unit] *= scale[i];
        weights[INPUTS][unit] -= weights[i][unit] * mean[i];
      }
    }
    return weights;
  }
}
