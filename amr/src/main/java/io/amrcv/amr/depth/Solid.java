package io.amrcv.amr.depth;

import java.util.Locale;
import org.opencv.core.Point3;

/**
 * One region's measures in metres. {@link Solids} makes them. It is immutable.
 *
 * <p>Places are in the camera's coordinates: x to the right, y down and z forwards. The measures
 * are of the surface that the camera sees, so the hidden back of a ball adds nothing to its width.
 *
 * <pre>{@code
 * for (Solid solid : Solids.of(labels, DepthImage.of(image)).objects()) {
 *   System.out.println(solid.centroid() + ", " + solid.length() + " m long");
 * }
 * }</pre>
 */
public final class Solid {
  private final int label;
  private final Point3 centroid;
  private final Plane plane;
  private final Extent extent;
  private final boolean isSupport;

  Solid(int label, Point3 centroid, Plane plane, Extent extent, boolean isSupport) {
    this.label = label;
    this.centroid = centroid;
    this.plane = plane;
    this.extent = extent;
    this.isSupport = isSupport;
  }

  /** Returns its value in the label image. */
  public int label() {
    return label;
  }

  /** Returns the mean of its points. */
  public Point3 centroid() {
    return centroid.clone();
  }

  /** Returns the distance of its centroid from the camera. */
  public double distance() {
    return Math.sqrt(centroid.dot(centroid));
  }

  /**
   * Returns the longer side of the smallest rectangle round its points, as seen from above the
   * supporting plane. For a round thing it is the diameter. Without such a plane, its own takes
   * that place.
   */
  public double length() {
    return extent.length;
  }

  /** Returns the shorter side of that rectangle. */
  public double width() {
    return extent.width;
  }

  /**
   * Returns the height of its top above the supporting plane. It is negative for what lies below.
   */
  public double height() {
    return extent.top;
  }

  /**
   * Returns the height of its lowest visible point, which is about 0 for what stands on that plane.
   */
  public double elevation() {
    return extent.bottom;
  }

  /** Returns the plane that fits its points best. */
  public Plane plane() {
    return plane;
  }

  /** Returns whether it is the supporting plane, such as the table or the floor. */
  public boolean isSupport() {
    return isSupport;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "region %d: %.3f by %.3f by %.3f m at (%.3f, %.3f, %.3f)",
        label,
        length(),
        width(),
        height(),
        centroid.x,
        centroid.y,
        centroid.z);
  }
}
