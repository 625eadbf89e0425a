package io.amrcv.amr.region;

import org.jspecify.annotations.Nullable;

/** One region's geometry, in pixel widths. Each part is worked out when first asked for. */
final class Shape {
  final RegionPixels pixels;
  final RegionSums sums;
  final int number;

  /** A pixel's height over its width. */
  private final double aspect;

  private @Nullable Perimeters outlines;
  private @Nullable Hull hull;
  private @Nullable Shape stretched;

  Shape(RegionPixels pixels, RegionSums sums, int number, double aspect) {
    this.pixels = pixels;
    this.sums = sums;
    this.number = number;
    this.aspect = aspect;
  }

  synchronized Shape withAspect(double other) {
    if (other == aspect) {
      return this;
    }
    if (stretched == null || stretched.aspect != other) {
      stretched = new Shape(pixels, sums, number, other);
    }
    return stretched;
  }

  synchronized Perimeters outlines() {
    if (outlines == null) {
      outlines = new Perimeters(pixels, number, sums.box(), aspect);
    }
    return outlines;
  }

  synchronized Hull hull() {
    if (hull == null) {
      hull = new Hull(this, aspect);
    }
    return hull;
  }

  double area() {
    return aspect * sums.area;
  }

  double equivalentDiameter() {
    return Math.sqrt(4 * area() / Math.PI);
  }

  double circularity() {
    double length = outlines().smoothPerimeter;
    return Math.min(1, 4 * Math.PI * area() / (length * length));
  }

  /** Returns the major axis for 1, and the minor for −1. */
  double axis(int sign) {
    double across = sums.varianceX();
    double down = aspect * aspect * sums.varianceY();
    double spread = Math.hypot((across - down) / 2, aspect * sums.covariance());
    return 4 * Math.sqrt(Math.max(0, (across + down) / 2 + sign * spread));
  }
}
