package io.amrcv.amr.cut.internal;

import static io.amrcv.amr.cut.internal.MaskLogits.CELLS;
import static io.amrcv.amr.cut.internal.MaskLogits.SIDE;

import io.amrcv.amr.internal.Odds;
import io.amrcv.models.internal.Blobs;
import io.amrcv.models.internal.Runner;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.stage.Resources;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The cutting network, with the six planes of input that cut_samples.py describes. */
final class CutNetwork implements AutoCloseable {
  private static final int PLANES = 6;
  private static final int BOX = 3;
  private static final int INSIDE = 4;
  private static final int OUTSIDE = 5;
  private static final double CLICK_RADIUS = 3;
  private static final float CLICK_HEIGHT = 4;
  private static final double NOISE_FLOOR = 4;

  /** A pixel helps the IoU from a chance of half that IoU, which is below even odds. */
  private static final double BOLDNESS = 0.5;

  /**
   * A larger window is first shrunk to this many pixels a cell, since warping alone would alias.
   */
  private static final double OVERSAMPLING = 1.5;

  private static final byte[] ONNX = Resources.read("io/amrcv/amr/cut/cutter.onnx");

  /** The last input. */
  final float[] planes = new float[PLANES * CELLS];

  private final MatScope scope = new MatScope();
  private final MatArrays arrays = new MatArrays(scope::newMat);
  private final Blobs blobs = new Blobs(scope);
  private final Specks specks = new Specks(scope);
  private final Mat shrunk = scope.newMat();
  private final Mat view = scope.newMat();
  private final Mat place = scope.own(new Mat(2, 3, CvType.CV_64F));
  private final Mat rows = scope.own(new Mat(PLANES, CELLS, CvType.CV_32F));
  private final Mat blob = scope.own(rows.reshape(1, new int[] {1, PLANES, SIDE, SIDE}));
  private final Runner runner = Runner.of("the cutting network", ONNX, "CPU", PLANES, SIDE);

  /**
   * Takes CV_8UC3. If {@code boxed}, the window is {@link MaskLogits#around} the user's box. A box
   * gets no other window, so it is worth a second look in a mirror.
   */
  MaskLogits maskLogits(Mat bgr, Rect2d window, boolean boxed, Clicks clicks) {
    MaskLogits maskLogits = new MaskLogits(window);
    maskLogits.colours = colours(bgr, window);
    standardise(maskLogits.colours);
    Arrays.fill(planes, BOX * CELLS, PLANES * CELLS, 0);
    int edge = (int) Math.round(SIDE * MaskLogits.MARGIN / (1 + 2 * MaskLogits.MARGIN));
    for (int row = edge; boxed && row < SIDE - edge; row++) {
      Arrays.fill(
          planes, BOX * CELLS + row * SIDE + edge, BOX * CELLS + (row + 1) * SIDE - edge, 1);
    }
    clicks.inside.forEach(click -> mark(INSIDE, maskLogits, click));
    clicks.outside.forEach(click -> mark(OUTSIDE, maskLogits, click));
    clicks.rivals.stream()
        .filter(window::contains)
        .forEach(click -> mark(OUTSIDE, maskLogits, click));
    run(maskLogits);
    if (boxed) {
      float[] first = maskLogits.logOdds;
      double confidence = maskLogits.confidence;
      mirror(planes);
      run(maskLogits);
      mirror(planes);
      mirror(maskLogits.logOdds);
      maskLogits.confidence = (maskLogits.confidence + confidence) / 2;
      for (int cell = 0; cell < CELLS; cell++) {
        maskLogits.logOdds[cell] = (maskLogits.logOdds[cell] + first[cell]) / 2;
      }
    }
    clearBeyond(maskLogits, bgr);
    removeSpecks(maskLogits);
    return maskLogits;
  }

  /** Brings log odds from elsewhere, at points of the image, into the form of the network's own. */
  MaskLogits sampled(Mat bgr, Rect2d window, DoubleBinaryOperator logOdds) {
    MaskLogits maskLogits = new MaskLogits(window);
    maskLogits.colours = colours(bgr, window);
    maskLogits.logOdds = new float[CELLS];
    for (int row = 0; row < SIDE; row++) {
      for (int column = 0; column < SIDE; column++) {
        maskLogits.logOdds[row * SIDE + column] =
            (float) logOdds.applyAsDouble(maskLogits.x(column + 0.5), maskLogits.y(row + 0.5));
      }
    }
    clearBeyond(maskLogits, bgr);
    removeSpecks(maskLogits);
    return maskLogits;
  }

