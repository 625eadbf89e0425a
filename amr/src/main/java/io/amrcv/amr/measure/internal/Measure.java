package io.amrcv.amr.measure.internal;

import io.amrcv.amr.internal.Amount;
import io.amrcv.amr.region.RealSize;
import io.amrcv.amr.region.Region;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.PixelSize;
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
  TOUCHES_BORDER,
  FERET_MAX,
  FERET_MIN,
  EQUIVALENT_DIAMETER,
  SMOOTH_PERIMETER,
  CIRCULARITY;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the name of a length or an area in a real unit, such as area_um2. */
  public String key(LengthUnit unit) {
    return key() + "_" + unit.symbol() + (power() == Amount.AREA ? "2" : "");
  }

  /** Returns 1 for a length, 2 for an area, and 0 for the rest. */
  public int power() {
    switch (this) {
      case AREA:
        return Amount.AREA;
      case RED:
      case GREEN:
      case BLUE:
      case ORIENTATION:
      case SOLIDITY:
      case HOLES:
      case ROTATED_ANGLE:
      case TOUCHES_BORDER:
      case CIRCULARITY:
        return 0;
      default:
        return Amount.LENGTH;
    }
  }

  /**
   * Returns a length or an area in the unit of {@code size}, to a thousandth of a pixel or finer.
   */
  public double in(Region region, PixelSize size) {
    double pixel = this == AREA ? size.area() : Math.min(size.width(), size.height());
    return rounded(
        exactly(region, size), Math.pow(10, Math.max(0, 3 - Math.floor(Math.log10(pixel)))));
  }

  private double exactly(Region region, PixelSize size) {
    RealSize real = region.in(size);
    switch (this) {
      case AREA:
        return real.area();
      case X:
        return size.width() * region.box().x;
      case Y:
        return size.height() * region.box().y;
      case WIDTH:
        return size.width() * region.box().width;
      case HEIGHT:
        return size.height() * region.box().height;
      case CENTROID_X:
        return size.width() * region.centroid().x;
      case CENTROID_Y:
        return size.height() * region.centroid().y;
      case PERIMETER:
        return real.perimeter();
      case MAJOR_AXIS:
        return real.majorAxis();
      case MINOR_AXIS:
        return real.minorAxis();
      case ROTATED_X:
        return real.rotatedBox().center.x;
      case ROTATED_Y:
        return real.rotatedBox().center.y;
      case ROTATED_LENGTH:
        return lengthwise(real.rotatedBox()).size.width;
      case ROTATED_WIDTH:
        return lengthwise(real.rotatedBox()).size.height;
      case FERET_MAX:
        return real.feretMax();
      case FERET_MIN:
        return real.feretMin();
      case EQUIVALENT_DIAMETER:
        return real.equivalentDiameter();
      case SMOOTH_PERIMETER:
        return real.smoothPerimeter();
      default:
        throw new IllegalStateException(key() + " is neither a length nor an area");
    }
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
        return rounded(lengthwise(region.rotatedBox()).size.width, 100);
      case ROTATED_WIDTH:
        return rounded(lengthwise(region.rotatedBox()).size.height, 100);
      case ROTATED_ANGLE:
        return rounded(lengthwise(region.rotatedBox()).angle, 100);
      case FERET_MAX:
        return rounded(region.feretMax(), 100);
      case FERET_MIN:
        return rounded(region.feretMin(), 100);
      case EQUIVALENT_DIAMETER:
        return rounded(region.equivalentDiameter(), 100);
      case SMOOTH_PERIMETER:
        return rounded(region.smoothPerimeter(), 100);
      case CIRCULARITY:
        return rounded(
            region
                .pixelSize()
                .map(size -> region.in(size).circularity())
                .orElseGet(region::circularity),
            10_000);
      default:
        return region.touchesBorder() ? 1 : 0;
    }
  }

  /** OpenCV's releases differ in which side they call the width. Here it is the longer one. */
  private static RotatedRect lengthwise(RotatedRect box) {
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

  private static double rounded(double value, double steps) {
    return Math.floor(steps * value + 0.5) / steps;
  }
}
