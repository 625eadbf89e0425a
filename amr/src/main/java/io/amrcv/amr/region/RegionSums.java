package io.amrcv.amr.region;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.MatScope;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;

/** Adds up each region's coordinates and colours. */
final class RegionSums {
  private static final int CHANNELS = 4;
  private final LabelIndex index;
  private final int[] area;
  private final long[] sumX;
  private final long[] sumY;
  private final int[] left;
  private final int[] right;
  private final int[] top;
  private final int[] bottom;
  private double @Nullable [] colours;

  RegionSums(LabelIndex index) {
    this.index = index;
    int count = index.count;
    area = new int[count];
    sumX = new long[count];
    sumY = new long[count];
    left = new int[count];
    right = new int[count];
    top = new int[count];
    bottom = new int[count];
    for (int y = 0; y < index.height; y++) {
      int row = y * index.width;
      int start = 0;
      for (int x = 1; x <= index.width; x++) {
        if (x == index.width || index.regionOf[row + x] != index.regionOf[row + start]) {
          addRun(index.regionOf[row + start], y, start, x);
          start = x;
        }
      }
    }
  }

  private void addRun(int region, int y, int first, int end) {
    if (area[region] == 0) {
      top[region] = y;
      left[region] = first;
    }
    area[region] += end - first;
    sumX[region] += (first + end - 1L) * (end - first) / 2;
    sumY[region] += (long) y * (end - first);
    left[region] = Math.min(left[region], first);
    right[region] = Math.max(right[region], end);
    bottom[region] = y + 1;
  }

  void addColours(Mat image) {
    double[] sums = new double[CHANNELS * index.count];
    int channels = image.channels();
    double[] values = new double[index.width * channels];
    try (MatScope scope = new MatScope()) {
      Mat row = scope.newMat();
      for (int y = 0; y < index.height; y++) {
        scope.own(image.row(y)).convertTo(row, CvType.CV_64F);
        row.get(0, 0, values);
        for (int x = 0; x < index.width; x++) {
          for (int channel = 0; channel < channels; channel++) {
            sums[CHANNELS * index.regionOf[y * index.width + x] + channel] +=
                values[x * channels + channel];
          }
        }
      }
    }
    colours = sums;
  }

  Region region(int number) {
    double pixels = area[number];
    Scalar mean =
        colours == null
            ? null
            : new Scalar(
                Arrays.stream(colours, CHANNELS * number, CHANNELS * (number + 1))
                    .map(sum -> sum / pixels)
                    .toArray());
    Rect box =
        new Rect(
            left[number], top[number], right[number] - left[number], bottom[number] - top[number]);
    return new Region(
        index.labels[number],
        area[number],
        box,
        new Point(sumX[number] / pixels, sumY[number] / pixels),
        mean);
  }
}
