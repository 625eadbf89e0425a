package io.amrcv.edges.internal;

import io.amrcv.opencv.MatScope;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfDouble;

/** An image's own mean and deviation, relative to which our networks take their input. */
public final class Exposure {
  /** Keeps the rounding steps of a blank image from being magnified into edges; in 255ths. */
  private static final double NOISE_FLOOR = 4;

  public final double centre;
  public final double spread;

  /** Takes BGR, as CV_8U or from 0 to 1. */
  public Exposure(Mat bgr) {
    try (MatScope scope = new MatScope()) {
      MatOfDouble means = scope.own(new MatOfDouble());
      MatOfDouble deviations = scope.own(new MatOfDouble());
      Core.meanStdDev(bgr, means, deviations);
      centre = Core.mean(means).val[0];
      spread = Core.norm(deviations) / Math.sqrt(3) + NOISE_FLOOR / levels(bgr);
    }
  }

  /** Returns how many 255ths one unit of the image is. */
  public static double levels(Mat bgr) {
    return bgr.depth() == CvType.CV_8U ? 1 : 255;
  }
}
