package io.amrcv.samples.tune;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.morphology.RegionalExtrema;
import io.amrcv.amr.pipeline.internal.Recipe;
import io.amrcv.amr.pipeline.internal.Stages;
import io.amrcv.opencv.MatScope;
import java.util.Optional;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** One image under one recipe and mask, with what each stage made of it. */
final class Analysis implements AutoCloseable {
  final Recipe recipe;
  final Optional<Runs> mask;
  private final MatScope results = new MatScope();
  final Mat labels = results.newMat();
  final Mat edges = results.newMat();
  private final Mat filtered = results.newMat();

  Analysis(Album.Photo photo, Recipe recipe, Corrections.Step step, int threads) {
    this.recipe = recipe;
    mask = step.mask();
    try (MatScope scope = new MatScope();
        Segmenter segmenter = Stages.all(recipe, threads).build()) {
      segmenter.apply(photo.capture(recipe, step.maskMat(scope), scope), labels);
      segmenter.lastGradient(edges);
      segmenter.lastFiltered(filtered);
    }
  }

  /** Returns a picture of the stage "edges", "filtered" or "seeds", at the working size. */
  Mat stage(String name, MatScope scope) {
    Mat picture = scope.newMat();
    if (name.equals("seeds")) {
      try (RegionalExtrema minima = RegionalExtrema.minima().build();
          LabelPainter painter = LabelPainter.builder().build()) {
        minima.apply(filtered, picture);
        Mat seeds = scope.newMat();
        Imgproc.connectedComponents(picture, seeds);
        painter.labelColours(seeds, picture);
      }
      return picture;
    }
    // The root brings out the faint edges, which are those that AMR removes.
    (name.equals("edges") ? edges : filtered)
        .convertTo(picture, CvType.CV_32F, 1 / Math.max(1e-9, Core.minMaxLoc(edges).maxVal));
    Core.max(picture, Scalar.all(0), picture);
    Core.sqrt(picture, picture);
    picture.convertTo(picture, CvType.CV_8U, 255);
    return picture;
  }

  @Override
  public void close() {
    results.close();
  }
}
