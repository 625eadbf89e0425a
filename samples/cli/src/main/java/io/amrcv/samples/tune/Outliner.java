package io.amrcv.samples.tune;

import io.amrcv.amr.ObjectCutter;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.io.Masks;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Keeps a cutter warm from one click to the next. It serves one thread at a time. */
final class Outliner implements AutoCloseable {
  private final int threads;
  private Map<String, String> settings = Map.of();
  private @Nullable ObjectCutter cutter;

  Outliner(int threads) {
    this.threads = threads;
  }

  /** Returns 1 on the object and 0 elsewhere. The mask may be empty. */
  LabelRuns outline(Album.Photo photo, Pipeline pipeline, Mat mask, Prompt prompt) {
    prompt.checkFits((int) photo.size().width, (int) photo.size().height);
    // The cutter is not given the mask, since hiding what is under it would cost time at each
    // click.
    try (MatScope scope = new MatScope();
        Segmentation found =
            cutterFor(pipeline)
                .cut(photo.capture(pipeline, scope.newMat(), scope), List.of(prompt))) {
      Mat object = scope.own(found.labels().clone());
      Masks.clearOutside(object, mask);
      return new LabelRuns(object);
    }
  }

  private ObjectCutter cutterFor(Pipeline pipeline) {
    // A thorough cutter would encode the image again at each click.
    Pipeline cutting = pipeline.forJob(Job.CUT).without("thorough");
    if (cutter == null || !cutting.settings().equals(settings)) {
      close();
      cutter = cutting.cutterBuilder(threads).build();
      settings = cutting.settings();
    }
    return cutter;
  }

  @Override
  public void close() {
    if (cutter != null) {
      cutter.close();
    }
    cutter = null;
  }
}
