package io.amrcv.samples.tune;

import io.amrcv.opencv.MatScope;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * A label image as pairs of a label and a length, in raster order. It is small enough to send to
 * the page and to keep for undoing.
 */
final class LabelRuns {
  final int width;
  final int height;
  final int[] pairs;

  LabelRuns(Mat labels) {
    width = labels.cols();
    height = labels.rows();
    int[] values = new int[width * height];
    Mat ints = new Mat();
    labels.convertTo(ints, CvType.CV_32S);
    ints.get(0, 0, values);
    ints.release();
    pairs = pairsOf(values);
  }

  /** Takes the labels by rows. */
  static LabelRuns of(int[] values, int width) {
    return new LabelRuns(width, values.length / width, pairsOf(values));
  }

  private static int[] pairsOf(int[] values) {
    IntStream.Builder runs = IntStream.builder();
    for (int start = 0, p = 1; p <= values.length; p++) {
      if (p == values.length || values[p] != values[start]) {
        runs.add(values[start]).add(p - start);
        start = p;
      }
    }
    return runs.build().toArray();
  }

  private LabelRuns(int width, int height, int[] pairs) {
    this.width = width;
    this.height = height;
    this.pairs = pairs;
  }

  /** Numbers the labels other than 0 from 1 in raster order, as a counter does. */
  LabelRuns renumbered() {
    Map<Integer, Integer> numbers = new HashMap<>(Map.of(0, 0));
    int[] renamed = pairs.clone();
    for (int i = 0; i < pairs.length; i += 2) {
      renamed[i] = numbers.computeIfAbsent(pairs[i], unseen -> numbers.size());
    }
    return new LabelRuns(width, height, renamed);
  }

  /** Returns 0 outside the image. */
  int at(int x, int y) {
    if (x < 0 || y < 0 || x >= width || y >= height) {
      return 0;
    }
    int i = 0;
    for (int end = pairs[1]; end <= y * width + x; end += pairs[i + 1]) {
      i += 2;
    }
    return pairs[i];
  }

  /** Returns 1 on the object that has this pixel, if one has, and 0 elsewhere. */
  LabelRuns objectAt(int x, int y) {
    int object = at(x, y);
    int[] values = values();
    Arrays.setAll(values, p -> object != 0 && values[p] == object ? 1 : 0);
    return of(values, width);
  }

  boolean isAllZero() {
    return pairs.length == 2 && pairs[0] == 0;
  }

  /** Returns the labels by rows. */
  int[] values() {
    int[] values = new int[width * height];
    for (int i = 0, p = 0; i < pairs.length; p += pairs[i + 1], i += 2) {
      Arrays.fill(values, p, p + pairs[i + 1], pairs[i]);
    }
    return values;
  }

  /** Returns CV_32SC1. */
  Mat toMat(MatScope scope) {
    Mat labels = scope.own(new Mat(height, width, CvType.CV_32SC1));
    labels.put(0, 0, values());
    return labels;
  }
}
