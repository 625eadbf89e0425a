package io.amrcv.samples.tune;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.Portable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * A label image as pairs of a label and a length, in raster order. It is small enough to send to
 * the page and to keep for undoing.
 */
final class Runs {
  final int width;
  final int height;
  final int[] pairs;

  Runs(Mat labels) {
    width = labels.cols();
    height = labels.rows();
    IntStream.Builder runs = IntStream.builder();
    try (MatScope scope = new MatScope()) {
      int[] values = new MatArrays(scope).ints(labels, new int[0]);
      for (int p = 0, end; p < width * height; p = end) {
        end = Portable.endOfRun(values, p, width * height);
        runs.add(values[p]).add(end - p);
      }
    }
    pairs = runs.build().toArray();
  }

  /** Returns CV_32SC1. */
  Mat toMat(MatScope scope) {
    int[] values = new int[width * height];
    for (int i = 0, p = 0; i < pairs.length; p += pairs[i + 1], i += 2) {
      Arrays.fill(values, p, p + pairs[i + 1], pairs[i]);
    }
    Mat labels = scope.newMat();
    new MatArrays(scope).write(values, height, width, CvType.CV_32SC1, labels);
    return labels;
  }
}
