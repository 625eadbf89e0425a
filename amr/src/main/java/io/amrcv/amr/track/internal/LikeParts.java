package io.amrcv.amr.track.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;

/**
 * Notices when a video's objects are all alike, as parts are, and then mends the blobs that are two
 * parts, half a part or none.
 *
 * <p>A blob's mass is its area times its contrast with the background. Motion blur runs parts
 * together and changes their areas and outlines, but it keeps their mass.
 */
final class LikeParts {
  private static final int FEWEST_SAMPLES = 5;
  private static final int MOST_SAMPLES = 30;

  /** The objects are alike if this share of them is this near to the median mass. */
  private static final double MOST = 0.7;

  private static final double NEAR = 0.2;

  /** A part weighs a little more in a clump, whose outline cuts less of its blur off. */
  private static final double IN_CLUMP = 1.07;

  /** More than this is something else, such as a hand. */
  private static final int MOST_IN_CLUMP = 8;

  private final Map<Track, Blob> samples = new LinkedHashMap<>();
  private final Detections detections;

  /** Those of the typical part. The mass is 0 unless the objects are alike. */
  private double mass;

  private double area;
  private double spread;

  LikeParts(Detections detections) {
    this.detections = detections;
  }

  /** Each track is one sample, so a single object that stays for long proves nothing. */
  void learn(List<Track> tracks) {
    for (Track track : tracks) {
      if (track.number != 0 && track.blob != null && !track.blob.isCut()) {
        samples.remove(track);
        samples.put(track, track.blob);
      }
    }
    while (samples.size() > Math.max(MOST_SAMPLES, tracks.size())) {
      samples.remove(samples.keySet().iterator().next());
    }
    if (samples.size() >= FEWEST_SAMPLES) {
      double[] masses = samples.values().stream().mapToDouble(Blob::mass).toArray();
      double median = AssociationCost.median(masses);
      long near =
          Arrays.stream(masses).filter(own -> Math.abs(own - median) < NEAR * median).count();
      boolean areAlike = near >= (mass > 0 ? 0.8 : 1) * MOST * masses.length;
      mass = areAlike || arePartsAndClumps(masses, median) ? median : 0;
      area =
          AssociationCost.median(
              samples.values().stream().mapToDouble(blob -> blob.area).toArray());
      spread =
          AssociationCost.median(samples.values().stream().mapToDouble(Blob::spread).toArray());
    }
  }

  /** Among the first few samples, clumps can be so common that they hide how alike the rest are. */
  private static boolean arePartsAndClumps(double[] masses, double median) {
    long parts = Arrays.stream(masses).filter(own -> Math.abs(own / median - 1) < NEAR / 2).count();
    long clumps = Arrays.stream(masses).filter(own -> own > 1.8 * median).count();
    return parts >= FEWEST_SAMPLES && parts + clumps == masses.length;
  }

  /** Joins the pieces that touch and make one part, and doubts what has next to no mass. */
  void joinHalves(double clear) {
    if (mass == 0) {
      return;
    }
    for (Blob piece : detections.blobs()) {
      if (piece.area > 0 && piece.mass() < 0.65 * mass) {
        Blob rest = isGap(piece) ? null : restOf(piece);
        if (rest != null) {
          detections.join(rest, piece);
        } else if (piece.mass() < 0.3 * mass && (isGap(piece) || piece.confidence < clear)) {
          piece.isSure = false;
        }
      }
    }
  }

  /** Returns the neighbour with the longest border among those that lack just such a piece. */
  private @Nullable Blob restOf(Blob piece) {
    return detections.borders(piece).entrySet().stream()
        .filter(border -> !isGap(border.getKey()) && completes(piece, border.getKey()))
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(null);
  }

  private boolean completes(Blob piece, Blob other) {
    double both = piece.mass() + other.mass();
    return both < 1.3 * mass
        || (!piece.isCut()
            && !other.isCut()
            && both > 1.65 * mass
            && oddMass(both) < oddMass(other.mass()) + NEAR);
  }

