package io.amrcv.thorough.internal;

import static java.util.Objects.requireNonNull;

import io.amrcv.models.Model;
import io.amrcv.models.Tensor;
import io.amrcv.opencv.MatScope;
import java.util.Map;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/** What an encoder made of a part of the image: a row of features for each cell of a grid. */
final class FeatureGrid {
  final Rect place;
  final int rows;
  final int columns;
  final int depth;
  final float[] values;

  FeatureGrid(Model encoder, Mat bgr, Rect place, Size input) {
    this.place = place;
    Tensor features;
    try (MatScope scope = new MatScope()) {
      Mat part = Pictures.resized(scope.own(bgr.submat(place)), input, scope);
      Tensor image = encoder.description().normalisation().orElseThrow().toTensor(part);
      features = requireNonNull(encoder.run(Map.of("image", image)).get("features"));
    }
    rows = features.size(0);
    columns = features.size(1);
    depth = features.size(2);
    values = features.values();
  }

  /** Returns a place of the image in cells, where the first cell spans 0 to 1. */
  double column(double x) {
    return (x - place.x) * columns / place.width;
  }

  double row(double y) {
    return (y - place.y) * rows / place.height;
  }

  /** Adds all the features at a point, interpolated between the cells' centres. */
  void addAt(double x, double y, float[] sum) {
    double column = Math.max(0, Math.min(columns - 1, column(x) - 0.5));
    double row = Math.max(0, Math.min(rows - 1, row(y) - 0.5));
    int left = (int) column;
    int top = (int) row;
    for (int corner = 0; corner < 4; corner++) {
      int right = corner & 1;
      int below = corner >> 1;
      double across = right == 0 ? 1 - (column - left) : column - left;
      float weight = (float) (across * (below == 0 ? 1 - (row - top) : row - top));
      if (weight > 0) {
        int first = ((top + below) * columns + left + right) * depth;
        for (int i = 0; i < depth; i++) {
          sum[i] += weight * values[first + i];
        }
      }
    }
  }

  /** Scales each cell's features to a length of 1. */
  FeatureGrid normalised() {
    for (int first = 0; first < values.length; first += depth) {
      Vectors.normalise(values, first, first + depth);
    }
    return this;
  }
}
