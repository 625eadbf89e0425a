package io.amrcv.samples.benchmarks;

import static java.util.Objects.requireNonNull;

import io.amrcv.opencv.internal.Parallel;
import io.amrcv.samples.benchmarks.process.Programs;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "speed", description = "Time each stage beside its peer, on the same inputs.")
final class SpeedCommand implements Callable<Integer> {
  private static final String PYTHON = "python:";

  private record Row(String name, String work, String peerName, String peer) {}

  private static final List<Row> ROWS =
      List.of(
          new Row(
              "AMR on edge maps",
              "amr-edges",
              "the paper's loop, scikit-image",
              PYTHON + "amr-edges"),
          new Row("AMR on edge maps", "amr-edges", "the paper's loop, plain Java", "literal-amr"),
          new Row(
              "AMR on Sobel maps",
              "amr-sobel",
              "the paper's loop, scikit-image",
              PYTHON + "amr-sobel"),
          new Row(
              "one reconstruction, float",
              "reconstruction",
              "scikit-image",
              PYTHON + "reconstruction"),
          new Row(
              "minima and watershed, float",
              "watershed",
              "`Imgproc.watershed`, given the seeds",
              "imgproc-watershed"),
          new Row(
              "minima and watershed, 8-bit",
              "watershed-bytes",
              "BoofCV, 4-connected",
              "boofcv-watershed"),
          new Row(
              "structured edges, same model, unsharpened",
              "edges-as-ximgproc",
              "ximgproc",
              PYTHON + "edges"),
          new Row(
              "structured edges, 8 full random trees",
              "edges-full-trees",
              "ximgproc",
              PYTHON + "edges-full"),
          new Row(
              "the default pipeline",
              "pipeline",
              "ximgproc graph segmentation",
              PYTHON + "graph-photo"),
          new Row(
              "Sobel-AMR-WT at 640×480, full size",
              "frame",
              "ximgproc graph segmentation",
              PYTHON + "graph-frame"),
          new Row("the default pipeline without AMR", "pipeline-without-amr", "", ""),
          new Row("the pipeline on structured edges", "forest-pipeline", "", ""),
          new Row(
              "the default with depth, 640×480",
              "table-with-depth",
              "the same frames without depth",
              "table"),
          new Row("the edge network", "network", "", ""),
          new Row("Sobel, AMR, watershed and merging", "sobel-pipeline", "", ""),
          new Row(
              "structured edges, sharpened, as by default",
              "edges",
              "ximgproc, which does not sharpen",
              PYTHON + "edges"),
          new Row("oriented edge forest", "oef", "", ""),
          new Row("gPb", "gpb", "", ""),
          new Row("Sobel", "sobel", "", ""),
          new Row("power watershed", "power-watershed", "", ""));

  @Mixin DataOptions options;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Run all of it N times, and keep everyone's best median (default: 1).")
  int rounds = 1;

  private final Map<String, Double> best = new HashMap<>();
  private final Set<String> doneThisRound = new HashSet<>();

  @Override
  public Integer call() throws IOException, RunnerException {
    Inputs inputs = options.inputs();
    int cores = Parallel.allCores();
    for (int round = 1; round < rounds; round++) {
      for (Row row : ROWS) {
        line(inputs, row, cores);
      }
      doneThisRound.clear();
    }
    System.out.println(
        "| work | "
            + cores
            + " threads, ms | 1 thread, ms | peer | peer, ms | times faster |\n"
            + "|---|--:|--:|---|--:|--:|");
    for (Row row : ROWS) {
      System.out.print(line(inputs, row, cores));
    }
    return 0;
  }

  private String line(Inputs inputs, Row row, int cores) throws IOException, RunnerException {
    if (!options.wants(row.name)) {
      return "";
    }
    double ours = millis(inputs, row.work, cores);
    double peer = row.peer.isEmpty() ? 0 : millis(inputs, row.peer, cores);
    return String.format(
        "| %s | %.2f | %.2f | %s | %s |%n",
        row.name,
        ours,
        millis(inputs, row.work, 1),
        row.peerName,
        peer == 0 ? "|" : String.format("%.2f | %.2f", peer, peer / ours));
  }

  private double millis(Inputs inputs, String work, int threads)
      throws IOException, RunnerException {
    if (doneThisRound.add(work + threads)) {
      best.merge(
          work + threads,
          work.startsWith(PYTHON)
              ? Double.parseDouble(
                  Programs.peers("time", work.substring(PYTHON.length()), inputs.folder()).get(0))
              : jmh(inputs, work, threads),
          Math::min);
    }
    return requireNonNull(best.get(work + threads));
  }

  private static double jmh(Inputs inputs, String work, int threads) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include("StageBenchmark")
                .param("work", work)
                .param("threads", "" + threads)
                .param("folder", inputs.folder().toString())
                .forks(1)
                .warmupIterations(work.equals("gpb") ? 1 : 4)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(work.equals("gpb") ? 1 : 5)
                .measurementTime(TimeValue.milliseconds(400))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }
}
