package io.amrcv.samples.cli.options;

import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.MatFiles;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.MatOfDouble;
import org.opencv.core.Scalar;

/** Finds the signs that a mask does not say what its maker meant. */
public final class MaskDoubts {
  /** What is kept is blank if it varies this much less than what is left out. */
  private static final double BLANK = 0.1;

  private MaskDoubts() {}

  /** Takes a mask of the upright image's size, and the image's EXIF orientation. */
  public static Optional<Warning> of(Path file, Mat mask, Mat image, int orientation)
      throws IOException {
    String name = "the mask " + UserPaths.text(file);
    int kept = Core.countNonZero(mask);
    if (kept == 0) {
      return Optional.of(
          Warning.of(
              "empty-mask",
              name + " is all black or transparent, so nothing is kept; paint what counts white"));
    }
    Core.MinMaxLocResult values = Core.minMaxLoc(mask);
    if (kept == mask.total()) {
      String text = " has no black, so nothing is left out; give what should not count the value 0";
      return Optional.of(Warning.of("mask-keeps-all", name + text))
          .filter(any -> values.minVal < values.maxVal);
    }
    // Sizes show a quarter turn, and then the mask has been turned to match.
    boolean sizesTell = orientation > 4 && image.rows() != image.cols();
    if (orientation > 1
        && !sizesTell
        && !MatFiles.isMat(file)
        && ImageReader.of(file).orientation() == 1) {
      String text =
          " is taken to fit the photo as a viewer shows it, which EXIF turns or mirrors; check the"
              + " overlay";
      return Optional.of(Warning.of("mask-orientation", name + text));
    }
    String text = " keeps a blank surround and hides the detail; white is kept, so invert it";
    return keepsBlankSurround(mask, image)
        ? Optional.of(Warning.of("mask-inverted", name + text))
        : Optional.empty();
  }

  private static boolean keepsBlankSurround(Mat mask, Mat image) {
    for (int corner = 0; corner < 4; corner++) {
      if (mask.get(corner / 2 * (mask.rows() - 1), corner % 2 * (mask.cols() - 1))[0] == 0) {
        return false;
      }
    }
    try (MatScope scope = new MatScope()) {
      return spread(image, mask, Core.CMP_NE, scope)
          < BLANK * spread(image, mask, Core.CMP_EQ, scope);
    }
  }

  private static double spread(Mat image, Mat mask, int comparedToZero, MatScope scope) {
    Mat part = scope.newMat();
    Core.compare(mask, Scalar.all(0), part, comparedToZero);
    MatOfDouble deviations = scope.own(new MatOfDouble());
    Core.meanStdDev(image, scope.own(new MatOfDouble()), deviations, part);
    return Core.norm(deviations);
  }
}
