package io.amrcv.amr;

import io.amrcv.amr.count.internal.MapsAhead;
import io.amrcv.amr.count.internal.VideoCountState;
import io.amrcv.amr.track.internal.CountingLine;
import io.amrcv.amr.track.internal.Linker;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.stage.Buffers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * Counts the objects that pass through a video, once each, and keeps each one's identity.
 *
 * <p>An {@link ObjectCounter} finds each frame's objects, at a size that is found once and then
 * held. They are linked to the tracks so far by predicted motion, overlap and looks, in one
 * assignment. Objects that run together are split again, a short gap is bridged, and an object that
 * divides gives two new tracks that name their parent.
 *
 * <p>Frames are as for a counter. Labels are CV_32SC1 with 0 for the background, and an object's
 * label is its number, from 1 in order of appearance. A doubtful object gets its number only when
 * it has been seen in two or three frames. A frame of another size ends every track. Linking costs
 * O(1) a pixel, and memory does not grow with the frames. A tracker serves one thread at a time.
 *
 * <pre>{@code
 * try (ObjectTracker tracker =
 *     ObjectTracker.builder(ObjectCounter.builder().build())
 *         .line(new Point(320, 0), new Point(320, 480))
 *         .onCrossing(crossing -> System.out.println(crossing))
 *         .build()) {
 *   while (camera.read(image)) {
 *     tracker.apply(image, labels);
 *   }
 *   System.out.println(tracker.count() + " objects, " + tracker.forward(0) + " forward");
 * }
 * }</pre>
 */
public final class ObjectTracker implements Labeller {
  private static final int DEFAULT_MAX_GAP = 15;

  private final ObjectCounter counter;
  private final VideoCountState videoState = new VideoCountState();
  private final MapsAhead ahead;
  private final List<CountingLine> countingLines = new ArrayList<>();
  private final Consumer<Crossing> listener;
  private final List<Crossing> crossings = new ArrayList<>();
  private final Map<String, Warning> firstWarnings = new LinkedHashMap<>();
  private final Buffers<Linker> buffers;
  private List<TrackedObject> objects = Collections.emptyList();
  private Size size = new Size();
  private long lastFrame = -1;
  private long nextFrame;
  private int count;

  private ObjectTracker(Builder settings) {
    counter = settings.counter;
    ahead = counter.aheadOf(videoState);
    listener = settings.listener;
    settings.lines.forEach(ends -> countingLines.add(new CountingLine(ends[0], ends[1])));
    int maxGap = Checks.atLeast("maxGap", settings.maxGap, 0);
    Linker.Listener noting =
        (line, label, isForward) -> crossings.add(new Crossing(line, label, nextFrame, isForward));
    buffers =
        new Buffers<>("ObjectTracker", scope -> new Linker(scope, countingLines, maxGap, noting));
  }

  /** Takes the counter that finds the objects. The tracker closes it when it is closed. */
  public static Builder builder(ObjectCounter counter) {
    return new Builder(Checks.present("counter", counter));
  }

  /**
   * Labels the next frame. The result has each object's {@link Segmentation#confidence}, the {@link
   * Segmentation#objectSize} that is held, and that frame's warnings, whether new or not.
   */
  @Override
  public Segmentation segment(Capture capture) {
    return buffers.call(
        () -> {
          Linker linker = buffers.get();
          Segmentation found = counter.count(capture, videoState, ahead.take(capture));
          try {
            link(linker, found);
            crossings.forEach(listener);
            return found;
          } catch (RuntimeException | Error e) {
            found.close();
            throw e;
          } finally {
            crossings.clear();
          }
        });
  }

