package io.amrcv.amr;

import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.amr.video.internal.follow.Following;
import io.amrcv.amr.video.internal.follow.LooseBox;
import io.amrcv.amr.video.internal.follow.MarkLabels;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** The marks that an {@link ObjectFollower} has been given for its next frame. */
final class PendingMarks implements AutoCloseable {
  private static final int MOST_OBJECTS = 255;

  /** A box with a doubtful outline gives way to one of under this share of it that is surer. */
  private static final double LOOSE = 0.33;

  private static final double DOUBTFUL = 0.6;
  private static final double SURER = 0.1;

  private final MatScope scope = new MatScope();
  private final List<Mat> images = new ArrayList<>();
  private final List<Rect> boxes = new ArrayList<>();
  private final List<Mark> marks = new ArrayList<>();
  private @Nullable Mat outlines;

  /** The pixels of one value in one image. The label is 0 until it is known. */
  private static final class Mark {
    final Mat image;
    final int value;
    final int label;

    Mark(Mat image, int value, int label) {
      this.image = image;
      this.value = value;
      this.label = label;
    }
  }

  boolean isEmpty() {
    return marks.isEmpty();
  }

  void add(Mat image) {
    Checks.labels("the mask to follow", image);
    Mat objects = scope.newMat();
    boolean isNumbered = MarkLabels.fromImage(image, objects);
    List<Region> all = Regions.of(objects, null, objects).all();
    checkCount(all.size());
    checkLabel(all.get(all.size() - 1).label());
    images.add(objects);
    all.forEach(own -> marks.add(new Mark(objects, own.label(), isNumbered ? own.label() : 0)));
  }

  /** The label is 0 if it is not known. */
  void add(int label, Rect box) {
    Checks.that(
        Checks.present("box", box).width > 0 && box.height > 0, "the box %s has no area", box);
    outlines = outlines == null ? scope.newMat() : outlines;
    boxes.add(box.clone());
    marks.add(new Mark(outlines, boxes.size(), label));
  }

  static int checkLabel(int label) {
    Checks.that(label < Integer.MAX_VALUE, "the greatest label leaves none for the rest");
    return Checks.atLeast("label", label, 1);
  }

  private static void checkCount(int count) {
    Checks.that(
        count <= MOST_OBJECTS,
        "%s objects are marked; at most %s can be followed",
        count,
        MOST_OBJECTS);
  }

  void checkFit(Mat frame) {
    Checks.image("the frame", frame);
    checkCount(marks.size());
    images.forEach(image -> Checks.sameSize("the mask to follow", image, "the frame", frame));
    for (Rect box : boxes) {
      Checks.that(
          box.x < frame.cols()
              && box.y < frame.rows()
              && (long) box.x + box.width > 0
              && (long) box.y + box.height > 0,
          "the box %s lies outside the frame, which is %s",
          box,
          frame.size());
    }
  }

  /**
   * Makes {@code dst} the marked objects at full size, with 0 elsewhere, and returns their labels.
   */
  Set<Integer> draw(Frame frame, Mat picture, Following following, int threads, Mat dst) {
    if (outlines != null) {
      outline(frame, picture, threads, outlines);
    }
    Set<Integer> named = new TreeSet<>();
    marks.stream().filter(mark -> mark.label != 0).forEach(mark -> named.add(mark.label));
    dst.create(frame.fullSize(), CvType.CV_32SC1);
    Fill.all(dst, 0);
    Mat own = scope.newMat();
    for (Mark mark : marks) {
      Core.compare(mark.image, Scalar.all(mark.value), own, Core.CMP_EQ);
      int label = mark.label != 0 ? mark.label : following.meantBy(own, named);
      if (label == 0) {
        label =
            checkLabel(
                1
                    + Stream.concat(named.stream(), following.marked().stream())
                        .reduce(0, Math::max));
      }
      named.add(label);
      Fill.where(dst, own, label);
    }
    checkCount((int) Stream.concat(named.stream(), following.marked().stream()).distinct().count());
    return named;
  }

  private void outline(Frame frame, Mat picture, int threads, Mat dst) {
    Mat full = frame.fullBytes();
    if (!frame.hasColour()) {
      full = scope.newMat();
      Imgproc.resize(picture, full, frame.fullSize());
    }
    List<Prompt> prompts =
        boxes.stream().map(Prompt::box).collect(Collectors.toCollection(ArrayList::new));
    try (ObjectCutter cutter = ObjectCutter.builder().threads(threads).build();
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

  @Override
  public void close() {
    scope.close();
  }
}
