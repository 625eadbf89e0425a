package io.amrcv.edges.train;

import io.amrcv.edges.internal.Detector;
import io.amrcv.edges.internal.FeaturePlanes;
import io.amrcv.edges.internal.Geometry;
import io.amrcv.edges.internal.PatchMasks;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.stage.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** A loaded training image: its feature planes and its truths. Each thread has its own. */
final class Photo extends Scratch {
  static final Geometry GEOMETRY = Geometry.standard(1);

  final FeaturePlanes features = new FeaturePlanes(scope, GEOMETRY);
  final List<int[]> truths = new ArrayList<>();
  int width;
  int height;

  private final ColourInput input = new ColourInput(scope::newMat);
  private final Mat mirrored = scope.newMat();
  private final Mat padded = scope.newMat();

  Photo(MatScope scope) {
    super(scope);
  }

  void load(List<TrainingImage> images, int index, boolean mirror) {
    String name = "training image " + (index + 1);
    try (MatScope scope = new MatScope()) {
      Mat image = scope.newMat();
      List<Mat> labels = images.get(index).load(scope, image);
      Detector.padToCover(oriented(input.bgr(name, image), mirror), GEOMETRY, padded);
      features.compute(padded, 1);
      width = image.cols();
      height = image.rows();
      Checks.that(!labels.isEmpty(), "%s has no truth; at least one is needed", name);
      truths.clear();
      for (Mat truth : labels) {
        Checks.labels("a truth", truth);
        Checks.sameSize("a truth", truth, name, image);
        truths.add(arrays.ints(oriented(truth, mirror), new int[0]));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Mat oriented(Mat mat, boolean mirror) {
    if (!mirror) {
      return mat;
    }
    Core.flip(mat, mirrored, 1);
    return mirrored;
  }

  /** Returns one of {@link Geometry#features} for the patch whose corner is this cell. */
  float feature(int[] feature, int cell) {
    float[] plane = features.planes[feature[0]];
    float value = plane[cell + feature[1] * features.cols + feature[2]];
    return feature[0] < GEOMETRY.channels
        ? value
        : value - plane[cell + feature[3] * features.cols + feature[4]];
  }

  /** Returns the corner cell of the patch centred on pixel {@code p}, whose x and y are even. */
  int cellOf(int p) {
    return p / width / 2 * features.cols + p % width / 2;
  }

  /**
   * Returns the centres of the inner patches inside the image that are near a boundary, or of those
   * that are not.
   */
  int[] centres(int[] truth, boolean nearBoundary) {
    int reach = PatchMasks.SIDE / 2;
    byte[] inside = new byte[width * height];
    for (int p = 0; p < inside.length; p++) {
      boolean boundary =
          (p % width < width - 1 && truth[p] != truth[p + 1])
              || (p + width < inside.length && truth[p] != truth[p + width]);
      inside[p] = (byte) (boundary ? 0 : 1);
    }
    arrays.write(inside, height, width, CvType.CV_8U, mirrored);
    Imgproc.distanceTransform(mirrored, padded, Portable.DIST_L2, 5);
    float[] distance = arrays.floats(padded, new float[0]);
    IntStream.Builder centres = IntStream.builder();
    for (int y = reach; y <= height - reach; y += 2) {
      for (int x = reach; x <= width - reach; x += 2) {
        if ((distance[y * width + x] < reach) == nearBoundary) {
          centres.add(y * width + x);
        }
      }
    }
    return centres.build().toArray();
  }
}
