package io.amrcv.samples.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "segment",
    description = "Segment images into NAME.labels.png and NAME.overlay.png.")
final class SegmentCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Image files, or folders of them.")
  List<Path> inputs;

  @Mixin SegmentOptions options;

  @Override
  void run() throws IOException {
    options.start(terminal);
    options.segment(terminal, inputs);
  }
}
