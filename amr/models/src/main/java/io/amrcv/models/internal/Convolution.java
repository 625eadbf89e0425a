package io.amrcv.models.internal;

import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Sums;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A convolution as a product of matrices, a band of rows at a time. Every inner loop runs along
 * whole arrays with one index, which is the form that the JIT turns into vector code.
 */
final class Convolution {
  /** Long enough to repay a loop's start, and short enough for a band to stay in the cache. */
  private static final int BAND_PIXELS = 800;

  final int inputs;
  final int stride;

  /** A row for each output: its taps by input, row and column, and last its bias. */
  final float[][] weights;

  private final int side;
  private final int taps;

  /** One thread's buffers for one convolution. */
  static final class Scratch {
    /** For each tap, the input under it at each pixel of the band. */
    private float[][] byTap = {};

    /** The same, transposed, and with a 1 for the bias. */
    private float[][] byPixel = {};

    private float[][] byOutput = {};
    private float[] factors = {};
  }

  Convolution(int inputs, int outputs, int side, int stride) {
    this.inputs = inputs;
    this.side = side;
    this.stride = stride;
    taps = inputs * side * side;
    weights = new float[outputs][taps + 1];
  }

  private static float[][] rows(float[][] kept, int count, int length) {
    return kept.length >= count && kept[0].length >= length ? kept : new float[count][length];
  }

  private int bandRows(Planes out, Scratch scratch) {
    int rows = Math.max(1, Math.min(out.height, BAND_PIXELS / out.width));
    scratch.byTap = rows(scratch.byTap, taps, rows * out.width);
    scratch.byOutput = rows(scratch.byOutput, weights.length, rows * out.width);
    return rows;
  }

  void forward(Planes in, Planes out, Scratch scratch) {
    int band = bandRows(out, scratch);
    float[] sum = scratch.byOutput[0];
    for (int top = 0; top < out.height; top += band) {
      int rows = Math.min(band, out.height - top);
      int pixels = rows * out.width;
      walkTaps(in, out.width, top, rows, scratch.byTap, true);
      for (int output = 0; output < weights.length; output++) {
        Arrays.fill(sum, 0, pixels, weights[output][taps]);
        addRows(sum, pixels, scratch.byTap, weights[output], taps);
        System.arraycopy(sum, 0, out.channels[output], top * out.width, pixels);
      }
    }
  }

  /**
   * Adds the gradients of the loss to those of the weights, and of the input unless that is null.
   */
  void backward(
      Planes in,
      Planes outGradients,
      @Nullable Planes inGradients,
      float[][] weightGradients,
      Scratch scratch) {
    int width = outGradients.width;
    int band = bandRows(outGradients, scratch);
    scratch.byPixel = rows(scratch.byPixel, band * width, taps + 1);
    scratch.factors = Grow.floats(scratch.factors, weights.length);
    for (int top = 0; top < outGradients.height; top += band) {
      int rows = Math.min(band, outGradients.height - top);
      int pixels = rows * width;
      walkTaps(in, width, top, rows, scratch.byTap, true);
      transpose(scratch.byTap, scratch.byPixel, pixels);
      for (int output = 0; output < weights.length; output++) {
        System.arraycopy(
            outGradients.channels[output], top * width, scratch.byOutput[output], 0, pixels);
        addRows(
            weightGradients[output], taps + 1, scratch.byPixel, scratch.byOutput[output], pixels);
      }
      if (inGradients != null) {
        for (int tap = 0; tap < taps; tap++) {
          for (int output = 0; output < weights.length; output++) {
            scratch.factors[output] = weights[output][tap];
          }
          Arrays.fill(scratch.byTap[tap], 0, pixels, 0);
          addRows(scratch.byTap[tap], pixels, scratch.byOutput, scratch.factors, weights.length);
        }
        walkTaps(inGradients, width, top, rows, scratch.byTap, false);
      }
    }
  }

  private void transpose(float[][] byTap, float[][] byPixel, int pixels) {
    for (int p = 0; p < pixels; p++) {
      float[] row = byPixel[p];
      for (int tap = 0; tap < taps; tap++) {
        row[tap] = byTap[tap][p];
      }
      row[taps] = 1;
    }
  }

  /**
   * Copies the image to the taps' rows, with 0 beyond its edge, or else adds those rows back to it.
   */
  private void walkTaps(
      Planes image, int outWidth, int top, int rows, float[][] byTap, boolean gather) {
    int pad = (side - 1) / 2;
    for (int tap = 0; tap < taps; tap++) {
      float[] plane = image.channels[tap / (side * side)];
      float[] row = byTap[tap];
      int dy = tap / side % side - pad;
      int dx = tap % side - pad;
      int first = Math.max(0, (stride - 1 - dx) / stride);
      int count = Math.min(outWidth, (image.width - 1 - dx + stride) / stride) - first;
      if (gather) {
        Arrays.fill(row, 0, rows * outWidth, 0);
      }
      for (int y = 0; y < rows && count > 0; y++) {
        int sourceY = (top + y) * stride + dy;
        if (sourceY >= 0 && sourceY < image.height) {
          move(
              plane,
              sourceY * image.width + first * stride + dx,
              row,
              y * outWidth + first,
              count,
              gather);
        }
      }
    }
  }

  private void move(float[] plane, int inPlane, float[] row, int inRow, int count, boolean gather) {
    if (gather && stride == 1) {
      System.arraycopy(plane, inPlane, row, inRow, count);
    } else if (gather) {
      for (int x = 0; x < count; x++) {
        row[inRow + x] = plane[inPlane + stride * x];
      }
    } else {
      for (int x = 0; x < count; x++) {
        plane[inPlane + stride * x] += row[inRow + x];
      }
    }
  }

  /**
   * Adds the first {@code count} rows, each times its factor. Factors of 0, which are common, cost
   * nothing.
   */
  private static void addRows(float[] sum, int length, float[][] rows, float[] factors, int count) {
    int waiting = 0;
    int a = 0;
    int b = 0;
    int c = 0;
    for (int i = 0; i < count; i++) {
      if (factors[i] != 0) {
        if (++waiting == 4) {
          Sums.addFour(sum, length, rows, factors, a, b, c, i);
          waiting = 0;
        }
        a = b;
        b = c;
        c = i;
      }
    }
    if (waiting > 0) {
      Sums.addFour(sum, length, rows, factors, waiting > 2 ? a : -1, waiting > 1 ? b : -1, c, -1);
    }
  }
}
