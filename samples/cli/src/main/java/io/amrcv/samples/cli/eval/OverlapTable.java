package io.amrcv.samples.cli.eval;

import io.amrcv.opencv.MatScope;
import io.amrcv.samples.io.Require;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** How many pixels each label shares with each true object. On both sides 0 is the background. */
final class OverlapTable {
  private record Pair(int label, int object) {}

  private final Map<Pair, Long> shared = new HashMap<>();
  private final Map<Integer, Long> labelAreas = new HashMap<>();
  private final Map<Integer, Long> objectAreas = new HashMap<>();

  OverlapTable(Mat labels, Mat objects) {
    Require.sameSize("its truth", objects, "the labels", labels);
    int[] ours = values(labels);
    int[] theirs = values(objects);
    for (int start = 0, end = 0; start < ours.length; start = end) {
      while (end < ours.length && ours[end] == ours[start] && theirs[end] == theirs[start]) {
        end++;
      }
      long run = (long) end - start;
      shared.merge(new Pair(ours[start], theirs[start]), run, Long::sum);
      labelAreas.merge(ours[start], run, Long::sum);
      objectAreas.merge(theirs[start], run, Long::sum);
    }
  }

  static int[] values(Mat labels) {
    try (MatScope scope = new MatScope()) {
      Mat wide = scope.newMat();
      labels.convertTo(wide, CvType.CV_32S);
      int[] values = new int[Math.toIntExact(wide.total())];
      wide.get(0, 0, values);
      return values;
    }
  }

  /** Returns all the labels, with 0 if any pixel has it. */
  Set<Integer> labels() {
    return labelAreas.keySet();
  }

  long labelCount() {
    return labelAreas.keySet().stream().filter(label -> label != 0).count();
  }

  long objectCount() {
    return objectAreas.keySet().stream().filter(object -> object != 0).count();
  }

  long objectArea(int object) {
    return objectAreas.getOrDefault(object, 0L);
  }

  Set<Integer> labelsMostlyOn(int object) {
    return labels().stream()
        .filter(label -> 2 * shared(label, object) > labelAreas.getOrDefault(label, 0L))
        .collect(Collectors.toSet());
  }

  /** Returns the intersection over union of these labels, taken together, and the object. */
  double iou(Set<Integer> labels, int object) {
    long both = labels.stream().mapToLong(label -> shared(label, object)).sum();
    long ours = labels.stream().mapToLong(label -> labelAreas.getOrDefault(label, 0L)).sum();
    return (double) both / Math.max(1, ours + objectArea(object) - both);
  }

  /** Returns the panoptic quality of the objects alone, which is 1 if there rightly are none. */
  double objectPq() {
    double matched =
        shared.keySet().stream()
            .filter(pair -> pair.label != 0 && pair.object != 0)
            .mapToDouble(pair -> iou(Set.of(pair.label), pair.object))
            .filter(iou -> iou > 0.5)
            .sum();
    long masks = labelCount() + objectCount();
    return masks == 0 ? 1 : 2 * matched / masks;
  }

  private long shared(int label, int object) {
    return shared.getOrDefault(new Pair(label, object), 0L);
  }
}
