package io.amrcv.amr.region;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.MatArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.imgproc.Imgproc;

/**
 * The regions of a label image: area, box, centroid, mean colour and outline.
 *
 * <p>Labels are one channel of integers, and every distinct value, 0 included, is a region.
 * Measuring costs O(1) a pixel, and an outline as much for its region's box. An instance is an
 * immutable copy and holds no Mat.
 *
 * <pre>{@code
 * Regions regions = Regions.of(labels, image);
 * for (Region region : regions.all()) {
 *   System.out.println(region.box() + " " + region.meanColour() + " " + regions.outlines(region.label()));
 * }
 * }</pre>
 */
public final class Regions {
  private final int width;
  private final int height;
  private final int[] numberOfPixel;
  private final Region[] byNumber;
  private final NavigableMap<Integer, Integer> numberOfLabel = new TreeMap<>();

  private Regions(Mat labels, @Nullable Mat image) {
    try (MatScope scope = new MatScope()) {
      LabelIndex index = new LabelIndex(scope);
      index.read("labels", labels);
      width = index.width;
      height = index.height;
      numberOfPixel = index.regionOf;
      RegionSums sums = new RegionSums(index);
      if (image != null) {
        Checks.image("image", image);
        Checks.type(image.channels() <= 4, "image", image, "an image of 1 to 4 channels");
        Checks.sameSize("image", image, "labels", labels);
        sums.addColours(image);
      }
      byNumber = new Region[index.count];
      for (int number = 0; number < index.count; number++) {
        byNumber[number] = sums.region(number);
        numberOfLabel.put(index.labels[number], number);
      }
    }
  }

  /** Measures shapes only. */
  public static Regions of(Mat labels) {
    return new Regions(labels, null);
  }

  /** Measures shapes, and mean colours in {@code image}, which has 1 to 4 channels of any depth. */
  public static Regions of(Mat labels, Mat image) {
    return new Regions(labels, Checks.present("image", image));
  }

  /** Returns the regions by ascending label. */
  public List<Region> all() {
    return numberOfLabel.values().stream()
        .map(number -> byNumber[number])
        .collect(Collectors.toUnmodifiableList());
  }

  /** Returns the region with this label. */
  public Region get(int label) {
    return byNumber[numberOf(label)];
  }

  /** Returns the region that holds this pixel. */
  public Region at(int x, int y) {
    return byNumber[
        numberOfPixel[
            Checks.between("y", y, 0, height - 1) * width + Checks.between("x", x, 0, width - 1)]];
  }

  /**
   * Returns the outer contour of each 8-connected part of a region, as {@code Imgproc.findContours}
   * gives it: the corners of a polygon through its outermost pixels. Parts inside its own holes are
   * left out.
   */
  public List<List<Point>> outlines(int label) {
    int number = numberOf(label);
    Rect box = byNumber[number].box();
    byte[] inside = new byte[box.width * box.height];
    for (int y = 0; y < box.height; y++) {
      for (int x = 0; x < box.width; x++) {
        inside[y * box.width + x] =
            (byte) (numberOfPixel[(box.y + y) * width + box.x + x] == number ? 1 : 0);
      }
    }
    try (MatScope scope = new MatScope()) {
      Mat mask = scope.newMat();
      new MatArrays(scope).write(inside, box.height, box.width, CvType.CV_8UC1, mask);
      List<MatOfPoint> contours = new ArrayList<>();
      Imgproc.findContours(
          mask,
          contours,
          scope.newMat(),
          Imgproc.RETR_EXTERNAL,
          Imgproc.CHAIN_APPROX_SIMPLE,
          box.tl());
      return contours.stream()
          .map(contour -> scope.own(contour).toList())
          .collect(Collectors.toUnmodifiableList());
    }
  }

  private int numberOf(int label) {
    Integer number = numberOfLabel.get(label);
    if (number == null) {
      throw new IllegalArgumentException("label is " + label + "; no pixel has it");
    }
    return number;
  }
}
