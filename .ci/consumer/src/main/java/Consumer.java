import io.amrcv.amr.Segmenter;
import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.Regions;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** A user's program. It takes the OpenCV version to expect, who loads it, and a pipeline file. */
public final class Consumer {
  // Built before any native code is there.
  private static final List<MatOperator> SEGMENTERS =
      List.of(
          Segmenter.builder().build(),
          Segmenter.builder().preset(Preset.OPEN).build(),
          Segmenter.builder().gradient(SobelGradient.builder().build()).build(),
          Segmenter.builder().gradient(StructuredEdges.bundled()).build(),
          VideoSegmenter.of(Segmenter.builder().build()));

  private Consumer() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments[1].equals("host")) {
      nu.pattern.OpenCV.loadLocally();
    }
    OpenCv.load();
    check(Core.getVersionString().equals(arguments[0]), "OpenCV is " + Core.getVersionString());
    check(!System.getProperty("java.class.path").contains("boofcv"), "BoofCV was pulled in");
    Mat whole = new Mat(500, 700, CvType.CV_8UC3, new Scalar(200, 150, 90));
    Imgproc.circle(whole, new Point(300, 250), 120, new Scalar(20, 40, 220), Imgproc.FILLED);
    Mat image = whole.submat(10, 490, 10, 650);
    Mat labels = new Mat();
    for (MatOperator segmenter : SEGMENTERS) {
      segmenter.apply(image, labels);
      segmenter.apply(image, labels);
      Regions regions = Regions.of(labels, image);
      double share = regions.at(290, 240).area() / (Math.PI * 120 * 120);
      check(Math.abs(share - 1) < 0.03, "the disc was not found: " + regions.all());
      segmenter.close();
    }
    try (Segmenter segmenter = Segmenter.builder().build()) {
      segmenter.apply(image, labels);
      String gradient = segmenter.lastGradientName();
      check(gradient.contains("network"), "the default gradient was " + gradient);
    }
    try (Segmenter segmenter = Pipeline.read(Path.of(arguments[2])).segmenter()) {
      segmenter.apply(image, labels);
      check(labels.get(240, 290)[0] != labels.get(5, 5)[0], "the pipeline file missed the disc");
    }
    try (LabelPainter painter = LabelPainter.builder().build()) {
      painter.tinted(image, labels, image);
    }
    System.out.println("segmented on OpenCV " + arguments[0]);
  }

  private static void check(boolean holds, String problem) {
    if (!holds) {
      throw new AssertionError(problem);
    }
  }
}
