package io.amrcv.samples.cli.options;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.OutputFiles;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that keeps the other flags. */
public final class SaveOption {
  @Option(
      names = "--save-pipeline",
      paramLabel = "FILE",
      description = "Keep the settings and their weights as NAME.amrp.")
  public @Nullable Path file;

  public void save(Terminal terminal, Pipeline pipeline) throws IOException {
    if (file != null) {
      PipelineOptions.checkTarget(terminal, file);
      if (!ModelOptions.isThorough(pipeline)) {
        // A model that cannot be read must not end up in the file. The large ones stay outside it.
        pipeline.labeller(1).close();
      }
      OutputFiles.prepare(ModelFiles.folderOf(file));
      pipeline.write(file);
    }
  }
}
