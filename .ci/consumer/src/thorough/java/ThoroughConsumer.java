import io.amrcv.amr.CountRange;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.Segmentation;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.OpenCv;
import java.nio.file.Path;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** A company's program, which counts by amr-thorough with the models of a folder. */
public final class ThoroughConsumer {
  private ThoroughConsumer() {}

  public static void main(String[] arguments) {
    OpenCv.load();
    Mat tray = new Mat(120, 160, CvType.CV_8UC3, Scalar.all(25));
    for (int i = 0; i < 12; i++) {
      Point centre = new Point(26 + i % 4 * 36, 24 + i % 3 * 36);
      Imgproc.circle(tray, centre, 12, Scalar.all(220), Imgproc.FILLED);
    }
    ModelStore store = ModelStore.in(Path.of(arguments[0]));
    try (ObjectCounter counter = ObjectCounter.builder().thorough(store).build();
        Segmentation found = counter.segment(tray)) {
      int count = found.regions().all().size();
      CountRange range = found.countRange().orElseThrow();
      if (count != 12 || range.low() > count || range.high() < count) {
        throw new AssertionError("12 discs were counted as " + count + " (" + range + ")");
      }
    }
    System.out.println("counted thoroughly");
  }
}
