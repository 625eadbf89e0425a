package io.amrcv.opencv;

import io.amrcv.opencv.internal.Checks;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The values that stand for black and white in an image. Values beyond them are clipped.
 *
 * <p>Pin the range for 16-bit and float video, where a guess made for each frame would flicker.
 *
 * <pre>{@code
 * ValueRange twelveBits = ValueRange.of(0, 4095);
 * }</pre>
 */
public final class ValueRange {
  /**
   * Guesses the range of each image, and is the default. CV_8U is 0 to 255. Otherwise black is 0
   * and white is the first of 1, 255, 1023, 4095, 16383 and 65535 that holds the values, give or
   * take 2%. Values that fit none of these, or span less than a sixteenth of it, are stretched from
   * the least to the greatest.
   */
  public static final ValueRange AUTO = new ValueRange(Double.NaN, Double.NaN);

  private static final double[] USUAL_WHITES = {1, 255, 1023, 4095, 16383, 65535};
  private static final double OVERSHOOT = 0.02;
  private static final ValueRange BYTES = new ValueRange(0, 255);

  private final double black;
  private final double white;

  private ValueRange(double black, double white) {
    this.black = black;
    this.white = white;
  }

  /** Returns the fixed range from {@code black} to a greater {@code white}. */
  public static ValueRange of(double black, double white) {
    Checks.that(
        Double.isFinite(black) && Double.isFinite(white) && black < white,
        "the value range is %s to %s; it needs finite values with black below white",
        black,
        white);
    return new ValueRange(black, white);
  }

  /**
   * Returns this range if it is fixed, or else the guess for {@code image}, all of whose channels
   * count.
   */
  public ValueRange resolve(Mat image) {
    Checks.image("image", image);
    if (!Double.isNaN(black)) {
      return this;
    }
    if (image.depth() == CvType.CV_8U) {
      return BYTES;
    }
    Checks.finite("image", image);
    Mat values = image.reshape(1);
    Core.MinMaxLocResult extremes = Core.minMaxLoc(values);
    values.release();
    return guess(extremes.minVal, extremes.maxVal);
  }

  private static ValueRange guess(double least, double greatest) {
    for (double usual : USUAL_WHITES) {
      if (greatest <= usual * (1 + OVERSHOOT)) {
        boolean fillsIt = greatest - least >= usual / 16 || greatest == least;
        if (least >= -usual * OVERSHOOT && fillsIt) {
          return new ValueRange(0, usual);
        }
        break;
      }
    }
    return new ValueRange(least, greatest > least ? greatest : least + Math.abs(least));
  }

  /** Returns the value of black, which is NaN for {@link #AUTO}. */
  public double black() {
    return black;
  }

  /** Returns the value of white, which is NaN for {@link #AUTO}. */
  public double white() {
    return white;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueRange
        && Double.compare(black, ((ValueRange) other).black) == 0
        && Double.compare(white, ((ValueRange) other).white) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(black, white);
  }

  @Override
  public String toString() {
    return Double.isNaN(black) ? "auto" : black + " to " + white;
  }
}
