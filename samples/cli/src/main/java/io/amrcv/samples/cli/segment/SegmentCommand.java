package io.amrcv.samples.cli.segment;

import io.amrcv.samples.cli.terminal.Subcommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "segment",
    description = "Segment images into NAME.labels.png and NAME.overlay.png.")
public final class SegmentCommand extends Subcommand {
  @Parameters(
      arity = "0..*",
      paramLabel = "INPUT",
      description = "Image files, or folders of them.")
  List<Path> inputs = new ArrayList<>();

  @Mixin public SegmentOptions options;

  @Override
  protected void run() throws IOException {
    terminal.require(
        !inputs.isEmpty() || options.saving.file != null, "Missing required parameter: 'INPUT'");
    options.start(terminal);
    options.segment(terminal, inputs);
  }
}
