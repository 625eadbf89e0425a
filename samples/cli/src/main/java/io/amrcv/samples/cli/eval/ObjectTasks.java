package io.amrcv.samples.cli.eval;

import static java.util.Objects.requireNonNull;

import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.truths.Truth;
import io.amrcv.io.truths.Truths;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.TruthOptions;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Scores the labels of {@code count} or {@code cut}, in which 0 is the background. */
final class ObjectTasks {
  /** The truths, and the photos that they follow. */
  record TruthSource(Truths truths, Backdrops backdrops, TruthOptions meaning) {}

  private interface Scorer {
    /** Returns one row for the image, or one for each of its objects. */
    List<ScoreRow> score(String id, MatScope scope) throws IOException;
  }

  private final Terminal terminal;
  private final TaskOptions options;
  private final Map<String, List<Path>> results;
  private final @Nullable TruthSource source;

  /** Only counts can do without a source of truths. */
  ObjectTasks(
      Terminal terminal,
      TaskOptions options,
      Map<String, List<Path>> results,
      @Nullable TruthSource source) {
    this.terminal = terminal;
    this.options = options;
    this.results = results;
    this.source = source;
  }

  /** Objects count alike in the totals, whichever image they are in. */
  void cut() {
    print(results.keySet(), "objects", this::cutScores);
  }

  private List<ScoreRow> cutScores(String id, MatScope scope) throws IOException {
    Mat labels = labels(id, scope);
    TrueObjects truth = truth(id, labels, scope);
    OverlapTable table = new OverlapTable(labels, truth.labels());
    List<ScoreRow> rows = new ArrayList<>();
    for (int object : truth.inOrder()) {
      if (table.objectArea(object) >= options.minArea) {
        double iou = table.iou(Set.of(rows.size() + 1), object);
        rows.add(new ScoreRow().put("iou", iou).put("good", iou > 0.8));
      }
    }
    if (table.labels().stream().anyMatch(label -> label > rows.size())) {
      throw new IOException(
          "it has labels beyond its %d true objects; label N must answer the Nth of them"
              .formatted(rows.size()));
    }
    return rows;
  }

  void count() throws IOException {
    Map<String, Long> counts = options.counts == null ? null : Counts.readTable(options.counts);
    Map<String, Boolean> warned =
        options.warnings == null ? null : Counts.readWarned(options.warnings);
    Set<String> ids = new LinkedHashSet<>(results.keySet());
    if (counts != null) {
      ids.addAll(counts.keySet());
    }
    print(ids, "images", (id, scope) -> List.of(countScores(id, counts, warned, scope)));
  }

  private ScoreRow countScores(
      String id,
      @Nullable Map<String, Long> counts,
      @Nullable Map<String, Boolean> warned,
      MatScope scope)
      throws IOException {
    Long listed = counts == null ? null : counts.get(id);
    if (counts != null && listed == null) {
      throw new IOException("--counts has no row for " + id);
    }
    if (listed != null && !results.containsKey(id)) {
      terminal.warn(id, Warning.of("unscored-truth", "it has no labels, so its count is 0"));
      ScoreRow failed = warned == null ? Counts.score(0, listed) : Counts.score(0, listed, true);
      return source == null ? failed : failed.put("pq", 0);
    }
    Mat labels = labels(id, scope);
    Mat objects =
        source == null
            ? scope.own(Mat.zeros(labels.size(), CvType.CV_8U))
            : truth(id, labels, scope).labels();
    OverlapTable table = new OverlapTable(labels, objects);
    long truth = listed == null ? table.objectCount() : listed;
    if (warned != null && !warned.containsKey(id)) {
      throw new IOException("--warnings has no line for " + id);
    }
    ScoreRow row =
        warned == null
            ? Counts.score(table.labelCount(), truth)
            : Counts.score(table.labelCount(), truth, warned.getOrDefault(id, false));
    return source == null ? row : row.put("pq", table.objectPq());
  }

  private Mat labels(String id, MatScope scope) throws IOException {
    List<Path> files = requireNonNull(results.get(id));
    if (files.size() > 1) {
      throw new IOException(UserPaths.name(files.get(1)) + " has the same id");
    }
    return ImageReader.of(files.get(0)).labels(scope);
  }

  private TrueObjects truth(String id, Mat labels, MatScope scope) throws IOException {
    TruthSource from = requireNonNull(source);
    Path file = requireNonNull(results.get(id)).get(0);
    Truth truth = from.truths.read(id, from.backdrops.of(id, file, labels, false, scope), scope);
    truth.warnings().forEach(warning -> terminal.warn(id, warning));
    return TrueObjects.of(truth, from.meaning, options.background, scope);
  }

  private void print(Set<String> ids, String unit, Scorer scorer) {
    List<ScoreRow> all = new ArrayList<>();
    for (String id : ids) {
      try (MatScope scope = new MatScope()) {
        List<ScoreRow> rows = scorer.score(id, scope);
        all.addAll(rows);
        ScoreRow.mean(rows).print(terminal, id, unit, rows.size());
      } catch (IOException | RuntimeException e) {
        terminal.failure(id, e);
      }
    }
    if (!all.isEmpty()) {
      ScoreRow.mean(all).print(terminal, "all", unit, all.size());
    }
  }
}
