package io.amrcv.amr.track.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Point;

/**
 * How this video's objects behave, as learnt from the links so far, and from that the log odds of a
 * new link. Parts on a belt keep their course and their looks, and none appears in mid-picture.
 * Cells wander, change and flicker.
 */
final class AssociationCost {
  /** How far an object is looked for, in diameters. */
  static final double REACH = 4;

  /** The deviation, in diameters, of a move that nothing foretold. */
  private static final double JUMP = 1.5;

  private static final double CHANCE_OF_JUMP = 0.02;
  private static final double OVERLAP_WEIGHT = 3;

  /** In diameters, in the log of the area, and in levels. */
  private static final double LEAST_SCATTER = 0.08;

  private static final double LEAST_SIZE_CHANGE = 0.2;
  private static final double LEAST_COLOUR_CHANGE = 8;

  /** New objects a frame in a square of one diameter: inside the view at least, and at its edge. */
  private static final double LEAST_BIRTHS = 1e-3;

  private static final double BIRTHS_AT_EDGE = 0.03;

  /** The typical object's area. */
  double area;

  private double scatter = 0.2;
  private double sizeChange = LEAST_SIZE_CHANGE;
  private double colourChange = LEAST_COLOUR_CHANGE;
  private double births = LEAST_BIRTHS;
  private double keptMotion;
  private double motion;
  private double objectsSeen;

  double diameter() {
    return 2 * Math.sqrt(area / Math.PI);
  }

  /** Returns the share of its velocity that an object keeps from one frame to the next. */
  double persistence() {
    return motion > 0 ? Math.max(0, Math.min(1, keptMotion / motion)) : 1;
  }

  /** Returns the deviation of an object from its expected place, in pixels. */
  double scatter() {
    return Math.max(LEAST_SCATTER, scatter) * diameter();
  }

  double scatter(Track track) {
    double size = Math.max(1, Math.sqrt(track.usualArea / area));
    return scatter() * size * Math.sqrt(track.missed + (track.sightings == 1 ? 2 : 1));
  }

  /** Returns the log odds that a blob is this track, against its being new and the track unseen. */
  double logOdds(Track track, Blob blob) {
    Point surprise = track.surprise(blob);
    double unit = diameter();
    double squared = surprise.dot(surprise) / (unit * unit);
    double spread = scatter(track) / unit * (blob.isCut() || track.shape.isCut() ? 1.5 : 1);
    // A track whose place is taken has more likely run into another than jumped.
    boolean isCovered = track.covered.keySet().stream().anyMatch(own -> track.shareOn(own) > 0.6);
    double jumps = (track.knowsVelocity ? CHANCE_OF_JUMP : 0.4) * (isCovered ? 0.01 : 1);
    double density =
        (1 - jumps) * Math.pow(1 + squared / (4 * spread * spread), -3) / (spread * spread)
            + jumps * Math.exp(-squared / (2 * JUMP * JUMP)) / (JUMP * JUMP);
    double shared = track.covered.getOrDefault(blob, 0);
    boolean mayEnter = blob.isCut() || !blob.fitsView(-track.step.x, -track.step.y);
    double newcomers = mayEnter ? Math.max(births, BIRTHS_AT_EDGE) : births;
    return Math.log(density / (2 * Math.PI) / newcomers * oddsOfShowing(track))
        + OVERLAP_WEIGHT * shared / (track.shape.area + blob.area - shared)
        - unlikeness(track, blob)
        - (blob.isSure ? 0 : 1);
  }

  private static double oddsOfShowing(Track track) {
    boolean staysInView =
        track.shape.fitsView(track.offset.x + track.step.x, track.offset.y + track.step.y);
    return (track.number == 0 ? 0.1 : 1)
        * (staysInView ? 1 : 0.3)
        * (track.missed == 0 ? 9 : 1.0 / track.missed);
  }

  private double unlikeness(Track track, Blob blob) {
    double growth = Math.log(blob.area / track.usualArea);
    boolean isExplained = growth > 0 ? track.shape.isCut() : blob.isCut();
    return (isExplained ? 0 : rarity(growth / Math.max(LEAST_SIZE_CHANGE, sizeChange)))
        + rarity(blob.colourDistance(track.shape) / Math.max(LEAST_COLOUR_CHANGE, colourChange));
  }

  /** Student's t with three degrees of freedom, whose long tails forgive a bad outline. */
  private static double rarity(double deviations) {
    return 2 * Math.log(1 + deviations * deviations / 3);
  }

  /** Learns the typical area, from whole and sure objects where there are any. */
  void learnSize(List<Blob> blobs) {
    double[] whole =
        blobs.stream().filter(b -> b.isSure && !b.isCut()).mapToDouble(b -> b.area).toArray();
    if (whole.length > 0) {
      objectsSeen = Math.min(objectsSeen, 100) + whole.length;
      area += whole.length / objectsSeen * (median(whole) - area);
    } else if (objectsSeen == 0) {
      area = Math.max(area, blobs.stream().mapToDouble(blob -> blob.area).max().orElse(1));
    }
  }

  /** Learns from a frame's links, before the tracks move on. */
  void learnLinks(List<Track> tracks, Detections detections, double frames) {
    List<double[]> changes = new ArrayList<>();
    for (Track track : tracks) {
      Blob blob = track.blob;
      if (blob != null && track.missed == 0 && track.sightings > 1 && isPlain(track, blob)) {
        Point surprise = track.surprise(blob);
        double distance = Math.hypot(surprise.x, surprise.y);
        changes.add(
            new double[] {
              distance / diameter(),
              Math.abs(Math.log(blob.area / track.usualArea)),
              blob.colourDistance(track.shape)
            });
        // Each moving object has about one vote, or a few wrong links would decide.
        double squared = track.velocity.dot(track.velocity);
        boolean stands = squared < Math.pow(LEAST_SCATTER * diameter() / 2, 2);
        double weight = stands ? 0 : 1 / (squared + distance * distance + scatter() * scatter());
        keptMotion +=
            weight * (surprise.dot(track.velocity) + track.step.dot(track.velocity)) / frames;
        motion += weight * squared;
      }
    }
    double fading = Math.min(1, 100 / Math.max(1, motion));
    keptMotion *= fading;
    motion *= fading;
    if (!changes.isEmpty()) {
      double rate = changes.size() / (changes.size() + 20.0);
      scatter += rate * (median(changes, 0) - scatter);
      sizeChange += rate * (1.5 * median(changes, 1) - sizeChange);
      colourChange += rate * (1.5 * median(changes, 2) - colourChange);
      long born = detections.blobs().stream().filter(b -> b.track == null && !b.isCut()).count();
      double seen = born * diameter() * diameter() / detections.view.area();
      births = Math.max(LEAST_BIRTHS, births + 0.2 * (seen - births));
    }
  }

  private static boolean isPlain(Track track, Blob blob) {
    return !blob.isCut() && !blob.isCarved && !track.shape.isCut();
  }

  private static double median(List<double[]> rows, int column) {
    return median(rows.stream().mapToDouble(row -> row[column]).toArray());
  }

  static double median(double[] values) {
    Arrays.sort(values);
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }
}
