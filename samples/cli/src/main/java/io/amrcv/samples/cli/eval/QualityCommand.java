package io.amrcv.samples.cli.eval;

import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.metrics.Sweep;
import io.amrcv.edges.EdgeModel;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.terminal.Progress;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.ClusterTable;
import io.amrcv.samples.io.LabelledPhotos;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "quality", description = "Print the quality table for a folder in BSDS's layout.")
public final class QualityCommand extends Subcommand {
  @Parameters(paramLabel = "BSDS", description = "The folder that holds images/ and groundTruth/.")
  Path root;

  @Option(names = "--split", description = "The split to score (default: ${DEFAULT-VALUE}).")
  String split = "val";

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Only the methods whose names contain a match.")
  Pattern only = Pattern.compile("");

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "An edge model (default: the bundled one).")
  @Nullable Path modelFile;

  @Option(
      names = "--clusters-from",
      paramLabel = "CSV",
      description = "Adds spectral rows with these counts for each image.")
  @Nullable Path clusterFile;

  @Override
  protected void run() throws IOException, InterruptedException {
    terminal.start();
    LabelledPhotos data = LabelledPhotos.inBsds(root, split);
    List<Methods.Method> methods =
        new Methods(
                modelFile == null ? EdgeModel.bundled() : EdgeModel.read(modelFile),
                clusterFile == null ? null : new ClusterTable(clusterFile))
            .all().stream().filter(method -> only.matcher(method.name()).find()).toList();
    terminal.require(!methods.isEmpty(), "no method matches --only " + only);
    int images = data.photos().size();
    List<List<Sweep>> scores = new ArrayList<>();
    ExecutorService pool = Executors.newFixedThreadPool(terminal.threads);
    try (Progress progress = new Progress("quality", images)) {
      List<CompletableFuture<List<Sweep>>> jobs =
          data.photos().stream()
              .map(photo -> CompletableFuture.supplyAsync(() -> score(data, photo, methods), pool))
              .toList();
      for (CompletableFuture<List<Sweep>> job : jobs) {
        scores.add(job.join());
        progress.reach(scores.size());
      }
    } finally {
      // OpenCV must not be running when the process ends.
      pool.shutdownNow();
      pool.awaitTermination(1, TimeUnit.HOURS);
    }
    ScoreTable table = new ScoreTable(terminal, "method", 52, false);
    for (int m = 0; m < methods.size(); m++) {
      int method = m;
      Sweep sweep = Sweep.pool(scores.stream().map(row -> row.get(method)).toList());
      String name = methods.get(m).name();
      if (sweep.levels().length == 1) {
        table.row(name, images, sweep::ods);
      } else {
        table.row(name + ", best for all (ODS)", images, sweep::ods);
        table.row(name + ", best per photo (OIS)", images, sweep::ois);
      }
    }
  }

  private static List<Sweep> score(LabelledPhotos data, Path photo, List<Methods.Method> methods) {
    try (MatScope scope = new MatScope()) {
      Mat image = scope.newMat();
      GroundTruth truth = GroundTruth.of(data.example(photo).load(scope, image));
      Methods.Trial trial = new Methods.Trial(photo, image, truth, scope, new HashMap<>());
      List<Sweep> row = new ArrayList<>();
      for (Methods.Method method : methods) {
        row.add(method.run().score(trial));
      }
      return row;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
