package io.amrcv.amr.video.internal.follow;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.video.internal.flow.Motion;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * One frame as following sees it: fine regions, the ties between them, and each pixel's colour and
 * motion as bins.
 */
final class Scene extends Scratch {
  static final int COLOUR_SIDE = 16;
  static final int COLOURS = COLOUR_SIDE * COLOUR_SIDE * COLOUR_SIDE;
  static final int MOTION_SIDE = 25;

  /** How quickly the tie across a border fades with the strength of its edge. */
  private static final double FADING = 5;

  private static final int[] TINTS = IntStream.rangeClosed(-255, 255).map(Scene::tintBin).toArray();

  final LabelIndex fragments = new LabelIndex(scope);

  /** The picture as CV_8UC3, and an empty Mat. */
  final Mat picture = scope.newMat();

  final Mat none = scope.newMat();
  final Borders borders = new Borders();
  int[] areas = {};
  double[] ties = {};
  int[] colourBins = {};
  int[] motionBins = {};
  byte[] changed = {};

  private final Mat stretched = scope.newMat();
  private float[] floats = {};
  private float[] cues = {};
  private byte[] bytes = {};
  private double black;
  private double gain;

  Scene(MatScope scope) {
    super(scope);
  }

  /** Returns how surely a pixel has been moving against the background, from 0 to 1. */
  float moving(int pixel) {
    return cues[3 * pixel + 2];
  }

  /** The first frame sets the range of the colour bins, so that a dim scene still fills them. */
  void read(Mat picture, Mat gradient, Mat labels, boolean masked, Motion motion, boolean isFirst) {
    fragments.read("the flood stage's result", labels, masked);
    picture.copyTo(this.picture);
    int size = size();
    areas = fragments.areas();
    borders.trace(fragments.regionOf, fragments.width, fragments.height);
    floats = arrays.floats(gradient, floats);
    ties = new double[borders.pairs.count];
    for (int crack = 0; crack < borders.crackCount; crack++) {
      double edge =
          1
              + FADING
                  * Math.max(0, Math.max(floats[borders.near[crack]], floats[borders.far[crack]]))
                  / 2;
      ties[borders.borderOf[crack]] += 1 / (edge * edge * edge);
    }
    readColours(picture, size, isFirst);
    if (!motion.cues.empty()) {
      changed = arrays.bytes(motion.changed, changed);
      cues = arrays.floats(motion.cues, cues);
      motionBins = Grow.ints(motionBins, size);
      for (int p = 0; p < size; p++) {
        motionBins[p] = motionBin(cues[3 * p]) * MOTION_SIDE + motionBin(cues[3 * p + 1]);
      }
    }
  }

  int width() {
    return fragments.width;
  }

  int height() {
    return fragments.height;
  }

  int size() {
    return width() * height();
  }

  /** Returns a box that is wider by a margin on each side, as far as it lies in the frame. */
  Rect around(Rect box, int margin) {
    return Tiles.grown(box, margin, new Size(width(), height()));
  }

  /** Returns the pixels of a box that lie in the frame, by rows. */
  int[] pixelsOf(Rect box) {
    Rect part = around(box, 0);
    int[] pixels = new int[part.width * part.height];
    Arrays.setAll(pixels, i -> (part.y + i / part.width) * width() + part.x + i % part.width);
    return pixels;
  }

  Histogram coloursOf(PixelSet patch) {
    Histogram colours = new Histogram(COLOURS);
    for (int p : patch.pixels) {
      colours.add(colourBins[p], 1, 0);
    }
    colours.finish(COLOUR_SIDE, 3);
    return colours;
  }

  private void readColours(Mat picture, int size, boolean isFirst) {
    if (isFirst) {
      Mat values = picture.reshape(1);
      Core.MinMaxLocResult extremes = Core.minMaxLoc(values);
      values.release();
      black = extremes.minVal;
      gain = 255 / Math.max(32, extremes.maxVal - black);
    }
    picture.convertTo(stretched, CvType.CV_8U, gain, -black * gain);
    bytes = arrays.bytes(stretched, bytes);
    colourBins = Grow.ints(colourBins, size);
    for (int p = 0; p < size; p++) {
      colourBins[p] = colourBin(bytes, p);
    }
  }

  /** Bins a pixel by its brightness, and by how much redder and bluer than grey it is. */
  static int colourBin(byte[] bgr, int pixel) {
    int blue = bgr[3 * pixel] & 0xFF;
    int red = bgr[3 * pixel + 2] & 0xFF;
    int grey = (blue + 2 * (bgr[3 * pixel + 1] & 0xFF) + red) / 4;
    return (grey >> 4) << 8 | TINTS[red - grey + 255] << 4 | TINTS[blue - grey + 255];
  }

  /** Bins are narrow near grey, where most of a natural scene's colours lie. */
  private static int tintBin(int tint) {
    double fromGrey = Math.signum((double) tint) * 3.3 * StrictMath.log1p(Math.abs(tint) / 12.0);
    return (int) Math.max(0, Math.min(COLOUR_SIDE - 1, COLOUR_SIDE / 2.0 + fromGrey));
  }

  /** Bins widen with speed, as the errors of flow do. */
  private static int motionBin(float pixels) {
    int bin = (int) Math.min(MOTION_SIDE >> 1, 3 * Math.sqrt(Math.abs(pixels) + 0.5) - 1.6);
    return MOTION_SIDE / 2 + (pixels < 0 ? -bin : bin);
  }
}
