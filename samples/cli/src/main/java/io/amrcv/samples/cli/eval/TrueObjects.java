package io.amrcv.samples.cli.eval;

import io.amrcv.io.truths.Truth;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.options.TruthOptions;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * A truth's objects, on a background of 0.
 *
 * @param inOrder their numbers, by their values in the file and then in raster order
 */
record TrueObjects(Mat labels, List<Integer> inOrder) {
  /** What is 0, unlabelled or has the value {@code background} is no object. */
  static TrueObjects of(Truth truth, TruthOptions meaning, int background, MatScope scope)
      throws IOException {
    if (truth.labels().size() != 1) {
      throw new IOException("it has " + truth.labels().size() + " truths, and this task takes one");
    }
    Mat stored = truth.labels().get(0);
    int[] values = OverlapTable.values(stored);
    int[] objects = OverlapTable.values(meaning.objects(truth, scope).get(0));
    Map<Integer, Integer> valueOfObject = new LinkedHashMap<>();
    for (int p = 0; p < values.length; p++) {
      if (values[p] <= 0 || values[p] == background) {
        objects[p] = 0;
      } else if (p == 0 || objects[p] != objects[p - 1]) {
        valueOfObject.putIfAbsent(objects[p], values[p]);
      }
    }
    Mat labels = scope.own(new Mat(stored.size(), CvType.CV_32S));
    labels.put(0, 0, objects);
    return new TrueObjects(
        labels,
        valueOfObject.entrySet().stream()
            .sorted(Comparator.comparing(Map.Entry::getValue))
            .map(Map.Entry::getKey)
            .toList());
  }
}
