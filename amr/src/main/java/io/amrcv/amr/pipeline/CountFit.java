package io.amrcv.amr.pipeline;

import io.amrcv.amr.count.internal.CountTrainingTask;
import io.amrcv.amr.count.internal.LabelledCrowd;
import io.amrcv.amr.fit.internal.CrowdSample;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits a pipeline that counts. Short runs, each without a part of the images, tell what fitting
 * does to images that it has not seen. One long run on all of them then gives the network.
 */
final class CountFit {
  /** The first so many images are scored. */
  static final int MOST_SCORED = 12;

  private static final int FOLDS = 3;

  /** The short runs together take half as long as the long one. */
  private static final int SHORTER = 2 * FOLDS;

  /** Images whose objects differ in size by more than this factor have no one size. */
  private static final double SAME_SIZE = 1.6;

  /** A smaller loss of panoptic quality is within the chance of a few images. */
  private static final double CLEAR_LOSS = 0.02;

  /** Scoring an image takes about as long as this many steps of training. */
  private static final int STEPS_A_SCORE = 3;

  private final Pipeline start;
  private final List<CrowdSample> samples;
  private final int steps;
  private final long seed;
  private final int threads;
  private final DoubleConsumer progress;
  private final int scored;
  private final int folds;
  private final int shortSteps;
  private int done;

  CountFit(
      Pipeline start,
      List<CrowdSample> samples,
      int steps,
      long seed,
      int threads,
      DoubleConsumer progress) {
    this.start = PresetWeights.frozen(start);
    this.samples = samples;
    this.steps = steps;
    this.seed = seed;
    this.threads = threads;
    this.progress = progress;
    scored = Math.min(MOST_SCORED, samples.size());
    // A run that saw no object would say nothing of the fit.
    int parts = Math.min(FOLDS, samples.size());
    boolean canHoldOut =
        IntStream.range(0, parts).allMatch(fold -> hasObjects(i -> i % parts != fold));
    folds = canHoldOut ? parts : 0;
    shortSteps = Math.max(1, steps / SHORTER);
  }

  PipelineFitter.Result run() {
    Checks.that(
        hasObjects(i -> true),
        "the truths label no object, only a background; give each object a value of its own, or"
            + " for a mask add --zero-is-background");
    double before = sumOfScores(start, i -> true) / scored;
    double heldOut = 0;
    for (int fold = 0; fold < folds; fold++) {
      int aside = fold;
      IntPredicate isAside = i -> i % folds == aside;
      heldOut += sumOfScores(taught(isAside.negate(), shortSteps), isAside) / scored;
    }
    Pipeline fitted = taught(i -> true, steps);
    double onItsOwn = sumOfScores(fitted, i -> true) / scored;
    // A long run that fails on its own images is not saved by what the short ones promised.
    boolean isHeldOut = folds > 0 && onItsOwn >= before - CLEAR_LOSS;
    double after = isHeldOut ? heldOut : onItsOwn;
    boolean kept = after >= before - CLEAR_LOSS;
    return new PipelineFitter.Result(
        kept ? fitted : start, before, after, kept, isHeldOut, doubts());
  }

  private boolean hasObjects(IntPredicate chosen) {
    return IntStream.range(0, samples.size())
        .filter(chosen)
        .anyMatch(i -> samples.get(i).meaning.objects > 0);
  }

  private double sumOfScores(Pipeline pipeline, IntPredicate chosen) {
    double sum = 0;
    for (int i = 0; i < scored; i++) {
      if (chosen.test(i)) {
        sum += samples.get(i).score(pipeline.withoutChoice().counterBuilder(threads));
        advance(STEPS_A_SCORE);
      }
    }
    return sum;
  }

  private Pipeline taught(IntPredicate chosen, int length) {
    List<LabelledCrowd> crowds =
        IntStream.range(0, samples.size())
            .filter(chosen)
            .mapToObj(i -> samples.get(i).crowd)
            .collect(Collectors.toList());
    StoredWeights from = Counting.network(start);
    byte[] network =
        CountTrainingTask.teach(from.bytes, crowds, length, seed, threads, () -> advance(1));
    return (haveOneSize() ? sized(crowds) : start)
        .withNetwork(
            new StoredWeights("fitted", Terms.afterFitting(from.terms, crowds.size()), network));
  }

  /**
   * All the images decide this, so that a short run tries the kind of pipeline that will be kept.
   */
  private boolean haveOneSize() {
    DoubleSummaryStatistics logs = logDiameters(samples.stream().map(sample -> sample.crowd));
    return logs.getMax() - logs.getMin() <= Math.log(SAME_SIZE);
  }

  private static DoubleSummaryStatistics logDiameters(Stream<LabelledCrowd> crowds) {
    return crowds
        .mapToDouble(crowd -> Math.log(crowd.diameter))
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  private Pipeline sized(List<LabelledCrowd> crowds) {
    if (start.has("object-size")) {
      return start;
    }
    double diameter = Math.max(2, Math.exp(logDiameters(crowds.stream()).getAverage()));
    return start.stating("object-size", String.format(Locale.ROOT, "%.1f", diameter));
  }

  private List<Warning> doubts() {
    List<Warning> warnings = new ArrayList<>();
    if (samples.stream().anyMatch(sample -> sample.meaning.guessedZero)) {
      warnings.add(
          Warning.of(
              "guessed-background",
              "0 was taken for the truths' background, since their objects count from 1; confirm"
                  + " that with --zero-is-background, or name another value with --background"));
    }
    if (samples.stream().allMatch(sample -> sample.meaning.lacksGround)) {
      warnings.add(
          Warning.of(
              "unlabelled-truth",
              "the truths have no background, and leave most pixels unlabelled; if those are the"
                  + " background, add --zero-is-background"));
    }
    return warnings;
  }

  private void advance(int by) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the fit was interrupted");
    }
    done += by;
    int work = steps + folds * shortSteps + (folds > 0 ? 3 : 2) * scored * STEPS_A_SCORE;
    progress.accept((double) done / work);
  }
}
