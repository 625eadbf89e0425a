package io.amrcv.samples.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.samples.benchmarks.process.Programs;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "release", description = "Time this checkout and an earlier release by turns.")
final class ReleaseCommand implements Callable<Integer> {
  private static final Path OURS = Programs.ROOT;
  private static final int SHORT_RUNS_A_ROUND = 3;
  private static final int WARMING_PASSES = 25;
  private static final int PASSES_A_ROUND = 12;

  @Mixin DataOptions options;

  @Option(
      names = "--release",
      paramLabel = "WHICH",
      description = "A folder with its checkout, or its commit (default: d072e4e).")
  String release = "d072e4e";

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Take N rounds of turns, and print the medians (default: 3).")
  int rounds = 3;

  private Path theirs = OURS;

  /** One measurement, in milliseconds. */
  private interface Timing {
    double take() throws IOException;
  }

  @Override
  public Integer call() throws IOException {
    OpenCv.load();
    Files.createDirectories(options.scratch);
    theirs = checkout();
    Programs.launcher(OURS);
    Programs.launcher(theirs);
    System.out.println("| work | ms | the release, ms | times as fast |\n|---|--:|--:|--:|");
    List<Path> photos = Inputs.IDS.stream().map(id -> Inputs.photo(options.data, id)).toList();
    warm("the default pipeline", "pipeline", "", photos);
    String engine = Files.readString(OURS.resolve("samples/benchmarks/target/engine-classpath"));
    warm("the pipeline on ONNX Runtime", "pipeline", File.pathSeparator + engine, photos);
    warm("AMR", "amr", "", Inputs.IDS.stream().map(id -> Inputs.edges(options.data, id)).toList());
    try (MatScope scope = new MatScope()) {
      Mat photo = ImageReader.of(photos.get(5)).photo(scope);
      Path large = ProcessesCommand.jpeg(photo, 4000, 3000, options.scratch);
      Path small = ProcessesCommand.jpeg(photo, 481, 321, options.scratch);
      whole("`segment`, a 12 MP JPEG", large, "segment", "segment", SHORT_RUNS_A_ROUND);
      for (String line : List.of("segment", "segment --level 0.5 --measure --json")) {
        whole("`" + line + "`, a 0.15 MP JPEG", small, line, "segment", SHORT_RUNS_A_ROUND);
      }
    }
    videos();
    return 0;
  }

  private void videos() throws IOException {
    Clips clips = new Clips(options.data, options.scratch);
    video("`video`", clips::footage, "video");
    video("`video`, a fixed camera", clips::fixedCamera, "video");
    video("`video --count`", clips::belt, "video --count");
  }

  private void video(String name, ProcessesCommand.Source clip, String words) throws IOException {
    if (options.wants(name)) {
      whole(name, clip.make(), words, "video", 1);
    }
  }

  private Path checkout() throws IOException {
    if (Files.isDirectory(Path.of(release))) {
      return Path.of(release);
    }
    Path folder = options.scratch.resolve("release-" + release).toAbsolutePath();
    if (!Files.exists(folder.resolve("samples/amr"))) {
      Path archive = Files.createDirectories(folder).resolve("sources.tar");
      Programs.run("git", "-C", OURS, "archive", "-o", archive, release);
      Programs.run("tar", "-xf", archive, "-C", folder);
    }
    return folder;
  }

  /** Adds the rows of an operator that {@link WarmTimer} knows, on all cores and on one. */
  private void warm(String name, String work, String ourExtras, List<Path> images)
      throws IOException {
    for (int threads : List.of(Parallel.allCores(), 1)) {
      String row = name + ", warm, " + threads + (threads == 1 ? " thread" : " threads");
      if (options.wants(row)) {
        try (Warm now = new Warm(OURS, ourExtras, work, threads, images);
            Warm then = new Warm(theirs, "", work, threads, images)) {
          compare(row, now, then, rounds * PASSES_A_ROUND);
        }
      }
    }
  }

  /** Adds the row of a whole command, for which the release may be given other words. */
  private void whole(String name, Path input, String ourWords, String theirWords, int runsARound)
      throws IOException {
    compare(
        name,
        () -> wholeMillis(OURS, ourWords, input),
        () -> wholeMillis(theirs, theirWords, input),
        rounds * runsARound);
  }

  private void compare(String name, Timing now, Timing then, int turns) throws IOException {
    if (!options.wants(name)) {
      return;
    }
    double[] ours = new double[turns];
    double[] released = new double[turns];
    double[] ratios = new double[turns];
    // The machine's speed changes from second to second, so each turn is held against the next.
    for (int turn = 0; turn < turns; turn++) {
      ours[turn] = now.take();
      released[turn] = then.take();
      ratios[turn] = released[turn] / ours[turn];
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %.2f |%n",
        name,
        Stopwatch.median(ours),
        Stopwatch.median(released),
        Stopwatch.median(ratios));
  }

  /** A {@link WarmTimer} on one checkout's jar, which rests between its turns. */
  private static final class Warm implements Timing, AutoCloseable {
    private final Process process;
    private final BufferedReader times;

    Warm(Path root, String extras, String work, int threads, List<Path> images) throws IOException {
      String classes =
          root.resolve("samples/cli/target/amr.jar")
              + File.pathSeparator
              + OURS.resolve("samples/benchmarks/target/classes")
              + extras;
      process =
          Programs.start(
              LargeModel.JAVA, "-cp", classes, WarmTimer.class.getName(), work, threads, images);
      times = process.inputReader(UTF_8);
      for (int pass = 0; pass < WARMING_PASSES; pass++) {
        take();
      }
    }

    @Override
    public double take() throws IOException {
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
      String line = times.readLine();
      if (line == null) {
        throw new IOException("the timer has failed");
      }
      return Double.parseDouble(line);
    }

    @Override
    public void close() {
      process.destroy();
    }
  }

  private double wholeMillis(Path root, String words, Path input) throws IOException {
    Path out = options.scratch.resolve(root.equals(OURS) ? "out" : "release-out");
    return Stopwatch.once(
        () -> Programs.run(root.resolve("samples/amr"), Programs.words(words), input, "-o", out));
  }
}
