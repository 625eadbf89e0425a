package io.amrcv.samples.cli;

import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.metrics.Sweep;
import io.amrcv.edges.EdgeModel;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.samples.io.ClusterTable;
import io.amrcv.samples.io.LabelledPhotos;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "quality", description = "Print the quality table for a folder in BSDS's layout.")
final class QualityCommand extends Subcommand {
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
  void run() throws IOException {
    terminal.start();
    LabelledPhotos data = LabelledPhotos.inBsds(root, split);
    List<Methods.Method> methods =
        new Methods(
                modelFile == null ? EdgeModel.bundled() : EdgeModel.read(modelFile),
                clusterFile == null ? null : new ClusterTable(clusterFile))
            .all().stream().filter(method -> only.matcher(method.name()).find()).toList();
    terminal.require(!methods.isEmpty(), "no method matches --only " + only);
    Map<List<Integer>, Sweep> scores = new ConcurrentHashMap<>();
    int images = data.photos().size();
    try (Progress progress = new Progress("quality", images)) {
      Parallel.forEach(
          terminal.threads,
          images,
          (worker, i) -> {
            try (MatScope scope = new MatScope()) {
              Mat image = scope.newMat();
              Methods.Trial trial =
                  new Methods.Trial(
                      data.photos().get(i),
                      image,
                      GroundTruth.of(data.example(data.photos().get(i)).load(scope, image)),
                      scope,
                      new HashMap<>());
              for (int m = 0; m < methods.size(); m++) {
                scores.put(List.of(m, i), methods.get(m).run().score(trial));
              }
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
            progress.reach(scores.size() / methods.size());
          });
    }
    ScoreTable table = new ScoreTable(terminal, "method", 52, false);
    for (int m = 0; m < methods.size(); m++) {
      int method = m;
      Sweep sweep =
          Sweep.pool(
              IntStream.range(0, images).mapToObj(i -> scores.get(List.of(method, i))).toList());
      String name = methods.get(m).name();
      if (sweep.levels().length == 1) {
        table.row(name, images, sweep::ods);
      } else {
        table.row(name + ", best for all (ODS)", images, sweep::ods);
        table.row(name + ", best per photo (OIS)", images, sweep::ois);
      }
    }
  }
}
