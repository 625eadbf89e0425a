package io.amrcv.samples.examples;

import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.region.Regions;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** Adds AMR to an existing Imgproc pipeline: one line between the gradient and the watershed. */
public final class ImgprocPipeline {
  private ImgprocPipeline() {}

  /** Takes a photo, and prints how many regions it has without AMR and with it. */
  public static void main(String[] arguments) {
    OpenCv.load();
    try (MatScope scope = new MatScope();
        Amr amr = Amr.builder().build();
        Watershed watershed = Watershed.builder().build()) {
      Mat gradient = scope.own(Imgcodecs.imread(arguments[0], Imgcodecs.IMREAD_GRAYSCALE));
      Imgproc.GaussianBlur(gradient, gradient, new Size(5, 5), 0);
      Imgproc.morphologyEx(
          gradient,
          gradient,
          Imgproc.MORPH_GRADIENT,
          scope.own(Imgproc.getStructuringElement(Imgproc.MORPH_RECT, new Size(5, 5))));
      Mat labels = scope.newMat();
      watershed.apply(gradient, labels);
      System.out.println(Regions.of(labels).all().size() + " regions without AMR");

      amr.apply(gradient, gradient);
      watershed.apply(gradient, labels);
      System.out.println(Regions.of(labels).all().size() + " regions with AMR");
    }
  }
}
