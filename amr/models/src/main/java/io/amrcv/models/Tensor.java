package io.amrcv.models;

import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;

/**
 * Floats with a shape, in row-major order: the last axis varies fastest. It wraps its array and
 * never copies it, and has nothing to close.
 *
 * <pre>{@code
 * Tensor points = Tensor.of(new float[] {10, 20, 30, 40}, 1, 2, 2);
 * float secondX = points.values()[points.size(2)];
 * }</pre>
 */
public final class Tensor {
  private final float[] values;
  private final int[] shape;

  private Tensor(float[] values, int[] shape) {
    this.values = values;
    this.shape = shape;
  }

  /** Wraps an array, which must be exactly as long as the shape says. No shape means one value. */
  public static Tensor of(float[] values, int... shape) {
    Checks.present("values", values);
    int[] sides = Checks.present("shape", shape).clone();
    double count = 1;
    for (int side : sides) {
      count *= Checks.atLeast("a side of the shape", side, 0);
    }
    if (count != values.length) {
      throw new IllegalArgumentException(
          "the shape " + Arrays.toString(sides) + " does not hold " + values.length + " values");
    }
    return new Tensor(values, sides);
  }

  /** Returns the array itself. */
  public float[] values() {
    return values;
  }

  /** Returns a copy of the lengths of the axes. */
  public int[] shape() {
    return shape.clone();
  }

  /** Returns the length of one axis, counted from 0. */
  public int size(int axis) {
    return shape[Checks.between("axis", axis, 0, shape.length - 1)];
  }

  @Override
  public String toString() {
    return "Tensor" + Arrays.toString(shape);
  }
}
