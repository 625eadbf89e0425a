package io.amrcv.thorough.internal;

import io.amrcv.amr.count.internal.InstanceSegmenter;
import io.amrcv.models.Tensor;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.opencv.core.Mat;

/**
 * Gathers and describes every mask of an image that may be an object. This is the slow half of
 * counting, and does not depend on examples or on a least confidence.
 */
public final class CandidateSearch {
  private static final int THRESHOLDS_A_TILE = 600;

  /** A mask says little about one that is this many times as large. */
  private static final double RELATED_AREAS = 150;

  /** Masks that share less of the smaller one only touch. */
  private static final double LEAST_SHARE = 0.15;

  public final List<Candidate> candidates = new ArrayList<>();
  final EncodedImage encoded;
  final Describer describer;

  /** A row of the describer's for each candidate. */
  public final Tensor descriptions;

  /** A row for each two candidates that overlap: their places, and the pixels that they share. */
  public final Tensor overlaps;

  /** Takes a diameter of 0 if none is known. The progress runs from 0 to 1. */
  public CandidateSearch(
      Backbones models,
      InstanceSegmenter network,
      Frame frame,
      double diameter,
      int threads,
      DoubleConsumer progress) {
    try (MatScope scope = new MatScope()) {
      Mat bgr = scope.newMat();
      Pictures.stretch(frame.image(), bgr);
      NetworkCandidates quick = new NetworkCandidates(network, frame, diameter);
      progress.accept(0.1);
      encoded =
          new EncodedImage(
              models, bgr, quick.smallestCrowd, done -> progress.accept(0.1 + done / 2));
      candidates.addAll(quick.all);
      candidates.addAll(ThresholdCandidates.of(bgr, THRESHOLDS_A_TILE * encoded.tiles.size()));
      candidates.addAll(
          SamCandidates.of(
              encoded, bgr, candidates, threads, done -> progress.accept(0.6 + done / 3)));
      describer = new Describer(encoded, bgr);
    }
    float[] rows = new float[Math.multiplyExact(candidates.size(), Describer.WIDTH)];
    Parallel.forEach(
        threads,
        candidates.size(),
        (worker, i) ->
            System.arraycopy(
                describer.describe(candidates.get(i)),
                0,
                rows,
                i * Describer.WIDTH,
                Describer.WIDTH));
    descriptions = Tensor.of(rows, candidates.size(), Describer.WIDTH);
    overlaps = overlapsAmong(Candidate.masksOf(candidates));
    progress.accept(1);
  }

  float[] description(int candidate) {
    int first = candidate * Describer.WIDTH;
    return Arrays.copyOfRange(descriptions.values(), first, first + Describer.WIDTH);
  }

  /** Takes ascending places among the candidates. */
  Tensor descriptionsOf(int[] some) {
    return some.length == candidates.size()
        ? descriptions
        : Vectors.stacked(
            Arrays.stream(some).mapToObj(this::description).collect(Collectors.toList()),
            Describer.WIDTH);
  }

  /** The last row says nothing, since the choice takes no empty table. */
  Tensor overlapsOf(int[] some) {
    List<float[]> rows = new ArrayList<>();
    float[] all = overlaps.values();
    for (int i = 0; i < all.length; i += 3) {
      int first = Arrays.binarySearch(some, (int) all[i]);
      int second = Arrays.binarySearch(some, (int) all[i + 1]);
      if (first >= 0 && second >= 0) {
        rows.add(new float[] {first, second, all[i + 2]});
      }
    }
    rows.add(new float[3]);
    return Vectors.stacked(rows, 3);
  }

  private static Tensor overlapsAmong(List<Mask> masks) {
    List<float[]> rows = new ArrayList<>();
    for (Overlap pair : Overlap.among(masks, RELATED_AREAS)) {
      int smaller = Math.min(masks.get(pair.first).area, masks.get(pair.second).area);
      if (pair.common >= LEAST_SHARE * smaller) {
        rows.add(new float[] {pair.first, pair.second, pair.common});
      }
    }
    return Vectors.stacked(rows, 3);
  }
}
