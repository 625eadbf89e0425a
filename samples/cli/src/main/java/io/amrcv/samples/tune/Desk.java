package io.amrcv.samples.tune;

import com.fasterxml.jackson.databind.util.RawValue;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.Hierarchy;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.Pixels;
import io.amrcv.io.exports.Measured;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.io.Masks;
import io.amrcv.samples.io.Require;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;

/** The image that the page has open, and every image's corrections. Requests take turns on it. */
final class Desk implements AutoCloseable {
  /** One use of a tool. The width is the brush's, in pixels of the image. */
  @SuppressWarnings("ArrayRecordComponent") // It is read once, and never compared.
  record Edit(@Nullable String kind, int @Nullable [][] strokes, int width) {}

  private final Album album;
  private final ThoroughCounting thorough;
  private final int threads;
  private final Map<Integer, Corrections> corrections = new ConcurrentHashMap<>();
  private final MatScope photoScope = new MatScope();
  private final Outliner outliner;
  private int openImage = -1;
  private Album.@Nullable Photo photo;
  private @Nullable Analysis analysis;

  Desk(Album album, ThoroughCounting thorough, int threads) {
    this.album = album;
    this.thorough = thorough;
    this.threads = threads;
    outliner = new Outliner(threads);
  }

  private Album.Photo open(int image) throws IOException {
    if (photo == null || image != openImage) {
      closeImage();
      photo = album.read(image, photoScope);
      openImage = image;
    }
    return photo;
  }

  /** Any thread may ask, without waiting for its turn. */
  Corrections correctionsOf(int image, Album.Photo read) throws IOException {
    Corrections known = corrections.get(image);
    if (known != null) {
      return known;
    }
    Corrections loaded = new Corrections(album, image, read.size());
    return corrections.computeIfAbsent(image, unseen -> loaded);
  }

  /** Any thread may ask, without waiting for its turn. */
  Subject subject(int image, Album.Photo read, Pipeline pipeline) throws IOException {
    return new Subject(image, read, correctionsOf(image, read).current(), pipeline);
  }

  private Subject subject(int image, Pipeline pipeline) throws IOException {
    return subject(image, open(image), pipeline);
  }

  /** Returns nothing while a thorough counter has not searched the image. */
  private Optional<Analysis> analyseIfReady(int image, Pipeline pipeline) throws IOException {
    Subject subject = subject(image, pipeline);
    if (analysis == null
        || !analysis.pipeline.equals(pipeline)
        || !analysis.mask.equals(subject.mask())) {
      Optional<Analysis> fresh =
          subject.isThorough()
              ? thorough.analysis(subject)
              : Optional.of(Analysis.quick(subject, threads));
      if (analysis != null) {
        analysis.close();
      }
      analysis = fresh.orElse(null);
    }
    return Optional.ofNullable(analysis);
  }

  private Analysis analyse(int image, Pipeline pipeline) throws IOException {
    return analyseIfReady(image, pipeline).orElseThrow(ThoroughCounting::notSearchedYet);
  }

  /** Returns the photo, or a picture of one of {@link Analysis#stage}'s stages. */
  synchronized Mat picture(int image, String stage, Pipeline pipeline, MatScope scope)
      throws IOException {
    return stage.equals("photo")
        ? open(image).plainPicture(scope)
        : analyse(image, pipeline).stage(stage, scope);
  }

  /** Returns the finest regions and their merges, for the page to cut by itself. */
  synchronized Map<String, Object> hierarchy(int image, Pipeline pipeline) throws IOException {
    Album.Photo shown = open(image);
    try (MatScope scope = new MatScope();
        Segmenter segmenter = pipeline.builder(threads).build()) {
      Hierarchy hierarchy =
          segmenter.hierarchyOf(
              shown.capture(pipeline, correctionsOf(image, shown).current().maskMat(scope), scope));
      Mat finest = scope.newMat();
      hierarchy.cutAtLevel(-1, finest);
      return Map.of(
          "runs", new LabelRuns(finest).pairs,
          "merges", hierarchy.merges(),
          "levels", hierarchy.levels());
    }
  }

