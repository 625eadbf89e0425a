package io.amrcv.samples.cli.options;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.UserPaths;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The settings of the whole job. */
public final class PipelineOptions {
  /** As in 320x240: half a photo's time, at little cost in quality. */
  public static final int VIDEO_PIXELS = 76_800;

  @Option(
      names = "--pipeline",
      paramLabel = "FILE",
      description = "Take the settings and weights from a pipeline file. Flags beside it win.")
  public @Nullable Path file;

  @Mixin public GradientOptions gradient;
  @Mixin SettingFlags flags;
  private final List<Job> jobs;

  PipelineOptions() {
    this(Job.SEGMENT);
  }

  /**
   * For a command that can do any of these jobs, and does the first unless a file says otherwise.
   */
  public PipelineOptions(Job... jobs) {
    this.jobs = List.of(jobs);
    flags = new SettingFlags(jobs);
  }

  /** Returns the pipeline file's settings, if there is one, with the flags over them. */
  public Pipeline read(Terminal terminal) throws IOException {
    return read(terminal, jobs);
  }

  /** As {@link #read(Terminal)}, where a flag has narrowed the jobs down. */
  public Pipeline read(Terminal terminal, List<Job> allowed) throws IOException {
    Pipeline base = open(file, allowed, terminal);
    terminal.require(
        gradient.modelFile == null || base.job() == Job.SEGMENT,
        "--model is an edge model, which " + base.job().command() + " does not use");
    return flags.over(base, gradient.modelFile, terminal);
  }

  /** Reads a file of one of these jobs, or without a file returns the first job's defaults. */
  public static Pipeline open(@Nullable Path file, List<Job> jobs, Terminal terminal)
      throws IOException {
    if (file == null) {
      return Pipeline.defaults(jobs.get(0));
    }
    Pipeline stored = Pipeline.read(file);
    String command = stored.job().command();
    terminal.require(
        jobs.contains(stored.job()),
        UserPaths.text(file)
            + " is a pipeline made to "
            + command
            + "; run it with 'amr "
            + command
            + "'");
    return stored;
  }

  public static void checkTarget(Terminal terminal, Path target) {
    terminal.require(
        !Files.exists(target)
            || ModelFiles.isMarked(target, "AMRP")
            || UserPaths.extension(target).equals("amrp"),
        UserPaths.text(target) + " exists and is no pipeline file; name the file NAME.amrp");
  }
}
