package io.amrcv.samples.cli.cut;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.region.Region;
import io.amrcv.io.Encoded;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.samples.io.Masks;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Makes a PNG of each object's box, in which all else is transparent. */
final class Cutouts {
  private Cutouts() {}

  /**
   * Takes grey or BGR. Values of 8 and 16 bits are kept, and others are scaled from {@code range}.
   * Returns the files by their endings.
   */
  static Map<String, Encoded> of(Mat picture, ValueRange range, Segmentation found)
      throws IOException {
    boolean keepsValues = picture.depth() == CvType.CV_8U || picture.depth() == CvType.CV_16U;
    ValueRange scale = keepsValues ? range : range.resolve(picture);
    Map<String, Encoded> files = new HashMap<>();
    for (Region object : found.regions().all()) {
      try (MatScope scope = new MatScope()) {
        Mat part = scope.own(picture.submat(object.box()));
        if (!keepsValues) {
          double gain = 255 / (scale.white() - scale.black());
          part.convertTo(part, CvType.CV_8U, gain, -gain * scale.black());
        }
        Mat cutout = scope.newMat();
        Imgproc.cvtColor(
            part, cutout, part.channels() == 1 ? Imgproc.COLOR_GRAY2BGRA : Imgproc.COLOR_BGR2BGRA);
        Mat own = scope.newMat();
        Mat labels = scope.own(found.labels().submat(object.box()));
        Core.compare(labels, Scalar.all(object.label()), own, Core.CMP_EQ);
        Masks.clearOutside(cutout, own);
        files.put(".object-" + object.label(), ImageWriter.png(cutout));
      }
    }
    return files;
  }
}