  /**
   * Returns the corrected labels if they are wanted and there are any, or else the pipeline's. It
   * never waits for a thorough search, and gives no objects while one runs.
   */
  synchronized Map<String, Object> labels(int image, Pipeline pipeline, boolean corrected)
      throws IOException {
    Subject subject = subject(image, pipeline);
    if (subject.isThorough()) {
      thorough.show(subject);
    } else {
      thorough.cancel();
    }
    // Asked before the analysis, so that a search which ends in between is not overlooked.
    boolean isSearching = thorough.state().search().running();
    Album.Photo shown = subject.photo();
    Corrections own = correctionsOf(image, shown);
    try (MatScope scope = new MatScope()) {
      Optional<LabelRuns> truth = subject.step().truth(pipeline.job()).filter(any -> corrected);
      Optional<Analysis> result =
          truth.isPresent() ? Optional.empty() : analyseIfReady(image, pipeline);
      Mat labels =
          truth
              .map(runs -> runs.toMat(scope))
              .or(() -> result.map(ready -> ready.found.labels()))
              .orElseGet(() -> scope.own(Mat.zeros(shown.size(), CvType.CV_32SC1)));
      Mat colours = Pixels.shown(shown.pixels().values(), scope);
      Measured measured =
          Measured.of(
              Regions.of(labels, colours, labels)
                  .withCapture(shown.capture(pipeline, scope.newMat(), scope)),
              colours);
      Map<String, Object> answer = new HashMap<>(Map.of("warnings", List.of(), "objectSize", 0));
      result.ifPresent(ready -> answer.putAll(ready.remarks()));
      answer.put("width", labels.cols());
      answer.put("height", labels.rows());
      answer.put("runs", new LabelRuns(labels).pairs);
      answer.put("measures", new RawValue(measured.json(false)));
      answer.put("mask", subject.mask().map(runs -> runs.pairs).orElse(new int[0]));
      answer.put("isTruth", truth.isPresent());
      answer.put("isPending", truth.isEmpty() && result.isEmpty());
      answer.put("isSearching", isSearching);
      answer.put("canUndo", own.canUndo());
      answer.put("canRedo", own.canRedo());
      subject
          .step()
          .marked()
          .filter(any -> corrected)
          .ifPresent(object -> answer.put("marked", object.shown()));
      return answer;
    }
  }

  synchronized ObjectKind quickKindOf(int image, Pipeline pipeline, List<Prompt> examples)
      throws IOException {
    try (MatScope scope = new MatScope();
        ObjectCounter counter = pipeline.counterBuilder(threads).build()) {
      return counter.kindLike(subject(image, pipeline).capture(scope), examples);
    }
  }

  synchronized ObjectKind thoroughKindOf(
      int image, Pipeline pipeline, Prompt example, boolean wanted) throws IOException {
    return thorough.kindOf(subject(image, pipeline), example, wanted);
  }

  /** After a change of job, Undo would change a truth that is not in view. */
  synchronized void forgetHistory() {
    corrections.values().forEach(Corrections::forgetHistory);
  }

  synchronized void edit(int image, Pipeline pipeline, Edit edit) throws IOException {
    Corrections own = correctionsOf(image, open(image));
    Corrections.Step step = own.current();
    int[][] strokes = edit.strokes == null ? new int[0][] : edit.strokes;
    try (MatScope scope = new MatScope()) {
      switch (String.valueOf(edit.kind)) {
        case "undo" -> own.undo();
        case "redo" -> own.redo();
        case "discard" -> own.change(step.discarding(pipeline.job()));
        case "empty" ->
            own.change(step.withTruth(pipeline.job(), emptyTruth(image, pipeline, scope)));
        case "exclude", "include" ->
            own.change(painted(step, open(image).size(), strokes, edit, scope));
        default ->
            own.change(
                step.withTruth(
                    pipeline.job(),
                    new LabelRuns(corrected(image, pipeline, edit, strokes, scope))));
      }
    }
  }

  /**
   * Returns a truth that is all background. To a segmenter's fit 0 is unlabelled, and an object
   * among zeros would not teach it to merge the rest, so there the background is a region.
   */
  private LabelRuns emptyTruth(int image, Pipeline pipeline, MatScope scope) throws IOException {
    Mat labels = scope.own(Mat.zeros(open(image).size(), CvType.CV_32SC1));
    if (pipeline.job() != Job.COUNT) {
      // The pipeline gives 0 to what is masked out, transparent or missing.
      Core.min(analyse(image, pipeline).found.labels(), Scalar.all(1), labels);
    }
    return new LabelRuns(labels);
  }

  /** Loads the cutting network and runs it, so that the first click does not wait for that. */
  synchronized void warmUp(int image, Pipeline pipeline) throws IOException {
    Album.Photo shown = open(image);
    Prompt middle = Prompt.click(shown.size().width / 2, shown.size().height / 2);
    try (MatScope scope = new MatScope()) {
      outliner.outline(shown, pipeline, scope.newMat(), middle);
    }
  }

