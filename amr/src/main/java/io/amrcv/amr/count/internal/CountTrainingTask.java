package io.amrcv.amr.count.internal;

import static io.amrcv.amr.count.internal.CrowdNetwork.BORDER;
import static io.amrcv.amr.count.internal.CrowdNetwork.CORE;
import static io.amrcv.amr.count.internal.CrowdNetwork.OBJECT;

import io.amrcv.amr.internal.Odds;
import io.amrcv.models.internal.Graph;
import io.amrcv.models.internal.Pass;
import io.amrcv.models.internal.Planes;
import io.amrcv.models.internal.TrainingTask;
import io.amrcv.models.internal.Tuner;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.Portable;
import java.util.List;
import java.util.Random;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Teaches the counting network one kind of crowd, with the maps and loss of train_counter.py. */
public final class CountTrainingTask implements TrainingTask {
  private static final int SIDE = 96;
  private static final int PIXELS = SIDE * SIDE;
  private static final double[] WEIGHTS = {1.5, 0.7, 2};
  private static final double ZOOM_SPREAD = 0.18;

  /**
   * No pixel is asked to be surer than this. On a plain ground the log odds would otherwise grow
   * without end, and take the network with them.
   */
  static final double DOUBT = 0.002;

  private final List<LabelledCrowd> crowds;
  private final Planes image = new Planes(3, SIDE, SIDE);

  private CountTrainingTask(List<LabelledCrowd> crowds) {
    this.crowds = crowds;
  }

  /** Returns the network after further training. */
  public static byte[] teach(
      byte[] network,
      List<LabelledCrowd> crowds,
      int steps,
      long seed,
      int threads,
      Runnable afterStep) {
    Graph graph = new Graph(network);
    Tuner.tune(graph, () -> new CountTrainingTask(crowds), steps, seed, threads, afterStep);
    return graph.toOnnx();
  }

  @Override
  public void teach(int example, Random random, Pass pass) {
    try (MatScope scope = new MatScope()) {
      LabelledCrowd crowd = crowds.get(example % crowds.size());
      Mat place = scope.own(place(crowd, random));
      MatArrays arrays = new MatArrays(scope::newMat);
      float[] colours =
          arrays.floats(warp(crowd.image, place, Imgproc.INTER_LINEAR, scope), new float[0]);
      float gain = (float) StrictMath.exp(0.18 * random.nextGaussian());
      double lift = 0.1 * random.nextGaussian();
      for (int channel = 0; channel < 3; channel++) {
        float tint = (float) (lift + 0.03 * random.nextGaussian());
        for (int p = 0; p < PIXELS; p++) {
          image.channels[channel][p] = gain * colours[3 * p + channel] + tint;
        }
      }
      pass.startLearning(image);
      addSlopes(
          warp(crowd.truth, place, Imgproc.INTER_NEAREST, scope),
          pass.value("maps"),
          pass.gradient("maps"),
          scope);
    }
  }

  /** Returns the map from a crop's pixels to the image's: turned, mirrored and a little zoomed. */
  private static Mat place(LabelledCrowd crowd, Random random) {
    double turn =
        Math.PI / 2 * (random.nextBoolean() ? random.nextInt(4) : 4 * random.nextDouble());
    double step = StrictMath.exp(ZOOM_SPREAD * random.nextGaussian());
    double stretch = StrictMath.exp(0.08 * random.nextGaussian());
    double across = step * stretch * (random.nextBoolean() ? 1 : -1);
    double cos = StrictMath.cos(turn);
    double sin = StrictMath.sin(turn);
    double[] axes = {across * cos, -step / stretch * sin, across * sin, step / stretch * cos};
    double[] centre = crowd.centre(random, SIDE * step / 2);
    double middle = (SIDE - 1) / 2.0;
    Mat place = new Mat(2, 3, CvType.CV_64F);
    place.put(0, 0, axes[0], axes[1], centre[0] - (axes[0] + axes[1]) * middle);
    place.put(1, 0, axes[2], axes[3], centre[1] - (axes[2] + axes[3]) * middle);
    return place;
  }

  private static Mat warp(Mat src, Mat place, int how, MatScope scope) {
    Mat crop = scope.newMat();
    Imgproc.warpAffine(
        src,
        crop,
        place,
        new Size(SIDE, SIDE),
        how | Imgproc.WARP_INVERSE_MAP,
        Core.BORDER_REFLECT);
    return crop;
  }

  static void addSlopes(Mat truth, Planes logOdds, Planes slopes, MatScope scope) {
    MatArrays arrays = new MatArrays(scope::newMat);
    Mat inner = scope.newMat();
    Mat map = scope.newMat();
    Mat cross = scope.own(Imgproc.getStructuringElement(Imgproc.MORPH_CROSS, new Size(3, 3)));
    Imgproc.morphologyEx(truth, map, Imgproc.MORPH_GRADIENT, cross);
    Core.compare(map, Scalar.all(0), inner, Core.CMP_EQ);
    Imgproc.distanceTransform(inner, map, Portable.DIST_L2, 3);
    Core.min(map, Scalar.all(SIDE), map);
    float[] depths = arrays.floats(map, new float[0]);
    inner.convertTo(map, CvType.CV_32F, -1 / 255.0, 1);
    Imgproc.GaussianBlur(map, map, new Size(3, 3), 0.6);
    float[] borders = arrays.floats(map, new float[0]);
    int[] labels = arrays.ints(truth, new int[0]);
    float[] deepest = new float[(int) Core.minMaxLoc(truth).maxVal + 1];
    for (int p = 0; p < PIXELS; p++) {
      deepest[labels[p]] = Math.max(deepest[labels[p]], Math.max(1, depths[p]));
    }
    for (int p = 0; p < PIXELS; p++) {
      boolean isObject = labels[p] >= LabelledCrowd.FIRST_OBJECT;
      if (labels[p] != 0) {
        addSlope(logOdds, slopes, OBJECT, p, isObject ? 1 : 0);
      }
      // An object's outline is a border even where the other side is unlabelled.
      if (labels[p] != 0 || depths[p] < 1.5) {
        addSlope(logOdds, slopes, BORDER, p, borders[p]);
        addSlope(
            logOdds,
            slopes,
            CORE,
            p,
            isObject ? (depths[p] + 0.5) / (deepest[labels[p]] + 0.5) : 0);
      }
    }
  }

  private static void addSlope(Planes logOdds, Planes slopes, int map, int p, double wanted) {
    int x = p % SIDE;
    int y = p / SIDE;
    int channel = 4 * map + 2 * (y & 1) + (x & 1);
    int cell = y / 2 * (SIDE / 2) + x / 2;
    double chance = Odds.toChance(logOdds.channels[channel][cell]);
    slopes.channels[channel][cell] +=
        (float) (WEIGHTS[map] * (chance - (DOUBT + (1 - 2 * DOUBT) * wanted)) / PIXELS);
  }
}
