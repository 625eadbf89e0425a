package io.amrcv.amr.pipeline.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.merge.internal.Example;
import io.amrcv.amr.merge.internal.Lesson;
import io.amrcv.amr.merge.internal.Network;
import io.amrcv.amr.merge.internal.NetworkFit;
import io.amrcv.amr.metrics.ObjectScores;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.Regions;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Fits a recipe to labelled images. The images are dealt into folds. For each fold the edges and
 * the merging are trained on the other folds, and several variants are scored on this one. The
 * variant, least area and level are then chosen from those scores, and everything is trained on all
 * images.
 */
public final class Search {
  private static final int FOLDS = 5;
  private static final int MERGING_STEPS = 1500;
  private static final double OBJECT_WEIGHT = 0.5;
  private static final int USUAL_PIXELS = 160_000;
  private static final int COARSE_SCALE = 6;

  /** The larger keeps the pipeline within one and a half times the preset's time. */
  private static final double[] OTHER_SIZES = {0.6, 1.3};

  /** More images than these would take longer to score than the choice is worth. */
  private static final int MOST_SCORED = 24;

  /** With few images a gain is more often chance, and must be larger to count. */
  private static final double[] LEAST_GAIN_BY_IMAGES = {1, 1, 0.05, 0.03, 0.015, 0.005};

  /** Scoring an image takes about as long as this many steps of training. */
  private static final int STEPS_A_TRIAL = 6;

  /** The result: the recipe, and the held-out scores. */
  public Recipe recipe;

  public double before;
  public double after;
  public boolean improved;

  private final Recipe start;
  private final List<Sample> samples;
  private final int steps;
  private final long seed;
  private final int threads;
  private final DoubleConsumer progress;
  private final int folds;
  private final int scored;
  private final int workingPixels;
  private final List<Variant> variants = new ArrayList<>();
  private final AtomicInteger done = new AtomicInteger();
  private final Thread caller = Thread.currentThread();
  private int work;

  /** Which of the fitted parts a pipeline uses, and which settings it changes. */
  private static final class Variant {
    final boolean edges;
    final boolean merging;
    final UnaryOperator<Recipe> settings;
    final int departures;

    Variant(boolean edges, boolean merging, @Nullable UnaryOperator<Recipe> settings) {
      this.edges = edges;
      this.merging = merging;
      this.settings = settings == null ? UnaryOperator.identity() : settings;
      // Tuned edges seldom do harm, so they need no margin.
      departures = (merging ? 1 : 0) + (settings == null ? 0 : 2);
    }
  }

  public Search(
      Recipe given,
      List<Sample> samples,
      int steps,
      long seed,
      int threads,
      DoubleConsumer progress) {

    recipe = given.frozen();
    start = samples.stream().anyMatch(Sample::hasDepth) ? recipe.mergingByDepth() : recipe;
    this.samples = samples;
    this.steps = steps;
    this.seed = seed;
    this.threads = threads;
    this.progress = progress;
    folds = Math.min(FOLDS, samples.size());
    scored = Math.min(MOST_SCORED, samples.size());
    workingPixels = given.settings.whole("working-pixels").orElse(USUAL_PIXELS);
  }

  public static void check(Recipe recipe) {
    Checks.that(recipe.group().equals("merge"), "fitting needs --group merge");
  }

  public void run() {
    listVariants();
    work = (folds + 2) * steps + STEPS_A_TRIAL * scored * (variants.size() + 2);
    before =
        forEachScored(i -> scoreAsGiven(samples.get(i))).stream()
            .mapToDouble(pq -> pq)
            .average()
            .orElse(0);
    after = before;
    if (samples.size() < 2) {
      progress.accept(1);
      return;
    }
    Recipe[] tuned = new Recipe[folds];
    Arrays.setAll(tuned, fold -> withTunedEdges(i -> i % folds != fold, steps));
    List<List<Example>> examples =
        forEachScored(i -> examples(tuned[i % folds], samples.get(i), i));
    Recipe.@Nullable Weighted[] merging = new Recipe.Weighted[folds];
    Arrays.setAll(merging, fold -> refinedMerging(examples, i -> i % folds != fold));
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
    int[] departures = variants.stream().mapToInt(variant -> variant.departures).toArray();
    after =
        IntStream.range(0, scored)
            .mapToDouble(i -> choiceWithout(i, scores, departures).score(scores.get(i)))
            .average()
            .orElse(0);
    improved =
        after - before > LEAST_GAIN_BY_IMAGES[Math.min(scored, LEAST_GAIN_BY_IMAGES.length - 1)];
    if (improved) {
      Choice choice = Choice.best(scores, departures);
      Variant variant = variants.get(choice.variant);
      recipe =
          assemble(
                  variant,
                  variant.edges ? withTunedEdges(i -> true, 2 * steps) : start,
                  refinedMerging(examples, i -> true))
              .with("level", String.valueOf(Trial.LEVELS[choice.level]))
              .with("min-area", String.valueOf(leastAreas[choice.area]));
      // Stated, so that video too runs at the size that the fit was made for.
      recipe =
          recipe.settings.has("working-pixels")
              ? recipe
              : recipe.with("working-pixels", String.valueOf(workingPixels));
    }
    progress.accept(1);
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
    variants.add(new Variant(false, false, null));
    variants.add(new Variant(true, false, null));
    variants.add(new Variant(true, true, null));
    if (!start.settings.has("min-scale") && !start.settings.has("max-scale")) {
      variants.add(
          new Variant(
              true,
              true,
              plain -> plain.with("min-scale", "2").with("max-scale", "" + COARSE_SCALE)));
    }
    double largest = samples.stream().mapToDouble(sample -> sample.truth.total()).max().orElse(0);
    for (double factor : OTHER_SIZES) {
      if (!start.settings.has("working-pixels") && largest > Math.min(1, factor) * workingPixels) {
        variants.add(
            new Variant(
                true,
                true,
                plain -> plain.with("working-pixels", "" + (int) (factor * workingPixels))));
      }
    }
  }

