package io.amrcv.samples.cli.eval;

import io.amrcv.samples.cli.terminal.Terminal;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which job's labels {@code eval} scores, and what only some jobs need. */
final class TaskOptions {
  enum Task {
    SEGMENT,
    COUNT,
    CUT,
    TRACK,
    FOLLOW
  }

  @Option(
      names = "--task",
      paramLabel = "NAME",
      description =
          "What the labels are scored as: segment (the default), count, cut, or for one film's"
              + " frames track or follow.")
  Task task = Task.SEGMENT;

  @Option(
      names = "--background",
      paramLabel = "V",
      description = "For count and cut: a value in the truths that is no object, besides 0.")
  int background;

  @Option(
      names = "--min-area",
      paramLabel = "N",
      description = "For cut: true objects of fewer pixels had no prompt.")
  int minArea;

  @Option(
      names = "--counts",
      paramLabel = "CSV",
      description = "For count: the true counts, in the columns image and count.")
  @Nullable Path counts;

  @Option(
      names = "--warnings",
      paramLabel = "FILE",
      description = "For count: what count --json printed, so that its warnings are scored too.")
  @Nullable Path warnings;

  void check(Terminal terminal) {
    terminal.require(background >= 0, "--background is " + background + "; it must be at least 0");
    terminal.require(minArea >= 0, "--min-area is " + minArea + "; it must be at least 0");
    terminal.require(
        background == 0 || task == Task.COUNT || task == Task.CUT,
        "--background needs --task count or cut");
    terminal.require(minArea == 0 || task == Task.CUT, "--min-area needs --task cut");
    terminal.require(
        (counts == null && warnings == null) || task == Task.COUNT,
        "--counts and --warnings need --task count");
  }

  boolean isFilm() {
    return task == Task.TRACK || task == Task.FOLLOW;
  }
}
