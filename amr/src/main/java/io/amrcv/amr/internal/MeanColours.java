package io.amrcv.amr.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Lab;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.Runs;
import java.util.Arrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** The mean of each channel of an image over each region. */
public final class MeanColours {
  public static final int CHANNELS = 4;

  private MeanColours() {}

  /**
   * Returns {@link #CHANNELS} means for each region, in the image's units. NaN is missing data and
   * is left out, so a mean is NaN only if the region has nothing else.
   */
  public static double[] of(LabelIndex index, Mat image) {
    double[] sums = new double[CHANNELS * index.count];
    int[] counts = new int[sums.length];
    int channels = image.channels();
    if (image.depth() == CvType.CV_8U) {
      addBytes(index, image, sums, counts);
    } else {
      addValues(index.regionOf, image, CHANNELS, sums, counts);
    }
    Arrays.setAll(sums, i -> i % CHANNELS < channels ? sums[i] / counts[i] : 0);
    return sums;
  }

  /** As {@link #of}, with a mean for each channel, however many there are. */
  public static double[] ofBands(int[] regionOf, int regions, Mat bands) {
    double[] sums = new double[Math.multiplyExact(bands.channels(), regions)];
    int[] counts = new int[sums.length];
    addValues(regionOf, bands, bands.channels(), sums, counts);
    Arrays.setAll(sums, i -> sums[i] / counts[i]);
    return sums;
  }

  private static void addBytes(LabelIndex index, Mat image, double[] sums, int[] counts) {
    int channels = image.channels();
    byte[] row = new byte[index.width * channels];
    try (MatScope scope = new MatScope()) {
      Mat whole = new MatArrays(scope::newMat).continuous(image, CvType.CV_8U);
      for (int y = 0; y < index.height; y++) {
        whole.get(y, 0, row);
        int start = y * index.width;
        for (int x = 0, end; x < index.width; x = end) {
          end = Runs.end(index.regionOf, start + x, start + index.width) - start;
          int at = CHANNELS * index.regionOf[start + x];
          for (int channel = 0; channel < channels; channel++) {
            sums[at + channel] += sum(row, x * channels + channel, end * channels, channels);
            counts[at + channel] += end - x;
          }
        }
      }
    }
  }

  private static long sum(byte[] row, int first, int end, int step) {
    long sum = 0;
    for (int i = first; i < end; i += step) {
      sum += row[i] & 0xFF;
    }
    return sum;
  }

  private static void addValues(
      int[] regionOf, Mat image, int stride, double[] sums, int[] counts) {
    int width = image.cols();
    int channels = image.channels();
    double[] values = new double[width * channels];
    try (MatScope scope = new MatScope()) {
      Mat row = scope.newMat();
      for (int y = 0; y < image.rows(); y++) {
        scope.own(image.row(y)).convertTo(row, CvType.CV_64F);
        row.get(0, 0, values);
        for (int x = 0; x < width; x++) {
          int at = stride * regionOf[y * width + x];
          for (int channel = 0; channel < channels; channel++) {
            double value = values[x * channels + channel];
            if (!Double.isNaN(value)) {
              sums[at + channel] += value;
              counts[at + channel]++;
            }
          }
        }
      }
    }
  }

  /** Returns the means of BGR, at CV_8U or from 0 to 1, as planes of CIELAB. */
  public static float[][] inLab(LabelIndex index, Mat bgr) {
    double[] means = of(index, bgr);
    double white = bgr.depth() == CvType.CV_8U ? 255 : 1;
    float[] colours = new float[3 * index.count];
    for (int i = 0; i < colours.length; i++) {
      colours[i] = (float) (means[i / 3 * CHANNELS + i % 3] / white);
    }
    float[][] lab = new float[3][index.count];
    Lab.fromFloats(colours, 0, index.count, lab);
    return lab;
  }
}
