package io.amrcv.samples.benchmarks.scores;

import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.UserPaths;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** An image, and the true objects in it that get a prompt, in the order of their values. */
record PromptedImage(Path file, Mat truth, List<Region> objects) {
  static final int LEAST_AREA = 400;

  /** A pixel of a mask, and its distance from what is outside the mask or the image. */
  record Click(int x, int y, double depth) {}

  /** Leaves out the images that have no such object. */
  static List<PromptedImage> allOf(SceneSet set, MatScope scope) throws IOException {
    List<PromptedImage> images = new ArrayList<>();
    for (Path file : set.files()) {
      Mat truth = set.truthOf(file, scope);
      List<Region> objects =
          Regions.of(truth).all().stream()
              .filter(object -> object.label() > SceneSet.BACKGROUND && object.area() >= LEAST_AREA)
              .sorted(Comparator.comparingInt(Region::label))
              .toList();
      if (!objects.isEmpty()) {
        images.add(new PromptedImage(file, truth, objects));
      }
    }
    return images;
  }

  String name() {
    return UserPaths.stem(file);
  }

  Click deepestIn(Region object) {
    try (MatScope scope = new MatScope()) {
      return deepest(where(truth, object.label(), scope));
    }
  }

  static Mat where(Mat labels, int label, MatScope scope) {
    Mat mask = scope.newMat();
    Core.compare(labels, Scalar.all(label), mask, Core.CMP_EQ);
    return mask;
  }

  /** An empty mask gives a depth of 0. */
  static Click deepest(Mat mask) {
    try (MatScope scope = new MatScope()) {
      Mat padded = scope.newMat();
      Mat depths = scope.newMat();
      Core.copyMakeBorder(mask, padded, 1, 1, 1, 1, Core.BORDER_CONSTANT, Scalar.all(0));
      Imgproc.distanceTransform(padded, depths, Imgproc.DIST_L2, Imgproc.DIST_MASK_5);
      Core.MinMaxLocResult range = Core.minMaxLoc(depths);
      Point place = range.maxLoc;
      return new Click((int) place.x - 1, (int) place.y - 1, range.maxVal);
    }
  }
}
