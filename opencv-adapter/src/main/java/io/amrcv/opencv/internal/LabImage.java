package io.amrcv.opencv.internal;

import io.amrcv.opencv.MatScope;
import java.util.Arrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** An image as three planes of {@link Lab}. */
public final class LabImage {
  public final float[][] planes = {{}, {}, {}};

  private final MatArrays arrays;
  private byte[] bytes = {};
  private float[] floats = {};

  public LabImage(MatScope scope) {
    arrays = new MatArrays(scope);
  }

  /** Converts what {@link ColourInput#bgr} returned. */
  public void read(Mat bgr, int threads) {
    int width = bgr.cols();
    int height = bgr.rows();
    Arrays.setAll(planes, channel -> Grow.floats(planes[channel], width * height));
    if (bgr.depth() == CvType.CV_8U) {
      bytes = arrays.bytes(bgr, bytes);
      Parallel.rows(
          threads,
          height,
          width,
          (first, end) -> Lab.fromBytes(bytes, first * width, end * width, planes));
    } else {
      floats = arrays.floats(bgr, floats);
      Parallel.rows(
          threads,
          height,
          width,
          (first, end) -> Lab.fromFloats(floats, first * width, end * width, planes));
    }
  }
}
