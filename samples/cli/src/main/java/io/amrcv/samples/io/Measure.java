package io.amrcv.samples.io;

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
    return switch (this) {
      case AREA -> Integer.valueOf(region.area());
      case X -> Integer.valueOf(region.box().x);
      case Y -> Integer.valueOf(region.box().y);
      case WIDTH -> Integer.valueOf(region.box().width);
      case HEIGHT -> Integer.valueOf(region.box().height);
      case CENTROID_X -> rounded(region.centroid().x, 100);
      case CENTROID_Y -> rounded(region.centroid().y, 100);
      case RED -> colour(region, grey ? 0 : 2);
      case GREEN -> colour(region, grey ? 0 : 1);
      case BLUE -> colour(region, 0);
      case PERIMETER -> rounded(region.perimeter(), 100);
      case ORIENTATION -> rounded(Math.toDegrees(region.orientation()), 100);
      case MAJOR_AXIS -> rounded(region.majorAxis(), 100);
      case MINOR_AXIS -> rounded(region.minorAxis(), 100);
      case SOLIDITY -> rounded(region.solidity(), 10_000);
      case HOLES -> Integer.valueOf(region.holes());
      case ROTATED_X -> rounded(region.rotatedBox().center.x, 100);
      case ROTATED_Y -> rounded(region.rotatedBox().center.y, 100);
      case ROTATED_LENGTH -> rounded(lengthwise(region).size.width, 100);
      case ROTATED_WIDTH -> rounded(lengthwise(region).size.height, 100);
      case ROTATED_ANGLE -> rounded(lengthwise(region).angle, 100);
      case TOUCHES_BORDER -> Integer.valueOf(region.touchesBorder() ? 1 : 0);
    };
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