  /** Returns how far a mass is from that of a whole number of parts, in parts. */
  private double oddMass(double weight) {
    double parts = weight / (IN_CLUMP * mass);
    return Math.abs(parts - Math.rint(parts));
  }

  /** The background between parts can look like an object. */
  private boolean isGap(Blob blob) {
    return blob.mass() / blob.area < 0.25 * mass / area;
  }

  /** Splits each blob that weighs as much as several parts. */
  void splitClumps() {
    for (Blob clump : mass == 0 ? new ArrayList<Blob>() : detections.blobs()) {
      int parts = (int) Math.round(clump.mass() / (IN_CLUMP * mass));
      // A larger part of the same shape is one part.
      boolean isLarger = Math.abs(clump.spread() / spread - 1) < 0.03;
      if (parts > 1
          && parts <= MOST_IN_CLUMP
          && clump.area > 1.25 * area
          && (!clump.isCut() || oddMass(clump.mass()) < NEAR)
          && !isLarger) {
        split(clump, parts);
      }
    }
  }

  private void split(Blob clump, int parts) {
    List<Point> pixels = new ArrayList<>();
    clump.forEachRun(
        (y, first, end) -> {
          for (int x = first; x < end; x++) {
            pixels.add(new Point(x, y));
          }
        });
    List<Point> centres = centres(pixels, new Point(clump.x(), clump.y()), parts);
    List<Blob> pieces = new ArrayList<>();
    centres.forEach(any -> pieces.add(detections.newBlobLike(clump)));
    for (Point pixel : pixels) {
      int x = (int) pixel.x;
      detections.give(pieces.get(nearest(centres, pixel)), (int) pixel.y, x, x + 1);
    }
    pieces.forEach(piece -> piece.isOfClump = true);
    detections.remove(clump);
  }

  /**
   * Lets a track that stood for a whole clump keep one piece, and pass its past on to the others.
   */
  void unload(Track track) {
    // The counter may part a clump that came into view before that could be weighed.
    if (mass > 0 && track.leastArea > 1.25 * area && track.shape.mass() > 1.5 * mass) {
      track.covered.forEach(
          (piece, shared) ->
              piece.isOfClump |= piece.mass() > 0.65 * mass && shared > piece.area / 3);
    }
    List<Blob> free = new ArrayList<>();
    track.covered.forEach(
        (piece, shared) -> {
          if (piece.isOfClump
              && piece.track == null
              && piece.area > 0
              && shared > 0.4 * piece.area) {
            free.add(piece);
          }
        });
    Blob own = track.blob != null || free.size() < 2 ? track.blob : free.remove(0);
    if (own != null && !free.isEmpty()) {
      track.shrinkTo(own);
      free.forEach(piece -> piece.carrier = track);
    }
  }

  /** Lloyd's k-means, from pixels that lie far apart. */
  private static List<Point> centres(List<Point> pixels, Point middle, int count) {
    List<Point> centres = new ArrayList<>();
    while (centres.size() < count) {
      Point farthest = middle;
      double most = -1;
      for (Point pixel : pixels) {
        double away =
            squared(pixel, centres.isEmpty() ? middle : centres.get(nearest(centres, pixel)));
        farthest = away > most ? pixel : farthest;
        most = Math.max(most, away);
      }
      centres.add(farthest);
    }
    for (int round = 0; round < 8; round++) {
      double[][] sums = new double[count][3];
      for (Point pixel : pixels) {
        double[] sum = sums[nearest(centres, pixel)];
        sum[0] += pixel.x;
        sum[1] += pixel.y;
        sum[2]++;
      }
      for (int i = 0; i < count; i++) {
        if (sums[i][2] > 0) {
          centres.set(i, new Point(sums[i][0] / sums[i][2], sums[i][1] / sums[i][2]));
        }
      }
    }
    return centres;
  }

  private static int nearest(List<Point> centres, Point pixel) {
    int best = 0;
    for (int i = 1; i < centres.size(); i++) {
      best = squared(centres.get(i), pixel) < squared(centres.get(best), pixel) ? i : best;
    }
    return best;
  }

  private static double squared(Point a, Point b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
  }
}
