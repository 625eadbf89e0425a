package io.amrcv.samples.examples;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.Segmentation;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** A labeller of one's own: each connected part of a BGR image that is brighter than a level. */
public record ThresholdLabeller(double level) implements Labeller {
  @Override
  public Segmentation segment(Capture capture) {
    try (MatScope scope = new MatScope()) {
      Mat bright = scope.newMat();
      Imgproc.cvtColor(capture.image(), bright, Imgproc.COLOR_BGR2GRAY);
      Imgproc.threshold(bright, bright, level, 255, Imgproc.THRESH_BINARY);
      Mat labels = scope.newMat();
      Imgproc.connectedComponents(bright, labels);
      return Segmentation.builder(capture, labels).build();
    }
  }
}
