import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectCutter;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.PipelineFitter;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.OpenCv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * A program of 0.3.0. It stores pipeline files of format 2 if the given folder has none, and prints
 * their settings and hashes of what they count in a drawn tray, and of what is cut out of it.
 */
public final class ReleasedCounters {
  private ReleasedCounters() {}

  public static void main(String[] arguments) throws IOException {
    OpenCv.load();
    Mat tray = new Mat(160, 200, CvType.CV_8UC3, Scalar.all(40));
    Mat truth = Mat.zeros(tray.size(), CvType.CV_8U);
    for (int i = 0; i < 20; i++) {
      Point centre = new Point(20 + 40 * (i % 5), 20 + 40 * (i / 5));
      Scalar colour = i % 2 == 0 ? new Scalar(60, 200, 230) : new Scalar(220, 120, 60);
      Imgproc.circle(tray, centre, 12, colour, Imgproc.FILLED);
      Imgproc.circle(truth, centre, 12, Scalar.all(i + 1), Imgproc.FILLED);
    }
    Mat noise = new Mat(tray.size(), tray.type());
    Core.setRNGSeed(1);
    Core.randu(noise, 0, 12);
    Core.add(tray, noise, tray);

    Path plain = Path.of(arguments[0], "counting.amrp");
    Path fitted = Path.of(arguments[0], "fitted-counting.amrp");
    if (!Files.exists(plain)) {
      Pipeline.defaults(Job.COUNT).write(plain);
      fit(tray, truth).write(fitted);
    }
    for (Path file : List.of(plain, fitted)) {
      Pipeline pipeline = Pipeline.read(file);
      System.out.println(new TreeMap<>(pipeline.settings()) + " " + pipeline.terms());
      try (ObjectCounter counter = pipeline.counterBuilder(1).build()) {
        print(counter.segment(tray));
      }
    }
    try (ObjectCutter cutter = ObjectCutter.builder().build()) {
      print(cutter.cut(tray, List.of(Prompt.box(46, 46, 28, 28), Prompt.click(140, 100))));
    }
  }

  /** Returns a pipeline with fitted weights that counts only the yellow discs. */
  private static Pipeline fit(Mat tray, Mat truth) {
    Pipeline start = Pipeline.defaults(Job.COUNT).with("min-area", "30");
    Pipeline fitted;
    try (PipelineFitter fitter = PipelineFitter.builder(start).steps(24).build()) {
      fitter.add(Capture.of(tray), truth, 0);
      PipelineFitter.Result result = fitter.fit();
      if (!result.improved()) {
        throw new IllegalStateException("not kept: " + result.before() + " to " + result.after());
      }
      fitted = result.pipeline();
    }
    try (ObjectCounter counter = fitted.counterBuilder(1).build()) {
      List<Point> examples = List.of(new Point(20, 20), new Point(100, 20));
      return fitted.with("kind", counter.kindOf(Capture.of(tray), examples).toString());
    }
  }

  private static void print(Segmentation found) {
    try (found) {
      int[] values = new int[(int) found.labels().total()];
      found.labels().get(0, 0, values);
      System.out.println(Arrays.hashCode(values) + " " + found.regions().all().size());
    }
  }
}
