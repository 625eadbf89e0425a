package io.amrcv.amr.region;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.internal.Runs;
import java.util.Arrays;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/** Adds up one region's coordinates, a run of pixels at a time. */
final class RegionSums {
  int area;
  private int left;
  private int right;
  private int top;
  private int bottom;

  /** The sums are taken from the first pixel, which keeps the squares small and exact. */
  private int originX;

  private double sumX;
  private double sumY;
  private double sumXx;
  private double sumYy;
  private double sumXy;

  static RegionSums[] of(LabelIndex index) {
    RegionSums[] sums = new RegionSums[index.count];
    Arrays.setAll(sums, region -> new RegionSums());
    for (int y = 0; y < index.height; y++) {
      int row = y * index.width;
      for (int x = 0; x < index.width; ) {
        int end = Runs.end(index.regionOf, row + x, row + index.width) - row;
        sums[index.regionOf[row + x]].addRun(y, x, end);
        x = end;
      }
    }
    return sums;
  }

  private void addRun(int row, int first, int end) {
    if (area == 0) {
      top = row;
      left = first;
      originX = first;
    }
    double length = end - first;
    double x = (first + end - 1) / 2.0 - originX;
    double y = row - top;
    area += end - first;
    sumX += x * length;
    sumY += y * length;
    sumXx += (x * x + (length * length - 1) / 12) * length;
    sumYy += y * y * length;
    sumXy += x * y * length;
    left = Math.min(left, first);
    right = Math.max(right, end);
    bottom = row + 1;
  }

  Rect box() {
    return new Rect(left, top, right - left, bottom - top);
  }

  Point centroid() {
    return new Point((sumX + (double) originX * area) / area, (sumY + (double) top * area) / area);
  }

  double varianceX() {
    return (sumXx - sumX * sumX / area) / area;
  }

  double varianceY() {
    return (sumYy - sumY * sumY / area) / area;
  }

  double covariance() {
    return (sumXy - sumX * sumY / area) / area;
  }
}
