package io.amrcv.samples.cli;

import io.amrcv.amr.pipeline.internal.Recipe;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.samples.io.Companions;
import io.amrcv.samples.io.ImageReader;
import io.amrcv.samples.io.NoData;
import io.amrcv.samples.io.OutputFolder;
import io.amrcv.samples.io.UserPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Which pixels to leave out: those outside a mask, and missing data. */
final class MaskOptions {
  @Option(
      names = "--mask",
      paramLabel = "FILE",
      description =
          "Segment only where this image is not black. A folder holds one for each input, as NAME.*"
              + " or NAME.mask.*.")
  @Nullable Path mask;

  @Option(
      names = "--no-data",
      paramLabel = "V",
      converter = NoDataConverter.class,
      description = "Pixels with this value are missing, as NaN is (default: a TIFF's own tag).")
  @Nullable Double noData;

  private @Nullable Companions folder;

  static final class NoDataConverter implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      try {
        return NoData.parse(text);
      } catch (NumberFormatException e) {
        throw new TypeConversionException("'" + text + "' is not a number");
      }
    }
  }

  void prepare(Recipe recipe) throws IOException {
    noData = recipe.settings.number("no-data").orElse(null);
    if (mask != null && !Files.exists(mask)) {
      throw new IOException("the mask " + UserPaths.text(mask) + ": no such file or folder");
    }
    folder = mask != null && Files.isDirectory(mask) ? new Companions(mask, "mask") : null;
  }

  List<Path> candidates(Path input) {
    return folder != null ? folder.candidates(input) : Stream.ofNullable(mask).toList();
  }

  /** Returns whether a file in a folder of inputs is a mask instead. */
  boolean isMask(Path file) {
    return folder != null
        ? folder.isMarked(file)
        : mask != null && OutputFolder.identity(file).equals(OutputFolder.identity(mask));
  }

  boolean isOneForAll() {
    return folder == null;
  }

  /** Returns the mask's file for an image file, or for a frame that has only a number. */
  Optional<Path> fileFor(Optional<Path> input, long frame) throws IOException {
    if (folder == null) {
      return Optional.ofNullable(mask);
    }
    return Optional.of(input.isPresent() ? folder.of(input.get()) : folder.ofFrame(frame));
  }

  Capture capture(Path input, ImageReader reader, Mat image, MatScope scope) throws IOException {
    Capture capture = withNoData(image, Optional.of(reader));
    Optional<Path> file = fileFor(Optional.of(input), 0);
    return file.isEmpty()
        ? capture
        : capture.withMask(read(file.get(), image, reader.orientation(), scope));
  }

  Capture withNoData(Mat image, Optional<ImageReader> reader) throws IOException {
    return Capture.of(image)
        .withNoData(
            noData != null ? noData : reader.isPresent() ? reader.get().noData() : Double.NaN);
  }

  static Mat read(Path file, Mat image, int orientation, MatScope scope) throws IOException {
    Mat mask = Companions.readLabels(file, image, orientation, scope);
    Checks.sameSize("the mask " + UserPaths.text(file), mask, "the image", image);
    return mask;
  }

  static String missingNote(long pixels) {
    return pixels + (pixels == 1 ? " pixel is" : " pixels are") + " missing data, and left out";
  }
}
