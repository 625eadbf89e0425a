package io.amrcv.amr.region;

import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;

/**
 * The measurements of all pixels with one label, connected or not. {@link Regions} makes them. It
 * is immutable.
 *
 * <pre>{@code
 * Region floor = Regions.of(labels).at(labels.cols() / 2, labels.rows() - 1);
 * Rect box = floor.box();
 * }</pre>
 */
public final class Region {
  private final int label;
  private final int area;
  private final Rect box;
  private final Point centroid;
  private final @Nullable Scalar meanColour;

  Region(int label, int area, Rect box, Point centroid, @Nullable Scalar meanColour) {
    this.label = label;
    this.area = area;
    this.box = box;
    this.centroid = centroid;
    this.meanColour = meanColour;
  }

  /** Returns its value in the label image. */
  public int label() {
    return label;
  }

  /** Returns its number of pixels. */
  public int area() {
    return area;
  }

  /** Returns the smallest upright rectangle round it. */
  public Rect box() {
    return box.clone();
  }

  /** Returns the mean of its pixels' coordinates. */
  public Point centroid() {
    return centroid.clone();
  }

  /**
   * Returns the mean of each channel, in the image's own order and units.
   *
   * @throws IllegalStateException if it was measured without an image
   */
  public Scalar meanColour() {
    if (meanColour == null) {
      throw new IllegalStateException(
          "the regions were measured without an image; use Regions.of(labels, image)");
    }
    return meanColour.clone();
  }

  @Override
  public String toString() {
    return "region " + label + ": " + area + " pixels in " + box;
  }
}
