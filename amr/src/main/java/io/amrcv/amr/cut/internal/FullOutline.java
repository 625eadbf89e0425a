package io.amrcv.amr.cut.internal;

import static io.amrcv.amr.cut.internal.MaskLogits.CELLS;
import static io.amrcv.amr.cut.internal.MaskLogits.SIDE;

import io.amrcv.amr.internal.Odds;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Brings a coarse mask to the image's own pixels. Near the outline, each pixel is compared with the
 * mean of the object and of its surroundings nearby, in colour and in depth. That moves the outline
 * onto the real edge, where the network saw only coarse cells.
 */
public final class FullOutline {
  /** The most that a pixel's own colour, and its depth, add to the network's log odds. */
  private static final double COLOUR_WEIGHT = 1.5;

  private static final double DEPTH_WEIGHT = 3;

  /** How many cells colour may move the outline. */
  private static final int REACH = 1;

  /** The side, in cells, of the neighbourhood whose means are compared. */
  private static final int NEARBY = 9;

  /** Means that differ by less than this, in bytes or in a share of the distance, say little. */
  private static final double COLOUR_NOISE = 25;

  private static final double DEPTH_NOISE = 0.01;

  /** The pixels that the coarse mask covers. */
  public final Rect part;

  /** That each of those pixels is on the object, by rows. */
  public final float[] logOdds;

  /** Takes CV_8UC3, and metres of the same size with 0 for missing, or an empty Mat. */
  public FullOutline(MaskLogits maskLogits, Mat bgr, Mat depth) {
    part = pixelsOf(maskLogits.window, bgr.cols(), bgr.rows());
    logOdds = new float[part.width * part.height];
    try (MatScope scope = new MatScope()) {
      MatArrays arrays = new MatArrays(scope::newMat);
      byte[] colours = arrays.bytes(scope.own(bgr.submat(part)), new byte[0]);
      float[] metres =
          depth.empty() ? new float[0] : arrays.floats(scope.own(depth.submat(part)), new float[0]);
      Sides byColour = new Sides(maskLogits.logOdds, maskLogits.colours, 3, scope);
      Sides byDepth =
          depth.empty()
              ? byColour
              : new Sides(maskLogits.logOdds, inCells(maskLogits, metres), 1, scope);
      byte[] onOutline = nearOutline(maskLogits.logOdds, arrays, scope);
      float[] pixel = new float[3];
      float[] columns = new float[part.width];
      for (int x = 0; x < part.width; x++) {
        columns[x] = MaskLogits.clamped(maskLogits.column(part.x + x + 0.5));
      }
      for (int y = 0; y < part.height; y++) {
        float row = MaskLogits.clamped(maskLogits.row(part.y + y + 0.5));
        for (int x = 0; x < part.width; x++) {
          int p = y * part.width + x;
          float prior = maskLogits.between(columns[x], row);
          int cell = ((int) (row + 0.5f)) * SIDE + (int) (columns[x] + 0.5f);
          logOdds[p] = prior;
          if (Math.abs(prior) < COLOUR_WEIGHT && onOutline[cell] != 0) {
            for (int channel = 0; channel < 3; channel++) {
              pixel[channel] = colours[3 * p + channel] & 0xFF;
            }
            logOdds[p] += (float) (COLOUR_WEIGHT * byColour.leaning(cell, pixel, COLOUR_NOISE));
          }
          if (metres.length > 0 && metres[p] > 0 && Math.abs(prior) < DEPTH_WEIGHT) {
            pixel[0] = metres[p];
            logOdds[p] +=
                (float) (DEPTH_WEIGHT * byDepth.leaning(cell, pixel, DEPTH_NOISE * metres[p]));
          }
        }
      }
    }
  }

  /** Returns the image's pixels that a window, which must meet the image, touches. */
  static Rect pixelsOf(Rect2d window, int cols, int rows) {
    return new Rect(
        new Point(Math.max(0, Math.floor(window.x)), Math.max(0, Math.floor(window.y))),
        new Point(
            Math.min(cols, Math.ceil(window.x + window.width)),
            Math.min(rows, Math.ceil(window.y + window.height))));
  }

  /** Elsewhere colour would only print the object's own pattern into a doubtful part. */
  private static byte[] nearOutline(float[] logOdds, MatArrays arrays, MatScope scope) {
    Mat cells = scope.newMat();
    arrays.write(logOdds, SIDE, SIDE, CvType.CV_32FC1, cells);
    Core.compare(cells, Scalar.all(0), cells, Core.CMP_GT);
    Mat square = scope.own(Mat.ones(2 * REACH + 1, 2 * REACH + 1, CvType.CV_8U));
    Imgproc.morphologyEx(cells, cells, Imgproc.MORPH_GRADIENT, square);
    return arrays.bytes(cells, new byte[0]);
  }

  /** Returns the depth under each cell, with NaN where it is missing. */
  private float[] inCells(MaskLogits maskLogits, float[] metres) {
    float[] cells = new float[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
      int row = cell / SIDE;
      int x = (int) Math.max(0, Math.min(part.width - 1, maskLogits.x(cell % SIDE + 0.5) - part.x));
      int y = (int) Math.max(0, Math.min(part.height - 1, maskLogits.y(row + 0.5) - part.y));
      cells[cell] = metres[y * part.width + x] > 0 ? metres[y * part.width + x] : Float.NaN;
    }
    return cells;
  }

  /** For each cell, the mean values of the object nearby and of what lies around it. */
  private static final class Sides {
    private final int channels;

    /** The weighted sums of each cell's neighbourhood, and then the sum of the weights. */
    private final float[] object;

    private final float[] around;

    Sides(float[] logOdds, float[] values, int channels, MatScope scope) {
      this.channels = channels;
      object = sums(logOdds, 1, values, scope);
      around = sums(logOdds, -1, values, scope);
    }

    private float[] sums(float[] logOdds, int sign, float[] values, MatScope scope) {
      float[] weighted = new float[CELLS * (channels + 1)];
      for (int cell = 0; cell < CELLS; cell++) {
        if (!Float.isNaN(values[channels * cell])) {
          // Only sure cells count, since the doubtful ones are what is being judged.
          float weight = Odds.toChance(2 * (sign * logOdds[cell] - 1.5f));
          for (int channel = 0; channel < channels; channel++) {
            weighted[(channels + 1) * cell + channel] = weight * values[channels * cell + channel];
          }
          weighted[(channels + 1) * cell + channels] = weight;
        }
      }
      MatArrays arrays = new MatArrays(scope::newMat);
      Mat image = scope.newMat();
      arrays.write(weighted, SIDE, SIDE, CvType.CV_32FC(channels + 1), image);
      Imgproc.blur(image, image, new Size(NEARBY, NEARBY));
      return arrays.floats(image, weighted);
    }

    /** Returns from −1, for a pixel like the surroundings, to 1, for one like the object. */
    double leaning(int cell, float[] pixel, double noise) {
      int at = (channels + 1) * cell;
      if (Math.min(object[at + channels], around[at + channels]) < 0.01) {
        return 0;
      }
      double along = 0;
      double length = noise * noise;
      for (int channel = 0; channel < channels; channel++) {
        double own = object[at + channel] / object[at + channels];
        double other = around[at + channel] / around[at + channels];
        along += (2 * pixel[channel] - own - other) * (own - other);
        length += (own - other) * (own - other);
      }
      return Math.max(-1, Math.min(1, along / length));
    }
  }
}
