package io.amrcv.samples.cli;

import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.metrics.Scores;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.samples.io.Folders;
import io.amrcv.samples.io.GradientFolder;
import io.amrcv.samples.io.ImageReader;
import io.amrcv.samples.io.MatFiles;
import io.amrcv.samples.io.Truths;
import io.amrcv.samples.io.UserPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "eval",
    description = "Score label images, or hierarchies, against true segmentations.")
final class EvalCommand extends Subcommand {
  @Parameters(paramLabel = "LABELS_DIR", description = "A folder of ID.labels.* files.")
  Path folder;

  @Option(
      names = "--truth",
      required = true,
      paramLabel = "DIR",
      description = "A folder of ID.mat files as in BSDS, or of label images.")
  Path truthFolder = Path.of("");

  @Option(
      names = "--hierarchy",
      description =
          "Score each ID.ucm.* (or ID.mat with ucm2) at its best level: for each image (OIS) and"
              + " for all (ODS).")
  boolean hierarchy;

  @Override
  void run() throws IOException {
    terminal.start();
    Map<String, List<Path>> results = results();
    Truths truths = new Truths(truthFolder, results.keySet(), List.of());
    List<String> unscored = truths.ids().stream().filter(id -> !results.containsKey(id)).toList();
    if (!unscored.isEmpty()) {
      terminal.note("not scored, since only their truth is there: " + String.join(", ", unscored));
    }
    double[] levels = hierarchy ? levels(results.values()) : new double[1];
    ScoreTable table =
        new ScoreTable(
            terminal, "image", results.keySet().stream().mapToInt(String::length).max().orElse(0));
    List<List<Scores>> rows = new ArrayList<>();
    results.forEach(
        (id, files) -> {
          try (MatScope scope = new MatScope()) {
            if (files.size() > 1) {
              throw new IOException(UserPaths.name(files.get(1)) + " has the same id");
            }
            GroundTruth truth = GroundTruth.of(truths.read(id, scope));
            List<Scores> row =
                hierarchy
                    ? cuts(GradientFolder.readRelief(files.get(0), scope), levels, truth, scope)
                    : List.of(truth.score(ImageReader.of(files.get(0)).labels(scope)));
            rows.add(row);
            table.row(id, 1, new Sweep(List.of(row))::ois);
          } catch (IOException | RuntimeException e) {
            terminal.failure(UserPaths.text(files.get(0)), e);
          }
        });
    if (!rows.isEmpty()) {
      Sweep sweep = new Sweep(rows);
      if (hierarchy) {
        table.row("OIS", rows.size(), sweep::ois);
        table.row("level", rows.size(), metric -> levels[sweep.bestLevel(metric)]);
      }
      table.row("all", rows.size(), sweep::ods);
    }
  }

  private Map<String, List<Path>> results() throws IOException {
    String ending = hierarchy ? ".ucm" : ".labels";
    List<Path> all = hierarchy ? Folders.imagesAndMats(folder) : Folders.images(folder);
    List<Path> named =
        all.stream()
            .filter(
                file ->
                    UserPaths.folded(UserPaths.stem(file)).endsWith(ending) || MatFiles.isMat(file))
            .toList();
    if (named.isEmpty()) {
      throw new IOException(
          UserPaths.text(folder)
              + " holds no ID"
              + ending
              + ".* files"
              + (hierarchy ? "; segment --hierarchy writes them" : ""));
    }
    return Folders.byId(named, Pattern.quote(ending));
  }

  /**
   * Maps that reach beyond 1, such as AMR's scales or bytes, are cut at whole numbers or at
   * hundredths of their range.
   */
  private static double[] levels(Collection<List<Path>> maps) {
    double highest = 0;
    for (List<Path> files : maps) {
      try (MatScope scope = new MatScope()) {
        highest =
            Math.max(
                highest, Core.minMaxLoc(GradientFolder.readRelief(files.get(0), scope)).maxVal);
      } catch (IOException e) {
        // The file is reported when its turn comes.
      }
    }
    double step = Math.ceil(highest / 100);
    return highest <= 1
        ? Sweep.hundredths()
        : IntStream.rangeClosed(0, (int) (highest / step)).mapToDouble(i -> i * step).toArray();
  }

  private static List<Scores> cuts(Mat map, double[] levels, GroundTruth truth, MatScope scope) {
    Checks.that(
        map.rows() % 2 == 1 && map.cols() % 2 == 1 && Math.min(map.rows(), map.cols()) > 1,
        "the map is %s; a contour map is twice the image's size, plus 1",
        map.size());
    Mat open = scope.newMat();
    Mat cells = scope.newMat();
    Mat labels = scope.newMat();
    List<Scores> scores = new ArrayList<>();
    int lastOpen = -1;
    for (double level : levels) {
      Core.compare(map, Scalar.all(level), open, Core.CMP_LE);
      if (Core.countNonZero(open) == lastOpen) {
        scores.add(scores.get(scores.size() - 1));
        continue;
      }
      lastOpen = Core.countNonZero(open);
      Imgproc.connectedComponents(open, cells, 4, CvType.CV_32S);
      Imgproc.resize(
          scope.own(cells.submat(1, cells.rows(), 1, cells.cols())),
          labels,
          new Size(),
          0.5,
          0.5,
          Imgproc.INTER_NEAREST);
      scores.add(truth.score(labels));
    }
    return scores;
  }
}
