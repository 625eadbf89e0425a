package io.amrcv.amr.count.internal;

import io.amrcv.amr.region.Region;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.imgproc.Imgproc;

/** What tells one kind of object from another: colour, mottling, size and shape. */
public final class ObjectFeatures {
  static final int COUNT = 8;

  /** From this one on, the features are of the outline. */
  static final int FIRST_OF_SHAPE = 4;

  /**
   * L, a and b as OpenCV's bytes; then logs of mottling, size and slenderness; compactness;
   * corners.
   */
  final double[] features = new double[COUNT];

  /** Whether the image's edge hides a part of it, so that its outline says little. */
  final boolean cutOff;

  private ObjectFeatures(Region region, int[] labels, byte[] lab, int width, int height) {
    cutOff = region.touchesBorder();
    double diameter = 2 * Math.sqrt(region.area() / Math.PI);
    // The rim mixes with what lies around, so it is left out where anything else remains.
    if (!readColours(
        region, labels, lab, width, height, (int) Math.ceil(region.minorAxis() / 10))) {
      readColours(region, labels, lab, width, height, 0);
    }
    double major = region.majorAxis() + 0.5;
    double minor = region.minorAxis() + 0.5;
    features[4] = Math.log(diameter);
    features[5] = Math.log(major / minor);
    features[6] = (diameter + 0.5) * (diameter + 0.5) / (major * minor);
    features[7] = corners(region, labels, width, major, minor);
  }

  /** Returns how far it reaches, where the ellipse with its moments reaches 1. */
  private static double corners(
      Region region, int[] labels, int width, double major, double minor) {
    Rect box = region.box();
    Point centre = region.centroid();
    double cos = Math.cos(region.orientation());
    double sin = Math.sin(region.orientation());
    double sum = 0;
    for (int y = box.y; y < box.y + box.height; y++) {
      for (int x = box.x; x < box.x + box.width; x++) {
        if (labels[y * width + x] == region.label()) {
          double along = 2 * ((x - centre.x) * cos + (y - centre.y) * sin) / major;
          double across = 2 * ((y - centre.y) * cos - (x - centre.x) * sin) / minor;
          // A high power finds the corners, and is steadier than the one furthest pixel.
          sum += Math.pow(along * along + across * across, 8);
        }
      }
    }
    return Math.pow(9 * sum / region.area(), 1 / 16.0);
  }

  /** Takes the regions of a label image, and the picture as CV_8UC3 in BGR. */
  public static List<ObjectFeatures> of(List<Region> regions, Mat labelImage, Mat bgr) {
    try (MatScope scope = new MatScope()) {
      MatArrays arrays = new MatArrays(scope::newMat);
      Mat converted = scope.newMat();
      Imgproc.cvtColor(bgr, converted, Imgproc.COLOR_BGR2Lab);
      byte[] lab = arrays.bytes(converted, new byte[0]);
      int[] labels = arrays.ints(labelImage, new int[0]);
      List<ObjectFeatures> looks = new ArrayList<>();
      regions.forEach(
          region -> looks.add(new ObjectFeatures(region, labels, lab, bgr.cols(), bgr.rows())));
      return looks;
    }
  }

  private boolean readColours(
      Region region, int[] labels, byte[] lab, int width, int height, int rim) {
    Rect box = region.box();
    int label = region.label();
    double[] sums = new double[4];
    int count = 0;
    for (int y = Math.max(rim, box.y); y < Math.min(height - rim, box.y + box.height); y++) {
      for (int x = Math.max(rim, box.x); x < Math.min(width - rim, box.x + box.width); x++) {
        int p = y * width + x;
        if (labels[p] == label
            && labels[p - rim] == label
            && labels[p + rim] == label
            && labels[p - rim * width] == label
            && labels[p + rim * width] == label) {
          int lightness = lab[3 * p] & 0xFF;
          sums[0] += lightness;
          sums[1] += lab[3 * p + 1] & 0xFF;
          sums[2] += lab[3 * p + 2] & 0xFF;
          sums[3] += lightness * lightness;
          count++;
        }
      }
    }
    for (int channel = 0; channel < 3; channel++) {
      features[channel] = sums[channel] / count;
    }
    double variance = Math.max(0, sums[3] / count - features[0] * features[0]);
    features[3] = Math.log(Math.sqrt(variance) + 4);
    return 4 * count >= region.area();
  }
}
