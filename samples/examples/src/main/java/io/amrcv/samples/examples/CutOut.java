package io.amrcv.samples.examples;

import io.amrcv.amr.watershed.PowerWatershed;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import java.io.IOException;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** Cuts out the object under one click, with the frame as the background's marker. */
public final class CutOut {
  private static final Scalar BACKGROUND = Scalar.all(1);
  private static final Scalar OBJECT = Scalar.all(2);

  private CutOut() {}

  /** Takes a photo, the click's x and y, and the PNG file to write. */
  public static void main(String[] arguments) throws IOException {
    OpenCv.load();
    try (MatScope scope = new MatScope();
        PowerWatershed flood = PowerWatershed.builder().build()) {
      Mat photo = scope.own(Imgcodecs.imread(arguments[0]));
      Mat markers = scope.own(new Mat(photo.size(), CvType.CV_32S, Scalar.all(0)));
      Imgproc.rectangle(markers, new Rect(new Point(), photo.size()), BACKGROUND);
      Imgproc.circle(
          markers,
          new Point(Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2])),
          3,
          OBJECT,
          Imgproc.FILLED);
      Mat alpha = scope.newMat();
      flood.apply(photo, markers, alpha);
      Core.compare(alpha, OBJECT, alpha, Core.CMP_EQ);
      Mat cutOut = scope.newMat();
      Core.merge(List.of(photo, alpha), cutOut);
      if (!Imgcodecs.imwrite(arguments[3], cutOut)) {
        throw new IOException("cannot write " + arguments[3]);
      }
    }
  }
}
