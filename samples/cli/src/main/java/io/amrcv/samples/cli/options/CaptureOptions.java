package io.amrcv.samples.cli.options;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for what goes with an image: a mask and depth. */
public final class CaptureOptions {
  @Option(
      names = "--mask",
      paramLabel = "FILE",
      description =
          "Work only where this image is not black. A folder holds one for each input, as NAME.*"
              + " or NAME.mask.*.")
  public @Nullable Path mask;

  @Option(
      names = "--depth-image",
      paramLabel = "FILE",
      description =
          "Depth, registered to the image. A folder holds one for each input, as NAME.* or"
              + " NAME.depth.*.")
  public @Nullable Path depth;

  @Option(
      names = "--depth-only",
      description = "The inputs are themselves depth images, without colour.")
  boolean depthOnly;

  public Captures open(Terminal terminal, Pipeline pipeline, PipelineOptions flags)
      throws IOException {
    return open(terminal, pipeline, flags.gradient.alpha);
  }

  public Captures open(Terminal terminal, Pipeline pipeline, GradientOptions.Alpha alpha)
      throws IOException {
    terminal.require(
        !depthOnly || depth == null,
        "--depth-only takes the depth as the input, and no --depth-image");
    return new Captures(this, pipeline, alpha);
  }

  public boolean hasDepth() {
    return depthOnly || depth != null;
  }

  public void requireDepthFolder(Terminal terminal) {
    terminal.require(
        depth == null || !Files.isRegularFile(depth),
        "--depth-image must be a folder here, with a file for each image");
  }
}
