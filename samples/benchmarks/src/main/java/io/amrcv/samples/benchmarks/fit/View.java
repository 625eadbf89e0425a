package io.amrcv.samples.benchmarks.fit;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.Overlaps;
import io.amrcv.amr.merge.internal.Agglomeration;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.LabImage;
import io.amrcv.opencv.internal.MatArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.opencv.core.Mat;

/** One way of seeing a training photo, cut into merging's starting regions. */
final class View {
  /**
   * A pair whose merge moves this many bits of entropy is always kept as an example; lesser ones
   * are sampled.
   */
  private static final double TYPICAL_BITS = 3000;

  private static final double WEIGHT_POWER = 0.6;

  private final LabelIndex index;
  private final float[][] lab;
  private final float[] gradient;
  private final int truthCount;

  /** How many pixels each region shares with each region of every truth. */
  private final int[][] overlaps;

  View(Mat image, List<Mat> truths, MatOperator edges) {
    try (MatScope scope = new MatScope();
        Segmenter segmenter =
            Segmenter.builder()
                .gradient(edges)
                .filter(RegionMerging.startingFilter().threads(1).build())
                .grouping(Grouping.NONE)
                .workingPixels(0)
                .threads(1)
                .build()) {
      Mat mat = scope.newMat();
      segmenter.apply(image, mat);
      index = new LabelIndex(scope);
      index.read("labels", mat);
      segmenter.lastGradient(mat);
      gradient = new MatArrays(scope).floats(mat, new float[0]);
      LabImage colours = new LabImage(scope);
      colours.read(image, 1);
      lab = colours.planes;
      truthCount = truths.size();
      overlaps = new int[index.count][0];
      LabelIndex truth = new LabelIndex(scope);
      for (Mat labels : truths) {
        truth.read("truth", labels);
        int first = overlaps[0].length;
        Arrays.setAll(overlaps, region -> Arrays.copyOf(overlaps[region], first + truth.count));
        Overlaps shared = new Overlaps();
        shared.count(index.regionOf, truth.regionOf, index.width * index.height);
        for (int pair = 0; pair < shared.pairs.count; pair++) {
          overlaps[shared.pairs.first[pair]][first + shared.pairs.second[pair]] =
              shared.pixels[pair];
        }
      }
    }
  }

  /** Merges by {@code policy}, and returns a sample of the pairs that it was asked about. */
  List<Example> examples(Agglomeration.Judge policy, Random random) {
    int[][] shared = Arrays.stream(overlaps).map(int[]::clone).toArray(int[][]::new);
    double[] area =
        Arrays.stream(shared)
            .mapToDouble(row -> (double) Arrays.stream(row).sum() / truthCount)
            .toArray();
    List<Example> examples = new ArrayList<>();
    new Agglomeration()
        .run(
            index,
            lab,
            gradient,
            1,
            new Agglomeration.Judge() {
              @Override
              public double score(float[] features, int a, int b) {
                double atStake = bitsToTellApart(area[a], area[b]);
                double weight = StrictMath.pow(atStake / TYPICAL_BITS, WEIGHT_POWER);
                if (random.nextDouble() < weight) {
                  // Merging lowers the variation of information exactly when this target is below
                  // one half.
                  double wrongly =
                      IntStream.range(0, shared[a].length)
                              .mapToDouble(i -> bitsToTellApart(shared[a][i], shared[b][i]))
                              .sum()
                          / truthCount;
                  examples.add(
                      new Example(
                          features.clone(),
                          (float) (1 - wrongly / atStake),
                          (float) Math.max(1, weight)));
                }
                return policy.score(features, a, b);
              }

              @Override
              public void merged(int kept, int gone) {
                area[kept] += area[gone];
                Arrays.setAll(shared[kept], i -> shared[kept][i] + shared[gone][i]);
              }
            });
    return examples;
  }

  private static double bitsToTellApart(double a, double b) {
    return a == 0 || b == 0
        ? 0
        : (a * StrictMath.log(1 + b / a) + b * StrictMath.log(1 + a / b)) / StrictMath.log(2);
  }
}
