package io.amrcv.samples.cli.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags about an input's edges that are no settings of a pipeline. */
public final class GradientOptions {
  public static final String ALPHA_HELP =
      "mask (default) leaves fully transparent pixels out; ignore takes their hidden colours.";

  public enum Alpha {
    MASK,
    IGNORE
  }

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description =
          "An edge model: NAME.onnx for net, or a forest for se or oef (default: the bundled one).")
  public @Nullable Path modelFile;

  @Option(names = "--alpha", paramLabel = "USE", description = ALPHA_HELP)
  public Alpha alpha = Alpha.MASK;
}
