package io.amrcv.opencv.testing;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Point3;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** A box, a can and a ball on a table, seen by a depth camera with noise, shadows and holes. */
public record Rendered(Mat colour, Mat millimetres, Mat truth, List<double[]> sizes) {
  public static final double FOCAL = 525;

  /** The truth is 1 for the table and then 2, 3 and 4. The sizes are length, width and height. */
  public static Rendered at(double distance, Random random) {
    double scale = distance * (0.9 + 0.3 * random.nextDouble());
    double pitch = 0.65 + 0.4 * random.nextDouble();
    double turn = 0.2 + random.nextDouble();
    double[][] sizes = {
      {0.22 * scale, 0.14 * scale, 0.12 * scale},
      {0.14 * scale, 0.14 * scale, 0.2 * scale},
      {0.17 * scale, 0.17 * scale, 0.17 * scale}
    };
    Point3 eye = new Point3(0, -distance * Math.cos(pitch), distance * Math.sin(pitch));
    double[] depth = new double[640 * 480];
    double[] labels = new double[depth.length];
    double[] colours = new double[3 * depth.length];
    for (int p = 0; p < depth.length; p++) {
      double down = (Math.floorDiv(p, 640) - 239.5) / FOCAL;
      Point3 ray =
          new Point3(
              (p % 640 - 319.5) / FOCAL,
              Math.cos(pitch) - down * Math.sin(pitch),
              -Math.sin(pitch) - down * Math.cos(pitch));
      double[] hits = {
        -eye.z / ray.z,
        box(
            turned(from(eye, -0.27 * scale, 0.08 * scale, sizes[0][2] / 2), turn),
            turned(ray, turn),
            sizes[0]),
        can(from(eye, 0.28 * scale, 0.14 * scale, sizes[1][2] / 2), ray, sizes[1]),
        ball(from(eye, 0.02 * scale, -0.12 * scale, sizes[2][2] / 2), ray, sizes[2][0] / 2)
      };
      int nearest =
          IntStream.range(0, 4).boxed().min(Comparator.comparingDouble(i -> hits[i])).orElseThrow();
      depth[p] = hits[nearest];
      labels[p] = nearest + 1;
      // Everything is printed in bold checks, the table too.
      double side = (nearest == 0 ? 0.3 : 0.08) * scale;
      int check =
          (int)
                  (Math.floor((eye.x + depth[p] * ray.x) / side)
                      + Math.floor((eye.y + depth[p] * ray.y) / side))
              & 1;
      for (int channel = 0; channel < 3; channel++) {
        colours[3 * p + channel] =
            (nearest == channel + 1 ? 170 : nearest == 0 ? 130 : 40)
                + 70 * check
                + 2 * random.nextGaussian();
      }
    }
    return new Rendered(
        Mats.of(480, 640, CvType.CV_8UC3, colours),
        sensed(depth, random),
        Mats.of(480, 640, CvType.CV_8U, labels),
        List.of(sizes));
  }

  /** The noise is a Kinect's: 1.5 mm at one metre, growing with the square of the distance. */
  private static Mat sensed(double[] depth, Random random) {
    double[] millimetres = new double[depth.length];
    double reached = 0;
    for (int p = depth.length - 1; p >= 0; p--) {
      double lit = p % 640 - 0.03 * FOCAL / depth[p];
      reached = p % 640 == 639 ? lit : Math.min(reached, lit);
      boolean lost = lit > reached + 1 || random.nextInt(50) == 0;
      millimetres[p] =
          lost ? 0 : 1000 * depth[p] + 1.5 * depth[p] * depth[p] * random.nextGaussian();
    }
    Mat sensed = Mats.of(480, 640, CvType.CV_16U, millimetres);
    for (int hole = 0; hole < 40; hole++) {
      Imgproc.circle(
          sensed,
          new Point(random.nextInt(640), random.nextInt(480)),
          2 + random.nextInt(6),
          Scalar.all(0),
          -1);
    }
    return sensed;
  }

  private static Point3 from(Point3 eye, double x, double y, double z) {
    return new Point3(eye.x - x, eye.y - y, eye.z - z);
  }

  private static Point3 turned(Point3 point, double angle) {
    return new Point3(
        Math.cos(angle) * point.x + Math.sin(angle) * point.y,
        Math.cos(angle) * point.y - Math.sin(angle) * point.x,
        point.z);
  }

  private static double[] slab(double start, double step, double size) {
    double half = Math.abs(size / 2 / step);
    return new double[] {-start / step - half, -start / step + half};
  }

  private static double[] roots(double a, double b, double c) {
    return new double[] {(-b - Math.sqrt(b * b - a * c)) / a, (-b + Math.sqrt(b * b - a * c)) / a};
  }

  private static double entry(double[]... spans) {
    double near = 0;
    double far = Double.POSITIVE_INFINITY;
    for (double[] span : spans) {
      near = Math.max(near, span[0]);
      far = Math.min(far, span[1]);
    }
    return near < far ? near : Double.POSITIVE_INFINITY;
  }

  private static double box(Point3 eye, Point3 ray, double[] size) {
    return entry(
        slab(eye.x, ray.x, size[0]), slab(eye.y, ray.y, size[1]), slab(eye.z, ray.z, size[2]));
  }

  private static double can(Point3 eye, Point3 ray, double[] size) {
    return entry(
        roots(
            ray.x * ray.x + ray.y * ray.y,
            eye.x * ray.x + eye.y * ray.y,
            eye.x * eye.x + eye.y * eye.y - size[0] * size[0] / 4),
        slab(eye.z, ray.z, size[2]));
  }

  private static double ball(Point3 eye, Point3 ray, double radius) {
    return entry(roots(ray.dot(ray), eye.dot(ray), eye.dot(eye) - radius * radius));
  }
}