  /**
   * Marks a new object, or refines the last one. {@code early} is told the outline before the truth
   * is changed and saved.
   */
  synchronized void mark(int image, Pipeline pipeline, Edit edit, Consumer<MarkedObject> early)
      throws IOException {
    boolean refines = "refine".equals(edit.kind);
    Require.that(refines || "mark".equals(edit.kind), "there is no such edit");
    int[] places = Edits.checked(edit.strokes == null ? new int[0][] : edit.strokes)[0];
    Require.that(
        places.length == 2 || (places.length == 4 && !refines),
        "an object is marked by one point or two corners, and refined by one point");
    Corrections own = correctionsOf(image, open(image));
    Corrections.Step step = own.current();
    Marking marking;
    LabelRuns under;
    if (refines) {
      Require.that(step.marked().isPresent(), "mark an object first; a further click corrects it");
      MarkedObject last = step.marked().orElseThrow();
      marking = last.marking().corrected(places[0], places[1], last.outline());
      under = last.under();
    } else {
      Optional<LabelRuns> truth = step.truth(pipeline.job());
      marking = Marking.of(places);
      under =
          truth.isPresent() ? truth.get() : new LabelRuns(analyse(image, pipeline).found.labels());
    }
    try (MatScope scope = new MatScope()) {
      LabelRuns outline =
          outliner.outline(open(image), pipeline, step.maskMat(scope), marking.prompt());
      Require.that(
          !outline.isAllZero(),
          refines
              ? "that click would leave nothing of the object; Undo removes an object"
              : "no object was found there; drag a box round it, and unmask it if it is masked"
                  + " out");
      MarkedObject object = new MarkedObject(marking, outline, under);
      early.accept(object);
      own.change(step.withMarked(pipeline.job(), object));
    }
  }

  /** Returns the truth, or at first the pipeline's labels, after one use of a tool. */
  private Mat corrected(int image, Pipeline pipeline, Edit edit, int[][] strokes, MatScope scope)
      throws IOException {
    String kind = String.valueOf(edit.kind);
    Require.that(
        kind.matches(
            pipeline.job() == Job.COUNT ? "accept|merge|split|delete|add" : "accept|merge|split"),
        "there is no such edit");
    Corrections.Step step = correctionsOf(image, open(image)).current();
    Optional<LabelRuns> truth = step.truth(pipeline.job());
    Mat labels =
        truth.isPresent()
            ? truth.get().toMat(scope)
            : scope.own(analyse(image, pipeline).found.labels().clone());
    switch (kind) {
      case "merge" -> new Edits(labels, strokes, scope).merge();
      case "delete" -> new Edits(labels, strokes, scope).delete();
      case "add" -> add(subject(image, pipeline), labels, strokes, scope);
      case "split" ->
          new Edits(labels, strokes, scope)
              .split(
                  open(image).plainPicture(scope),
                  pipeline.job() == Job.COUNT
                      ? scope.newMat()
                      : analyse(image, pipeline).found.gradient());
      default -> {}
    }
    return labels;
  }

  /** A stroke is the object's outline, and a click has it found. */
  private void add(Subject subject, Mat labels, int[][] strokes, MatScope scope) {
    Edits edits = new Edits(labels, strokes, scope);
    Mat mask = subject.step().maskMat(scope);
    if (strokes[0].length > 2) {
      edits.add(mask);
      return;
    }
    int x = strokes[0][0];
    int y = strokes[0][1];
    Require.that(new LabelRuns(labels).at(x, y) == 0, "that object is counted already");
    edits.add(
        subject.isThorough()
            ? thorough.outline(subject, x, y)
            : outliner.outline(subject.photo(), subject.pipeline(), mask, Prompt.click(x, y)),
        mask);
  }

  private static Corrections.Step painted(
      Corrections.Step step, Size size, int[][] strokes, Edit edit, MatScope scope) {
    Mat before =
        step.mask().isPresent()
            ? step.maskMat(scope)
            : scope.own(new Mat(size, CvType.CV_8UC1, Scalar.all(255)));
    Mat labels =
        step.regions()
            .map(runs -> runs.toMat(scope))
            .orElseGet(() -> scope.own(Mat.zeros(size, CvType.CV_32SC1)));
    Edits edits = new Edits(labels, strokes, scope);
    Mat after = scope.own(before.clone());
    Require.that(
        edit.width >= 1 && edit.width <= 10_000,
        "the brush's width is %s; it must be from 1 to 10000",
        edit.width);
    Masks.fill(after, edits.drawn(edit.width), "include".equals(edit.kind) ? 255 : 0);
    Require.that(Core.countNonZero(after) > 0, "the mask would leave nothing of the image");
    edits.followMask(before, after);
    Optional<Mat> objects = step.objects().map(runs -> runs.toMat(scope));
    objects.ifPresent(truth -> Masks.clearOutside(truth, after));
    return new Corrections.Step(
        step.regions().map(any -> new LabelRuns(labels)),
        objects.map(truth -> new LabelRuns(truth).renumbered()),
        Optional.of(new LabelRuns(after)));
  }

  @Override
  public synchronized void close() {
    closeImage();
    outliner.close();
  }

  private void closeImage() {
    if (analysis != null) {
      analysis.close();
    }
    analysis = null;
    photo = null;
    photoScope.close();
  }
}