  void removeSpecks(MaskLogits maskLogits) {
    specks.remove(maskLogits.logOdds);
  }

  private void run(MaskLogits maskLogits) {
    rows.put(0, 0, planes);
    List<Mat> outputs = runner.run(blob, Arrays.asList("sizes", "maps"));
    maskLogits.confidence = Odds.toChance((float) Core.mean(outputs.get(0)).val[0]);
    float[][] maps = {{}};
    blobs.unpackBlocks(outputs.get(1), maps);
    maskLogits.logOdds = maps[0];
    for (int cell = 0; cell < CELLS; cell++) {
      maskLogits.logOdds[cell] += (float) BOLDNESS;
    }
  }

  private static void mirror(float[] cells) {
    for (int row = 0; row < cells.length; row += SIDE) {
      for (int left = row, right = row + SIDE - 1; left < right; left++, right--) {
        float kept = cells[left];
        cells[left] = cells[right];
        cells[right] = kept;
      }
    }
  }

  private float[] colours(Mat bgr, Rect2d window) {
    Rect part = FullOutline.pixelsOf(window, bgr.cols(), bgr.rows());
    double stepX = window.width / SIDE;
    double stepY = window.height / SIDE;
    Size size =
        new Size(
            Math.ceil(part.width * Math.min(1, OVERSAMPLING / stepX)),
            Math.ceil(part.height * Math.min(1, OVERSAMPLING / stepY)));
    try (MatScope views = new MatScope()) {
      Imgproc.resize(views.own(bgr.submat(part)), shrunk, size, 0, 0, Imgproc.INTER_AREA);
    }
    double scaleX = size.width / part.width;
    double scaleY = size.height / part.height;
    place.put(0, 0, stepX * scaleX, 0, (window.x - part.x + stepX / 2) * scaleX - 0.5);
    place.put(1, 0, 0, stepY * scaleY, (window.y - part.y + stepY / 2) * scaleY - 0.5);
    int how = Imgproc.INTER_LINEAR | Imgproc.WARP_INVERSE_MAP;
    Imgproc.warpAffine(shrunk, view, place, new Size(SIDE, SIDE), how, Core.BORDER_REPLICATE);
    return arrays.floats(view, new float[0]);
  }

  private void standardise(float[] colours) {
    double deviations = 0;
    double[] means = new double[3];
    for (int channel = 0; channel < 3; channel++) {
      double squares = 0;
      for (int cell = 0; cell < CELLS; cell++) {
        means[channel] += colours[3 * cell + channel];
        squares += colours[3 * cell + channel] * colours[3 * cell + channel];
      }
      means[channel] /= CELLS;
      deviations += Math.sqrt(Math.max(0, squares / CELLS - means[channel] * means[channel]));
    }
    double gain = 1 / (deviations / 3 + NOISE_FLOOR);
    for (int channel = 0; channel < 3; channel++) {
      for (int cell = 0; cell < CELLS; cell++) {
        planes[channel * CELLS + cell] =
            (float) ((colours[3 * cell + channel] - means[channel]) * gain);
      }
    }
  }

  private void mark(int plane, MaskLogits maskLogits, Point click) {
    float[] across = bell(maskLogits.column(click.x));
    float[] down = bell(maskLogits.row(click.y));
    for (int cell = 0; cell < CELLS; cell++) {
      int at = plane * CELLS + cell;
      planes[at] = Math.max(planes[at], CLICK_HEIGHT * down[cell / SIDE] * across[cell % SIDE]);
    }
  }

  private static float[] bell(double centre) {
    float[] bell = new float[SIDE];
    for (int i = 0; i < SIDE; i++) {
      double away = (i + 0.5 - centre) / CLICK_RADIUS;
      // Far out it is cut to 0, since subnormal floats would slow the network down.
      bell[i] = Math.abs(away) > 5 ? 0 : (float) Math.exp(-away * away / 2);
    }
    return bell;
  }

  /** The window repeats the image's edge, on which nothing lies. */
  private static void clearBeyond(MaskLogits maskLogits, Mat bgr) {
    for (int row = 0; row < SIDE; row++) {
      boolean beyond = maskLogits.y(row + 2) < 0 || maskLogits.y(row - 1) > bgr.rows();
      for (int column = 0; column < SIDE; column++) {
        if (beyond || maskLogits.x(column + 2) < 0 || maskLogits.x(column - 1) > bgr.cols()) {
          maskLogits.logOdds[row * SIDE + column] = -MaskLogits.SURE;
        }
      }
    }
  }

  @Override
  public void close() {
    runner.close();
    scope.close();
  }
}
