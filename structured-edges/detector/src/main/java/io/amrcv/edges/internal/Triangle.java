package io.amrcv.edges.internal;

import io.amrcv.opencv.MatScope;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Smoothing by a triangle filter. */
public final class Triangle {
  private final Mat kernel;
  private final int radius;

  public Triangle(MatScope scope, int radius) {
    this.radius = radius;
    kernel = scope.own(new Mat(1, 2 * radius + 1, CvType.CV_32F));
    kernel.put(
        0,
        0,
        IntStream.rangeClosed(-radius, radius)
            .mapToDouble(at -> (radius + 1.0 - Math.abs(at)) / (radius + 1) / (radius + 1))
            .toArray());
  }

  /** Returns {@code dst}, or {@code src} itself at radius 0. */
  public Mat smooth(Mat src, Mat dst) {
    if (radius == 0) {
      return src;
    }
    Imgproc.sepFilter2D(src, dst, -1, kernel, kernel);
    return dst;
  }
}
