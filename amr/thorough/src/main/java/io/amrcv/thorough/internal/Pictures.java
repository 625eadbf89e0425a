package io.amrcv.thorough.internal;

import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Brings an image to the size and contrast at which a model should see it. */
final class Pictures {
  /** An image that uses less of its range is stretched, but never by more than this factor. */
  private static final double FULL_ENOUGH = 0.6;

  private static final double GREATEST_GAIN = 10;
  private static final double CLIPPED = 0.0005;
  private static final double SAMPLES = 250_000;

  private Pictures() {}

  /** Takes a frame's image, and writes it as CV_8UC3. The large models know no dim pictures. */
  static void stretch(Mat bgr, Mat dst) {
    double white = bgr.depth() == CvType.CV_8U ? 255 : 1;
    float[] values;
    try (MatScope scope = new MatScope()) {
      Mat sample = scope.newMat();
      Imgproc.resize(bgr, sample, atMost(bgr.size(), SAMPLES / 3), 0, 0, Imgproc.INTER_NEAREST);
      values = floats(sample);
    }
    Arrays.sort(values);
    int clipped = (int) (CLIPPED * values.length);
    double span = values[values.length - 1 - clipped] - values[clipped];
    if (span >= FULL_ENOUGH * white) {
      bgr.convertTo(dst, CvType.CV_8U, 255 / white);
    } else {
      double shown = Math.max(span / 0.9, white / GREATEST_GAIN);
      double black = Math.max(0, Math.min(white - shown, values[clipped] - (shown - span) / 2));
      bgr.convertTo(dst, CvType.CV_8U, 255 / shown, -255 * black / shown);
    }
  }

  /** Returns a number that tells a frame's picture from others. */
  static int checksum(Frame frame) {
    Mat bytes = frame.bytes();
    CRC32 sum = new CRC32();
    byte[] row = new byte[bytes.cols() * bytes.channels()];
    for (int y = 0; y < bytes.rows(); y++) {
      bytes.get(y, 0, row);
      sum.update(row, 0, row.length);
    }
    return (int) sum.getValue();
  }

  /** Returns the zoom at which an image has as many pixels as a square of this side. */
  static double zoomFor(Size image, double side) {
    return side / Math.sqrt(image.area());
  }

  static Size atMost(Size image, double pixels) {
    return zoomed(image, Math.min(1, Math.sqrt(pixels / image.area())), 1);
  }

  /** Returns the nearest size whose sides are multiples of the step. */
  static Size zoomed(Size image, double zoom, int step) {
    return new Size(
        step * Math.max(1, Math.round(image.width * zoom / step)),
        step * Math.max(1, Math.round(image.height * zoom / step)));
  }

  static Mat resized(Mat src, Size size, MatScope scope) {
    Mat dst = scope.newMat();
    boolean shrinks = size.area() <= src.total();
    Imgproc.resize(src, dst, size, 0, 0, shrinks ? Imgproc.INTER_AREA : Imgproc.INTER_CUBIC);
    return dst;
  }

  static float[] floats(Mat src) {
    try (MatScope scope = new MatScope()) {
      Mat converted = scope.newMat();
      src.convertTo(converted, CvType.CV_32F);
      float[] values = new float[Math.toIntExact(src.total() * src.channels())];
      converted.get(0, 0, values);
      return values;
    }
  }

  /** Writes the length of the Sobel gradient over all three channels, in values a pixel. */
  static void edges(Mat colours, Mat dst) {
    try (MatScope scope = new MatScope()) {
      Mat across = scope.newMat();
      Mat down = scope.newMat();
      Imgproc.Sobel(colours, across, CvType.CV_32F, 1, 0, 3, 1 / 8.0);
      Imgproc.Sobel(colours, down, CvType.CV_32F, 0, 1, 3, 1 / 8.0);
      Core.multiply(across, across, across);
      Imgproc.accumulateSquare(down, across);
      Core.transform(across, dst, scope.own(new Mat(1, 3, CvType.CV_32F, Scalar.all(1))));
      Core.sqrt(dst, dst);
    }
  }
}
