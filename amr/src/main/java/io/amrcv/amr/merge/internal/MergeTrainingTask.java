package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.Overlaps;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.opencv.core.Mat;

/** A labelled image, cut into merging's starting regions, from which a network can learn. */
public final class MergeTrainingTask {
  /**
   * A pair whose merge moves this many bits of entropy is always kept as an example; lesser ones
   * are sampled.
   */
  private static final double TYPICAL_BITS = 3000;

  private static final double WEIGHT_POWER = 0.6;

  /** A region of this many pixels could be an object. */
  private static final double OBJECT_PIXELS = 20;

  private final Fragments fragments;
  private final int truthCount;
  private final double objectWeight;

  /** For each region: how many pixels it shares with each segment of every truth. */
  private final List<Map<Integer, Integer>> overlaps = new ArrayList<>();

  /**
   * Takes what a grouping stage is handed, and truths of that size in which 0 is unlabelled.
   * Entropy alone makes small objects count for nothing, so each border that might be an object's
   * also gets {@code objectWeight}.
   */
  public MergeTrainingTask(
      Frame frame, Mat gradient, Mat labels, List<Mat> truths, double objectWeight) {
    this.objectWeight = objectWeight;
    truthCount = truths.size();
    try (MatScope scope = new MatScope()) {
      LabelIndex index = new LabelIndex(scope);
      index.read("labels", labels, frame.isMasked());
      Strengths strengths = new Strengths(scope);
      strengths.read(gradient, 0);
      Fragments measured = new Fragments();
      measured.measure(index, frame.lab(), strengths.values, frame.cues(), frame.depthCues(), 1);
      fragments = measured.copy();
      for (int region = 0; region < index.count; region++) {
        overlaps.add(new HashMap<>());
      }
      LabelIndex truth = new LabelIndex(scope);
      Overlaps shared = new Overlaps();
      int first = 0;
      for (Mat segments : truths) {
        truth.read("truth", segments, true);
        Checks.sameSize("truth", segments, "labels", labels);
        shared.count(index.regionOf, truth.regionOf, index.width * index.height);
        for (int pair = 0; pair < shared.pairs.count; pair++) {
          if (shared.pairs.second[pair] != truth.outside) {
            overlaps
                .get(shared.pairs.first[pair])
                .put(first + shared.pairs.second[pair], shared.pixels[pair]);
          }
        }
        first += truth.count;
      }
    }
  }

  /** Returns the judge that merging would have here, with this network of the user's. */
  public Agglomeration.Judge judge(Preset preset, Network own) {
    return Weights.judge(preset, own, fragments);
  }

  /** Merges by {@code policy}, and returns a sample of the pairs that it was asked about. */
  public List<Example> examples(Agglomeration.Judge policy, Random random) {
    List<Map<Integer, Integer>> shared =
        overlaps.stream().map(HashMap::new).collect(Collectors.toList());
    double[] area =
        shared.stream()
            .mapToDouble(row -> (double) row.values().stream().mapToInt(n -> n).sum() / truthCount)
            .toArray();
    List<Example> examples = new ArrayList<>();
    new Agglomeration()
        .run(
            fragments.copy(),
            new Agglomeration.Judge() {
              @Override
              public double score(float[] features, int a, int b) {
                double atStake = bitsToTellApart(area[a], area[b]);
                double weight = weight(atStake, features, Math.min(area[a], area[b]));
                if (random.nextDouble() < weight) {
                  // Merging lowers the variation of information exactly when this target is below
                  // one half.
                  double target = 1 - bitsWronglyApart(shared.get(a), shared.get(b)) / atStake;
                  examples.add(
                      new Example(
                          Arrays.copyOf(
                              features,
                              fragments.depth.isPresent
                                  ? PairFeatures.COUNT
                                  : PairFeatures.OF_COLOUR),
                          (float) target,
                          (float) Math.max(1, weight)));
                }
                return policy.score(features, a, b);
              }

              @Override
              public void merged(int kept, int gone) {
                area[kept] += area[gone];
                shared
                    .get(gone)
                    .forEach(
                        (segment, pixels) -> shared.get(kept).merge(segment, pixels, Integer::sum));
              }
            });
    return examples;
  }

  private double weight(double atStake, float[] features, double labelledPixels) {
    double couldBeAnObject =
        Math.min(1, 2 * features[PairFeatures.STRENGTH])
            * Math.min(1, labelledPixels / OBJECT_PIXELS);
    return StrictMath.pow(atStake / TYPICAL_BITS, WEIGHT_POWER) + objectWeight * couldBeAnObject;
  }

  private double bitsWronglyApart(Map<Integer, Integer> a, Map<Integer, Integer> b) {
    if (a.size() > b.size()) {
      return bitsWronglyApart(b, a);
    }
    double bits = 0;
    for (Map.Entry<Integer, Integer> segment : a.entrySet()) {
      bits += bitsToTellApart(segment.getValue(), b.getOrDefault(segment.getKey(), 0));
    }
    return bits / truthCount;
  }

  private static double bitsToTellApart(double a, double b) {
    return a == 0 || b == 0
        ? 0
        : (a * StrictMath.log(1 + b / a) + b * StrictMath.log(1 + a / b)) / StrictMath.log(2);
  }
}
