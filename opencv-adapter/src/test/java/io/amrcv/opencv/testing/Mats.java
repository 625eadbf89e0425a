package io.amrcv.opencv.testing;

import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.OpenCv;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Makes and reads Mats for tests. */
public final class Mats {
  public static final List<Integer> DEPTHS =
      List.of(
          CvType.CV_8U,
          CvType.CV_8S,
          CvType.CV_16U,
          CvType.CV_16S,
          CvType.CV_32S,
          CvType.CV_32F,
          CvType.CV_64F,
          CvType.CV_16F);

  static {
    OpenCv.load();
  }

  private Mats() {}

  public static Mat empty() {
    return new Mat();
  }

  public static Mat of(int rows, int cols, int type, double... values) {
    Mat doubles = new Mat(rows, cols, CvType.CV_64FC(CvType.channels(type)));
    doubles.put(0, 0, values);
    Mat mat = new Mat();
    doubles.convertTo(mat, CvType.depth(type));
    doubles.release();
    return mat;
  }

  public static Mat filled(int rows, int cols, int type, double value) {
    return new Mat(rows, cols, type, Scalar.all(value));
  }

  /** Returns all values, with -0 as 0. */
  public static double[] values(Mat mat) {
    Mat doubles = new Mat();
    mat.convertTo(doubles, CvType.CV_64F);
    double[] values = new double[(int) mat.total() * mat.channels()];
    doubles.get(0, 0, values);
    doubles.release();
    Arrays.setAll(values, i -> values[i] + 0.0);
    return values;
  }

  public static int[] ints(Mat mat) {
    return Arrays.stream(values(mat)).mapToInt(value -> (int) value).toArray();
  }

  public static Mat convert(Mat mat, int depth, double scale) {
    Mat converted = new Mat();
    mat.convertTo(converted, depth, scale);
    return converted;
  }

  public static Mat recolour(Mat mat, int code) {
    Mat converted = new Mat();
    Imgproc.cvtColor(mat, converted, code);
    return converted;
  }

  /** Runs the operator once and closes it. */
  public static Mat run(MatOperator operator, Mat src) {
    try (operator) {
      Mat dst = new Mat();
      operator.apply(src, dst);
      return dst;
    }
  }

  public static double meanAbsoluteError(Mat a, Mat b) {
    return Core.norm(a, b, Core.NORM_L1) / ((double) a.total() * a.channels());
  }

  /** A relief of random size up to {@code side}; three in ten are one or two pixels thin. */
  public static Mat relief(Random random, int side, int depth) {
    int kind = random.nextInt(10);
    int rows = kind == 0 ? 1 : kind == 1 ? 2 : 1 + random.nextInt(side);
    int cols = kind == 2 ? 1 : 1 + random.nextInt(side);
    return relief(random, rows, cols, depth);
  }

  /**
   * Noise, terraces or waves, over a palette with the depth's extremes, infinities and many ties.
   */
  public static Mat relief(Random random, int rows, int cols, int depth) {
    double[] palette = palette(random, depth);
    int block = 1 + random.nextInt(6);
    boolean waves = random.nextBoolean();
    double across = random.nextDouble() * 0.7;
    double down = random.nextDouble() * 0.7;
    double noise = random.nextDouble() * random.nextDouble();
    double[] values = new double[rows * cols];
    for (int p = 0; p < values.length; p++) {
      int x = p % cols;
      int y = p / cols;
      int corner = y / block * block * cols + x / block * block;
      double wave = Math.abs(Math.sin(x * across + 0.2 * y) * Math.cos(y * down));
      double height =
          waves ? (1 - noise) * wave + noise * random.nextDouble() : random.nextDouble();
      boolean copies = !waves && corner != p && random.nextDouble() > noise / 4;
      values[p] = copies ? values[corner] : palette[(int) (height * 0.999 * palette.length)];
    }
    return of(rows, cols, depth, values);
  }

  private static double[] palette(Random random, int depth) {
    double infinity = Double.POSITIVE_INFINITY;
    double[] limits =
        switch (depth) {
          case CvType.CV_8U -> new double[] {0, 255};
          case CvType.CV_8S -> new double[] {-128, 127};
          case CvType.CV_16U -> new double[] {0, 65535};
          case CvType.CV_16S -> new double[] {-32768, 32767};
          case CvType.CV_32S -> new double[] {Integer.MIN_VALUE, Integer.MAX_VALUE};
          default -> new double[] {-1, 1};
        };
    double[] palette =
        random
            .doubles(2 + random.nextInt(random.nextBoolean() ? 5 : 300), limits[0], limits[1])
            .sorted()
            .toArray();
    boolean real = depth > CvType.CV_32S;
    if (real && palette.length > 3) {
      palette[1] = -0.0;
      palette[2] = 0.0;
    }
    if (random.nextInt(4) == 0) {
      palette[0] = real ? -infinity : limits[0];
    }
    if (random.nextInt(4) == 0) {
      palette[palette.length - 1] = real ? infinity : limits[1];
    }
    return palette;
  }

  /** A CV_8UC3 picture of coloured shapes with a little noise. */
  public static Mat scene(long seed, int rows, int cols) {
    Random random = new Random(seed);
    Mat scene = new Mat(rows, cols, CvType.CV_8UC3, new Scalar(200, 150, 90));
    Imgproc.rectangle(
        scene, new Point(0, rows * 0.6), new Point(cols, rows), new Scalar(50, 130, 60), -1);
    for (int shape = 0; shape < 4; shape++) {
      Point centre =
          new Point(cols * (0.14 + 0.24 * shape), rows * (0.25 + 0.5 * random.nextDouble()));
      Scalar colour =
          new Scalar(shape % 2 * 200 + 20, random.nextInt(100) + shape / 2 * 150, 245 - shape * 10);
      Imgproc.circle(scene, centre, Math.min(rows, cols) / 8, colour, -1);
    }
    return noisy(scene, random, 2);
  }

  public static Mat noisy(Mat image, Random random, double sigma) {
    double[] values = values(image);
    Arrays.setAll(values, i -> values[i] + sigma * random.nextGaussian());
    return of(image.rows(), image.cols(), image.type(), values);
  }
}
