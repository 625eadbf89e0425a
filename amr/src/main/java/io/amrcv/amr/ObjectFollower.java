package io.amrcv.amr;

import io.amrcv.amr.segment.internal.Workspace;
import io.amrcv.amr.video.internal.flow.Motion;
import io.amrcv.amr.video.internal.follow.Following;
import io.amrcv.amr.video.internal.follow.LooseBox;
import io.amrcv.amr.video.internal.follow.PendingMarks;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.stage.Buffers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * Follows objects that are marked in a video's first frame, or in later ones. Each keeps its label
 * to the end, and all the rest has the next greater label, {@link #restLabel}.
 *
 * <p>In each frame, the fine regions of a {@link Segmenter} vote for an object by its last outline,
 * carried by optical flow, by its colours and by its movement, and the network of {@link
 * ObjectCutter} keeps the outline from drifting. Like objects that touch keep to their courses. An
 * object of which almost nothing is left is {@link #lost}. It is found again by its colours and its
 * size, after a cut too, but never in something that has been in view beside it. Frames and masks
 * are as for a segmenter, and labels are CV_32SC1. The cost is O(1) a working pixel and object. A
 * follower serves one thread at a time.
 *
 * <pre>{@code
 * try (ObjectFollower follower = ObjectFollower.of(Segmenter.builder().build())) {
 *   follower.start(Capture.of(image), mask, labels);
 *   while (camera.read(image)) {
 *     follower.apply(image, labels);
 *     System.out.println("lost: " + follower.lost());
 *   }
 * }
 * }</pre>
 */
public final class ObjectFollower implements Labeller {
  /** A box with a doubtful outline gives way to one of under this share of it that is surer. */
  private static final double LOOSE = 0.33;

  private static final double DOUBTFUL = 0.6;
  private static final double SURER = 0.1;

  private final Segmenter segmenter;
  private final Buffers<Following> buffers = new Buffers<>("ObjectFollower", Following::new);
  private Set<Integer> lost = Collections.emptySet();
  private Set<Integer> marked = Collections.emptySet();
  private PendingMarks pending = new PendingMarks();
  private int reserved;
  private int rest;

  private ObjectFollower(Segmenter segmenter) {
    this.segmenter = segmenter;
  }

  /** Takes over {@code segmenter}, and closes it when it is closed. */
  public static ObjectFollower of(Segmenter segmenter) {
    return new ObjectFollower(Checks.present("segmenter", segmenter));
  }

  /**
   * Starts afresh, and makes {@code dst} the first frame's labels. {@code marks} is one channel of
   * integers of the frame's size, in which each positive value is an object's label. In a mask of 0
   * and 255, each blob, with any that lie close to it, is an object, numbered from 1.
   */
  public void start(Capture first, Mat marks, Mat dst) {
    startWith(first, own -> own.add(marks), dst);
  }

  /**
   * Starts from a box round each object, which an {@link ObjectCutter} outlines. They are labelled
   * from 1, in this order.
   */
  public void start(Capture first, List<Rect> boxes, Mat dst) {
    startWith(first, own -> Checks.notEmpty("boxes", boxes).forEach(box -> own.add(0, box)), dst);
  }

  private void startWith(Capture first, Consumer<PendingMarks> marking, Mat dst) {
    buffers.run(
        () -> {
          try (PendingMarks marks = new PendingMarks()) {
            marking.accept(marks);
            takePending().close();
            label(first, marks, false, dst);
          }
        });
  }

  /**
   * As {@link #start(Capture, Mat, Mat)}, with the first frame's result for the caller to close.
   */
  public Segmentation start(Capture first, Mat marks) {
    return buffers.call(() -> segmenter.resultOf(labels -> start(first, marks, labels)));
  }

  /**
   * As {@link #start(Capture, List, Mat)}, with the first frame's result for the caller to close.
   */
  public Segmentation start(Capture first, List<Rect> boxes) {
    return buffers.call(() -> segmenter.resultOf(labels -> start(first, boxes, labels)));
  }

  /**
   * Marks or corrects objects in the next frame, which may be the first. {@code marks} is as for
   * {@link #start(Capture, Mat, Mat)}, and is copied. A label that is in use corrects its object,
   * and any other adds one. The blobs of a mask are treated as boxes are by {@link #mark(Rect)}.
   */
  public void mark(Mat marks) {
    buffers.run(() -> pending.add(marks));
  }

  /**
   * Marks the object in a box of the next frame. That corrects the object that is there, or else
   * one of the same looks that is lost or has strayed. Otherwise it adds one, with the next label.
   */
  public void mark(Rect box) {
    buffers.run(() -> pending.add(0, box));
  }

  /** Marks or corrects the object with this label, by a box of the next frame. */
  public void mark(int label, Rect box) {
    buffers.run(() -> pending.add(PendingMarks.checkLabel(label), box));
  }

  /**
   * Keeps the labels up to this one for objects, so that {@link #restLabel} stays the same when
   * they are marked later. Call it before the first frame, which then needs no mark.
   */
  public void reserveLabels(int greatest) {
    buffers.run(() -> reserved = PendingMarks.checkLabel(greatest));
  }

  private PendingMarks takePending() {
    PendingMarks marks = pending;
    pending = new PendingMarks();
    return marks;
  }

  /** Labels the next frame. The result has that frame's warnings, whether new or not. */
  @Override
  public Segmentation segment(Capture capture) {
    return buffers.call(() -> segmenter.resultOf(labels -> apply(capture, labels)));
  }

  /**
   * Labels the next frame.
   *
   * @throws IllegalStateException before anything is marked or reserved
   */
  // The check of the released API does not see that Labeller's default stands in for this.
  @Override
  public void apply(Mat src, Mat dst) {
    apply(Capture.of(src), dst);
  }

  @Override
  public void apply(Capture capture, Mat dst) {
    buffers.run(
        () -> {
          buffers.get();
          if (rest == 0 && reserved == 0 && pending.isEmpty()) {
            throw new IllegalStateException("nothing is marked yet; call start first");
          }
          try (PendingMarks marks = takePending()) {
            label(capture, marks, rest != 0, dst);
          }
        });
  }

  private void label(Capture capture, PendingMarks marks, boolean follows, Mat dst) {
    Following following = buffers.get();
    Checks.present("dst", dst);
    marks.checkFit(Checks.present("capture", capture).image());
    Workspace work = look(following, capture, follows);
    Frame frame = segmenter.frame;
    if (follows) {
      following.advance(frame, () -> segmenter.group(work));
    } else {
      rest = reserved + 1;
      following.start(rest);
    }
    try (MatScope scope = new MatScope()) {
      Mat objects = scope.newMat();
      marked = Collections.emptySet();
      if (!marks.isEmpty()) {
        Mat picture = Motion.pictureOf(frame, work.shaded);
        marked =
            marks.draw(
                frame, following, (boxes, cut) -> outline(boxes, picture, scope, cut), objects);
        rest = Math.max(rest, Collections.max(marked) + 1);
        following.mark(objects, marked, rest);
      }
      lost = following.lost();
      if (follows) {
        following.labels.copyTo(work.labels);
        segmenter.deliver(capture, work, false, dst);
      } else {
        segmenter.finish();
        dst.create(frame.fullSize(), CvType.CV_32SC1);
        Fill.all(dst, rest);
      }
      showExactly(objects, scope.newMat(), dst);
    }
  }

  private void outline(List<Rect> boxes, Mat picture, MatScope scope, Mat dst) {
    Frame frame = segmenter.frame;
    Mat full = frame.fullBytes();
    if (!frame.hasColour()) {
      full = scope.newMat();
      Imgproc.resize(picture, full, frame.fullSize());
    }
    List<Prompt> prompts =
        boxes.stream().map(Prompt::box).collect(Collectors.toCollection(ArrayList::new));
    try (ObjectCutter cutter = ObjectCutter.builder().threads(segmenter.threads).build();
        Segmentation found = cutter.cut(Capture.of(full), prompts)) {
      boolean isTightened = false;
      for (int i = 0; i < boxes.size(); i++) {
        double confidence = found.confidence(i + 1).orElse(0);
        Rect tight = confidence < DOUBTFUL ? LooseBox.tighten(full, boxes.get(i)) : new Rect();
        if (!tight.empty()
            && tight.area() < LOOSE * boxes.get(i).area()
            && confidenceIn(cutter, full, tight) > confidence + SURER) {
          prompts.set(i, Prompt.box(tight));
          isTightened = true;
        }
      }
      if (isTightened) {
        cutter.apply(full, prompts, dst);
      } else {
        found.warnings().forEach(frame::warn);
        found.labels().copyTo(dst);
      }
    }
  }

  private static double confidenceIn(ObjectCutter cutter, Mat image, Rect box) {
    try (Segmentation found = cutter.cut(image, Collections.singletonList(Prompt.box(box)))) {
      return found.confidence(1).orElse(0);
    }
  }

  /** A marked object has the outline that was given, and not one enlarged from the working size. */
  private void showExactly(Mat objects, Mat where, Mat dst) {
    for (int label : marked) {
      Core.compare(dst, Scalar.all(label), where, Core.CMP_EQ);
      Fill.where(dst, where, rest);
    }
    if (!objects.empty()) {
      Core.compare(objects, Scalar.all(0), where, Core.CMP_NE);
      objects.copyTo(dst, where);
    }
    Fill.outside(dst, segmenter.frame.fullValid(), 0);
  }

  private Workspace look(Following following, Capture capture, boolean follows) {
    Workspace work = segmenter.loadNext(capture);
    Checks.that(
        !segmenter.drawsLines(), "the flood draws lines, which following would take for a region");
    Frame frame = segmenter.frame;

    Mat picture = Motion.pictureOf(frame, work.shaded);
    Parallel.both(
        segmenter.threads,
        () -> segmenter.findEdges(work),
        () -> following.motion.advance(picture, follows));
    segmenter.findFragments(work);
    following.look(frame, picture, work.gradient, work.fragments, !follows);
    return work;
  }

  /** Returns the labels of the objects that the last frame did not show, ascending. */
  public Set<Integer> lost() {
    return new TreeSet<>(lost);
  }

  /**
   * Returns the labels of the objects that were marked or corrected in the last frame, ascending.
   */
  public Set<Integer> marked() {
    return new TreeSet<>(marked);
  }

  /** Returns the first warning of each kind over all frames so far, in the order that they came. */
  public List<Warning> warnings() {
    return Portable.copyOf(segmenter.firstWarnings.values());
  }

  /**
   * Returns the label of everything that is not followed: one more than the greatest that is marked
   * or reserved.
   */
  public int restLabel() {
    return rest;
  }

  @Override
  public void close() {
    buffers.close();
    pending.close();
    segmenter.close();
  }
}
