package io.amrcv.models.internal;

import io.amrcv.opencv.internal.Parallel;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Trains a network further on a few labelled images, by Adam (Kingma and Ba, 2015). Each crop has
 * its own generator and their gradients are added in order, so the threads make no difference.
 */
public final class Tuner {
  private static final int BATCH = 4;
  private static final int WARM_UP = 10;

  /** A step's size relative to the layer's weights, whose scale differs from layer to layer. */
  private static final double RATE = 0.03;

  private static final float BIAS_SCALE = 0.1f;

  private final Graph graph;
  private final Pass[] passes = new Pass[BATCH];
  private final float[][][] momentum;
  private final float[][][] energy;
  private final double[] scales;

  private Tuner(Graph graph) {
    this.graph = graph;
    Arrays.setAll(passes, unused -> new Pass(graph));
    momentum = graph.zeroWeights();
    energy = graph.zeroWeights();
    scales =
        graph.convolutions.stream().mapToDouble(layer -> rootMeanSquare(layer.weights)).toArray();
  }

  /** Changes the graph's weights. Each place in a batch has a task of its own. */
  public static void tune(
      Graph graph,
      Supplier<TrainingTask> task,
      int steps,
      long seed,
      int threads,
      Runnable afterStep) {
    Tuner tuner = new Tuner(graph);
    TrainingTask[] tasks = Stream.generate(task).limit(BATCH).toArray(TrainingTask[]::new);
    Random seeds = new Random(seed);
    for (int step = 1; step <= steps; step++) {
      long[] cropSeeds = seeds.longs(BATCH).toArray();
      int first = step * BATCH;
      Parallel.forEach(
          threads,
          BATCH,
          (worker, i) -> {
            tasks[i].teach(first + i, new Random(cropSeeds[i]), tuner.passes[i]);
            tuner.passes[i].backward();
          });
      int done = step;
      double rate =
          RATE * Math.min(Math.min(1, (double) step / WARM_UP), 2 * (1.01 - (double) step / steps));
      Parallel.forEach(
          threads, tuner.scales.length, (worker, layer) -> tuner.descend(layer, rate, done));
      afterStep.run();
    }
  }

  private static double rootMeanSquare(float[][] rows) {
    double sum = 0;
    for (float[] row : rows) {
      for (int i = 0; i < row.length - 1; i++) {
        sum += row[i] * row[i];
      }
    }
    return Math.sqrt(sum / rows.length / (rows[0].length - 1));
  }

  private void descend(int layer, double rate, int step) {
    float unbiased =
        (float)
            (rate * Math.sqrt(1 - StrictMath.pow(0.98, step)) / (1 - StrictMath.pow(0.9, step)));
    float[][] weights = graph.convolutions.get(layer).weights;
    for (int row = 0; row < weights.length; row++) {
      float[] mean = momentum[layer][row];
      float[] square = energy[layer][row];
      for (int i = 0; i < mean.length; i++) {
        // The tiny start keeps the averages of a dead unit from sinking into slow subnormal floats.
        float gradient = 1e-15f;
        for (Pass pass : passes) {
          gradient += pass.weightGradients[layer][row][i];
        }
        mean[i] += 0.1f * (gradient - mean[i]);
        square[i] += 0.02f * (gradient * gradient - square[i]);
        float scale = i == mean.length - 1 ? BIAS_SCALE : (float) scales[layer];
        weights[row][i] -= unbiased * scale * mean[i] / ((float) Math.sqrt(square[i]) + 1e-8f);
      }
    }
  }
}
