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
import io.amrcv.opencv.Warning;
import io.amrcv.samples.io.Masks;
import io.amrcv.samples.io.Require;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;

/** The image that the page has open, and every image's corrections. Requests take turns on it. */
final class Desk implements AutoCloseable {
  /** One use of a tool. The width is the brush's, in pixels of the image. */
  @SuppressWarnings("ArrayRecordComponent") // It is read once, and never compared.
  record Edit(@Nullable String kind, int @Nullable [][] strokes, int width) {}

  private final Album album;
  private final int threads;
  private final Map<Integer, Corrections> corrections = new ConcurrentHashMap<>();
  private final MatScope photoScope = new MatScope();
  private final Outliner outliner;
  private int openImage = -1;
  private Album.@Nullable Photo photo;
  private @Nullable Analysis analysis;

  Desk(Album album, int threads) {
    this.album = album;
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

  private Analysis analyse(int image, Pipeline pipeline) throws IOException {
    Album.Photo shown = open(image);
    Corrections.Step step = correctionsOf(image, shown).current();
    if (analysis == null
        || !analysis.pipeline.equals(pipeline)
        || !analysis.mask.equals(step.mask())) {
      Analysis fresh = new Analysis(shown, pipeline, step, threads);
      if (analysis != null) {
        analysis.close();
      }
      analysis = fresh;
    }
    return analysis;
  }

  /** Returns the photo, or a picture of one of {@link Analysis#stage}'s stages. */
  synchronized Mat picture(int image, String stage, Pipeline pipeline, MatScope scope)
      throws IOException {
    return stage.equals("photo")
        ? plainPicture(open(image), scope)
        : analyse(image, pipeline).stage(stage, scope);
  }

  private static Mat plainPicture(Album.Photo shown, MatScope scope) {
    return shown.picture(scope.own(Mat.ones(shown.size(), CvType.CV_8UC1)), scope);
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

  /** Returns the corrected labels if they are wanted and there are any, or else the pipeline's. */
  synchronized Map<String, Object> labels(int image, Pipeline pipeline, boolean corrected)
      throws IOException {
    Album.Photo shown = open(image);
    Corrections own = correctionsOf(image, shown);
    try (MatScope scope = new MatScope()) {
      Optional<LabelRuns> truth = own.current().truth(pipeline.job()).filter(any -> corrected);
      Mat labels =
          truth.isPresent() ? truth.get().toMat(scope) : analyse(image, pipeline).found.labels();
      Mat colours = Pixels.shown(shown.pixels().values(), scope);
      Measured measured =
          Measured.of(
              Regions.of(labels, colours, labels)
                  .withCapture(shown.capture(pipeline, scope.newMat(), scope)),
              colours);
      List<Warning> warnings =
          truth.isPresent() ? List.of() : analyse(image, pipeline).found.warnings();
      Map<String, Object> answer =
          new HashMap<>(
              Map.of(
                  "width",
                  labels.cols(),
                  "height",
                  labels.rows(),
                  "runs",
                  new LabelRuns(labels).pairs,
                  "measures",
                  new RawValue(measured.json(false)),
                  "warnings",
                  warnings.stream().map(Warning::message).toList(),
                  "mask",
                  own.current().mask().map(runs -> runs.pairs).orElse(new int[0]),
                  "objectSize",
                  truth.isPresent() ? 0 : analyse(image, pipeline).found.objectSize().orElse(0),
                  "isTruth",
                  truth.isPresent(),
                  "canUndo",
                  own.canUndo(),
                  "canRedo",
                  own.canRedo()));
      own.current()
          .marked()
          .filter(any -> corrected)
          .ifPresent(object -> answer.put("marked", object.shown()));
      return answer;
    }
  }

  /** Learns a kind of object from points on examples, each an x and a y. */
  synchronized ObjectKind kindOf(int image, Pipeline pipeline, int[][] examples)
      throws IOException {
    Require.that(
        Stream.of(examples).allMatch(place -> place != null && place.length == 2),
        "an example needs an x and a y");
    Album.Photo shown = open(image);
    try (MatScope scope = new MatScope();
        ObjectCounter counter = pipeline.counterBuilder(threads).build()) {
      return counter.kindOf(
          shown.capture(pipeline, correctionsOf(image, shown).current().maskMat(scope), scope),
          Stream.of(examples).map(place -> new Point(place[0], place[1])).toList());
    }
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
      case "add" -> new Edits(labels, strokes, scope).add(step.maskMat(scope));
      case "split" ->
          new Edits(labels, strokes, scope)
              .split(plainPicture(open(image), scope), analyse(image, pipeline).found.gradient());
      default -> {}
    }
    return labels;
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
