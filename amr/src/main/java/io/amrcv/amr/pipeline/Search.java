package io.amrcv.amr.pipeline;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.fit.internal.Choice;
import io.amrcv.amr.fit.internal.Sample;
import io.amrcv.amr.fit.internal.Trial;
import io.amrcv.amr.internal.Amount;
import io.amrcv.amr.merge.internal.Example;
import io.amrcv.amr.metrics.ObjectScores;
import io.amrcv.amr.region.Regions;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * Fits a pipeline to labelled images. The images are dealt into folds. For each fold the edges and
 * the merging are trained on the other folds, and several variants are scored on this one. The
 * variant, least area and level are then chosen from those scores, and everything is trained on all
 * images.
 */
final class Search {
  private static final int FOLDS = 5;
  private static final int COARSE_SCALE = 6;

  /** The larger keeps the pipeline within one and a half times the preset's time. */
  private static final double[] OTHER_SIZES = {0.6, 1.3};

  /** More images than these would take longer to score than the choice is worth. */
  static final int MOST_SCORED = 24;

  /** With few images a gain is more often chance, and must be larger to count. */
  private static final double[] LEAST_GAIN_BY_IMAGES = {1, 1, 0.05, 0.03, 0.015, 0.005};

  /** Scoring an image takes about as long as this many steps of training. */
  private static final int STEPS_A_TRIAL = 6;

  private final Pipeline given;
  private final Pipeline start;
  private final List<Sample> samples;
  private final int steps;
  private final int threads;
  private final DoubleConsumer progress;
  private final int folds;
  private final int scored;
  private final Trainer trainer;
  private final List<Variant> variants = new ArrayList<>();
  private final AtomicInteger done = new AtomicInteger();
  private final Thread caller = Thread.currentThread();
  private int work;

  /** Which of the fitted parts a pipeline uses, and which settings it changes. */
  private static final class Variant {
    final boolean edges;
    final boolean merging;
    final Map<String, String> settings = new HashMap<>();

    Variant(boolean edges, boolean merging) {
      this.edges = edges;
      this.merging = merging;
    }

    Variant with(String name, int value) {
      settings.put(name, String.valueOf(value));
      return this;
    }

    /** Tuned edges seldom do harm, so they need no margin. */
    int departures() {
      return (merging ? 1 : 0) + (settings.isEmpty() ? 0 : 2);
    }
  }

  Search(
      Pipeline given,
      List<Sample> samples,
      int steps,
      long seed,
      int threads,
      DoubleConsumer progress) {
    this.given = PresetWeights.frozen(given);
    this.samples = scoredFirst(samples);
    trainer = new Trainer(this.given, this.samples, seed, threads);
    start = trainer.start;
    this.steps = steps;
    this.threads = threads;
    this.progress = progress;
    folds = Math.min(FOLDS, samples.size());
    scored = Math.min(MOST_SCORED, samples.size());
  }

  /** Moves evenly spaced images to the front, since neighbours in a folder are often alike. */
  static <T> List<T> scoredFirst(List<T> all) {
    List<T> ordered = new ArrayList<>(all);
    for (int i = 0; i < MOST_SCORED && all.size() > MOST_SCORED; i++) {
      Collections.swap(ordered, i, i * (all.size() - 1) / (MOST_SCORED - 1));
    }
    return ordered;
  }

  PipelineFitter.Result run() {
    listVariants();
    work = (folds + 2) * steps + STEPS_A_TRIAL * scored * (variants.size() + 2);
    double before =
        forEachScored(i -> scoreAsGiven(samples.get(i))).stream()
            .mapToDouble(pq -> pq)
            .average()
            .orElse(0);
    if (samples.size() < 2) {
      progress.accept(1);
      return new PipelineFitter.Result(given, before, before, false, false);
    }
    @Nullable StoredWeights[] tuned = new StoredWeights[folds];
    Arrays.setAll(tuned, fold -> trainer.tunedEdges(i -> i % folds != fold, steps, this::advance));
    List<List<Example>> examples = forEachScored(i -> examples(tuned[i % folds], i));
    @Nullable StoredWeights[] merging = new StoredWeights[folds];
    Arrays.setAll(merging, fold -> trainer.refinedMerging(examples, i -> i % folds != fold));
    int[] leastAreas = leastAreas();
    List<double[][][]> scores =
        forEachScored(
            i ->
                variants.stream()
                    .map(
                        variant ->
                            trial(
                                assemble(variant, tuned[i % folds], merging[i % folds]),
                                samples.get(i),
                                leastAreas))
                    .toArray(double[][][]::new));
    int[] departures = variants.stream().mapToInt(Variant::departures).toArray();
    double after =
        IntStream.range(0, scored)
            .mapToDouble(i -> choiceWithout(i, scores, departures).score(scores.get(i)))
            .average()
            .orElse(0);
    boolean improved =
        after - before > LEAST_GAIN_BY_IMAGES[Math.min(scored, LEAST_GAIN_BY_IMAGES.length - 1)];
    Pipeline pipeline = given;
    if (improved) {
      Choice choice = Choice.best(scores, departures);
      Variant variant = variants.get(choice.variant);
      pipeline =
          assemble(
                  variant,
                  variant.edges ? trainer.tunedEdges(i -> true, 2 * steps, this::advance) : null,
                  trainer.refinedMerging(examples, i -> true))
              .with("level", String.valueOf(choice.mergingLevel()))
              .with(
                  "min-area",
                  start.settings.getOrDefault("min-area", String.valueOf(leastAreas[choice.area])));
      // Stated, so that video too runs at the size that the fit was made for.
      pipeline = pipeline.stating("working-pixels", pipeline.value("working-pixels"));
    }
    progress.accept(1);
    return new PipelineFitter.Result(pipeline, before, after, improved, true);
  }

