package io.amrcv.thorough.internal;

import java.util.Arrays;
import org.opencv.core.Point;

/** A mask's centroid, the axes of the ellipse with its moments, and its convex hull's area. */
final class MaskShape {
  final Point centre;
  final double major;
  final double minor;
  final double hullArea;

  MaskShape(Mask mask) {
    // The sums of x, y, x², xy and y², with each pixel as a square.
    double[] sums = new double[5];
    int rows = mask.bottom - mask.top;
    int[] lefts = new int[rows + 1];
    int[] negatedRights = new int[rows + 1];
    Arrays.fill(lefts, Integer.MAX_VALUE);
    Arrays.fill(negatedRights, Integer.MAX_VALUE);
    mask.forEachRun(
        (row, first, end) -> {
          double length = end - first;
          double x = first - mask.left + length / 2;
          double y = row - mask.top + 0.5;
          sums[0] += length * x;
          sums[1] += length * y;
          sums[2] += length * (x * x + length * length / 12);
          sums[3] += length * x * y;
          sums[4] += length * (y * y + 1 / 12.0);
          for (int line = row - mask.top; line <= row - mask.top + 1; line++) {
            lefts[line] = Math.min(lefts[line], first);
            negatedRights[line] = Math.min(negatedRights[line], -end);
          }
        });
    double x = sums[0] / mask.area;
    double y = sums[1] / mask.area;
    double xx = sums[2] / mask.area - x * x;
    double yy = sums[4] / mask.area - y * y;
    double apart = Math.hypot((xx - yy) / 2, sums[3] / mask.area - x * y);
    centre = new Point(mask.left + x, mask.top + y);
    major = 4 * Math.sqrt((xx + yy) / 2 + apart);
    minor = 4 * Math.sqrt(Math.max(1 / 12.0, (xx + yy) / 2 - apart));
    hullArea = -areaUnderHull(negatedRights) - areaUnderHull(lefts);
  }

  /** Returns the integral of the greatest convex function that no value lies below. */
  private static double areaUnderHull(int[] values) {
    int[] hull = new int[values.length];
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      if (values[i] != Integer.MAX_VALUE) {
        while (count >= 2 && !isBelow(values, hull[count - 2], hull[count - 1], i)) {
          count--;
        }
        hull[count++] = i;
      }
    }
    double area = 0;
    for (int i = 1; i < count; i++) {
      area += (hull[i] - hull[i - 1]) * ((double) values[hull[i]] + values[hull[i - 1]]) / 2;
    }
    return area;
  }

  private static boolean isBelow(int[] values, int first, int middle, int last) {
    return ((long) values[middle] - values[first]) * (last - first)
        < ((long) values[last] - values[first]) * (middle - first);
  }
}
