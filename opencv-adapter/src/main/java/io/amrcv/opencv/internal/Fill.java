package io.amrcv.opencv.internal;

import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** {@code Mat.setTo} returns a second header, which would hold the pixels until a collection. */
public final class Fill {
  private Fill() {}

  public static void all(Mat mat, double value) {
    mat.setTo(Scalar.all(value)).release();
  }
}
