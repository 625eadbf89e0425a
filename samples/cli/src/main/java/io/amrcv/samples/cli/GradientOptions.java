package io.amrcv.samples.cli;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.ValueRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Which gradient to compute. */
final class GradientOptions {
  enum Kind {
    SE,
    SOBEL,
    MMG
  }

  @Option(names = "--gradient", paramLabel = "NAME", description = "se (default), sobel or mmg.")
  Kind kind = Kind.SE;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "An edge model, in OpenCV's format or ours (default: the bundled one).")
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

  private @Nullable CompletableFuture<EdgeModel> model;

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

  /** Starts to read the model, so that OpenCV can load meanwhile. */
  void prepare(Terminal terminal) {
    terminal.require(
        kind == Kind.SE || (modelFile == null && sharpening == null && !multiscale),
        "--model, --sharpen and --multiscale need --gradient se");
    Path file = modelFile;
    if (kind == Kind.SE) {
      model =
          CompletableFuture.supplyAsync(
              () -> {
                try {
                  return file == null ? EdgeModel.bundled() : EdgeModel.read(file);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
    }
  }

  StructuredEdges.Builder structuredEdges(int threads) {
    StructuredEdges.Builder settings =
        StructuredEdges.builder(requireNonNull(model).join())
            .multiscale(multiscale)
            .threads(threads);
    return sharpening == null ? settings : settings.sharpening(sharpening);
  }

  MatOperator build(int threads) {
    return switch (kind) {
      case SE -> structuredEdges(threads).build();
      case SOBEL -> SobelGradient.builder().threads(threads).build();
      case MMG -> MultiscaleGradient.builder().build();
    };
  }
}
