package io.amrcv.opencv.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** A drawn scene and its truth, in which 0 is left out of the count. */
public record Drawn(Mat image, Mat truth) {
  /** Returns the truth of a disc, a box and a triangle, labelled from 2, on a ground of 1. */
  public static Mat threeShapes(Random random) {
    Mat truth = Mats.filled(180, 240, CvType.CV_8U, 1);
    int x = random.nextInt(15);
    int y = random.nextInt(10);
    Imgproc.circle(truth, new Point(50 + x, 55 + y), 22 + random.nextInt(10), Scalar.all(2), -1);
    Imgproc.rectangle(
        truth, new Rect(140 + y, 25 + x, 45 + random.nextInt(25), 50), Scalar.all(3), -1);
    Imgproc.fillConvexPoly(
        truth,
        new MatOfPoint(new Point(75 + x, 160), new Point(120, 100 + y), new Point(165 - y, 160)),
        Scalar.all(4));
    return truth;
  }

  /** Gives label i the value {@code levels[i - 1]}, in one channel of this depth, with noise. */
  public static Drawn shaded(Mat truth, int depth, double noise, Random random, double... levels) {
    double[] values =
        Arrays.stream(Mats.ints(truth))
            .mapToDouble(label -> levels[label - 1] + noise * random.nextGaussian())
            .toArray();
    return new Drawn(Mats.of(truth.rows(), truth.cols(), depth, values), truth);
  }

  /** Overwrites a window of the image, which the truth then leaves out. */
  public Drawn spoil(Rect window, DoubleSupplier value) {
    double[] values = DoubleStream.generate(value).limit((long) window.area()).toArray();
    Mats.of(window.height, window.width, image.type(), values).copyTo(image.submat(window));
    truth.submat(window).setTo(Scalar.all(0));
    return this;
  }

  /** Each segment has a region with an IoU over a half, and there are hardly any other regions. */
  public static void assertFinds(Mat labels, Mat truth, String which) {
    int[] regions = Mats.ints(labels);
    int[] segments = Mats.ints(truth);
    Map<Integer, Integer> regionArea = new HashMap<>();
    Map<Integer, Map<Integer, Integer>> shared = new TreeMap<>();
    for (int p = 0; p < regions.length; p++) {
      if (segments[p] != 0) {
        regionArea.merge(regions[p], 1, Integer::sum);
        shared
            .computeIfAbsent(segments[p], unseen -> new HashMap<>())
            .merge(regions[p], 1, Integer::sum);
      }
    }
    List<Integer> missed = new ArrayList<>();
    shared.forEach(
        (segment, overlaps) -> {
          int area = overlaps.values().stream().mapToInt(pixels -> pixels).sum();
          if (overlaps.entrySet().stream()
              .noneMatch(both -> 3 * both.getValue() > area + regionArea.get(both.getKey()))) {
            missed.add(segment);
          }
        });
    assertThat(missed).as("the segments missed in %s", which).isEmpty();
    assertThat(regionArea.size())
        .as("the regions in %s", which)
        .isLessThanOrEqualTo((int) (1.1 * shared.size() + 1));
  }
}
