package io.amrcv.amr.video.internal.follow;

import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;

/** The marks that a follower has been given for its next frame. */
public final class PendingMarks implements AutoCloseable {
  private static final int MOST_OBJECTS = 255;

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

  public boolean isEmpty() {
    return marks.isEmpty();
  }

  public void add(Mat image) {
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
  public void add(int label, Rect box) {
    Checks.that(
        Checks.present("box", box).width > 0 && box.height > 0, "the box %s has no area", box);
    outlines = outlines == null ? scope.newMat() : outlines;
    boxes.add(box.clone());
    marks.add(new Mark(outlines, boxes.size(), label));
  }

  public static int checkLabel(int label) {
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

  public void checkFit(Mat frame) {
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
   * The cutter draws the objects in some boxes, labelled from 1.
   */
  public Set<Integer> draw(
      Frame frame, Following following, BiConsumer<List<Rect>, Mat> cutter, Mat dst) {
    if (outlines != null) {
      cutter.accept(boxes, outlines);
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

  @Override
  public void close() {
    scope.close();
  }
}
