package io.amrcv.amr.cut.internal;

import java.util.List;
import org.opencv.core.Point;

/** The points that are known to lie on one object, and off it. */
public final class Clicks {
  public final List<Point> inside;
  public final List<Point> outside;

  /** Clicks on other objects. They tell the network as much, but the user may have meant less. */
  public final List<Point> rivals;

  public Clicks(List<Point> inside, List<Point> outside, List<Point> rivals) {
    this.inside = inside;
    this.outside = outside;
    this.rivals = rivals;
  }
}