  private Recipe assemble(Variant variant, Recipe tuned, Recipe.@Nullable Weighted merging) {
    return variant.settings.apply(
        new Recipe(
            start.settings,
            variant.edges ? tuned.edges : start.edges,
            variant.merging ? merging : start.merging));
  }

  /**
   * Returns the least area that was given, or else none and two fractions of a small true
   * segment's.
   */
  private int[] leastAreas() {
    if (start.settings.has("min-area")) {
      return new int[] {start.settings.whole("min-area").orElse(0)};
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

  private Recipe withTunedEdges(IntPredicate used, int count) {
    Recipe.Weighted network = start.edges;
    if (network == null
        || !start.gradient().equals("net")
        || !samples.stream().allMatch(Sample::hasColour)) {
      advance(count);
      return start;
    }
    try (MatScope scope = new MatScope()) {
      List<Mat> images = new ArrayList<>();
      List<Mat> truths = new ArrayList<>();
      IntStream.range(0, samples.size())
          .filter(used)
          .forEach(i -> addAtWorkingSize(samples.get(i), images, truths, scope));
      return Stages.provider()
          .tune(network.bytes, images, truths, count, seed, threads, () -> advance(1))
          .map(
              bytes ->
                  new Recipe(
                      start.settings,
                      new Recipe.Weighted(
                          "fitted", Terms.afterFitting(network.terms, samples.size()), bytes),
                      start.merging))
          .orElse(start);
    }
  }

  private void addAtWorkingSize(Sample sample, List<Mat> images, List<Mat> truths, MatScope scope) {
    try (Frame frame =
        Frame.builder().valueRange(sample.range()).workingPixels(workingPixels).build()) {
      frame.load(sample.capture());
      images.add(scope.own(frame.image().clone()));
      Mat truth = scope.newMat();
      Imgproc.resize(sample.truth, truth, frame.image().size(), 0, 0, Imgproc.INTER_NEAREST_EXACT);
      truths.add(truth);
    }
  }

  /**
   * A sample is in its final range and has no missing data left, and is scored before any choice of
   * regions.
   */
  private static Segmenter.Builder stages(Recipe recipe, Sample sample) {
    return Stages.all(recipe.withoutChoice(), 1)
        .bands()
        .valueRange(sample.range())
        .noData(Double.NaN)
        .minArea(0);
  }

  /** The edges have not seen this image, so its examples are like those of the images to come. */
  private List<Example> examples(Recipe tuned, Sample sample, int number) {
    List<Example> examples = new ArrayList<>();
    if (start.merging != null) {
      Network network = network(start.merging);
      for (double zoom : new double[] {1, 0.8, 0.6}) {
        Recorder recorder = new Recorder(RegionMerging.builder().build().traits());
        int pixels =
            (int)
                (zoom
                    * Math.min(
                        (double) sample.truth.total(),
                        workingPixels == 0 ? Integer.MAX_VALUE : workingPixels));
        try (Segmenter segmenter =
            stages(tuned, sample).grouping(recorder).workingPixels(pixels).build()) {
          Lesson lesson =
              recorder.record(
                  segmenter,
                  sample.capture(),
                  Collections.singletonList(sample.truth),
                  OBJECT_WEIGHT);
          examples.addAll(
              lesson.examples(lesson.judge(start.preset(), network), new Random(seed + number)));
        }
      }
    }
    advance(STEPS_A_TRIAL);
    return examples;
  }

  private static Network network(Recipe.Weighted weights) {
    return Network.parse(new String(weights.bytes, UTF_8));
  }

  private Recipe.@Nullable Weighted refinedMerging(List<List<Example>> byImage, IntPredicate used) {
    int inputs = start.merging == null ? 0 : network(start.merging).inputs();
    List<Example> examples =
        IntStream.range(0, scored)
            .filter(used)
            .boxed()
            .flatMap(i -> byImage.get(i).stream())
            .filter(example -> example.has(inputs))
            .collect(Collectors.toList());
    if (start.merging == null || examples.isEmpty()) {
      return start.merging;
    }
    String terms = Terms.afterFitting(start.merging.terms, scored);
    Network refined =
        NetworkFit.refine(network(start.merging), examples, MERGING_STEPS, new Random(seed));
    return new Recipe.Weighted(
        "merging", terms, refined.format("Fitted by a user.").getBytes(UTF_8));
  }

  private double[][] trial(Recipe variant, Sample sample, int[] leastAreas) {
    advance(STEPS_A_TRIAL);
    try (Segmenter segmenter = stages(variant, sample).build()) {
      return Trial.scores(segmenter, sample, leastAreas);
    }
  }

  private double scoreAsGiven(Sample sample) {
    advance(STEPS_A_TRIAL);
    int leastArea = (int) Math.round(start.settings.whole("min-area").orElse(0) / sample.areaScale);
    try (Segmenter segmenter = stages(start, sample).minArea(leastArea).build();
        MatScope scope = new MatScope()) {
      Mat labels = scope.newMat();
      segmenter.apply(sample.capture(), labels);
      return ObjectScores.pqOf(labels, sample.truth);
    }
  }
}
