package io.amrcv.amr.depth;

import org.opencv.core.Point3;

/**
 * A plane in the camera's coordinates, fitted to a region's depth. It is immutable.
 *
 * <pre>{@code
 * Plane table = Solids.of(labels, DepthImage.of(image)).support().get().plane();
 * double height = table.heightOf(new Point3(0, 0.1, 0.8));
 * }</pre>
 */
public final class Plane {
  private final Point3 normal;
  private final double distance;
  private final double error;

  Plane(Point3 normal, double distance, double error) {
    this.normal = normal;
    this.distance = distance;
    this.error = error;
  }

  /** Returns the unit normal on the camera's side. */
  public Point3 normal() {
    return normal.clone();
  }

  /** Returns the camera's distance from it, in metres. */
  public double distance() {
    return distance;
  }

  /** Returns the root mean square distance of the region's points from it, in metres. */
  public double error() {
    return error;
  }

  /** Returns how far a point lies above it, on the camera's side, in metres. */
  public double heightOf(Point3 point) {
    return normal.dot(point) + distance;
  }
}
