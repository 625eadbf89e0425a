package io.amrcv.amr.pipeline;

import io.amrcv.amr.fit.internal.CrowdSample;
import io.amrcv.amr.fit.internal.CrowdTruth;
import io.amrcv.amr.fit.internal.Sample;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Portable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.opencv.core.Mat;

/**
 * Fits a pipeline to one kind of scene from a few labelled images, in Java alone. For segmenting,
 * it trains the edge network and the merging further, and tries other scales, levels, least areas
 * and working sizes.
 *
 * <p>It chooses by cross-validation on panoptic quality, and keeps the pipeline as it was unless
 * fitting beats it on images that were held out. Ten images are enough, and take one to two minutes
 * on two cores.
 *
 * <p>For counting, it trains the counting network further, and notes the objects' size if the
 * images agree on one. Three images are enough, and one often helps. It keeps the pipeline as it
 * was if fitting is clearly worse.
 *
 * <p>The same images and seed give the same pipeline, with any number of threads. A fitter serves
 * one thread, and interrupting that thread cancels the fit.
 *
 * <pre>{@code
 * try (PipelineFitter fitter = PipelineFitter.builder(Pipeline.of(Preset.OPEN)).build()) {
 *   fitter.add(Capture.of(image), labels); // and so on, for each labelled image
 *   PipelineFitter.Result result = fitter.fit();
 *   System.out.println(result.before() + " became " + result.after());
 *   result.pipeline().write(Path.of("belt.amrp"));
 * }
 * }</pre>
 */
public final class PipelineFitter implements AutoCloseable {
  private static final int MOST_IMAGES = 200;

  private final Pipeline start;
  private final ChannelOrder channelOrder;
  private final int steps;
  private final long seed;
  private final int threads;
  private final DoubleConsumer progress;
  private final List<Sample> samples = new ArrayList<>();
  private final List<CrowdSample> crowds = new ArrayList<>();

  private PipelineFitter(Builder settings) {
    start = settings.start;
    channelOrder = Checks.present("channelOrder", settings.channelOrder);
    steps = Checks.between("steps", settings.steps, 1, 100_000);
    seed = settings.seed;
    threads = Checks.atLeast("threads", settings.threads, 1);
    progress = Checks.present("progress", settings.progress);
    Checks.that(start.job() != Job.CUT, "a pipeline that cuts has nothing to fit");
    Checks.that(
        !start.isThorough(),
        "a thorough counter cannot be fitted; fit the quick one, without --thorough, or show"
            + " examples to 'amr count --thorough --like'");
    Checks.that(
        start.job() == Job.COUNT || start.is("group", "merge"), "fitting needs --group merge");
  }

  /**
   * Starts from a pipeline that counts, or one that merges, such as a preset's. Settings that it
   * states are kept, but for the level.
   */
  public static Builder builder(Pipeline start) {
    return new Builder(Checks.present("start", start));
  }

  /**
   * Copies one image and its truth, which is one channel of integers of the same size. Each value
   * is one segment, and 0 is unlabelled, so give a background a label of its own. At most 200
   * images are taken.
   *
   * <p>For counting, the background is the label that surrounds the others. Where none does, and
   * the objects count from 1, it is 0, and the result warns of that guess.
   */
  public void add(Capture capture, Mat truth) {
    if (start.job() == Job.COUNT) {
      addCrowd(capture, truth, OptionalInt.empty());
    } else {
      checkRoom();
      int workingPixels = Integer.parseInt(start.value("working-pixels").trim());
      Capture sized = start.pixelSize().map(capture::withPixelSize).orElse(capture);
      samples.add(new Sample(frames(), workingPixels, sized, truth));
    }
  }

  /**
   * For counting only: as {@link #add(Capture, Mat)}, with the background's value stated. If that
   * is 0, only negative values are unlabelled. If no pixel has it, the image has no background.
   */
  public void add(Capture capture, Mat truth, int background) {
    if (start.job() != Job.COUNT) {
      throw new IllegalStateException("only a pipeline that counts has a background; leave it out");
    }
    addCrowd(capture, truth, OptionalInt.of(background));
  }

  /**
   * Returns the value, if any, that {@link #add(Capture, Mat)} takes for a counter's background.
   */
  public static OptionalInt guessBackground(Capture capture, Mat truth) {
    try (MatScope scope = new MatScope()) {
      return CrowdTruth.guess(truth, capture.mask().orElseGet(scope::newMat));
    }
  }

  private void addCrowd(Capture capture, Mat truth, OptionalInt background) {
    checkRoom();
    CrowdSample sample = new CrowdSample(frames(), capture, truth, background);
    if (crowds.size() >= CountFit.MOST_SCORED) {
      sample.forgoScoring();
    }
    crowds.add(sample);
  }

  private Frame.Builder frames() {
    return start.frameBuilder().channelOrder(channelOrder);
  }

