package io.amrcv.samples.tune;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.morphology.RegionalExtrema;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.io.Require;
import java.util.Optional;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** One image under one pipeline and mask, with what each stage made of it. */
final class Analysis implements AutoCloseable {
  final Pipeline pipeline;
  final Optional<LabelRuns> mask;
  final Segmentation found;

  Analysis(Album.Photo photo, Pipeline pipeline, Corrections.Step step, int threads) {
    this.pipeline = pipeline;
    mask = step.mask();
    try (MatScope scope = new MatScope();
        Labeller labeller = pipeline.labeller(threads)) {
      found = labeller.segment(photo.capture(pipeline, step.maskMat(scope), scope));
    }
  }

  /** Returns a picture of the stage "edges", "filtered" or "seeds", at the working size. */
  Mat stage(String name, MatScope scope) {
    Require.that(!found.gradient().empty(), "counting shows no stages");
    Mat picture = scope.newMat();
    if (name.equals("seeds")) {
      try (RegionalExtrema minima = RegionalExtrema.minima().build();
          LabelPainter painter = LabelPainter.builder().build()) {
        minima.apply(found.filtered(), picture);
        Mat seeds = scope.newMat();
        Imgproc.connectedComponents(picture, seeds);
        painter.labelColours(seeds, picture);
      }
      return picture;
    }
    // The root brings out the faint edges, which are those that AMR removes.
    (name.equals("edges") ? found.gradient() : found.filtered())
        .convertTo(
            picture, CvType.CV_32F, 1 / Math.max(1e-9, Core.minMaxLoc(found.gradient()).maxVal));
    Core.max(picture, Scalar.all(0), picture);
    Core.sqrt(picture, picture);
    picture.convertTo(picture, CvType.CV_8U, 255);
    return picture;
  }

  @Override
  public void close() {
    found.close();
  }
}