  private void link(Linker linker, Segmentation found) {
    Frame frame = counter.frame;
    if (!found.size().equals(size)) {
      linker.forget();
      size = found.size();
    }
    Mat mask = frame.fullMask();
    Rect view = mask.empty() ? new Rect(new Point(), size) : Portable.boundingRect(mask);
    linker.detections.read(
        found.labels(), found.confidences(), videoState.leastSure, frame.bytes(), view);
    linker.advance((double) (nextFrame - lastFrame));
    linker.detections.write(found.labels());
    lastFrame = nextFrame++;
    count = linker.count;
    objects =
        Portable.copyOf(
            linker.shown().stream().map(TrackedObject::new).collect(Collectors.toList()));
    found.relabelled(
        objects.stream().mapToInt(TrackedObject::label).toArray(),
        objects.stream().mapToDouble(TrackedObject::confidence).toArray());
    if (videoState.diameter > 0) {
      found.withObjectSize(videoState.diameter);
    }
    found.warnings().forEach(warning -> firstWarnings.putIfAbsent(warning.code(), warning));
  }

  /**
   * Runs the network on a coming frame now, so that {@link #segment(Capture)} of the same capture
   * has less to do and gives the same labels. One other thread may call it meanwhile, such as the
   * one that reads the frames. Call it for every frame in order, or for none.
   */
  public void lookAhead(Capture capture) {
    ahead.find(Checks.present("capture", capture));
  }

  /** Says that so many frames were dropped before the next, so the objects have moved further. */
  public void skip(int frames) {
    buffers.run(() -> nextFrame += Checks.atLeast("frames", frames, 0));
  }

  /** Returns the objects of the last frame, by ascending label. The list never changes. */
  public List<TrackedObject> objects() {
    return objects;
  }

  /** Returns how many objects there have been so far, which is the greatest label given. */
  public int count() {
    return count;
  }

  /** Returns how many objects have crossed a line forwards. Lines count from 0. */
  public long forward(int line) {
    return countingLine(line).forward;
  }

  /** Returns how many objects have crossed a line backwards. Lines count from 0. */
  public long backward(int line) {
    return countingLine(line).backward;
  }

  private CountingLine countingLine(int line) {
    Checks.that(
        line >= 0 && line < countingLines.size(),
        "there is no line %s; the tracker has %s, counted from 0",
        line,
        countingLines.size());
    return countingLines.get(line);
  }

  /** Returns the first warning of each kind over all frames so far, in the order that they came. */
  public List<Warning> warnings() {
    return Portable.copyOf(firstWarnings.values());
  }

  /** Ends every track, as after a cut. The counts and the objects' size stay. */
  public void reset() {
    buffers.run(() -> size = new Size());
  }

  @Override
  public void apply(Mat src, Mat dst) {
    Labeller.super.apply(src, dst);
  }

  @Override
  public void close() {
    buffers.close();
    ahead.close();
    counter.close();
  }

  /** The settings of an {@link ObjectTracker}. */
  public static final class Builder {
    private final ObjectCounter counter;
    private final List<Point[]> lines = new ArrayList<>();
    private Consumer<Crossing> listener = crossing -> {};
    private int maxGap = DEFAULT_MAX_GAP;

    private Builder(ObjectCounter counter) {
      this.counter = counter;
    }

    /**
     * Adds a line, in pixels, at which crossings are counted. Forward is from left to right over a
     * line drawn from top to bottom. An object counts when its centroid passes between the ends,
     * and not again until it has been clear of the line by its own radius.
     */
    public Builder line(Point from, Point to) {
      double length =
          Math.hypot(Checks.present("to", to).x - Checks.present("from", from).x, to.y - from.y);
      Checks.that(
          length > 0 && Double.isFinite(length),
          "the line runs from %s to %s; its ends must be finite and differ",
          from,
          to);
      lines.add(new Point[] {from.clone(), to.clone()});
      return this;
    }

    /**
     * Sets what hears of each crossing. It is called on the tracker's thread, when the frame has
     * been linked and before its result is returned.
     */
    public Builder onCrossing(Consumer<Crossing> listener) {
      this.listener = Checks.present("listener", listener);
      return this;
    }

    /** Sets for how many frames an object may go unseen and keep its number; 15 by default. */
    public Builder maxGap(int frames) {
      maxGap = frames;
      return this;
    }

    /** Checks the settings and returns the tracker. */
    public ObjectTracker build() {
      return new ObjectTracker(this);
    }
  }
}
