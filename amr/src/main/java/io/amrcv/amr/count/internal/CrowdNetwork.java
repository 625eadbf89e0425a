package io.amrcv.amr.count.internal;

import io.amrcv.models.internal.Blobs;
import io.amrcv.models.internal.Runner;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.internal.stage.Resources;
import java.util.Collections;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The counting network, as train_counter.py writes it. It knows objects of about one size. */
public final class CrowdNetwork implements AutoCloseable, Buffers.Holder {
  /** The diameter, in its own pixels, at which it expects the objects. */
  static final double DIAMETER = 24;

  /** Its input's sides are multiples of this. */
  static final int STEP = 16;

  /** The side of the cells for which it judges sizes. */
  static final int CELL = 8;

  static final int BORDER = 0;
  static final int OBJECT = 1;
  static final int CORE = 2;

  private static final int FIRST_SIDE = 192;
  private static final double HALVED_FROM = 2.5;

  private final MatScope scope = new MatScope();
  private final Blobs blobs = new Blobs(scope);
  private final Mat scaled = scope.newMat();
  private final Runner runner;

  private static final class Bundled {
    static final byte[] ONNX = Resources.read("io/amrcv/amr/count/counter.onnx");
  }

  CrowdNetwork(byte[] onnx) {
    runner = Runner.of("the counting network", onnx, "CPU", 3, FIRST_SIDE);
  }

  /** Returns the file that comes with the library. The caller must not change it. */
  public static byte[] bundled() {
    return Bundled.ONNX;
  }

  /** Returns the nearest size that it takes. */
  static Size sizeFor(Rect part, double zoom) {
    return new Size(
        STEP * Math.max(2, Math.round(part.width * zoom / STEP)),
        STEP * Math.max(2, Math.round(part.height * zoom / STEP)));
  }

  static void resize(Mat src, Size size, Mat dst) {
    boolean shrinks = size.area() <= src.total();
    Mat from = src;
    // Halving is many times as quick as a mean over areas, and blurs little before a further step.
    while (from.cols() >= HALVED_FROM * size.width && from.rows() >= HALVED_FROM * size.height) {
      Imgproc.resize(from, dst, new Size((from.cols() + 1) >> 1, (from.rows() + 1) >> 1));
      from = dst;
    }
    Imgproc.resize(from, dst, size, 0, 0, shrinks ? Imgproc.INTER_AREA : Imgproc.INTER_CUBIC);
  }

  /**
   * Fills three maps of log odds: that a pixel is on a border, that it is on an object, and how
   * deep it lies in its object, from 0 at the border to 1 at the core.
   */
  void map(Mat bgr, Rect part, Size size, Contrast contrast, float[][] maps) {
    blobs.unpackBlocks(run(bgr, part, size, contrast, "maps"), maps);
  }

  /**
   * Returns two planes of cells: the log odds that an object of about its own size lies there, and
   * by how many octaves that is larger. The next call overwrites them.
   */
  float[] judgeSizes(Mat bgr, Rect part, Size size, Contrast contrast) {
    Mat sizes = run(bgr, part, size, contrast, "sizes");
    Checks.that(sizes.total() * CELL * CELL == 2 * size.area(), "the network does not judge sizes");
    return blobs.read(sizes);
  }

  private Mat run(Mat bgr, Rect part, Size size, Contrast contrast, String output) {
    try (MatScope views = new MatScope()) {
      resize(views.own(bgr.submat(part)), size, scaled);
    }
    Mat blob = blobs.pack(scaled, false, contrast.mean, contrast.spread);
    return runner.run(blob, Collections.singletonList(output)).get(0);
  }

  @Override
  public void close() {
    runner.close();
    scope.close();
  }
}
