package io.amrcv.amr.region;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Portable;
import java.util.List;
import java.util.stream.Collectors;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Point;

/**
 * The outline of one connected part of a region, with its holes. The corners are the centres of the
 * region's own outermost pixels, as {@code Imgproc.findContours} gives them.
 *
 * <pre>{@code
 * for (Polygon part : Regions.of(labels).get(1).polygons(1.5)) {
 *   System.out.println(part.outer() + " less " + part.holes());
 * }
 * }</pre>
 */
public final class Polygon {
  private final List<Point> outer;
  private final List<List<Point>> holes;

  Polygon(Shape.Part part, double tolerance) {
    outer = simplified(part.outer, tolerance);
    holes =
        Portable.copyOf(
            part.holes.stream()
                .map(hole -> simplified(hole, tolerance))
                .collect(Collectors.toList()));
  }

  private static List<Point> simplified(Point[] corners, double tolerance) {
    try (MatScope scope = new MatScope()) {
      MatOfPoint2f curve = scope.own(new MatOfPoint2f(corners));
      MatOfPoint2f fewer = scope.own(new MatOfPoint2f());
      if (tolerance > 0) {
        Contours.approxPolyDP(curve, fewer, tolerance, true);
      }
      return Portable.copyOf((tolerance > 0 ? fewer : curve).toList());
    }
  }

  /** Returns the corners round the outside. */
  public List<Point> outer() {
    return outer;
  }

  /** Returns the corners round each hole. */
  public List<List<Point>> holes() {
    return holes;
  }
}
