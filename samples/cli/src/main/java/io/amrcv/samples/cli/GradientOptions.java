package io.amrcv.samples.cli;

import io.amrcv.opencv.Preset;
import io.amrcv.opencv.ValueRange;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that choose a gradient, which {@link Flags} reads. */
final class GradientOptions {
  enum Alpha {
    MASK,
    IGNORE
  }

  enum Kind {
    NET,
    SE,
    SOBEL,
    MMG,
    OEF,
    GPB
  }

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description =
          "default, the best weights (non-commercial), or open, which allow commercial use.")
  @Nullable Preset preset;

  @Option(
      names = "--gradient",
      paramLabel = "NAME",
      description =
          "net, se, oef, gpb, sobel or mmg (default: net for fitted merging or with --preset, or"
              + " else se).")
  @Nullable Kind named;

  @Mixin NetworkOptions network;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description =
          "An edge model: NAME.onnx for net, or a forest for se or oef (default: the bundled one).")
  @Nullable Path modelFile;

  @Option(
      names = "--sharpen",
      paramLabel = "N",
      description = "Pixels, 0 to 2, by which se fits its edges (default: 2 if the model allows).")
  @Nullable Integer sharpening;

  @Option(names = "--multiscale", description = "Average se over three sizes.")
  boolean multiscale;

  @Option(
      names = "--range",
      paramLabel = "BLACK:WHITE",
      converter = RangeConverter.class,
      description = "The input's value range, such as 0:4095 (default: guessed for each image).")
  ValueRange range = ValueRange.AUTO;

  @Option(
      names = "--bands",
      paramLabel = "A,B,...",
      description =
          "The bands that count, from 1. One is grey; three are red, green and blue (default:"
              + " all).")
  @Nullable String bands;

  @Option(
      names = "--alpha",
      paramLabel = "USE",
      description =
          "mask (default) leaves fully transparent pixels out; ignore takes their hidden colours.")
  Alpha alpha = Alpha.MASK;

  static final class RangeConverter implements ITypeConverter<ValueRange> {
    @Override
    public ValueRange convert(String text) {
      String[] ends = text.split("[:,]", -1);
      try {
        if (ends.length == 2) {
          return ValueRange.of(Double.parseDouble(ends[0]), Double.parseDouble(ends[1]));
        }
      } catch (IllegalArgumentException e) {
        // Answered below, in the option's own terms.
      }
      throw new TypeConversionException("'" + text + "' is not BLACK:WHITE with black below white");
    }
  }
}
