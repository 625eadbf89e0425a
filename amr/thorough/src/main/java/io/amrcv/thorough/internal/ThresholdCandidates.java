package io.amrcv.thorough.internal;

import static java.util.Objects.requireNonNull;

import io.amrcv.opencv.MatScope;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * The maximally stable components of an image's light, dark and oddly coloured parts. They find the
 * thin and tiny things that the networks miss.
 */
final class ThresholdCandidates {
  private static final int LEVELS = 12;
  private static final int LEAST_STEP = 4;
  private static final int LEAST_AREA = 9;
  private static final double MOST_PIXELS = 3e6;
  private static final double LEAST_STABILITY = 0.25;

  /** A connected part of one level. */
  private static final class Component {
    final Mask mask;
    @Nullable Component parent;
    @Nullable Component largestChild;

    /** How many levels it has lasted since its peak. */
    int depth = 1;

    Component(Mask mask) {
      this.mask = mask;
    }

    /** Returns 1 / (1 + the pixels that its outline moves in a level). */
    double stability() {
      double outer = parent == null ? 2 * mask.diameter() : parent.mask.diameter();
      double inner = largestChild == null ? 0 : largestChild.mask.diameter();
      double moved = (outer - inner) / 4;
      return 1 / (1 + moved / Math.max(1, Math.sqrt(mask.diameter() / 16)));
    }

    boolean isMostStable() {
      double own = stability();
      return (parent == null || parent.stability() <= own || parent.mask.area > 2 * mask.area)
          && (largestChild == null
              || largestChild.stability() < own
              || mask.area > 2 * largestChild.mask.area);
    }
  }

  private ThresholdCandidates() {}

  /** Takes CV_8UC3, and returns at most so many, from the best down. */
  static List<Candidate> of(Mat bgr, int most) {
    List<Candidate> found = new ArrayList<>();
    try (MatScope scope = new MatScope()) {
      Mat lab = Pictures.resized(bgr, Pictures.atMost(bgr.size(), MOST_PIXELS), scope);
      Imgproc.GaussianBlur(lab, lab, new Size(), 0.8);
      Imgproc.cvtColor(lab, lab, Imgproc.COLOR_BGR2Lab);
      Mat plane = scope.newMat();
      Core.extractChannel(lab, plane, 0);
      addStable(plane, bgr.size(), 0, found);
      Core.bitwise_not(plane, plane);
      addStable(plane, bgr.size(), 1, found);
      Core.absdiff(lab, Core.mean(lab), lab);
      Mat chroma = scope.own(new Mat(1, 3, CvType.CV_32F));
      chroma.put(0, 0, 0, 2, 2);
      Core.transform(lab, plane, chroma);
      addStable(plane, bgr.size(), 2, found);
    }
    List<Candidate> distinct = Candidate.distinct(found, ThresholdCandidates::merit);
    return distinct.subList(0, Math.min(most, distinct.size()));
  }

  static double merit(Candidate component) {
    return component.stability * Math.sqrt(component.quality);
  }

  private static void addStable(Mat plane, Size image, int polarity, List<Candidate> found) {
    Core.MinMaxLocResult range = Core.minMaxLoc(plane);
    double step = Math.max(LEAST_STEP, (range.maxVal - range.minVal) / (LEVELS + 1));
    List<Component> all = new ArrayList<>();
    try (MatScope scope = new MatScope()) {
      Mat above = scope.newMat();
      Mat parts = scope.newMat();
      int[] labels = new int[(int) plane.total()];
      List<Component> children = new ArrayList<>();
      for (double level = range.maxVal - step; level > range.minVal + step / 2; level -= step) {
        Imgproc.threshold(plane, above, level, 255, Imgproc.THRESH_BINARY);
        int count = Imgproc.connectedComponents(above, parts, 4, CvType.CV_32S);
        parts.get(0, 0, labels);
        children = parentsOf(children, labels, plane.size(), count);
        children.stream().filter(component -> component.mask.area >= LEAST_AREA).forEach(all::add);
      }
    }
    for (Component component : all) {
      if (component.depth > 1
          && component.mask.area < plane.total() / 4.0
          && component.stability() >= LEAST_STABILITY
          && component.isMostStable()) {
        Mask mask = LogitGrid.rescaled(component.mask, plane.size(), image);
        if (mask != null) {
          found.add(
              new Candidate(
                  mask,
                  Candidate.Source.THRESHOLD,
                  Math.min(1, component.depth * step / 128),
                  component.stability(),
                  polarity,
                  plane.cols() / image.width));
        }
      }
    }
  }

  /** Returns the components of a level, linked to those of the level above. */
  private static List<Component> parentsOf(
      List<Component> children, int[] labels, Size size, int count) {
    int width = (int) size.width;
    @Nullable Mask[] masks = Mask.ofLabels(labels, width, (int) size.height, count, l -> l > 0);
    List<Component> parents = new ArrayList<>();
    for (int label = 1; label < count; label++) {
      parents.add(new Component(requireNonNull(masks[label])));
    }
    for (Component child : children) {
      Component parent = parents.get(labels[child.mask.top * width + child.mask.firstX()] - 1);
      child.parent = parent;
      parent.depth = Math.max(parent.depth, child.depth + 1);
      if (parent.largestChild == null || child.mask.area > parent.largestChild.mask.area) {
        parent.largestChild = child;
      }
    }
    return parents;
  }
}
