package io.amrcv.amr.gradient;

import io.amrcv.opencv.MatScope;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Filters that are turned to one of gPb's orientations. */
final class Kernels {
  private Kernels() {}

  static double angle(int orientation) {
    return Math.PI * orientation / HalfDiscs.ORIENTATIONS;
  }

  /** Tabulates a function of the distances along an edge of this orientation and across it. */
  static Mat turned(int reach, int orientation, DoubleBinaryOperator weight, MatScope scope) {
    int side = 2 * reach + 1;
    double cos = StrictMath.cos(angle(orientation));
    double sin = StrictMath.sin(angle(orientation));
    Mat kernel = scope.own(new Mat(side, side, CvType.CV_32FC1));
    kernel.put(
        0,
        0,
        IntStream.range(0, side * side)
            .mapToDouble(
                p -> {
                  int x = p % side - reach;
                  int y = p / side - reach;
                  return weight.applyAsDouble(x * cos + y * sin, y * cos - x * sin);
                })
            .toArray());
    return kernel;
  }

  /**
   * Savitzky and Golay's filter: the centre of the parabola across the edge that best fits an
   * ellipse. It joins the double peaks that half discs give beside a texture's border.
   */
  static Mat parabola(int radius, int orientation, MatScope scope) {
    double width = Math.max(1, radius / 4.0);
    DoubleBinaryOperator inside =
        (along, across) ->
            along * along / (width * width) + across * across / (radius * radius) <= 1 + 1e-9
                ? 1
                : 0;
    double[] moments = new double[3];
    for (int i = 0; i < moments.length; i++) {
      int power = 2 * i;
      moments[i] =
          Core.sumElems(
                  turned(
                      radius,
                      orientation,
                      (along, across) ->
                          inside.applyAsDouble(along, across) * StrictMath.pow(across, power),
                      scope))
              .val[0];
    }
    return turned(
        radius,
        orientation,
        (along, across) ->
            inside.applyAsDouble(along, across)
                * (moments[2] - moments[1] * across * across)
                / (moments[0] * moments[2] - moments[1] * moments[1]),
        scope);
  }
}
