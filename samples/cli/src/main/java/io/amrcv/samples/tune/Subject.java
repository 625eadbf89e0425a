package io.amrcv.samples.tune;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import java.util.Optional;

/** What is to be analysed: one of the album's images, with its corrections, under a pipeline. */
record Subject(int image, Album.Photo photo, Corrections.Step step, Pipeline pipeline) {
  boolean isThorough() {
    return Tuning.isThorough(pipeline);
  }

  Optional<LabelRuns> mask() {
    return step.mask();
  }

  long pixels() {
    return (long) photo.size().area();
  }

  Capture capture(MatScope scope) {
    return photo.capture(pipeline, step.maskMat(scope), scope);
  }
}
