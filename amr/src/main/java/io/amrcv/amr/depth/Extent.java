package io.amrcv.amr.depth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.opencv.core.Point3;

/** The box round a cloud, standing on a plane. */
final class Extent {
  /** This share of the points may lie beyond each end, since noise would stretch the box. */
  private static final double STRAYS = 0.002;

  /**
   * Points this low, as a share of the top, may be of the plane itself, in a border that is a
   * little off.
   */
  private static final double FOOT = 0.1;

  private static final double TOP_STRAYS = 0.02;
  private static final double ROUND = 1.2;
  private static final int DIRECTIONS = 90;
  private static final int MOST_POINTS = 3000;

  final double top;
  final double bottom;
  final double length;
  final double width;

  Extent(Cloud cloud, Plane ground, boolean standsOnIt) {
    double[] heights = cloud.points.stream().mapToDouble(ground::heightOf).sorted().toArray();
    bottom = heights[(int) (STRAYS * heights.length)];
    top = heights[heights.length - 1 - (int) (TOP_STRAYS * heights.length)];
    int stride = 1 + heights.length / MOST_POINTS;
    double floor = standsOnIt && top > 0 ? FOOT * top : Double.NEGATIVE_INFINITY;
    List<Point3> above =
        cloud.points.stream()
            .filter(point -> ground.heightOf(point) >= floor)
            .collect(Collectors.toList());
    Point3 normal = ground.normal();
    Point3 across =
        normal.cross(Math.abs(normal.x) < 0.9 ? new Point3(1, 0, 0) : new Point3(0, 1, 0));
    Point3 along = normal.cross(across);
    double unit = Math.sqrt(across.dot(across));
    double[][] flat =
        IntStream.range(0, above.size())
            .filter(i -> i % stride == 0)
            .mapToObj(above::get)
            .map(point -> new double[] {across.dot(point) / unit, along.dot(point) / unit})
            .toArray(double[][]::new);
    List<double[]> boxes = new ArrayList<>();
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      double angle = Math.PI / 2 * direction / DIRECTIONS;
      double first = span(flat, angle) + cloud.pixel;
      double second = span(flat, angle + Math.PI / 2) + cloud.pixel;
      boxes.add(new double[] {Math.max(first, second), Math.min(first, second), first * second});
    }
    boxes.sort(Comparator.comparingDouble(box -> box[2]));
    // A round thing has about one area in every direction, and its diameter is its greatest length.
    boolean isRound = boxes.get(DIRECTIONS - 1)[2] < ROUND * boxes.get(0)[2];
    double[] chosen =
        isRound ? Collections.max(boxes, Comparator.comparingDouble(box -> box[0])) : boxes.get(0);
    length = chosen[0];
    width = chosen[1];
  }

  /** Keeps only the few least and greatest places, which spares sorting them all. */
  private static double span(double[][] points, double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    double[] highest = new double[1 + (int) (STRAYS * points.length)];
    double[] lowest = new double[highest.length];
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    Arrays.fill(lowest, Double.NEGATIVE_INFINITY);
    for (double[] point : points) {
      double place = cos * point[0] + sin * point[1];
      insert(highest, place);
      insert(lowest, -place);
    }
    return highest[0] + lowest[0];
  }

  private static void insert(double[] ascending, double value) {
    for (int i = 0; i < ascending.length && value > ascending[i]; i++) {
      ascending[i] = i + 1 < ascending.length ? Math.min(value, ascending[i + 1]) : value;
    }
  }
}
