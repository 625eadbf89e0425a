package io.amrcv.edges.internal.onnx;

import io.amrcv.opencv.internal.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Mat;

/**
 * Trains a network further on a few labelled images, by Adam (Kingma and Ba, 2015). Each crop has
 * its own generator and their slopes are added in order, so the threads make no difference.
 */
public final class Tuner {
  private static final int BATCH = 4;
  private static final int WARM_UP = 10;
  private static final int MOST_PASTED = 3;
  private static final double PASTE_CHANCE = 0.6;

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

  /**
   * Changes the graph's weights. Takes BGR images at the working size, and their truths as CV_32SC1
   * with segments numbered from 1.
   */
  public static void tune(
      Graph graph,
      List<Mat> images,
      List<Mat> truths,
      int steps,
      long seed,
      int threads,
      Runnable afterStep) {
    Tuner tuner = new Tuner(graph);
    Crops[] sources =
        IntStream.range(0, images.size())
            .mapToObj(i -> new Crops(images.get(i), truths.get(i)))
            .toArray(Crops[]::new);
    Crops.Crop[] crops = Stream.generate(Crops.Crop::new).limit(BATCH).toArray(Crops.Crop[]::new);
    Random seeds = new Random(seed);
    for (int step = 1; step <= steps; step++) {
      long[] cropSeeds = seeds.longs(BATCH).toArray();
      int first = step * BATCH;
      Parallel.forEach(
          threads,
          BATCH,
          (worker, i) -> {
            Random random = new Random(cropSeeds[i]);
            sources[(first + i) % sources.length].cut(random, crops[i]);
            for (int pasted = 1;
                pasted <= MOST_PASTED && random.nextDouble() < PASTE_CHANCE;
                pasted++) {
              sources[random.nextInt(sources.length)].paste(random, -pasted, crops[i]);
            }
            tuner.findSlopes(tuner.passes[i], crops[i], random);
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

  private void findSlopes(Pass pass, Crops.Crop crop, Random random) {
    pass.forward(crop.image);
    pass.clearSlopes();
    Loss.ofEdges(crop, pass.value(graph.edges), pass.slope(graph.edges));
    Loss.ofCues(crop, pass.value(graph.cues), pass.slope(graph.cues), random);
    pass.backward();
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
        float slope = 1e-15f;
        for (Pass pass : passes) {
          slope += pass.weightSlopes[layer][row][i];
        }
        mean[i] += 0.1f * (slope - mean[i]);
        square[i] += 0.02f * (slope * slope - square[i]);
        float scale = i == mean.length - 1 ? BIAS_SCALE : (float) scales[layer];
        weights[row][i] -= unbiased * scale * mean[i] / ((float) Math.sqrt(square[i]) + 1e-8f);
      }
    }
  }
}
