package io.amrcv.samples.cli.tune;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.UserPaths;
import io.amrcv.samples.cli.options.GradientOptions;
import io.amrcv.samples.cli.options.ModelOptions;
import io.amrcv.samples.cli.options.PipelineOptions;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.Json;
import io.amrcv.samples.tune.Album;
import io.amrcv.samples.tune.TuneServer;
import io.amrcv.samples.tune.Tuning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tune",
    description = "Open a local page to choose settings by eye, correct labels, fit and export.")
public final class TuneCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Image files, folders of them, or videos.")
  List<Path> inputs;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder for corrections, settings and exports (default: amr-out).")
  Path folder = UserPaths.of("amr-out");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port on 127.0.0.1 (default: any free one).")
  int port;

  @Option(names = "--steps", paramLabel = "N", description = "As for fit.")
  @Nullable Integer steps;

  @Option(names = "--count", description = "Start in counting, as a counting --pipeline does too.")
  boolean count;

  @Mixin PipelineOptions flags = new PipelineOptions(Job.SEGMENT, Job.COUNT);
  @Mixin ModelOptions models;

  @Override
  protected void run() throws IOException, InterruptedException {
    Path saved = Tuning.fileIn(folder, count ? Job.COUNT : Job.SEGMENT);
    if (flags.file == null && Files.exists(saved)) {
      flags.file = saved;
    }
    Pipeline pipeline = count ? flags.read(terminal, List.of(Job.COUNT)) : flags.read(terminal);
    terminal.require(
        pipeline.job() == Job.COUNT || pipeline.value("group").equals("merge"),
        "tune needs --group merge, whose level it slides");
    terminal.require(
        port >= 0 && port < 1 << 16 && (steps == null || steps >= 1),
        "--port must be from 0 to 65535, and --steps at least 1");
    terminal.start();
    Album album = new Album(inputs, folder, flags.gradient.alpha == GradientOptions.Alpha.MASK);
    try (TuneServer server =
        new TuneServer(
            album,
            new Tuning(folder, pipeline),
            new PageModels(models),
            port,
            steps,
            terminal.threads)) {
      terminal.result(
          new Json().put("address", server.address()).put("images", album.size()),
          "Open "
              + server.address()
              + " in a browser. Ctrl-C ends it; all changes are saved as you go.");
      Thread.currentThread().join();
    }
  }
}
