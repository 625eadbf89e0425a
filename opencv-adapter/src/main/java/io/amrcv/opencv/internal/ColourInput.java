package io.amrcv.opencv.internal;

import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Brings every kind of colour input to one: BGR, either CV_8U or CV_32F from 0 to 1. */
public final class ColourInput {
  private static final Scalar ZERO = Scalar.all(0);
  private static final Scalar ONE = Scalar.all(1);
  private static final ValueRange UNIT = ValueRange.of(0, 1);

  private final ChannelOrder order;
  private final ValueRange range;
  private final MatArrays arrays;
  private final Mat reordered;
  private final Mat scaled;
  private final Mat converted;
  private final Mat masked;
  private final Mat noMask;
  private ValueRange lastRange = ValueRange.AUTO;

  public ColourInput(MatScope scope, ChannelOrder order, ValueRange range) {
    this.order = order;
    this.range = range;
    arrays = new MatArrays(scope);
    reordered = scope.newMat();
    scaled = scope.newMat();
    converted = scope.newMat();
    masked = scope.newMat();
    noMask = scope.newMat();
  }

  /** Returns {@code src} itself or a buffer that the next call overwrites. */
  public Mat bgr(String name, Mat src) {
    return bgr(name, src, noMask, false);
  }

  /**
   * Takes what a stage is handed within a frame. The frame has settled the range, so floats from 0
   * to 1 are not guessed at again.
   */
  public Mat bgr(Frame frame, Mat src) {
    if (isSettled(frame, src)) {
      return src;
    }
    Checks.colour("src", src);
    boolean unit =
        range.equals(ValueRange.AUTO)
            && src.depth() == CvType.CV_32F
            && Core.checkRange(src, true, -0.02, 1.02);
    return convert("src", src, noMask, unit ? UNIT : range, false);
  }

  /** Returns whether {@code src} is the frame's own image, and these settings leave it as it is. */
  public boolean isSettled(Frame frame, Mat src) {
    return Checks.present("src", src).nativeObj == frame.image().nativeObj
        && order == ChannelOrder.BGR
        && range.equals(ValueRange.AUTO);
  }

  /**
   * Looks only where {@code valid}, CV_8UC1, is set, unless it is empty. The rest is black. A
   * {@code steady} guess keeps near the last one.
   */
  public Mat bgr(String name, Mat src, Mat valid, boolean steady) {
    return convert(name, src, valid, range, steady);
  }

  /** Returns the range that the last conversion used. */
  public ValueRange lastRange() {
    return lastRange;
  }

  private Mat convert(String name, Mat src, Mat valid, ValueRange given, boolean steady) {
    Checks.colour(name, src);
    Mat colours = src;
    if (src.channels() == 4 || (src.channels() == 3 && order == ChannelOrder.RGB)) {
      boolean swap = order == ChannelOrder.RGB;
      Imgproc.cvtColor(
          src,
          reordered,
          src.channels() == 3
              ? Imgproc.COLOR_RGB2BGR
              : swap ? Imgproc.COLOR_RGBA2BGR : Imgproc.COLOR_BGRA2BGR);
      colours = reordered;
    }
    if (!valid.empty()) {
      masked.create(colours.size(), colours.type());
      Fill.all(masked, 0);
      colours.copyTo(masked, valid);
      colours = masked;
    }
    Checks.finite(name, colours);
    ValueRange actual = given.equals(ValueRange.AUTO) ? RangeGuess.ofScene(colours, valid) : given;
    if (steady && colours.depth() != CvType.CV_8U) {
      actual = RangeGuess.steadied(lastRange, actual);
    }
    lastRange = actual;
    if (colours.depth() != CvType.CV_8U || actual.black() != 0 || actual.white() != 255) {
      double scale = 1 / (actual.white() - actual.black());
      colours.convertTo(scaled, CvType.CV_32F, scale, -actual.black() * scale);
      Core.max(scaled, ZERO, scaled);
      Core.min(scaled, ONE, scaled);
      if (!valid.empty()) {
        Fill.outside(scaled, valid, 0);
      }
      colours = scaled;
    }
    if (colours.channels() == 1) {
      Imgproc.cvtColor(colours, reordered, Imgproc.COLOR_GRAY2BGR);
      return reordered;
    }
    return colours;
  }

  /** Returns the image as CV_32FC3 from 0 to 1, under the terms of {@link #bgr}. */
  public Mat unitBgr(String name, Mat src) {
    return toUnit(bgr(name, src));
  }

  /** Converts what {@link #bgr} returned. */
  public Mat toUnit(Mat bgr) {
    if (bgr.depth() == CvType.CV_32F) {
      return bgr;
    }
    bgr.convertTo(converted, CvType.CV_32F, 1 / 255.0);
    return converted;
  }

  /** Returns the image as CV_8UC3, under the terms of {@link #bgr}. */
  public Mat byteBgr(String name, Mat src) {
    return toBytes(bgr(name, src));
  }

  /** Converts what {@link #bgr} returned. */
  public Mat toBytes(Mat bgr) {
    if (bgr.depth() == CvType.CV_8U) {
      return bgr;
    }
    bgr.convertTo(converted, CvType.CV_8U, 255);
    return converted;
  }

  /** Returns interleaved blue, green and red from 0 to 1. */
  public float[] floats(String name, Mat src, float[] reuse) {
    return arrays.floats(unitBgr(name, src), reuse);
  }

  /** Returns interleaved blue, green and red from 0 to 255. */
  public byte[] bytes(String name, Mat src, byte[] reuse) {
    return arrays.bytes(byteBgr(name, src), reuse);
  }
}
