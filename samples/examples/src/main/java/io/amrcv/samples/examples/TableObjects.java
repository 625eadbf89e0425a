package io.amrcv.samples.examples;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.depth.Solid;
import io.amrcv.amr.depth.Solids;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import java.util.Locale;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/**
 * A robot's view of a table: what stands on it, nearest first, with each thing's place and size.
 */
public final class TableObjects {
  private TableObjects() {}

  /** Takes a colour image, its depth in 16-bit millimetres, and the focal length in pixels. */
  public static void main(String[] arguments) {
    OpenCv.load();
    try (MatScope scope = new MatScope();
        Segmenter segmenter = Segmenter.builder().preset(Preset.OPEN).build()) {
      Mat colour = scope.own(Imgcodecs.imread(arguments[0]));
      double focal = Double.parseDouble(arguments[2]);
      DepthImage depth =
          DepthImage.of(scope.own(Imgcodecs.imread(arguments[1], Imgcodecs.IMREAD_UNCHANGED)))
              .withIntrinsics(focal, focal, (colour.cols() - 1) / 2.0, (colour.rows() - 1) / 2.0);
      Mat labels = scope.newMat();
      segmenter.apply(Capture.of(colour).withDepth(depth), labels);
      for (Solid thing : Solids.of(labels, depth).objects()) {
        System.out.printf(
            Locale.ROOT,
            "%.3f m away, %.3f m to the right: %.3f by %.3f m, and %.3f m high%n",
            thing.distance(),
            thing.centroid().x,
            thing.length(),
            thing.width(),
            thing.height());
      }
    }
  }
}
