package io.amrcv.amr.segment.internal;

import io.amrcv.amr.count.internal.ObjectSizeEstimator;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Fill;
import java.util.Locale;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Warns when one region of a segmenter has swallowed a crowd of objects. */
public final class CrowdAlarm {
  /** The share of the pixels, and of the detail, that makes a region suspect. */
  private static final double SWALLOWED = 0.6;

  private static final double LEAST_OBJECTS = 12;
  private static final double OBJECTS_A_REGION = 2;

  /** Grass, leaves and fur hold many things too, but none that is clear. */
  private static final double LEAST_CLARITY = 0.08;

  /** Below this diameter at the working size, an object is taken for texture. */
  private static final double LEAST_DIAMETER = 8;

  /** The grain of most photos would pass for a crowd of objects smaller than this. */
  private static final double GRAIN = 12;

  private CrowdAlarm() {}

  /** Takes the labels at the working size. It runs the counting network only if one is suspect. */
  public static void check(Frame frame, Mat labels) {
    try (MatScope scope = new MatScope()) {
      LabelIndex index = new LabelIndex(scope);
      index.read("labels", labels, frame.isMasked());
      if (!frame.hasColour() || !hasSuspect(frame, labels, index, scope)) {
        return;
      }
      ObjectSizeEstimator estimate = ObjectSizeEstimator.of(frame.fullBytes(), GRAIN);
      if (estimate.count < Math.max(LEAST_OBJECTS, OBJECTS_A_REGION * index.regionCount())
          || estimate.clarity < LEAST_CLARITY) {
        return;
      }
      double shrink = labels.cols() / frame.fullSize().width;
      String crowd =
          String.format(
              Locale.ROOT,
              "this looks like many objects about %.0f pixels wide",
              estimate.diameter);
      frame.warn(
          frame.isShrunk() && estimate.diameter * shrink < LEAST_DIAMETER
              ? Warning.of(
                  "working-size",
                  crowd
                      + ", which are too small to see at the working size; use 'amr count'"
                      + " (ObjectCounter), or --working-pixels 0")
              : Warning.of(
                  "crowd",
                  crowd + ", which one region has swallowed; use 'amr count' (ObjectCounter)"));
    }
  }

  private static boolean hasSuspect(Frame frame, Mat labels, LabelIndex index, MatScope scope) {
    int[] areas = index.areas();
    int largest = 0;
    double pixels = 0;
    for (int region = 0; region < index.count; region++) {
      areas[region] = region == index.outside ? 0 : areas[region];
      pixels += areas[region];
      largest = areas[region] > areas[largest] ? region : largest;
    }
    if (pixels == 0 || areas[largest] < SWALLOWED * pixels) {
      return false;
    }
    // A plain table around objects that were found is large too, but the detail is on their rims.
    Mat grey = scope.newMat();
    Mat detail = scope.newMat();
    Mat inner = scope.newMat();
    Imgproc.cvtColor(frame.bytes(), grey, Imgproc.COLOR_BGR2GRAY);
    Imgproc.blur(grey, detail, new Size(5, 5));
    Core.absdiff(grey, detail, detail);
    Fill.outside(detail, frame.valid(), 0);
    Core.compare(labels, Scalar.all(index.labels[largest]), inner, Core.CMP_EQ);
    Imgproc.erode(inner, inner, scope.own(Mat.ones(5, 5, CvType.CV_8U)));
    double all = Core.norm(detail, Core.NORM_L2SQR);
    return all > 0 && Core.norm(detail, Core.NORM_L2SQR, inner) >= SWALLOWED * all;
  }
}
