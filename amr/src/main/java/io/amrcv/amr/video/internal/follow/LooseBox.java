package io.amrcv.amr.video.internal.follow;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Finds the object in a box that is mostly background, by the colours that are rare around it. */
public final class LooseBox {
  /** A colour stands out if it is this much commoner in the box than around it, in log odds. */
  private static final double RARE = 1.5;

  /** As shares of the box's mean side: the surroundings' width, and the gaps that are closed. */
  private static final double AROUND = 0.3;

  private static final double GAP = 0.03;

  /** A patch is outlined where this share of the pixels nearby stand out. */
  private static final double DENSE = 0.25;

  private LooseBox() {}

  /** Returns the box of the largest patch that stands out in CV_8UC3, which is empty for none. */
  public static Rect tighten(Mat bgr, Rect loose) {
    Rect box = within(bgr, loose, 0);
    double side = Math.sqrt(box.area());
    try (MatScope scope = new MatScope()) {
      MatArrays arrays = new MatArrays(scope::newMat);
      Histogram colours = new Histogram(Scene.COLOURS);
      for (int bin : bins(scope.own(bgr.submat(within(bgr, box, AROUND * side))), arrays)) {
        colours.add(bin, 0, 1);
      }
      int[] inside = bins(scope.own(bgr.submat(box)), arrays);
      for (int bin : inside) {
        colours.add(bin, 1, -1);
      }
      colours.finish(Scene.COLOUR_SIDE, 3);
      float[] odds = colours.logOdds(2 * RARE);
      float[] rare = new float[inside.length];
      for (int p = 0; p < rare.length; p++) {
        rare[p] = odds[inside[p]] > RARE ? 1 : 0;
      }
      Mat patches = scope.newMat();
      arrays.write(rare, box.height, box.width, CvType.CV_32FC1, patches);
      Imgproc.GaussianBlur(patches, patches, new Size(), GAP * side);
      Core.compare(patches, Scalar.all(DENSE), patches, Core.CMP_GT);
      Mat stats = scope.newMat();
      int count =
          Imgproc.connectedComponentsWithStats(patches, scope.newMat(), stats, scope.newMat());
      int[] row = new int[stats.cols()];
      Rect largest = new Rect();
      for (int patch = 1, most = 0; patch < count; patch++) {
        stats.get(patch, 0, row);
        if (row[Imgproc.CC_STAT_AREA] > most) {
          most = row[Imgproc.CC_STAT_AREA];
          largest = new Rect(box.x + row[0], box.y + row[1], row[2], row[3]);
        }
      }
      return largest;
    }
  }

  private static int[] bins(Mat bgr, MatArrays arrays) {
    byte[] bytes = arrays.bytes(bgr, new byte[0]);
    int[] bins = new int[(int) bgr.total()];
    for (int p = 0; p < bins.length; p++) {
      bins[p] = Scene.colourBin(bytes, p);
    }
    return bins;
  }

  private static Rect within(Mat image, Rect box, double margin) {
    return new Rect(
        new Point(Math.max(0, box.x - margin), Math.max(0, box.y - margin)),
        new Point(
            Math.min(image.cols(), box.x + margin + box.width),
            Math.min(image.rows(), box.y + margin + box.height)));
  }
}
