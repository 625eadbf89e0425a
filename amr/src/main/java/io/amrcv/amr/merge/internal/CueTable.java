package io.amrcv.amr.merge.internal;

import static io.amrcv.opencv.internal.Tiles.CUE_STRIDE;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * Sums of the edge network's cues over each region. The cues are at a quarter of the image's size:
 * an embedding, in which the pixels of one object lie close together, and that object's size.
 */
final class CueTable {
  private static final int EMBEDDING = 7;
  private static final int CHANNELS = EMBEDDING + 1;
  private static final int SQUARED_LENGTH = CHANNELS;
  private static final int AREA = CHANNELS + 1;
  private static final int SUMS = CHANNELS + 2;

  /**
   * The size cue is log2 of the object's side less this, and stops at {@link #LARGEST_LOG_SIDE}.
   */
  private static final double LOG_SIDE_OFFSET = 6;

  static final double LARGEST_LOG_SIDE = 7.5;

  boolean isPresent;

  private double[] sums = {};
  private float[] cells = {};

  void measure(LabelIndex index, Mat cues) {
    int cols = (index.width + CUE_STRIDE - 1) / CUE_STRIDE;
    int rows = (index.height + CUE_STRIDE - 1) / CUE_STRIDE;
    isPresent =
        cues.type() == CvType.CV_32FC(CHANNELS)
            && cues.cols() == cols
            && cues.rows() == rows
            && cues.isContinuous();
    if (!isPresent) {
      return;
    }
    cells = cells.length == CHANNELS * cols * rows ? cells : new float[CHANNELS * cols * rows];
    cues.get(0, 0, cells);
    sums = Grow.filled(sums, SUMS * index.count, 0);
    for (int top = 0; top < index.height; top += CUE_STRIDE) {
      for (int left = 0; left < index.width; left += CUE_STRIDE) {
        addCell(index, left, top, CHANNELS * (top / CUE_STRIDE * cols + left / CUE_STRIDE));
      }
    }
  }

  private void addCell(LabelIndex index, int left, int top, int cell) {
    int region = index.regionOf[top * index.width + left];
    int pixels = 0;
    for (int y = top; y < Math.min(top + CUE_STRIDE, index.height); y++) {
      for (int x = left; x < Math.min(left + CUE_STRIDE, index.width); x++) {
        if (index.regionOf[y * index.width + x] != region) {
          add(region, cell, pixels);
          region = index.regionOf[y * index.width + x];
          pixels = 0;
        }
        pixels++;
      }
    }
    add(region, cell, pixels);
  }

  private void add(int region, int cell, int pixels) {
    int at = SUMS * region;
    float squared = 0;
    for (int i = 0; i < EMBEDDING; i++) {
      sums[at + i] += pixels * cells[cell + i];
      squared += cells[cell + i] * cells[cell + i];
    }
    sums[at + EMBEDDING] += pixels * cells[cell + EMBEDDING];
    sums[at + SQUARED_LENGTH] += pixels * squared;
    sums[at + AREA] += pixels;
  }

  void absorb(int kept, int gone) {
    for (int i = 0; isPresent && i < SUMS; i++) {
      sums[SUMS * kept + i] += sums[SUMS * gone + i];
    }
  }

  void copyFrom(CueTable other, int count) {
    isPresent = other.isPresent;
    sums = Arrays.copyOf(other.sums, isPresent ? SUMS * count : 0);
  }

  private double mean(int region, int field) {
    return sums[SUMS * region + field] / sums[SUMS * region + AREA];
  }

  /** Returns the squared distance between the regions' mean embeddings. */
  double squaredDistance(int a, int b) {
    double sum = 0;
    for (int i = 0; i < EMBEDDING; i++) {
      double difference = mean(a, i) - mean(b, i);
      sum += difference * difference;
    }
    return sum;
  }

  double variance(int region) {
    double variance = mean(region, SQUARED_LENGTH);
    for (int i = 0; i < EMBEDDING; i++) {
      variance -= mean(region, i) * mean(region, i);
    }
    return variance;
  }

  /** Returns log2 of the side, in pixels, of the object that the network sees there. */
  double logSide(int region) {
    return mean(region, EMBEDDING) + LOG_SIDE_OFFSET;
  }
}
