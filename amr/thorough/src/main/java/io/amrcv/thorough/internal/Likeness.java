package io.amrcv.thorough.internal;

import java.util.List;

/** How alike two described things are: 1 for twins, and under a half for different kinds. */
@SuppressWarnings("EnumOrdinal") // A measure's place in its enum is its column.
final class Likeness {
  /** What a difference of one unit of CIELAB, and one of the logarithm of the area, costs. */
  private static final double COLOUR = 0.002;

  private static final double AREA = 0.04;

  private Likeness() {}

  static double of(float[] a, float[] b) {
    float cosine = 0;
    for (int i = Describer.MEASURES; i < Describer.MEASURES + Describer.DINO_FEATURES; i++) {
      cosine += a[i] * b[i];
    }
    int area = Describer.Measure.AREA.ordinal();
    return cosine - COLOUR * colourDistance(a, b) - AREA * Math.abs(Math.log(a[area] / b[area]));
  }

  static double colourDistance(float[] a, float[] b) {
    double squares = 0;
    for (int i = Describer.Measure.LIGHT.ordinal(); i <= Describer.Measure.YELLOW.ordinal(); i++) {
      squares += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(squares);
  }

  static double greatest(float[] thing, List<float[]> others) {
    return others.stream().mapToDouble(other -> of(thing, other)).max().orElse(0);
  }
}
