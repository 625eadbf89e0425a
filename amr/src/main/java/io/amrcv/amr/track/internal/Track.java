package io.amrcv.amr.track.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;

/** One object over time. Velocities are in pixels a frame. */
public final class Track {
  private static final int TRAIL = 16;
  private static final int MOST_CREDIT = 8;

  /** It is 0 until the track is confirmed. */
  public int number;

  /** The number of the track that divided into this one, or 0. */
  public int parent;

  /** The last centroids, with the newest last. */
  public final List<Point> trail = new ArrayList<>();

  /** Its mean velocity between the last two sightings. */
  public final Point lastMove = new Point();

  /** What it is in the frame in hand. */
  public @Nullable Blob blob;

  final List<CountingLine.Passage> passages = new ArrayList<>();

  /** How it last looked on its own, and how far it has moved since. */
  Blob shape;

  final Point offset = new Point();
  final Point velocity = new Point();

  /** The sum of its moves since it was first seen. */
  final Point travel = new Point();

  /** Whether the velocity was measured, on itself or on a crowd that it moves with. */
  boolean knowsVelocity;

  /** The move that is predicted for the frame in hand, and the blobs that it would then cover. */
  final Point step = new Point();

  Map<Blob, Integer> covered = Collections.emptyMap();

  double usualArea;

  /** Its least area while it was wholly in view. */
  double leastArea = Double.POSITIVE_INFINITY;

  int sightings;
  int sureSightings;
  int missed;

  /** For how many frames its past may still overrule the counter's way of dividing the picture. */
  int credit;

  /** For how many frames in a row it has been put together from pieces. */
  int timesJoined;

  private double framesUnseen;

  Track(Blob first) {
    shape = first;
    usualArea = first.area;
    credit = first.isOfClump ? 1 : 0;
    take(first);
    note(first);
  }

  void take(Blob seen) {
    blob = seen;
    seen.track = this;
  }

  /** Takes a blob that is only one of the objects that it has stood for. */
  void shrinkTo(Blob piece) {
    take(piece);
    // The step to the piece is no movement.
    Point surprise = surprise(piece);
    offset.x += surprise.x;
    offset.y += surprise.y;
    usualArea = piece.area;
    leastArea = piece.area;
    credit = Math.max(credit, 1);
  }

  double expectedX() {
    return shape.x() + offset.x + step.x;
  }

  double expectedY() {
    return shape.y() + offset.y + step.y;
  }

  /** Returns how far a blob lies from where the track is expected. */
  Point surprise(Blob seen) {
    return new Point(
        seen.rightOf(shape) - offset.x - step.x, seen.below(shape) - offset.y - step.y);
  }

  /** Returns the share of its expected outline that lies on a blob. */
  double shareOn(Blob other) {
    return covered.getOrDefault(other, 0) / (double) shape.area;
  }

  /** Ends a frame in which it was not seen. */
  void coast(double frames) {
    offset.x += step.x;
    offset.y += step.y;
    travel.x += step.x;
    travel.y += step.y;
    framesUnseen += frames;
    missed++;
  }

  /** Ends a frame in which it was seen, so many frames after the one before. */
  void follow(Blob seen, double frames, AssociationCost costs) {
    Point surprise = surprise(seen);
    travel.x += step.x + surprise.x;
    travel.y += step.y + surprise.y;
    double since = framesUnseen + frames;
    Point last = trail.get(trail.size() - 1);
    boolean isWhole = !seen.isCut() && !shape.isCut();
    lastMove.x = (isWhole || shape.isCarved ? seen.x() - last.x : seen.rightOf(shape)) / since;
    lastMove.y = (isWhole || shape.isCarved ? seen.y() - last.y : seen.below(shape)) / since;
    if (seen.isCarved && isWhole) {
      // Pieces cannot overlap as objects do, so their centroids would make two that cross rebound.
      double trust = 1 - 0.75 * costs.persistence();
      offset.x += step.x + trust * surprise.x;
      offset.y += step.y + trust * surprise.y;
    } else {
      boolean isSudden = Math.hypot(surprise.x, surprise.y) > 4 * costs.scatter(this);
      double rate = sightings == 1 || isSudden ? 1 : 0.5;
      velocity.x += rate * ((step.x / frames - velocity.x) + surprise.x / since);
      velocity.y += rate * ((step.y / frames - velocity.y) + surprise.y / since);
      knowsVelocity = true;
      usualArea += (isWhole ? 0.4 : 1) * (seen.area - usualArea);
      shape = seen;
      offset.x = 0;
      offset.y = 0;
    }
    note(seen);
  }

  private void note(Blob seen) {
    sightings++;
    sureSightings += seen.isSure ? 1 : 0;
    missed = 0;
    framesUnseen = 0;
    if (!seen.isCarved) {
      credit = Math.min(MOST_CREDIT, credit + 1);
    }
    if (!seen.isCut()) {
      leastArea = Math.min(leastArea, seen.area);
    }
    trail.add(new Point(seen.x(), seen.y()));
    if (trail.size() > TRAIL) {
      trail.remove(0);
    }
  }
}
