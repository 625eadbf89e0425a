package io.amrcv.samples.tune;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.PipelineFitter;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.io.Require;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Runs a fit to the corrected images in the background, one at a time. */
final class Fitting implements AutoCloseable {
  private final Album album;
  private final Desk desk;
  private final Tuning tuning;
  private final ThoroughCounting thorough;
  private final @Nullable Integer steps;
  private final int threads;
  private @Nullable Thread worker;
  private volatile double progress;
  private volatile String outcome = "";

  /**
   * The pipeline from the other side of the last fit, and whether the one in use is from before it.
   */
  private @Nullable Pipeline other;

  private boolean showsBefore;

  Fitting(
      Album album,
      Desk desk,
      Tuning tuning,
      ThoroughCounting thorough,
      @Nullable Integer steps,
      int threads) {
    this.album = album;
    this.desk = desk;
    this.tuning = tuning;
    this.thorough = thorough;
    this.steps = steps;
    this.threads = threads;
  }

  record State(
      boolean running, double progress, String outcome, boolean canCompare, boolean showsBefore) {}

  synchronized State state() {
    return new State(worker != null, progress, outcome, other != null, showsBefore);
  }

  /** A fit belongs to one job, so its outcome and its other side go. */
  synchronized void switchTo(Job job) throws IOException {
    Require.that(worker == null, "a fit is running; wait for it, or cancel it");
    if (job != tuning.pipeline().job()) {
      tuning.switchTo(job);
      desk.forgetHistory();
      other = null;
      outcome = "";
    }
  }

  /** The other side of a fit is a quick pipeline, so it goes. */
  synchronized void switchCounter(boolean toThorough) throws IOException {
    Require.that(worker == null, "a fit is running; wait for it, or cancel it");
    thorough.switchTo(toThorough);
    other = null;
    outcome = "";
  }

  synchronized void start() {
    Require.that(
        !Tuning.isThorough(tuning.pipeline()),
        "a fit teaches the quick counter, so switch Thorough off first");
    Job job = tuning.pipeline().job();
    List<Integer> images =
        IntStream.range(0, album.size())
            .filter(i -> Files.exists(album.truthFile(i, job)))
            .boxed()
            .toList();
    Require.that(worker == null, "a fit is running already");
    Require.that(
        images.size() >= 2,
        "correct or accept at least two images first; %s",
        job == Job.COUNT ? "three or more work best" : "about ten work best");
    progress = 0;
    outcome = "";
    worker = new Thread(() -> run(images, tuning.pipeline()), "amr-fit");
    worker.start();
  }

  private void run(List<Integer> images, Pipeline before) {
    PipelineFitter.Builder settings =
        PipelineFitter.builder(before).threads(threads).progress(share -> progress = share);
    try (PipelineFitter fitter = (steps == null ? settings : settings.steps(steps)).build()) {
      for (int image : images) {
        try (MatScope scope = new MatScope()) {
          Album.Photo photo = album.read(image, scope);
          Corrections.Step step = desk.correctionsOf(image, photo).current();
          Optional<Mat> truth = step.truth(before.job()).map(runs -> runs.toMat(scope));
          Capture capture = photo.capture(before, step.maskMat(scope), scope);
          if (before.job() == Job.COUNT) {
            // Unless the fitter is told that 0 is the background, it may take it for unlabelled.
            truth.ifPresent(objects -> fitter.add(capture, objects, 0));
          } else {
            truth.ifPresent(regions -> fitter.add(capture, regions));
          }
        }
      }
      finish(before, fitter.fit());
    } catch (CancellationException | ClosedByInterruptException e) {
      outcome = "The fit was cancelled, and nothing has changed.";
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      outcome = "The fit failed: " + e.getMessage();
    } finally {
      synchronized (this) {
        worker = null;
      }
    }
  }

  private synchronized void finish(Pipeline before, PipelineFitter.Result result)
      throws IOException {
    if (Thread.interrupted()) {
      throw new CancellationException();
    }
    if (result.improved()) {
      tuning.set(result.pipeline());
      thorough.weightsChanged();
      other = before;
      showsBefore = false;
    }
    outcome =
        String.format(
            Locale.ROOT,
            "On %s, the score (PQ, from 0 to 1) is %.3f before and %.3f" + " after. %s",
            result.heldOut() ? "images that were held out" : "the images that it learned from",
            result.before(),
            result.after(),
            result.improved()
                ? "The fitted pipeline is now in use."
                : result.after() < result.before()
                    ? "That is worse, so the settings stay."
                    : "That is no clear gain, so the settings stay.");
  }

  /** Puts the pipeline from the other side of the fit in use. */
  synchronized void swap() throws IOException {
    if (other != null) {
      Pipeline inUse = tuning.pipeline();
      tuning.set(other);
      thorough.weightsChanged();
      other = inUse;
      showsBefore = !showsBefore;
    }
  }

  /** Cancels the fit, if one is running. */
  @Override
  public synchronized void close() {
    if (worker != null) {
      worker.interrupt();
    }
  }
}
