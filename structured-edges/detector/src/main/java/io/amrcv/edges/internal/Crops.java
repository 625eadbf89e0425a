package io.amrcv.edges.internal;

import io.amrcv.models.internal.Planes;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** One labelled image, from which training takes random crops. */
final class Crops {
  static final int SIDE = 160;

  /** An unlabelled gap up to this wide is the margin that people leave at a border. */
  private static final int GAP = 7;

  private static final double ZOOM_SPREAD = 0.25;

  private final int width;
  private final int height;
  private final float[] colours;

  /** Segments are numbered from 1, and 0 is unlabelled. */
  private final int[] segments;

  private final int[] areas;
  private final float[] logSides;

  /**
   * The centres of the segments that lie wholly in view and could be moved: x, y and the segment.
   */
  private final List<int[]> objects = new ArrayList<>();

  /** A part of the image, mirrored or not, at a slightly different size and exposure. */
  static final class Crop {
    final Planes image = new Planes(3, SIDE, SIDE);
    final int[] segments = new int[SIDE * SIDE];

    /** Log2 of the side of the segment at each pixel. */
    final float[] logSides = new float[SIDE * SIDE];
  }

  /** Takes BGR, and CV_32SC1 of the same size with segments numbered from 1. */
  Crops(Mat bgr, Mat truth) {
    width = bgr.cols();
    height = bgr.rows();
    try (MatScope scope = new MatScope()) {
      MatArrays arrays = new MatArrays(scope::newMat);
      Exposure exposure = new Exposure(bgr);
      Mat standard = scope.newMat();
      bgr.convertTo(
          standard, CvType.CV_32F, 1 / exposure.spread, -exposure.centre / exposure.spread);
      colours = arrays.floats(standard, new float[0]);
      segments = arrays.ints(withGapsClosed(truth, scope), new int[0]);
    }
    areas = new int[Arrays.stream(segments).max().orElse(0) + 1];
    Arrays.stream(segments).forEach(segment -> areas[segment]++);
    logSides = new float[areas.length];
    for (int segment = 0; segment < areas.length; segment++) {
      logSides[segment] = logSide(areas[segment]);
    }
    findObjects();
  }

  static float logSide(int area) {
    return (float) (StrictMath.log(Math.max(1, area)) / StrictMath.log(4));
  }

  private void findObjects() {
    long[] sumX = new long[areas.length];
    long[] sumY = new long[areas.length];
    boolean[] cutOff = new boolean[areas.length];
    for (int p = 0; p < segments.length; p++) {
      int x = p % width;
      int y = p / width;
      sumX[segments[p]] += x;
      sumY[segments[p]] += y;
      cutOff[segments[p]] |= x == 0 || y == 0 || x == width - 1 || y == height - 1;
    }
    for (int segment = 1; segment < areas.length; segment++) {
      int area = areas[segment];
      if (!cutOff[segment] && area > 0 && area < SIDE * SIDE * 2 / 3) {
        objects.add(
            new int[] {(int) (sumX[segment] / area), (int) (sumY[segment] / area), segment});
      }
    }
  }

  private static Mat withGapsClosed(Mat truth, MatScope scope) {
    Mat labels = scope.newMat();
    Mat grown = scope.newMat();
    Mat gaps = scope.newMat();
    Mat open = scope.newMat();
    truth.convertTo(labels, CvType.CV_32F);
    Core.compare(labels, Scalar.all(0), gaps, Core.CMP_GT);
    Imgproc.morphologyEx(
        gaps, gaps, Imgproc.MORPH_CLOSE, scope.own(Mat.ones(GAP, GAP, CvType.CV_8U)));
    for (int ring = 0; ring <= GAP / 2; ring++) {
      Imgproc.dilate(labels, grown, scope.newMat());
      Core.compare(labels, Scalar.all(0), open, Core.CMP_EQ);
      Core.bitwise_and(open, gaps, open);
      grown.copyTo(labels, open);
    }
    return labels;
  }

  /** Fills the crop from anywhere in the image, and half the time from around an object. */
  void cut(Random random, Crop crop) {
    if (objects.isEmpty() || random.nextBoolean()) {
      copy(random, centre(random, width), centre(random, height), 0.05, 0, 0, crop);
    } else {
      int[] object = objects.get(random.nextInt(objects.size()));
      copy(random, near(random, object[0]), near(random, object[1]), 0.05, 0, 0, crop);
    }
  }

  /**
   * Lays one of its objects over the crop. A few images show far too few ways for objects to meet.
   */
  void paste(Random random, int label, Crop crop) {
    if (!objects.isEmpty()) {
      int[] object = objects.get(random.nextInt(objects.size()));
      copy(random, near(random, object[0]), near(random, object[1]), 0.3, object[2], label, crop);
    }
  }

  private static double near(Random random, int place) {
    return place + (random.nextDouble() - 0.5) * SIDE * 0.8;
  }

  /** Copies everything if {@code only} is 0, and otherwise that segment under a new label. */
  private void copy(
      Random random,
      double centreX,
      double centreY,
      double turnSpread,
      int only,
      int label,
      Crop crop) {
    double zoom = StrictMath.exp(ZOOM_SPREAD * (2 * random.nextDouble() - 1));
    double mirror = (random.nextBoolean() ? 1 : -1) * StrictMath.exp(0.06 * random.nextGaussian());
    double turn = turnSpread * random.nextGaussian();
    double cos = StrictMath.cos(turn) / zoom;
    double sin = StrictMath.sin(turn) / zoom;
    double gain = StrictMath.exp(0.15 * random.nextGaussian());
    double lift = 0.1 * random.nextGaussian();
    double[] tint = {
      lift + 0.06 * random.nextGaussian(), lift, lift + 0.06 * random.nextGaussian()
    };
    float logZoom = (float) (StrictMath.log(zoom) / StrictMath.log(2));
    for (int p = 0; p < SIDE * SIDE; p++) {
      double across = mirror * (p % SIDE - SIDE / 2.0);
      double down = Math.floorDiv(p, SIDE) - SIDE / 2.0;
      double x = mirrored(centreX + cos * across + sin * down, width);
      double y = mirrored(centreY + cos * down - sin * across, height);
      int segment = segments[((int) (y + 0.5)) * width + (int) (x + 0.5)];
      if (only == 0 || segment == only) {
        crop.segments[p] = only == 0 ? segment : label;
        crop.logSides[p] = logSides[segment] + logZoom;
        for (int channel = 0; channel < 3; channel++) {
          double colour = Scaling.at(colours, 3, channel, width, height, x, y);
          crop.image.channels[channel][p] = (float) (gain * colour + tint[channel]);
        }
      }
    }
  }

  /** Crops reach a little beyond the image, so that its edges are seen as often as its middle. */
  private static double centre(Random random, int length) {
    return length / 2.0 + (2 * random.nextDouble() - 1) * Math.max(0, length / 2.0 - 0.35 * SIDE);
  }

  private static double mirrored(double place, int length) {
    double period = 2.0 * (length - 1);
    double folded =
        place >= 0 && place <= length - 1 ? place : length == 1 ? 0 : Math.abs(place) % period;
    return Math.min(folded, period - folded);
  }
}
