package io.amrcv.amr.count.internal;

import static io.amrcv.amr.count.internal.CrowdNetwork.CELL;
import static io.amrcv.amr.count.internal.CrowdNetwork.DIAMETER;

import io.amrcv.amr.internal.Odds;
import io.amrcv.opencv.MatScope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * Finds how large an image's objects are, and about how many, without outlining them.
 *
 * <p>The network looks at the image at each octave of scale, and each place where it sees an object
 * of its own size votes for a diameter. A large image is sampled in a few windows, so the cost
 * hardly grows with the pixels.
 */
public final class ObjectSizeEstimator {
  private static final int FINEST_OCTAVE = -2;
  private static final int BINS_AN_OCTAVE = 4;
  private static final int BINS = 16 * BINS_AN_OCTAVE;

  /** The greatest typical diameter, as a share of the image's shorter side. */
  private static final double WIDEST = 0.6;

  /** At 0 the objects that cover the most win, and at 2 the most numerous. */
  private static final double FAVOUR_FOR_NUMBERS = 0.75;

  /** A vote is its chance to this power, so a few sure objects beat a wide, doubtful texture. */
  private static final double DOUBT = 10;

  /** The deviation, in octaves, of the sizes that vote together. */
  private static final double KINSHIP = 0.4;

  /** An octave is given up when it promises less than this share of the strongest one's votes. */
  private static final double HOPELESS = 0.05;

  /** The typical diameter in pixels. */
  public final double diameter;

  /** About how many objects have that size. */
  public final double count;

  /** The mean vote where they lie: near 1 for clear objects, and near 0 for grass or fur. */
  public final double clarity;

  /** For each diameter, the weight of its votes, and the area that is likelier so than not. */
  private static final class Votes {
    final double[] weights = new double[BINS];
    final double[] areas = new double[BINS];

    double strength(int bin) {
      return weights[bin] / Math.pow(diameterOf(bin), FAVOUR_FOR_NUMBERS);
    }

    double strength() {
      return IntStream.range(0, BINS).mapToDouble(this::strength).sum();
    }
  }

  private ObjectSizeEstimator(Votes votes) {
    double[] weights = votes.weights;
    double[] strengths = IntStream.range(0, BINS).mapToDouble(votes::strength).toArray();
    int best = 0;
    double bestScore = 0;
    for (int bin = 0; bin < BINS; bin++) {
      double score = 0;
      for (int other = 0; other < BINS; other++) {
        score += kinship(bin, other) * strengths[other];
      }
      if (score > bestScore) {
        best = bin;
        bestScore = score;
      }
    }
    double weight = 0;
    double place = 0;
    double area = 0;
    for (int bin = 0; bin < BINS; bin++) {
      weight += kinship(best, bin) * weights[bin];
      place += kinship(best, bin) * weights[bin] * bin;
      area += kinship(best, bin) * votes.areas[bin];
    }
    diameter = diameterOf(place / weight);
    clarity = weight / area;
    count = area / (Math.PI / 4 * diameter * diameter);
  }

  private static double kinship(int bin, int other) {
    double apart = (bin - other) / (BINS_AN_OCTAVE * KINSHIP);
    return Math.exp(-apart * apart / 2);
  }

  private static double diameterOf(double bin) {
    return Math.pow(2, bin / BINS_AN_OCTAVE);
  }

  /** Takes BGR, and looks for objects of at least {@code least} pixels across. */
  public static ObjectSizeEstimator of(Mat bgr, double least) {
    try (CrowdNetwork network = new CrowdNetwork(CrowdNetwork.bundled())) {
      return of(network, bgr, new Contrast(bgr), least);
    }
  }

  static ObjectSizeEstimator of(CrowdNetwork network, Mat bgr, Contrast contrast, double least) {
    Votes votes = new Votes();
    try (MatScope scope = new MatScope()) {
      Pyramid pyramid = new Pyramid(bgr, scope);
      double strongest = 0;
      for (int octave : octaves(bgr, least)) {
        List<Pyramid.Window> windows = pyramid.sample(octave);
        double before = votes.strength();
        for (int seen = 1; seen <= windows.size(); seen++) {
          vote(network, contrast, windows.get(seen - 1), null, votes);
          if ((votes.strength() - before) * windows.size() < HOPELESS * strongest * seen) {
            break;
          }
        }
        // Until something has been seen, a few small objects may lie in any window.
        if (Arrays.stream(votes.areas).sum() > 0) {
          strongest = Math.max(strongest, votes.strength() - before);
        }
      }
    }
    return new ObjectSizeEstimator(votes);
  }

  /** Returns the diameter of the object at one place. */
  static double diameterAt(CrowdNetwork network, Mat bgr, Contrast contrast, Point place) {
    Votes votes = new Votes();
    try (MatScope scope = new MatScope()) {
      Pyramid pyramid = new Pyramid(bgr, scope);
      for (int octave : octaves(bgr, 0)) {
        vote(network, contrast, pyramid.around(place, octave), place, votes);
      }
    }
    return new ObjectSizeEstimator(votes).diameter;
  }

  /** Returns the coarsest first, since those cost the least. */
  private static List<Integer> octaves(Mat bgr, double least) {
    double widest = Math.max(DIAMETER, WIDEST * Math.min(bgr.cols(), bgr.rows()));
    List<Integer> octaves = new ArrayList<>();
    for (int octave = FINEST_OCTAVE; Math.scalb(DIAMETER, octave) <= widest; octave++) {
      if (Math.scalb(DIAMETER, octave + 1) > least) {
        octaves.add(0, octave);
      }
    }
    return octaves;
  }

  /** Adds the area that votes for each diameter, or with a place, the votes of the cells there. */
  private static void vote(
      CrowdNetwork network,
      Contrast contrast,
      Pyramid.Window window,
      @Nullable Point place,
      Votes votes) {
    Rect part = window.part;
    Size size = CrowdNetwork.sizeFor(part, window.zoom);
    float[] judged = network.judgeSizes(window.image, part, size, contrast);
    int cols = (int) size.width / CELL;
    int cells = cols * (int) size.height / CELL;
    double cellWidth = window.scale * part.width / cols;
    double cellHeight = window.scale * part.height * cols / cells;
    double cellSide = Math.sqrt(cellWidth * cellHeight);
    for (int cell = 0; cell < cells; cell++) {
      double weight = window.weight * cellSide * cellSide;
      if (place != null) {
        double x = (place.x - window.scale * part.x) / cellWidth - 0.5 - cell % cols;
        double y = (place.y - window.scale * part.y) / cellHeight - 0.5 - Math.floorDiv(cell, cols);
        weight = Math.exp(-x * x - y * y) * Math.pow(cellSide, FAVOUR_FOR_NUMBERS);
      }
      double octaves = Math.log(DIAMETER * cellSide / CELL) / Math.log(2) + judged[cells + cell];
      int bin = (int) Math.max(0, Math.min(BINS - 1, Math.round(octaves * BINS_AN_OCTAVE)));
      double chance = Odds.toChance(judged[cell]);
      votes.weights[bin] += weight * Math.pow(chance, DOUBT);
      votes.areas[bin] += chance > 0.5 ? weight : 0;
    }
  }
}
