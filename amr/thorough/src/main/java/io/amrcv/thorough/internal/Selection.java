package io.amrcv.thorough.internal;

import io.amrcv.amr.count.internal.ChosenObjects;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/** Paints masks from the most promising down. Each gets the pixels that are still free. */
final class Selection {
  /** The confidence of a mask that keeps its place from all others, and is no object. */
  static final double REFUSED = -1;

  /** choice_scores.py has the same two limits. */
  static final double LEAST_CHANCE = 0.03;

  private static final double MOST_COVERED = 0.35;

  /** Beyond a mask the picture is a mirror image, whose objects reach into it by slivers. */
  private static final double LEAST_VALID = 0.25;

  private final int width;
  private final int[] labels;
  private final byte[] valid;
  private final List<Double> confidences = new ArrayList<>();

  /** Takes which pixels count, or an empty Mat for all. */
  Selection(Size image, Mat valid) {
    width = (int) image.width;
    labels = new int[(int) image.area()];
    try (MatScope scope = new MatScope()) {
      this.valid =
          valid.empty() ? new byte[0] : new MatArrays(scope::newMat).bytes(valid, new byte[0]);
    }
  }

  private int count(Mask mask, IntPredicate test) {
    int[] count = {0};
    mask.forEachRun(
        (y, first, end) -> {
          for (int p = y * width + first; p < y * width + end; p++) {
            count[0] += test.test(p) ? 1 : 0;
          }
        });
    return count[0];
  }

  private boolean isValid(int pixel) {
    return valid.length == 0 || valid[pixel] != 0;
  }

  /** Returns the share of a mask that is not valid, or that things this sure have taken. */
  double taken(Mask mask, double leastConfidence) {
    IntPredicate isTaken =
        p -> !isValid(p) || (labels[p] != 0 && confidences.get(labels[p] - 1) >= leastConfidence);
    return (double) count(mask, isTaken) / mask.area;
  }

  /** Returns whether there was room for it. */
  boolean add(Mask mask, double confidence) {
    if (count(mask, p -> labels[p] != 0) > MOST_COVERED * mask.area
        || (valid.length > 0 && count(mask, this::isValid) < LEAST_VALID * mask.area)) {
      return false;
    }
    confidences.add(confidence);
    int label = confidences.size();
    mask.forEachRun(
        (y, first, end) -> {
          for (int p = y * width + first; p < y * width + end; p++) {
            labels[p] = labels[p] == 0 ? label : labels[p];
          }
        });
    return true;
  }

  /**
   * Returns the candidates that got a place. A stricter limit only ever leaves some of them out.
   */
  List<Integer> addAll(
      List<Candidate> candidates, CandidateChoice.Judgement judgement, double least) {
    List<Integer> order =
        IntStream.range(0, candidates.size())
            .filter(i -> judgement.chances[i] >= Math.min(least, LEAST_CHANCE))
            .boxed()
            .sorted(Comparator.comparingDouble(judgement::promise).reversed())
            .collect(Collectors.toList());
    List<Integer> placed = new ArrayList<>();
    for (int candidate : order) {
      if (add(candidates.get(candidate).mask, judgement.chances[candidate])) {
        placed.add(candidate);
      }
    }
    return placed;
  }

  ChosenObjects finish(double least, double zoom, Optional<ChosenObjects.Family> otherFamily) {
    double[] all = confidences.stream().mapToDouble(Double::doubleValue).toArray();
    for (int p = 0; p < labels.length; p++) {
      labels[p] = labels[p] != 0 && all[labels[p] - 1] >= least && isValid(p) ? labels[p] : 0;
    }
    return new ChosenObjects(labels, all, zoom, otherFamily);
  }
}
