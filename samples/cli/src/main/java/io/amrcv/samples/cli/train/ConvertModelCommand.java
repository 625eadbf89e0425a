package io.amrcv.samples.cli.train;

import io.amrcv.edges.EdgeModel;
import io.amrcv.io.UserPaths;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.ModelFiles;
import io.amrcv.samples.cli.terminal.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "convert-model",
    description = "Convert an edge model between OpenCV's format and ours.")
public final class ConvertModelCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A model in either format, or the word 'bundled'.")
  Path input;

  @Parameters(index = "1", arity = "0..1", paramLabel = "OUTPUT", description = "The same as -o.")
  @Nullable Path positionalOutput;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "The model to write: OpenCV's format for a .yml or .yml.gz name, and otherwise ours. A"
              + " folder gets the other format (default: amr-out).")
  Path output = UserPaths.of("amr-out");

  @Override
  protected void run() throws IOException {
    boolean bundled = input.toString().equals("bundled") && !Files.exists(input);
    boolean ours = bundled || ModelFiles.isMarked(input, "AMRE");
    String stem = UserPaths.name(input).replaceFirst("(?i)(\\.amre|\\.ya?ml)?(\\.gz)?$", "");
    Path file =
        ModelFiles.modelFile(
            positionalOutput == null ? output : positionalOutput,
            stem + (ours ? ".yml.gz" : ".amre"));
    terminal.require(
        !UserPaths.identity(file).equals(UserPaths.identity(input)),
        "the output would overwrite the input");
    ModelFiles.claim(file);
    EdgeModel model = bundled ? EdgeModel.bundled() : EdgeModel.read(input);
    if (model.hasSegmentations() && ModelFiles.isOpenCv(file)) {
      terminal.warn(
          "",
          Warning.of(
              "no-sharpening",
              "OpenCV's format has no room for segmentations, so the copy cannot sharpen; keep the"
                  + " original for that"));
    }
    ModelFiles.save(model, file, terminal);
  }
}
