package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Merges one image's regions: measures them, chooses the judges, and runs the queue. */
public final class Merger extends Scratch {
  private static final double LEAN_IN_LOG_ODDS = 1.5;
  private static final double LEAN_IN_STRENGTH = 0.06;

  /** More than a level loses by being kept as a float. */
  private static final double ROUNDING = 1e-6;

  /** The starting regions of the last image. */
  public final LabelIndex index = new LabelIndex(scope);

  private final Strengths strengths = new Strengths(scope);
  private final Mat none = scope.newMat();
  private final Fragments fragments = new Fragments();
  private final Agglomeration engine = new Agglomeration();
  private final ColourInput input;
  private final boolean learned;
  private final double gradientScale;
  private final int threads;
  private int[] expected = {};
  private float[] metres = {};

  /** A scale of 0 asks for the default. */
  public Merger(
      MatScope scope, ColourInput input, boolean learned, double gradientScale, int threads) {
    super(scope);
    this.input = input;
    this.learned = learned;
    this.gradientScale = gradientScale;
    this.threads = threads;
  }

  /** Measures the regions of a plain image. */
  public Merger read(Mat image, Mat gradient, Mat labels) {
    float[][] lab = input.toLab(input.bgr("image", image), threads);
    readRegions(image, gradient, labels, false);
    fragments.measure(index, lab, strengths.values, none, none, threads);
    return this;
  }

  /** Measures the regions of a frame, with the cues that other stages left in it. */
  public Merger read(Frame frame, Mat gradient, Mat labels) {
    Mat image = frame.image();
    float[][] lab =
        input.isSettled(image, image)
            ? frame.lab()
            : input.toLab(input.within(image, image), threads);
    readRegions(image, gradient, labels, frame.isMasked());
    fragments.measure(index, lab, strengths.values, frame.cues(), frame.depthCues(), threads);
    return this;
  }

  private void readRegions(Mat image, Mat gradient, Mat labels, boolean masked) {
    strengths.read(gradient, gradientScale);
    Checks.sameSize("gradient", gradient, "image", image);
    index.read("labels", labels, masked);
    Checks.sameSize("labels", labels, "image", image);
  }

  /**
   * Merges what was read. It heeds {@code motion}, and leans towards the {@code earlier} labels.
   * Merges above {@code lastLevel} may be left out.
   */
  public MergeTree merge(
      Preset preset,
      @Nullable Network own,
      @Nullable Mat motion,
      @Nullable Mat earlier,
      double lastLevel) {
    Agglomeration.Judge judge =
        learned
            ? Weights.judge(preset, own, fragments)
            : (features, a, b) -> features[PairFeatures.STRENGTH];
    if (learned && motion != null && !motion.empty()) {
      judge = new CommonMotion(judge, new Movements(index, motion));
    }
    if (earlier != null) {
      Checks.labels("earlier", earlier);
      Checks.sameSize("earlier", earlier, "image", strengths.scaled);
      expected = arrays.ints(earlier, expected);
      judge = new Hysteresis(judge, learned ? LEAN_IN_LOG_ODDS : LEAN_IN_STRENGTH, index, expected);
    }
    double beyond = lastLevel + ROUNDING;
    engine.run(
        fragments,
        judge,
        beyond >= 1 ? Double.POSITIVE_INFINITY : learned ? Math.log(beyond / (1 - beyond)) : beyond,
        threads);
    double[] levels = new double[engine.mergeCount];
    // Above 0 even as a float, so that level 0 is the finest partition and every boundary shows.
    double highest = Float.MIN_NORMAL;
    for (int merge = 0; merge < levels.length; merge++) {
      double score = engine.scores[merge];
      double level = learned ? 1 / (1 + StrictMath.exp(-score)) : Math.min(1, score);
      highest = Math.max(highest, (float) level);
      levels[merge] = highest;
    }
    int[] kept = Arrays.copyOf(engine.kept, levels.length);
    int[] gone = Arrays.copyOf(engine.gone, levels.length);
    return new MergeTree(index.count, index.outside, kept, gone, levels);
  }

  /** Writes the regions that are left after so many merges. This uses up {@link #index}. */
  public void cut(MergeTree tree, int merges, Mat dst) {
    tree.cut(merges, index.regionOf, index.width * index.height, index.regionOf);
    arrays.write(index.regionOf, index.height, index.width, CvType.CV_32SC1, dst);
  }

  /** Joins the parts of a surface in {@code labels} that, by the frame's depth, are only hidden. */
  public void joinOccluded(Frame frame, Mat labels) {
    metres = arrays.floats(frame.depth(), metres);
    index.read("labels", labels, true);
    Occlusions.join(index, metres, frame.intrinsics()[0]);
    index.writeInOrder(labels);
  }
}
