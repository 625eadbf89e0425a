package io.amrcv.amr.count.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.MatArrays;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;

/** One labelled image, scaled and standardised as the counting network sees it. */
public final class LabelledCrowd implements AutoCloseable {
  /** In a truth, 0 is unlabelled, 1 is the background, and the objects count from here. */
  public static final int FIRST_OBJECT = 2;

  /** OpenCV warps no longer side than this. */
  private static final int LONGEST = 32_000;

  private static final double MOST_PIXELS = 16e6;

  /** The objects' typical diameter, in pixels of the image that was given. */
  public final double diameter;

  final Mat image = new Mat();

  /** As CV_32FC1, which OpenCV's morphology takes. */
  final Mat truth = new Mat();

  private final int[] objectPixels;

  /** Takes a frame's image, and CV_32SC1 labels of its size that are numbered without wide gaps. */
  public LabelledCrowd(Mat bgr, Mat labels) {
    try (MatScope scope = new MatScope()) {
      int cols = bgr.cols();
      int[] full = new MatArrays(scope::newMat).ints(labels, new int[0]);
      int[] areas = new int[(int) Core.minMaxLoc(labels).maxVal + FIRST_OBJECT];
      IntStream.range(0, (int) labels.total()).forEach(p -> areas[full[p]]++);
      diameter =
          InstanceSegmenter.typicalDiameter(Arrays.copyOfRange(areas, FIRST_OBJECT, areas.length));
      // An image of nothing teaches the background, at any scale.
      double zoom = Double.isNaN(diameter) ? 1 : InstanceSegmenter.zoomFor(diameter);
      int width = (int) Math.max(1, Math.round(cols * zoom));
      int height = (int) Math.max(1, Math.round(bgr.rows() * zoom));
      Checks.that(
          Math.max(width, height) <= LONGEST && (double) width * height <= MOST_PIXELS,
          "the image is too large to learn from, for objects of that size; use a crop of it");
      Contrast contrast = new Contrast(bgr);
      CrowdNetwork.resize(bgr, new Size(width, height), image);
      image.convertTo(image, CvType.CV_32F);
      Core.subtract(image, new Scalar(contrast.mean), image);
      image.convertTo(image, CvType.CV_32F, 1 / contrast.spread[0]);
      int[] scaled = new int[width * height];
      Arrays.setAll(
          scaled,
          p ->
              full[
                  ((int) ((Math.floorDiv(p, width) + 0.5) * bgr.rows() / height)) * cols
                      + (int) ((p % width + 0.5) * cols / width)]);
      new MatArrays(scope::newMat).write(scaled, height, width, CvType.CV_32FC1, truth);
      objectPixels =
          IntStream.range(0, scaled.length).filter(p -> scaled[p] >= FIRST_OBJECT).toArray();
    }
  }

  /** Returns x and y for a crop that reaches this far: anywhere, or more often by an object. */
  double[] centre(Random random, double reach) {
    int[] lengths = {image.cols(), image.rows()};
    double[] centre = {random.nextDouble() * lengths[0], random.nextDouble() * lengths[1]};
    if (objectPixels.length > 0 && random.nextDouble() < 0.6) {
      int p = objectPixels[random.nextInt(objectPixels.length)];
      centre[0] = p % lengths[0] + reach * (1.6 * random.nextDouble() - 0.8);
      centre[1] = Math.floorDiv(p, lengths[0]) + reach * (1.6 * random.nextDouble() - 0.8);
    }
    for (int axis = 0; axis < 2; axis++) {
      double margin = Math.min(0.8 * reach, lengths[axis] / 2.0);
      centre[axis] = Math.max(margin, Math.min(lengths[axis] - margin, centre[axis]));
    }
    return centre;
  }

  @Override
  public void close() {
    image.release();
    truth.release();
  }
}
