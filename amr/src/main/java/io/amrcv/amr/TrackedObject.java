package io.amrcv.amr;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.track.internal.Blob;
import io.amrcv.amr.track.internal.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/**
 * One of an {@link ObjectTracker}'s objects, as one frame shows it. Lengths are in pixels. An
 * instance is immutable.
 *
 * <pre>{@code
 * try (ObjectTracker tracker = ObjectTracker.builder(ObjectCounter.builder().build()).build()) {
 *   tracker.apply(image, labels);
 *   for (TrackedObject object : tracker.objects()) {
 *     System.out.println(object.label() + " at " + object.centroid());
 *   }
 * }
 * }</pre>
 */
public final class TrackedObject {
  private final int label;
  private final int parent;
  private final int area;
  private final double confidence;
  private final Optional<String> className;
  private final Rect box;
  private final Point velocity;
  private final List<Point> trail;

  TrackedObject(Track track, Optional<String> className) {
    this.className = className;
    Blob blob = requireNonNull(track.blob);
    label = track.number;
    parent = track.parent;
    area = blob.area;
    confidence = blob.confidence;
    box = blob.box();
    velocity = track.lastMove.clone();
    trail = new ArrayList<>(track.trail);
  }

  /** Returns its number, which is its label in every frame. */
  public int label() {
    return label;
  }

  /** Returns the number of the object that divided into this one and another, if one did. */
  public OptionalInt parent() {
    return parent == 0 ? OptionalInt.empty() : OptionalInt.of(parent);
  }

  /** Returns how many pixels it has. */
  public int area() {
    return area;
  }

  /** Returns the least upright box that holds it. */
  public Rect box() {
    return box.clone();
  }

  /** Returns the mean of its pixels' places. */
  public Point centroid() {
    return trail.get(trail.size() - 1).clone();
  }

  /** Returns how far it moved in a frame since it was last seen, or nothing at first sight. */
  public Optional<Point> velocity() {
    return trail.size() > 1 ? Optional.of(velocity.clone()) : Optional.empty();
  }

  /** Returns its centroids in the last few frames that showed it, ending with this one's. */
  public List<Point> trail() {
    return trail.stream().map(Point::clone).collect(Collectors.toList());
  }

  /** Returns how sure the labeller is of it in this frame, from 0 to 1, or 1 if it did not say. */
  public double confidence() {
    return confidence;
  }

  /** Returns the class that the labeller gave it in this frame, if any. */
  public Optional<String> className() {
    return className;
  }

  @Override
  public String toString() {
    return "object " + label + " in " + box;
  }
}
