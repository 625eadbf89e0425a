package io.amrcv.amr.pipeline.internal;

import io.amrcv.amr.region.Region;
import java.util.Locale;
import org.opencv.core.RotatedRect;
import org.opencv.core.Size;

/** The numbers that describe a region, under the names that files and {@code --keep} use. */
public enum Measure {
  AREA,
  X,
  Y,
  WIDTH,
  HEIGHT,
  CENTROID_X,
  CENTROID_Y,
  RED,
  GREEN,
  BLUE,
  PERIMETER,
  ORIENTATION,
  MAJOR_AXIS,
  MINOR_AXIS,
  SOLIDITY,
  HOLES,
  ROTATED_X,
  ROTATED_Y,
  ROTATED_LENGTH,
  ROTATED_WIDTH,
  ROTATED_ANGLE,
  TOUCHES_BORDER;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Takes a region measured on a grey or BGR image. Angles are in degrees, from −90 to 90. */
  public Number of(Region region, boolean grey) {
    switch (this) {
      case AREA:
        return region.area();
      case X:
        return region.box().x;
      case Y:
        return region.box().y;
      case WIDTH:
        return region.box().width;
      case HEIGHT:
        return region.box().height;
      case CENTROID_X:
        return rounded(region.centroid().x, 100);
      case CENTROID_Y:
        return rounded(region.centroid().y, 100);
      case RED:
        return colour(region, grey ? 0 : 2);
      case GREEN:
        return colour(region, grey ? 0 : 1);
      case BLUE:
        return colour(region, 0);
      case PERIMETER:
        return rounded(region.perimeter(), 100);
      case ORIENTATION:
        return rounded(Math.toDegrees(region.orientation()), 100);
      case MAJOR_AXIS:
        return rounded(region.majorAxis(), 100);
      case MINOR_AXIS:
        return rounded(region.minorAxis(), 100);
      case SOLIDITY:
        return rounded(region.solidity(), 10_000);
      case HOLES:
        return region.holes();
      case ROTATED_X:
        return rounded(region.rotatedBox().center.x, 100);
      case ROTATED_Y:
        return rounded(region.rotatedBox().center.y, 100);
      case ROTATED_LENGTH:
        return rounded(lengthwise(region).size.width, 100);
      case ROTATED_WIDTH:
        return rounded(lengthwise(region).size.height, 100);
      case ROTATED_ANGLE:
        return rounded(lengthwise(region).angle, 100);
      default:
        return region.touchesBorder() ? 1 : 0;
    }
  }

  /** OpenCV's releases differ in which side they call the width. Here it is the longer one. */
  private static RotatedRect lengthwise(Region region) {
    RotatedRect box = region.rotatedBox();
    if (box.size.width < box.size.height) {
      box.size = new Size(box.size.height, box.size.width);
      box.angle += 90;
    }
    box.angle -= 180 * Math.ceil((box.angle - 90) / 180);
    return box;
  }

  private static Number colour(Region region, int channel) {
    return (float) region.meanColour().val[channel];
  }

  private static Number rounded(double value, double steps) {
    return Math.round(steps * value) / steps;
  }
}
