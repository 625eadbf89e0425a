package io.amrcv.samples.cli;

import io.amrcv.amr.pipeline.internal.Recipe;
import io.amrcv.amr.pipeline.internal.Stages;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.samples.io.Companions;
import io.amrcv.samples.io.ImageReader;
import io.amrcv.samples.io.UserPaths;
import io.amrcv.samples.video.FrameSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Gathers what goes with each image: its mask, its no-data value and its depth. */
final class Captures {
  private final Recipe recipe;
  private final SideInput masks;
  private final SideInput depths;
  private final boolean depthOnly;

  Captures(CaptureOptions options, Recipe recipe) throws IOException {
    this.recipe = recipe;
    masks = new SideInput(options.mask, "mask");
    depths = new SideInput(options.depth, "depth");
    depthOnly = options.depthOnly;
  }

  List<Path> companionsOf(Path input) {
    return Stream.concat(masks.candidates(input).stream(), depths.candidates(input).stream())
        .toList();
  }

  boolean isCompanion(Path file) {
    return masks.owns(file) || depths.owns(file);
  }

  /** Reads an input. Depth keeps the file's own type, which tells its unit. */
  Mat image(ImageReader reader, MatScope scope) throws IOException {
    return depthOnly ? reader.depth(scope) : reader.photo(scope);
  }

  Capture ofImage(Path input, ImageReader reader, Mat image, MatScope scope) throws IOException {
    Capture capture = withoutMask(image, Optional.of(reader), depths.ofImage(input), scope);
    Optional<Path> mask = masks.ofImage(input);
    return mask.isEmpty()
        ? capture
        : capture.withMask(readMask(mask.get(), image, reader.orientation(), scope));
  }

  /** A mask that serves every frame is read once, into {@code commonMask}. */
  Capture ofFrame(VideoFrame frame, Optional<FrameSource.Origin> origin, Mat commonMask)
      throws IOException {
    Optional<Path> name = origin.map(FrameSource.Origin::file);
    Optional<ImageReader> reader = origin.map(FrameSource.Origin::reader);
    Capture capture =
        withoutMask(frame.image(), reader, depths.ofFrame(name, frame.number()), frame.scope());
    Optional<Path> file = masks.ofFrame(name, frame.number());
    if (file.isEmpty() || !commonMask.empty()) {
      return file.isEmpty() ? capture : capture.withMask(commonMask);
    }
    Mat mask =
        readMask(
            file.get(),
            frame.image(),
            reader.map(ImageReader::orientation).orElse(1),
            frame.scope());
    if (masks.isOneForAll()) {
      mask.copyTo(commonMask);
    }
    return capture.withMask(mask);
  }

  private Capture withoutMask(
      Mat image, Optional<ImageReader> reader, Optional<Path> depth, MatScope scope)
      throws IOException {
    if (depthOnly) {
      return Capture.ofDepth(Stages.depth(recipe, image));
    }
    // A no-data value that is stated wins over the file's, and the segmenter has it already.
    Capture capture =
        Capture.of(image)
            .withNoData(
                reader.isEmpty() || recipe.settings.has("no-data")
                    ? Double.NaN
                    : reader.get().noData());
    if (depth.isEmpty()) {
      return capture;
    }
    try {
      return capture.withDepth(Stages.depth(recipe, ImageReader.of(depth.get()).depth(scope)));
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(UserPaths.text(depth.get()) + ": " + Terminal.explain(e), e);
    }
  }

  private static Mat readMask(Path file, Mat image, int orientation, MatScope scope)
      throws IOException {
    Mat mask = Companions.readLabels(file, image, orientation, scope);
    Checks.sameSize("the mask " + UserPaths.text(file), mask, "the image", image);
    return mask;
  }

  /**
   * Returns what to paint on: the image, or for depth alone a picture of it, with 0 for missing.
   */
  Mat picture(Mat image, MatScope scope) {
    if (!depthOnly) {
      return image;
    }
    Mat picture = scope.newMat();
    DepthImage.of(image).toMetres(picture);
    Core.normalize(picture, picture, 0, 255, Core.NORM_MINMAX, CvType.CV_8U);
    return picture;
  }

  static String missingNote(long pixels) {
    return pixels + (pixels == 1 ? " pixel is" : " pixels are") + " missing data, and left out";
  }
}
