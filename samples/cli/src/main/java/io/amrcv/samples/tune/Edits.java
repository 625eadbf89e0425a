package io.amrcv.samples.tune;

import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.io.Masks;
import io.amrcv.samples.io.Require;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** What the page's tools do to a label image. A stroke is x, y, x, y and so on, in its pixels. */
final class Edits {
  private static final double COLOUR_SHARE = 0.002;

  /** Fewer pixels than this are a slip of the pointer. */
  private static final int LEAST_ADDED = 4;

  private final Mat labels;
  private final int[][] strokes;
  private final MatScope scope;

  Edits(Mat labels, int[][] strokes, MatScope scope) {
    this.labels = labels;
    this.strokes = checked(strokes);
    this.scope = scope;
  }

  static int[][] checked(int[][] strokes) {
    Require.that(
        strokes.length > 0
            && strokes.length < 256
            && Stream.of(strokes)
                .allMatch(
                    stroke ->
                        stroke != null
                            && stroke.length >= 2
                            && stroke.length % 2 == 0
                            && IntStream.of(stroke)
                                .allMatch(value -> value > -(1 << 24) && value < 1 << 24)),
        "an edit needs from 1 to 255 strokes of x and y");
    return strokes;
  }

  /** Returns CV_8UC1 with each stroke's number, from 1, along it. */
  Mat drawn(int width) {
    Mat canvas = scope.own(Mat.zeros(labels.size(), CvType.CV_8UC1));
    for (int i = 0; i < strokes.length; i++) {
      int[] stroke = strokes[i];
      for (int at = 0; at < stroke.length; at += 2) {
        int before = Math.max(0, at - 2);
        Imgproc.line(
            canvas,
            new Point(stroke[before], stroke[before + 1]),
            new Point(stroke[at], stroke[at + 1]),
            Scalar.all(i + 1),
            width);
      }
    }
    return canvas;
  }

  /** Returns how many pixels of each region the strokes touch. */
  private SortedMap<Integer, Integer> touched(Mat drawn) {
    SortedMap<Integer, Integer> counts = new TreeMap<>();
    MatOfPoint points = scope.own(new MatOfPoint());
    Core.findNonZero(drawn, points);
    for (Point point : points.toArray()) {
      counts.merge((int) labels.get((int) point.y, (int) point.x)[0], 1, Integer::sum);
    }
    counts.remove(0);
    return counts;
  }

  private Mat pixelsOf(int label) {
    Mat pixels = scope.newMat();
    Core.compare(labels, Scalar.all(label), pixels, Core.CMP_EQ);
    return pixels;
  }

  private int unusedLabel() {
    return (int) Core.minMaxLoc(labels).maxVal + 1;
  }

  void merge() {
    SortedMap<Integer, Integer> regions = touched(drawn(1));
    Require.that(regions.size() > 1, "touch two or more regions to merge them");
    relabel(regions.keySet(), regions.firstKey());
  }

  /** Gives the touched objects to the background. */
  void delete() {
    Set<Integer> objects = touched(drawn(1)).keySet();
    Require.that(!objects.isEmpty(), "touch an object to delete it");
    relabel(objects, 0);
  }

  private void relabel(Set<Integer> old, int replacement) {
    for (int label : old) {
      Mat pixels = pixelsOf(label);
      Masks.fill(labels, pixels, replacement);
      pixels.release();
    }
  }

  /** Makes one object of the background inside the first stroke. The mask may be empty. */
  void add(Mat mask) {
    int[] stroke = strokes[0];
    Point[] outline =
        IntStream.range(0, stroke.length / 2)
            .mapToObj(i -> new Point(stroke[2 * i], stroke[2 * i + 1]))
            .toArray(Point[]::new);
    Mat inside = scope.own(Mat.zeros(labels.size(), CvType.CV_8UC1));
    Imgproc.fillPoly(inside, List.of(scope.own(new MatOfPoint(outline))), Scalar.all(255));
    addWithin(inside, mask);
  }

  /** As {@link #add(Mat)}, for an outline that is not 0 on the object. */
  void add(LabelRuns outline, Mat mask) {
    Mat inside = scope.newMat();
    Core.compare(outline.toMat(scope), Scalar.all(0), inside, Core.CMP_NE);
    addWithin(inside, mask);
  }

  private void addWithin(Mat inside, Mat mask) {
    Masks.clearOutside(inside, pixelsOf(0));
    Masks.clearOutside(inside, mask);
    Require.that(
        Core.countNonZero(inside) >= LEAST_ADDED,
        "click an object that is not counted yet, or draw round it, to add it");
    Masks.fill(labels, inside, unusedLabel());
  }

  /**
   * Floods the region that the strokes touch most from each of them. The picture's own steps count
   * beside the pipeline's edges, which have evidently missed this border. A counter has no edges,
   * so the outline's necks stand in for them.
   */
  void split(Mat picture, Mat edges) {
    Mat seeds = drawn(1);
    int region =
        touched(seeds).entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(-1);
    Mat inside = pixelsOf(region);
    Masks.clearOutside(seeds, inside);
    Core.MinMaxLocResult numbers = Core.minMaxLoc(seeds, seeds);
    Require.that(
        region > 0 && numbers.minVal < numbers.maxVal,
        "draw one stroke in each part of the same region to split it");
    Rect box = Imgproc.boundingRect(inside);
    Mat steps = scope.newMat();
    Imgproc.GaussianBlur(scope.own(picture.submat(box)), steps, new Size(), 1);
    Imgproc.morphologyEx(steps, steps, Imgproc.MORPH_GRADIENT, scope.newMat());
    steps.convertTo(steps, CvType.CV_32F, COLOUR_SHARE);
    Mat relief = scope.newMat();
    Core.transform(steps, relief, scope.own(Mat.ones(1, 3, CvType.CV_32F)));
    if (edges.empty()) {
      Imgproc.distanceTransform(inside, steps, Imgproc.DIST_L2, Imgproc.DIST_MASK_5);
      steps.convertTo(steps, CvType.CV_32F, -1 / Core.minMaxLoc(steps).maxVal, 1);
    } else {
      Imgproc.resize(edges, steps, labels.size());
    }
    Core.add(relief, scope.own(steps.submat(box)), relief);
    Mat parts = scope.newMat();
    try (Watershed flood = Watershed.builder().build()) {
      flood.apply(relief, scope.own(seeds.submat(box)), scope.own(inside.submat(box)), parts);
    }
    Mat renamed = scope.newMat();
    Core.compare(parts, Scalar.all(numbers.minVal), renamed, Core.CMP_GT);
    Core.add(parts, Scalar.all(unusedLabel() - numbers.minVal - 1), parts);
    parts.copyTo(scope.own(labels.submat(box)), renamed);
  }

  /** What has left the mask is unlabelled, and what has come back is one new region. */
  void followMask(Mat before, Mat after) {
    Mat returned = scope.newMat();
    Core.subtract(after, before, returned);
    Masks.fill(labels, returned, unusedLabel());
    Masks.clearOutside(labels, after);
  }
}
