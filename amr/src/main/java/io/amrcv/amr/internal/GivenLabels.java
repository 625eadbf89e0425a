package io.amrcv.amr.internal;

import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import java.util.Set;
import java.util.TreeSet;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Checks the labels that come from outside the library, and brings them to its form. */
public final class GivenLabels {
  private GivenLabels() {}

  /** Returns them as CV_32SC1, with 0 wherever the frame's pixels are not valid. */
  public static Mat copy(Mat labels, Frame frame, MatScope scope) {
    Checks.labels("labels", labels);
    Checks.that(
        labels.size().equals(frame.fullSize()),
        "labels is %s; it must match the image, which is %s",
        labels.size(),
        frame.fullSize());
    Mat copy = scope.newMat();
    labels.convertTo(copy, CvType.CV_32S);
    if (frame.isMasked()) {
      Fill.outside(copy, frame.fullValid(), 0);
    }
    Core.MinMaxLocResult range = Core.minMaxLoc(copy);
    Checks.that(
        range.minVal >= 0,
        "labels holds %s at x=%s, y=%s; make the background and any lines 0, and the objects"
            + " positive",
        (long) range.minVal,
        (int) range.minLoc.x,
        (int) range.minLoc.y);
    return copy;
  }

  /** Throws unless each of these is an object's label. That catches lists that are off by one. */
  public static void checkPresent(Set<Integer> described, Mat labels, MatScope scope) {
    if (described.isEmpty()) {
      return;
    }
    Checks.that(!described.contains(0), "label 0 is the background, and cannot be described");
    LabelIndex index = new LabelIndex(scope);
    index.read("labels", labels);
    TreeSet<Integer> absent = new TreeSet<>(described);
    for (int region = 0; region < index.count; region++) {
      absent.remove(index.labels[region]);
    }
    if (!absent.isEmpty()) {
      throw new IllegalArgumentException(
          "label " + absent.first() + " has a confidence, a class or a parent, but no pixel");
    }
  }
}
