package io.amrcv.thorough.internal;

import io.amrcv.models.Tensor;
import java.util.List;

/** Arithmetic on rows of features. */
final class Vectors {
  private Vectors() {}

  static float dot(float[] a, float[] b) {
    float sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Scales a row to a length of 1, and returns the length that it had. */
  static float normalise(float[] values) {
    return normalise(values, 0, values.length);
  }

  static float normalise(float[] values, int first, int end) {
    float squares = 0;
    for (int i = first; i < end; i++) {
      squares += values[i] * values[i];
    }
    float length = (float) Math.sqrt(squares);
    float scale = length > 0 ? 1 / length : 0;
    for (int i = first; i < end; i++) {
      values[i] *= scale;
    }
    return length;
  }

  static Tensor stacked(List<float[]> rows, int width) {
    float[] values = new float[rows.size() * width];
    for (int i = 0; i < rows.size(); i++) {
      System.arraycopy(rows.get(i), 0, values, i * width, width);
    }
    return Tensor.of(values, rows.size(), width);
  }
}
