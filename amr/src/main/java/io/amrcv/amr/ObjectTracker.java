package io.amrcv.amr;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.track.internal.CountingLine;
import io.amrcv.amr.track.internal.Linker;
import io.amrcv.amr.track.internal.Track;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.stage.Buffers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * Counts the objects that pass through a video, once each, and keeps each one's identity.
 *
 * <p>Any {@link Labeller} finds each frame's objects. An {@link ObjectCounter} does so at a size
 * that is found once and then held. They are linked to the tracks so far by predicted motion,
 * overlap and looks, in one assignment. Objects that run together are split again, a short gap is
 * bridged, and an object that divides gives two new tracks that name their parent.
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

  private final FrameObjects source;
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
    source = FrameObjects.of(settings.labeller);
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
   * Takes any labeller, which it closes when it is closed. Label 0 is the background, and the other
   * numbers need not last from frame to frame. Confidences and classes carry over to the tracks. A
   * parent does not: in a tracker's result it is the object that divided.
   */
  public static Builder builder(Labeller labeller) {
    return new Builder(Checks.present("labeller", labeller));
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
          Segmentation found = source.find(Checks.present("capture", capture));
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
    Frame frame = source.frame();
    if (!found.size().equals(size)) {
      linker.forget();
      size = found.size();
    }
    Mat mask = frame.fullMask();
    Rect view = mask.empty() ? new Rect(new Point(), size) : Portable.boundingRect(mask);
    int[] given = source.numberFromOne(found);
    double[] confidences =
        Arrays.stream(given).mapToDouble(label -> found.confidence(label).orElse(1)).toArray();
    linker.detections.read(found.labels(), confidences, source.leastSure(), frame.bytes(), view);
    linker.advance((double) (nextFrame - lastFrame));
    linker.detections.write(found.labels());
    lastFrame = nextFrame++;
    count = linker.count;
    describe(linker.shown(), given, found);
    found.warnings().forEach(warning -> firstWarnings.putIfAbsent(warning.code(), warning));
  }

  /** Moves what the labeller said of each object from its own labels to the tracks' numbers. */
  private void describe(List<Track> tracks, int[] given, Segmentation found) {
    List<TrackedObject> shown = new ArrayList<>();
    SortedMap<Integer, Double> confidences = new TreeMap<>();
    Map<Integer, String> classNames = new HashMap<>();
    Map<Integer, Integer> parents = new HashMap<>();
    for (Track track : tracks) {
      int label = given[requireNonNull(track.blob).origin - 1];
      TrackedObject object = new TrackedObject(track, found.className(label));
      shown.add(object);
      found.confidence(label).ifPresent(sure -> confidences.put(object.label(), sure));
      object.className().ifPresent(name -> classNames.put(object.label(), name));
      object.parent().ifPresent(parent -> parents.put(object.label(), parent));
    }
    objects = Collections.unmodifiableList(shown);
    found.describe(confidences, classNames, parents);
  }

  /**
   * Runs a counter's network on a coming frame now, so that {@link #segment(Capture)} of the same
   * capture has less to do and gives the same labels. One other thread may call it meanwhile, such
   * as the one that reads the frames. Call it for every frame in order, or for none. With another
   * labeller it does nothing.
   */
  public void lookAhead(Capture capture) {
    source.lookAhead(Checks.present("capture", capture));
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
    source.close();
  }

  /** The settings of an {@link ObjectTracker}. */
  public static final class Builder {
    private final Labeller labeller;
    private final List<Point[]> lines = new ArrayList<>();
    private Consumer<Crossing> listener = crossing -> {};
    private int maxGap = DEFAULT_MAX_GAP;

    private Builder(Labeller labeller) {
      this.labeller = labeller;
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
