package io.amrcv.samples.cli.eval;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.metrics.ObjectScores;
import io.amrcv.amr.metrics.Sweep;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.MatFiles;
import io.amrcv.io.truths.Truth;
import io.amrcv.io.truths.Truths;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.eval.ObjectTasks.TruthSource;
import io.amrcv.samples.cli.eval.TaskOptions.Task;
import io.amrcv.samples.cli.options.TruthOptions;
import io.amrcv.samples.cli.terminal.Subcommand;
import io.amrcv.samples.io.GradientFolder;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "eval",
    description = "Score label images, or hierarchies, against true segmentations.")
public final class EvalCommand extends Subcommand {
  @Parameters(paramLabel = "LABELS_DIR", description = "A folder of ID.labels.* files.")
  Path folder;

  @Option(
      names = "--truth",
      paramLabel = "DIR",
      description =
          "A COCO file, or a folder of label images, ID.mat files as in BSDS, or files of LabelMe,"
              + " GeoJSON, ImageJ or YOLO.")
  @Nullable Path truthFolder;

  @Option(
      names = "--images",
      paramLabel = "DIR",
      description =
          "The photos, whose EXIF orientation and map the truths follow (default: sought near the"
              + " truths).")
  @Nullable Path images;

  @Mixin TruthOptions meaning;
  @Mixin TaskOptions options;

  @Option(
      names = "--hierarchy",
      description =
          "Score each ID.ucm.* (or ID.mat with ucm2) at its best level: for each image (OIS) and"
              + " for all (ODS).")
  boolean hierarchy;

  private boolean ignoresBackground;

  @Override
  protected void run() throws IOException {
    options.check(terminal);
    terminal.require(
        truthFolder != null || options.counts != null, "Missing required option: '--truth=DIR'");
    terminal.require(!hierarchy || options.task == Task.SEGMENT, "--hierarchy takes no --task");
    terminal.require(
        !options.isFilm() || (images == null && !meaning.classes),
        "a film's truths are label images, so leave out --images and --truth-classes");
    terminal.start();
    Map<String, List<Path>> results = results();
    if (options.isFilm()) {
      List<Path> frames = results.values().stream().flatMap(List::stream).toList();
      FilmScores film = new FilmScores(frames, requireNonNull(truthFolder));
      ScoreRow scores = options.task == Task.TRACK ? film.track() : film.follow();
      scores.print(terminal, "all", "frames", frames.size());
      return;
    }
    TruthSource source = null;
    if (truthFolder != null) {
      Truths truths = Truths.of(truthFolder, results.keySet(), List.of());
      source = new TruthSource(truths, new Backdrops(images, truthFolder, truths), meaning);
    }
    if (options.task == Task.SEGMENT) {
      scoreRegions(results, requireNonNull(source).truths(), source.backdrops());
      return;
    }
    if (source != null && options.counts == null) {
      warnOfUnscored(source.truths(), results);
    }
    ObjectTasks tasks = new ObjectTasks(terminal, options, results, source);
    if (options.task == Task.COUNT) {
      tasks.count();
    } else {
      tasks.cut();
    }
  }

