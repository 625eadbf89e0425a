package io.amrcv.amr.video.internal;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.MatArrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * One frame as following sees it: fine regions, the ties between them, and each pixel's colour and
 * motion as bins.
 */
public final class Scene {
  static final int COLOUR_SIDE = 16;
  static final int MOTION_SIDE = 25;

  /** How quickly the tie across a border fades with the strength of its edge. */
  private static final double FADING = 5;

  public final LabelIndex fragments;

  final Borders borders = new Borders();
  int[] areas = {};
  double[] ties = {};
  int[] colourBins = {};
  int[] motionBins = {};
  byte[] changed = {};
  boolean hasMotion;

  private final MatArrays arrays;
  private final Mat stretched;
  private float[] floats = {};
  private byte[] bytes = {};
  private double black = Double.NaN;
  private double gain;

  public Scene(MatScope scope) {
    fragments = new LabelIndex(scope);
    arrays = new MatArrays(scope);
    stretched = scope.newMat();
  }

  /** Lets the next frame set the range of the colour bins, so that a dim scene still fills them. */
  public void restart() {
    black = Double.NaN;
  }

  public void read(Mat picture, Mat gradient, Mat labels, boolean masked, Motion motion) {
    fragments.read("the flood stage's result", labels, masked);
    int size = fragments.width * fragments.height;
    areas = fragments.areas();
    borders.trace(fragments.regionOf, fragments.width, fragments.height);
    floats = arrays.floats(gradient, floats);
    ties = new double[borders.pairs.count];
    for (int crack = 0; crack < borders.crackCount; crack++) {
      double edge =
          1
              + FADING
                  * Math.max(0, Math.max(floats[borders.near[crack]], floats[borders.far[crack]]))
                  / 2;
      ties[borders.borderOf[crack]] += 1 / (edge * edge * edge);
    }
    readColours(picture, size);
    hasMotion = !motion.cues.empty();
    if (hasMotion) {
      changed = arrays.bytes(motion.changed, changed);
      floats = arrays.floats(motion.cues, floats);
      motionBins = Grow.ints(motionBins, size);
      for (int p = 0; p < size; p++) {
        motionBins[p] = motionBin(floats[3 * p]) * MOTION_SIDE + motionBin(floats[3 * p + 1]);
      }
    }
  }

  private void readColours(Mat picture, int size) {
    if (Double.isNaN(black)) {
      Mat values = picture.reshape(1);
      Core.MinMaxLocResult extremes = Core.minMaxLoc(values);
      values.release();
      black = extremes.minVal;
      gain = 255 / Math.max(32, extremes.maxVal - black);
    }
    picture.convertTo(stretched, CvType.CV_8U, gain, -black * gain);
    bytes = arrays.bytes(stretched, bytes);
    colourBins = Grow.ints(colourBins, size);
    for (int p = 0; p < size; p++) {
      colourBins[p] =
          ((bytes[3 * p] & 0xF0) << 4)
              | (bytes[3 * p + 1] & 0xF0)
              | ((bytes[3 * p + 2] & 0xF0) >> 4);
    }
  }

  /** Bins widen with speed, as the errors of flow do. */
  private static int motionBin(float pixels) {
    int bin = (int) Math.min(MOTION_SIDE >> 1, 3 * Math.sqrt(Math.abs(pixels) + 0.5) - 1.6);
    return MOTION_SIDE / 2 + (pixels < 0 ? -bin : bin);
  }
}
