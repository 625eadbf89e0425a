package io.amrcv.samples.tune;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.opencv.MatScope;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * The object that was marked last. It keeps the labels that lay under it, so that what a further
 * click takes from the object goes back to where it came from.
 */
record MarkedObject(Marking marking, LabelRuns outline, LabelRuns under) {
  /** The width of the rim around an object, as a share of the root of its area. */
  private static final double RIM = 0.1;

  private static final double LEAST_RIM = 2;
  private static final int VACANT = Integer.MIN_VALUE;

  /** Returns what the page draws of it. */
  Map<String, Object> shown() {
    return Map.of("runs", outline.pairs, "box", marking.box(), "clicks", marking.clicks());
  }

  /**
   * Returns the labels with the object as a new one. The slivers that are left of an earlier
   * version of it would teach a fit false borders, so they go to what surrounds them.
   */
  LabelRuns truth(Job job) {
    int[] labels = under.values();
    int[] inside = outline.values();
    int own = IntStream.of(labels).max().orElse(0) + 1;
    Set<Integer> replaced = replaced(labels, inside);
    for (int p = 0; p < labels.length; p++) {
      if (inside[p] != 0) {
        labels[p] = own;
      } else if (!replaced.isEmpty() && replaced.contains(labels[p])) {
        labels[p] = job == Job.COUNT ? 0 : VACANT;
      }
    }
    fillVacant(labels, own);
    return LabelRuns.of(labels, under.width);
  }

  /** Returns the labels that lie mostly in the object, and nowhere beyond its rim. */
  private Set<Integer> replaced(int[] labels, int[] inside) {
    double rim = Math.max(LEAST_RIM, RIM * Math.sqrt(IntStream.of(inside).sum()));
    float[] distances = distancesToObject();
    Map<Integer, Integer> surplusInside = new HashMap<>();
    Set<Integer> beyond = new HashSet<>(Set.of(0));
    int lastBeyond = 0;
    for (int p = 0; p < labels.length; p++) {
      if (distances[p] <= rim) {
        surplusInside.merge(labels[p], inside[p] != 0 ? 1 : -1, Integer::sum);
      } else if (labels[p] != lastBeyond) {
        lastBeyond = labels[p];
        beyond.add(lastBeyond);
      }
    }
    surplusInside.entrySet().removeIf(own -> own.getValue() <= 0 || beyond.contains(own.getKey()));
    return surplusInside.keySet();
  }

  private float[] distancesToObject() {
    try (MatScope scope = new MatScope()) {
      Mat outside = scope.newMat();
      Mat map = scope.newMat();
      Core.compare(outline.toMat(scope), Scalar.all(0), outside, Core.CMP_EQ);
      Imgproc.distanceTransform(outside, map, Imgproc.DIST_L2, Imgproc.DIST_MASK_3);
      float[] distances = new float[outline.width * outline.height];
      map.get(0, 0, distances);
      return distances;
    }
  }

  /** The other regions grow into the vacant pixels, and the object gets those that none reaches. */
  private void fillVacant(int[] labels, int own) {
    int[] vacant = IntStream.range(0, labels.length).filter(p -> labels[p] == VACANT).toArray();
    Deque<Integer> front = new ArrayDeque<>();
    IntStream.of(vacant)
        .flatMap(this::neighbours)
        .filter(p -> labels[p] > 0 && labels[p] != own)
        .forEach(front::add);
    while (!front.isEmpty()) {
      int from = front.remove();
      for (int p : neighbours(from).toArray()) {
        if (labels[p] == VACANT) {
          labels[p] = labels[from];
          front.add(p);
        }
      }
    }
    IntStream.of(vacant).filter(p -> labels[p] == VACANT).forEach(p -> labels[p] = own);
  }

  private IntStream neighbours(int p) {
    int width = under.width;
    return IntStream.of(
            p - width, p % width > 0 ? p - 1 : -1, (p + 1) % width > 0 ? p + 1 : -1, p + width)
        .filter(other -> other >= 0 && other < width * under.height);
  }
}