  /**
   * An image has no say in the choice that it is scored with, so the score after is held out too.
   */
  private static Choice choiceWithout(int image, List<double[][][]> scores, int[] departures) {
    List<double[][][]> others = new ArrayList<>(scores);
    others.remove(image);
    return Choice.best(others, departures);
  }

  private void listVariants() {
    variants.add(new Variant(false, false));
    variants.add(new Variant(true, false));
    variants.add(new Variant(true, true));
    if (Stages.startsFine(start)) {
      variants.add(new Variant(true, true).with("min-scale", 2).with("max-scale", COARSE_SCALE));
    }
    double largest = samples.stream().mapToDouble(sample -> sample.truth.total()).max().orElse(0);
    for (double factor : OTHER_SIZES) {
      if (!start.has("working-pixels") && largest > Math.min(1, factor) * trainer.workingPixels) {
        variants.add(
            new Variant(true, true).with("working-pixels", (int) (factor * trainer.workingPixels)));
      }
    }
  }

  private Pipeline assemble(
      Variant variant, @Nullable StoredWeights edges, @Nullable StoredWeights merging) {
    Map<String, String> settings = new HashMap<>(start.settings);
    settings.putAll(variant.settings);
    return new Pipeline(
        settings, variant.edges ? edges : start.edges, variant.merging ? merging : start.merging);
  }

  private int givenArea() {
    return Amount.parse(start.value("min-area"), Amount.AREA)
        .wholePixels(samples.get(0).pixelSize, "min-area");
  }

  /**
   * Returns the least area that was given, or else none and two fractions of a small true
   * segment's.
   */
  private int[] leastAreas() {
    if (start.has("min-area")) {
      return new int[] {givenArea()};
    }
    double[] areas =
        samples.stream()
            .flatMapToDouble(
                sample ->
                    Regions.of(sample.truth, null, sample.truth).all().stream()
                        .mapToDouble(segment -> segment.area() * sample.areaScale))
            .sorted()
            .toArray();
    double small = areas[areas.length / 10];
    return new int[] {0, (int) (0.4 * small), (int) (0.9 * small)};
  }

  private <T> List<T> forEachScored(IntFunction<T> task) {
    List<@Nullable T> results = new ArrayList<>(Collections.nCopies(scored, null));
    Parallel.forEach(threads, scored, (worker, i) -> results.set(i, task.apply(i)));
    return results.stream().map(Objects::requireNonNull).collect(Collectors.toList());
  }

  private void advance(int by) {
    if (caller.isInterrupted()) {
      throw new CancellationException("the fit was interrupted");
    }
    synchronized (done) {
      progress.accept(Math.min(1, (double) done.addAndGet(by) / work));
    }
  }

  private List<Example> examples(@Nullable StoredWeights edges, int image) {
    advance(STEPS_A_TRIAL);
    return trainer.examples(edges, image);
  }

  private double[][] trial(Pipeline variant, Sample sample, int[] leastAreas) {
    advance(STEPS_A_TRIAL);
    try (Segmenter segmenter = Trainer.stages(variant, sample).build()) {
      return Trial.scores(segmenter, sample, leastAreas);
    }
  }

  private double scoreAsGiven(Sample sample) {
    advance(STEPS_A_TRIAL);
    int leastArea = (int) Math.round(givenArea() / sample.areaScale);
    try (Segmenter segmenter = Trainer.stages(start, sample).minArea(leastArea).build();
        MatScope scope = new MatScope()) {
      Mat labels = scope.newMat();
      segmenter.apply(sample.capture(), labels);
      return ObjectScores.pqOf(labels, sample.truth);
    }
  }
}
