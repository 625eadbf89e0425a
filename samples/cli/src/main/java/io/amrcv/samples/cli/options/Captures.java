package io.amrcv.samples.cli.options;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.io.Pixels;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.video.FrameSource;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Companions;
import io.amrcv.samples.io.Input;
import io.amrcv.samples.io.Require;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Gathers what goes with each image: its mask, its no-data value, its pixel size and its depth. */
public final class Captures {
  private final Pipeline pipeline;
  private final SideInput masks;
  private final SideInput depths;
  public final boolean depthOnly;
  private final boolean masksTransparent;

  public Captures(CaptureOptions options, Pipeline pipeline, GradientOptions.Alpha alpha)
      throws IOException {
    masksTransparent = alpha == GradientOptions.Alpha.MASK;
    this.pipeline = pipeline;
    masks = new SideInput(options.mask, "mask");
    depths = new SideInput(options.depth, "depth");
    depthOnly = options.depthOnly;
  }

  public List<Path> companionsOf(Path input) {
    return Stream.concat(masks.candidates(input).stream(), depths.candidates(input).stream())
        .toList();
  }

  public boolean isCompanion(Path file) {
    return masks.owns(file) || depths.owns(file);
  }

  /**
   * Reads an input with all that goes with it. Depth keeps the file's own type, which tells its
   * unit.
   */
  public Capture ofImage(Input input, MatScope scope) throws IOException {
    ImageReader reader = input.open();
    Pixels pixels = depthOnly ? Pixels.allOpaque(reader.depth(scope), scope) : reader.pixels(scope);
    Capture capture =
        withoutMask(
            pixels.values(), Optional.of(reader), depths.ofImage(input), input.page(), scope);
    Optional<Path> file = masks.ofImage(input);
    Mat mask =
        file.isEmpty()
            ? scope.newMat()
            : readMask(
                file.get(),
                input.page(),
                pixels.values(),
                reader.orientation(),
                input::warn,
                scope);
    return masked(capture, mask, pixels, scope);
  }

  /** A mask that serves every frame is read once, into {@code commonMask}. */
  public Capture ofFrame(
      VideoFrame frame,
      Optional<FrameSource.Origin> origin,
      Mat commonMask,
      Consumer<Warning> warnings)
      throws IOException {
    Optional<Path> name = origin.map(FrameSource.Origin::file);
    Optional<ImageReader> reader = origin.map(FrameSource.Origin::reader);
    MatScope scope = frame.scope();
    Capture capture =
        withoutMask(frame.image(), reader, depths.ofFrame(name, frame.number()), 0, scope);
    Optional<Path> file = masks.ofFrame(name, frame.number());
    Mat mask = commonMask;
    if (file.isPresent() && commonMask.empty()) {
      mask =
          readMask(
              file.get(),
              0,
              frame.image(),
              reader.map(ImageReader::orientation).orElse(1),
              warnings,
              scope);
      if (masks.isOneForAll()) {
        mask.copyTo(commonMask);
      }
    }
    if (reader.isPresent()) {
      reader.get().guesses().forEach(warnings);
    }
    Mat opaque = origin.map(FrameSource.Origin::opaque).orElseGet(scope::newMat);
    return masked(capture, mask, new Pixels(frame.image(), opaque), scope);
  }

  private Capture masked(Capture capture, Mat mask, Pixels pixels, MatScope scope) {
    return (masksTransparent ? pixels : Pixels.allOpaque(pixels.values(), scope))
        .masked(capture, mask, scope);
  }

  private Capture withoutMask(
      Mat image, Optional<ImageReader> reader, Optional<Path> depth, int page, MatScope scope)
      throws IOException {
    Capture capture = withDepth(image, reader, depth, page, scope);
    return pipeline
        .pixelSize()
        .or(() -> reader.flatMap(ImageReader::pixelSize))
        .map(capture::withPixelSize)
        .orElse(capture);
  }

  private Capture withDepth(
      Mat image, Optional<ImageReader> reader, Optional<Path> depth, int page, MatScope scope)
      throws IOException {
    if (depthOnly) {
      return Capture.ofDepth(pipeline.depthImage(image));
    }
    // A no-data value that is stated wins over the file's, and the segmenter has it already.
    Capture capture =
        Pixels.unmasked(image)
            .withNoData(
                reader.isEmpty() || pipeline.settings().containsKey("no-data")
                    ? Double.NaN
                    : reader.get().noData());
    if (depth.isEmpty()) {
      return capture;
    }
    try {
      return capture.withDepth(
          pipeline.depthImage(ImageReader.of(depth.get()).page(page).depth(scope)));
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(UserPaths.text(depth.get()) + ": " + Terminal.explain(e), e);
    }
  }

  private static Mat readMask(
      Path file, int page, Mat image, int orientation, Consumer<Warning> warnings, MatScope scope)
      throws IOException {
    Mat mask = Companions.readLabels(file, page, image, orientation, scope);
    Require.sameSize("the mask " + UserPaths.text(file), mask, "the image", image);
    MaskDoubts.of(file, mask, image, orientation).ifPresent(warnings);
    return mask;
  }

  /**
   * Returns what to paint on: the image, or for depth alone a picture of it, with 0 for missing.
   */
  public Mat picture(Mat image, MatScope scope) {
    if (!depthOnly) {
      return Pixels.shown(image, scope);
    }
    Mat picture = scope.newMat();
    DepthImage.of(image).toMetres(picture);
    Core.normalize(picture, picture, 0, 255, Core.NORM_MINMAX, CvType.CV_8U);
    return picture;
  }

  /** The range of a picture that is not the segmenter's own is guessed afresh. */
  public ValueRange rangeForPainting(Mat image, ValueRange found) {
    return Pixels.areBands(image) || pipeline.settings().containsKey("bands")
        ? pipeline.valueRange()
        : found;
  }
}