  private void checkRoom() {
    Checks.that(
        samples.size() + crowds.size() < MOST_IMAGES, "a fit takes at most %s images", MOST_IMAGES);
  }

  /**
   * Fits the pipeline to the images so far.
   *
   * @throws java.util.concurrent.CancellationException if this thread is interrupted
   */
  public Result fit() {
    if (samples.isEmpty() && crowds.isEmpty()) {
      throw new IllegalStateException("there is no image to fit to; call add first");
    }
    boolean counts = start.job() == Job.COUNT;
    Result result =
        counts
            ? new CountFit(start, crowds, steps, seed, threads, progress).run()
            : new Search(start, samples, steps, seed, threads, progress).run();
    Map<String, Warning> firstOfKind = new LinkedHashMap<>();
    Stream.concat(
            samples.stream().map(sample -> sample.warnings),
            crowds.stream().map(crowd -> crowd.inputWarnings))
        .flatMap(List::stream)
        .forEach(warning -> firstOfKind.putIfAbsent(warning.code(), warning));
    int scored =
        counts
            ? Math.min(crowds.size(), CountFit.MOST_SCORED)
            : Math.min(samples.size(), Search.MOST_SCORED);
    return new Result(result, scored, firstOfKind.values());
  }

  /** Frees the copies of the images. */
  @Override
  public void close() {
    samples.forEach(Sample::close);
    samples.clear();
    crowds.forEach(CrowdSample::close);
    crowds.clear();
  }

  /** A fitted pipeline, and how it scored. */
  public static final class Result {
    private final Pipeline pipeline;
    private final double before;
    private final double after;
    private final boolean improved;
    private final boolean heldOut;
    private final List<Warning> warnings;
    private int scoredImages;

    Result(Pipeline pipeline, double before, double after, boolean improved, boolean heldOut) {
      this(pipeline, before, after, improved, heldOut, Collections.emptyList());
    }

    Result(
        Pipeline pipeline,
        double before,
        double after,
        boolean improved,
        boolean heldOut,
        List<Warning> warnings) {
      this.heldOut = heldOut;
      this.warnings = Portable.copyOf(warnings);
      this.pipeline = pipeline;
      this.before = before;
      this.after = after;
      this.improved = improved;
    }

    private Result(Result found, int scoredImages, Collection<Warning> ofInputs) {
      this(
          found.pipeline,
          found.before,
          found.after,
          found.improved,
          found.heldOut,
          Stream.concat(ofInputs.stream(), found.warnings.stream()).collect(Collectors.toList()));
      this.scoredImages = scoredImages;
    }

    /**
     * Returns how many images the scores are of: at most 24, evenly spaced, or for counting the
     * first 12. Training uses the others too.
     */
    public int scoredImages() {
      return scoredImages;
    }

    /**
     * Returns the fitted pipeline if it {@link #improved}, and otherwise the one that it started
     * from.
     */
    public Pipeline pipeline() {
      return pipeline;
    }

    /** Returns the starting pipeline's panoptic quality on the images. */
    public double before() {
      return before;
    }

    /**
     * Returns the panoptic quality with fitting, each image scored by weights and settings that
     * were chosen without it. For counting, those weights come from runs a sixth as long. Unless it
     * is {@link #heldOut}, it is {@link #before} for segmenting, and for counting the score on the
     * images that it learned from, which flatters it.
     */
    public double after() {
      return after;
    }

    /** Returns whether {@link #after} is of images that were held out, which takes at least two. */
    public boolean heldOut() {
      return heldOut;
    }

    /** Returns what looked doubtful in the images and the truths. */
    public List<Warning> warnings() {
      return warnings;
    }

    /**
     * Returns whether the fit is kept: for segmenting if it gained more than chance would, and for
     * counting unless it clearly lost.
     */
    public boolean improved() {
      return improved;
    }
  }

  /** The settings of a {@link PipelineFitter}. */
  public static final class Builder {
    private final Pipeline start;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private int steps;
    private long seed = 1;
    private int threads = Parallel.allCores();
    private DoubleConsumer progress = share -> {};

    private Builder(Pipeline start) {
      this.start = start;
      steps = start.job() == Job.COUNT ? 500 : 250;
    }

    /** Sets the images' channel order; BGR by default. */
    public Builder channelOrder(ChannelOrder channelOrder) {
      this.channelOrder = channelOrder;
      return this;
    }

    /**
     * Sets the edge network's training steps for each fold; 250 by default. The last training has
     * twice as many. For counting, these are the steps of the last training; 500 by default.
     */
    public Builder steps(int steps) {
      this.steps = steps;
      return this;
    }

    /** Sets the random seed; 1 by default. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** Sets the most threads that the fit uses; all cores by default. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Sets who hears the share done, from 0 to 1. It is called from any thread, one at a time. */
    public Builder progress(DoubleConsumer progress) {
      this.progress = progress;
      return this;
    }

    /** Checks the settings and returns the fitter. */
    public PipelineFitter build() {
      return new PipelineFitter(this);
    }
  }
}
