package io.amrcv.amr.track.internal;

import io.amrcv.opencv.MatScope;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Explains what one-to-one links leave over: tracks that ran together, a track that fell into
 * pieces, and one that divided.
 */
final class Repairs implements AutoCloseable {
  /** Pieces that still touch after this many frames are objects of their own. */
  private static final int MOST_JOINS = 3;

  /** In typical areas: what is larger may be two objects, and what is smaller a part of one. */
  private static final double DOUBLE = 1.5;

  private static final double PART = 0.65;

  /** Of a track that another overlaps, this share must show. Otherwise it is hidden. */
  private static final double LEAST_SHOWING = 0.3;

  /** Daughters lie either side of their mother's place, to this share of their distance. */
  private static final double OFF_CENTRE = 0.3;

  /** Their greatest distance in diameters, their area against hers, and against each other's. */
  private static final double FARTHEST_SISTER = 2.5;

  private static final double MOST_GROWTH = 2.2;
  private static final double LEAST_SISTER = 0.55;

  private final Carver carver;
  private final Detections detections;
  private final AssociationCost costs;

  Repairs(MatScope scope, Detections detections, AssociationCost costs) {
    carver = new Carver(scope);
    this.detections = detections;
    this.costs = costs;
  }

  /** Splits each blob that covers the places of several tracks, and is large enough for them. */
  void splitMerged(List<Track> tracks) {
    Map<Blob, List<Track>> guests = new LinkedHashMap<>();
    for (Track track : tracks) {
      if (track.blob == null && track.number != 0 && track.credit > 1) {
        for (Blob blob : track.covered.keySet()) {
          if (track.shareOn(blob) > 0.5) {
            guests.computeIfAbsent(blob, any -> new ArrayList<>()).add(track);
          }
        }
      }
    }
    guests.forEach(this::split);
  }

  private void split(Blob whole, List<Track> tracks) {
    if (whole.track != null) {
      tracks.add(whole.track);
    }
    double sum = 0;
    double greatest = 0;
    for (Track track : tracks) {
      sum += track.covered.getOrDefault(whole, 0);
      greatest =
          Math.max(
              greatest, whole.isCut() ? track.covered.getOrDefault(whole, 0) : track.usualArea);
    }
    boolean hasRoom = whole.area > greatest + LEAST_SHOWING * Math.max(0, sum - greatest);
    if (tracks.size() > 1 && hasRoom && carver.carve(whole, tracks, detections)) {
      // Objects of the usual size stay apart for as long as they touch, and fragments do not.
      boolean areWhole = tracks.stream().allMatch(track -> track.usualArea > PART * costs.area);
      if (!areWhole || whole.area < DOUBLE * costs.area) {
        tracks.forEach(track -> track.credit--);
      }
    }
  }

  /** Gives a track the unclaimed blobs that touch its own and lie where it was expected. */
  void joinPieces(Track track) {
    Blob own = track.blob;
    boolean joined = false;
    if (own != null
        && !own.isCarved
        && !own.isOfClump
        && track.timesJoined < Math.min(MOST_JOINS, track.credit)) {
      for (Map.Entry<Blob, Integer> under : track.covered.entrySet()) {
        Blob piece = under.getKey();
        if (piece.area > 0
            && piece.track == null
            && under.getValue() > piece.area / 2
            && own.area + piece.area / 2.0 < 1.1 * track.usualArea
            && !wasPair(track, own, piece)
            && detections.borders(piece).containsKey(own)) {
          detections.join(own, piece);
          joined = true;
        }
      }
    }
    track.timesJoined = joined ? track.timesJoined + 1 : 0;
  }

  /** Returns whether a track was two objects all along, which are only now told apart. */
  boolean wasPair(Track track, Blob one, Blob other) {
    return track.leastArea > DOUBLE * costs.area
        && !track.shape.isCut()
        && Math.min(one.area, other.area) > PART * costs.area
        && Math.max(one.area, other.area) < DOUBLE * costs.area;
  }

  /** Returns the track that has just divided into its own blob and this new one, if any. */
  @Nullable Track motherOf(Blob blob, Grid<Track> tracks) {
    Track mother = null;
    double least = OFF_CENTRE;
    for (Track track : tracks.near(blob.x(), blob.y(), 2 * costs.diameter())) {
      Blob sister = track.blob;
      if (sister != null && track.number != 0 && track.sightings >= 2 && areSisters(blob, sister)) {
        double apart = Math.hypot(blob.x() - sister.x(), blob.y() - sister.y());
        double offCentre =
            Math.hypot(
                    (blob.x() + sister.x()) / 2 - track.expectedX(),
                    (blob.y() + sister.y()) / 2 - track.expectedY())
                / apart;
        if (offCentre < least
            && apart < FARTHEST_SISTER * Math.max(costs.diameter(), track.shape.diameter())
            && blob.area + sister.area < MOST_GROWTH * track.usualArea) {
          least = offCentre;
          mother = track;
        }
      }
    }
    return mother;
  }

  private static boolean areSisters(Blob one, Blob other) {
    return (one.isSure || other.isSure)
        && !one.isCut()
        && !other.isCut()
        && !other.isCarved
        && Math.min(one.area, other.area) > LEAST_SISTER * Math.max(one.area, other.area);
  }

  @Override
  public void close() {
    carver.close();
  }
}
