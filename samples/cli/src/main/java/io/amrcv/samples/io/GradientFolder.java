package io.amrcv.samples.io;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Checks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Ready-made gradients, as {@code NAME.gradient.*} or {@code NAME.*}: images or MAT files. */
public final class GradientFolder {
  private final Path folder;

  private final Map<String, List<Path>> byStem;

  public GradientFolder(Path folder) throws IOException {
    this.folder = folder;
    byStem =
        Folders.imagesAndMats(folder).stream()
            .collect(Collectors.groupingBy(file -> UserPaths.folded(UserPaths.stem(file))));
  }

  /**
   * Returns the files that could be this photo's gradient, by the first way of naming that has any.
   */
  public List<Path> candidates(Path photo) {
    return Stream.of(
            UserPaths.name(photo) + ".gradient",
            UserPaths.stem(photo) + ".gradient",
            UserPaths.name(photo),
            UserPaths.stem(photo))
        .map(
            stem ->
                byStem.getOrDefault(UserPaths.folded(stem), List.of()).stream()
                    .filter(
                        file -> !OutputFolder.identity(file).equals(OutputFolder.identity(photo)))
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** Returns CV_32F of the upright photo's size. Integer images are scaled to end at 1. */
  public Mat read(Path photo, Mat upright, int orientation, MatScope scope) throws IOException {
    List<Path> found = candidates(photo);
    if (found.size() != 1) {
      throw new IOException(
          UserPaths.text(folder)
              + (found.isEmpty()
                  ? " has no gradient named "
                      + UserPaths.stem(photo)
                      + ".* or "
                      + UserPaths.stem(photo)
                      + ".gradient.*"
                  : " has several gradients for it: "
                      + found.stream().map(UserPaths::name).toList()));
    }
    Path file = found.get(0);
    try {
      Mat gradient = readRelief(file, scope);
      gradient.convertTo(
          gradient,
          CvType.CV_32F,
          gradient.depth() <= CvType.CV_32S ? 1 / ValueRange.AUTO.resolve(gradient).white() : 1);
      if (gradient.rows() == 2 * upright.rows() + 1 && gradient.cols() == 2 * upright.cols() + 1) {
        // A contour map on the doubled grid: each pixel takes its lower right corner.
        Imgproc.resize(
            scope.own(gradient.submat(2, gradient.rows(), 2, gradient.cols())),
            gradient,
            upright.size(),
            0,
            0,
            Imgproc.INTER_NEAREST);
      }
      Checks.finite("the gradient", gradient);
      Checks.sameSize("the gradient", follow(gradient, upright, orientation), "the image", upright);
      return gradient;
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(UserPaths.text(file) + ": " + e.getMessage(), e);
    }
  }

  /**
   * Turns a companion that lies on its side, as tools that ignore the photo's EXIF orientation
   * leave it.
   */
  public static Mat follow(Mat companion, Mat upright, int orientation) {
    boolean sideways =
        orientation > 4
            && !companion.size().equals(upright.size())
            && companion.rows() == upright.cols()
            && companion.cols() == upright.rows();
    return sideways ? ImageReader.turn(companion, orientation) : companion;
  }

  /** Reads one channel from an image or a MAT file. */
  public static Mat readRelief(Path file, MatScope scope) throws IOException {
    return MatFiles.isMat(file) ? MatFiles.edges(file, scope) : ImageReader.of(file).relief(scope);
  }
}
