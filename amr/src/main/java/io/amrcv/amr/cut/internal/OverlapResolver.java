package io.amrcv.amr.cut.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.MatArrays;
import java.util.Arrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/** Gives each pixel to the likeliest object that claims it, and among equals to the first. */
public final class OverlapResolver {
  /** A box around a bowl also holds the apple in it, so the smaller window has this advantage. */
  private static final double FAVOUR_FOR_SMALL = 1.7;

  private final MatArrays arrays;
  private int[] labels = {};
  private float[] strengths = {};
  private byte[] valid = {};
  private int width;
  private int height;

  public OverlapResolver(MatScope scope) {
    arrays = new MatArrays(scope::newMat);
  }

  public void start(int cols, int rows) {
    width = cols;
    height = rows;
    labels = Grow.ints(labels, cols * rows);
    strengths = Grow.floats(strengths, cols * rows);
    Arrays.fill(labels, 0);
  }

  /** The order of the calls makes no difference. */
  public synchronized void add(int label, FullOutline outline) {
    Rect part = outline.part;
    float handicap = (float) (FAVOUR_FOR_SMALL * Math.log(part.area()));
    for (int y = 0; y < part.height; y++) {
      for (int x = 0; x < part.width; x++) {
        float logOdds = outline.logOdds[y * part.width + x];
        float strength = logOdds - handicap;
        int p = (part.y + y) * width + part.x + x;
        if (logOdds > 0
            && (labels[p] == 0
                || strength > strengths[p]
                || (strength == strengths[p] && label < labels[p]))) {
          labels[p] = label;
          strengths[p] = strength;
        }
      }
    }
  }

  /** Writes the labels within the valid pixels, if any are given. Returns which labels occur. */
  public boolean[] finish(Mat validPixels, int count, Mat dst) {
    boolean masked = !validPixels.empty();
    valid = masked ? arrays.bytes(validPixels, valid) : valid;
    boolean[] present = new boolean[count + 1];
    for (int p = 0; p < width * height; p++) {
      labels[p] = masked && valid[p] == 0 ? 0 : labels[p];
      present[labels[p]] = true;
    }
    arrays.write(labels, height, width, CvType.CV_32SC1, dst);
    return present;
  }
}
