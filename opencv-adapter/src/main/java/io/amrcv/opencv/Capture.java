package io.amrcv.opencv;

import io.amrcv.opencv.internal.Checks;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * What a camera gave for one moment: an image, and what else is known about it. It refers to the
 * caller's Mats and copies none. An instance is immutable.
 *
 * <pre>{@code
 * Capture capture = Capture.of(image).withMask(mask).withNoData(-9999);
 * }</pre>
 */
public final class Capture {
  private final Mat image;
  final @Nullable Mat mask;
  final double noData;

  private Capture(Mat image, @Nullable Mat mask, double noData) {
    this.image = image;
    this.mask = mask;
    this.noData = noData;
  }

  /**
   * Takes 1, 3 or 4 channels at CV_8U, CV_16U or CV_32F. A pixel with NaN in a colour channel is
   * missing, and counts as outside the mask.
   */
  public static Capture of(Mat image) {
    return new Capture(Checks.present("src", image), null, Double.NaN);
  }

  /** Returns the image. */
  public Mat image() {
    return image;
  }

  /**
   * Leaves out the pixels where {@code mask}, one channel of integers of the image's size, is 0.
   */
  public Capture withMask(Mat mask) {
    return new Capture(image, Checks.present("mask", mask), noData);
  }

  /** Takes the pixels that hold {@code value} in every colour channel as missing. */
  public Capture withNoData(double value) {
    return new Capture(image, mask, value);
  }
}
