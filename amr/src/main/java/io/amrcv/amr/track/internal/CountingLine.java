package io.amrcv.amr.track.internal;

import org.opencv.core.Point;

/**
 * A line, and how many objects have crossed it each way.
 *
 * <p>An object counts as soon as its centroid passes the line. It cannot count again until it has
 * been clear of the line by its own radius, so one that trembles there counts once.
 */
public final class CountingLine {
  public long forward;
  public long backward;

  private final Point from;
  private final Point along;

  /** One object's history at one line. */
  static final class Passage {
    Point place;

    /** The side on which it counts as being: 1 after a forward crossing, and otherwise -1. */
    int side;

    boolean isClear;

    /** Whether it last changed sides between the line's ends, and not round one of them. */
    boolean passedBetweenEnds;

    Passage(Point place) {
      this.place = place;
    }

    Passage copy() {
      Passage copy = new Passage(place);
      copy.side = side;
      copy.isClear = isClear;
      copy.passedBetweenEnds = passedBetweenEnds;
      return copy;
    }
  }

  public CountingLine(Point from, Point to) {
    this.from = from.clone();
    along = new Point(to.x - from.x, to.y - from.y);
  }

  /** It is positive to the right of a line that runs down the picture. */
  private double distance(Point place) {
    return ((place.x - from.x) * along.y - (place.y - from.y) * along.x)
        / Math.hypot(along.x, along.y);
  }

  Passage begin(Point place, double radius) {
    Passage passage = new Passage(place);
    passage.side = distance(place) >= 0 ? 1 : -1;
    passage.isClear = Math.abs(distance(place)) > radius;
    return passage;
  }

  /** Moves an object on, and returns 1 if that counts as forward, -1 as backward, or else 0. */
  int move(Passage passage, Point place, double radius) {
    double before = distance(passage.place);
    double now = distance(place);
    if ((before >= 0) != (now >= 0)) {
      double share = before / (before - now);
      double x = passage.place.x + share * (place.x - passage.place.x) - from.x;
      double y = passage.place.y + share * (place.y - passage.place.y) - from.y;
      double position = (x * along.x + y * along.y) / along.dot(along);
      passage.passedBetweenEnds = position >= 0 && position <= 1;
    }
    passage.place = place;
    int side = now >= 0 ? 1 : -1;
    boolean isClear = Math.abs(now) > radius;
    if (side == passage.side || !(passage.isClear || isClear)) {
      passage.isClear |= isClear;
      return 0;
    }
    passage.side = side;
    passage.isClear = isClear;
    return passage.passedBetweenEnds ? side : 0;
  }

  void count(int direction) {
    forward += direction > 0 ? 1 : 0;
    backward += direction < 0 ? 1 : 0;
  }
}