  private void scoreRegions(Map<String, List<Path>> results, Truths truths, Backdrops backdrops) {
    double[] levels = hierarchy ? levels(results.values()) : new double[1];
    ScoreTable table =
        new ScoreTable(
            terminal,
            "image",
            results.keySet().stream().mapToInt(String::length).max().orElse(0),
            !hierarchy);
    List<Sweep> rows = new ArrayList<>();
    List<ObjectScores> objects = new ArrayList<>();
    results.forEach(
        (id, files) -> {
          try (MatScope scope = new MatScope()) {
            if (files.size() > 1) {
              throw new IOException(UserPaths.name(files.get(1)) + " has the same id");
            }
            Path file = files.get(0);
            Mat result =
                hierarchy
                    ? GradientFolder.readRelief(Input.of(file), scope)
                    : ImageReader.of(file).labels(scope);
            Truth given = truths.read(id, backdrops.of(id, file, result, hierarchy, scope), scope);
            given.warnings().forEach(warning -> terminal.warn(id, warning));
            List<Mat> all = meaning.objects(given, scope);
            List<Mat> labelled = all.stream().filter(one -> Core.countNonZero(one) > 0).toList();
            // Where nothing is labelled, the image is one region, and has no objects to score.
            GroundTruth truth =
                labelled.isEmpty() ? GroundTruth.of(all) : GroundTruth.ofLabelled(labelled);
            Sweep row =
                hierarchy
                    ? Sweep.ofContourMap(result, levels, truth)
                    : Sweep.of(levels, level -> truth.score(result));
            List<ObjectScores> own = new ArrayList<>();
            for (Mat one : hierarchy ? List.<Mat>of() : labelled) {
              own.add(ObjectScores.of(result, one));
              ignoresBackground |= leavesOutBackground(result, one, scope);
            }
            rows.add(row);
            table.row(id, 1, row::ois, own);
            if (!own.isEmpty()) {
              objects.add(ObjectScores.ofOneImage(own));
            }
          } catch (IOException | RuntimeException e) {
            terminal.failure(UserPaths.text(files.get(0)), e);
          }
        });
    warnOfUnscored(truths, results);
    if (ignoresBackground) {
      terminal.warn(
          "",
          Warning.of(
              "unlabelled-truth",
              "where the labels have their background, the truths are 0 and so unlabelled, and a"
                  + " spare object there costs nothing; if 0 is their background, add"
                  + " --zero-is-background"));
    }
    if (!rows.isEmpty()) {
      Sweep sweep = Sweep.pool(rows);
      if (hierarchy) {
        table.row("OIS", rows.size(), sweep::ois);
        table.row("level", rows.size(), sweep::bestLevel);
      }
      table.row("all", rows.size(), sweep::ods, objects);
    }
  }

  private void warnOfUnscored(Truths truths, Map<String, List<Path>> results) {
    List<String> unscored = truths.ids().stream().filter(id -> !results.containsKey(id)).toList();
    if (!unscored.isEmpty()) {
      terminal.warn(
          "",
          Warning.of(
              "unscored-truth",
              "not scored, since only their truth is there: "
                  + String.join(", ", unscored)
                  + "; segment those images too if they should count"));
    }
  }

  /** Returns whether labels and truth are both 0 on most of the image. */
  private static boolean leavesOutBackground(Mat labels, Mat truth, MatScope scope) {
    Mat ground = scope.newMat();
    Mat unlabelled = scope.newMat();
    Core.compare(labels, Scalar.all(0), ground, Core.CMP_EQ);
    Core.compare(truth, Scalar.all(0), unlabelled, Core.CMP_EQ);
    Core.bitwise_and(ground, unlabelled, ground);
    return 2L * Core.countNonZero(ground) > labels.total();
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
          "%s holds no ID%s.* files%s"
              .formatted(
                  UserPaths.text(folder),
                  ending,
                  (hierarchy ? "; segment --hierarchy writes them" : "")));
    }
    return named.stream()
        .collect(
            Collectors.groupingBy(
                file -> UserPaths.stem(file).replaceFirst("(?i)" + Pattern.quote(ending) + "$", ""),
                LinkedHashMap::new,
                Collectors.toList()));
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
                highest,
                Core.minMaxLoc(GradientFolder.readRelief(Input.of(files.get(0)), scope)).maxVal);
      } catch (IOException e) {
        // The file is reported when its turn comes.
      }
    }
    double step = Math.ceil(highest / 100);
    return highest <= 1
        ? Sweep.hundredths()
        : IntStream.rangeClosed(0, (int) (highest / step)).mapToDouble(i -> i * step).toArray();
  }
}
