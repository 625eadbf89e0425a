package io.amrcv.samples.cli;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.OutputFiles;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that keeps the other flags. */
final class SaveOption {
  @Option(
      names = "--save-pipeline",
      paramLabel = "FILE",
      description = "Keep the settings and their weights as NAME.amrp.")
  @Nullable Path file;

  void save(Terminal terminal, Pipeline pipeline) throws IOException {
    if (file != null) {
      PipelineOptions.checkTarget(terminal, file);
      // A model that cannot be read must not end up in the file.
      pipeline.labeller(1).close();
      OutputFiles.prepare(ModelFiles.folderOf(file));
      pipeline.write(file);
    }
  }
}
