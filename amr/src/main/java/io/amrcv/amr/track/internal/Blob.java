package io.amrcv.amr.track.internal;

import io.amrcv.opencv.internal.Grow;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Rect;

/** The pixels of one object in one frame, as runs along the rows. */
public final class Blob {
  public int area;
  public double confidence;

  /** The label that was read for it, or for the blob that it was cut from. */
  public int origin;

  /** Whether it is sure enough to start a track. Any blob may continue one. */
  boolean isSure;

  /** Whether it was cut out of a larger blob, so that its outline is partly a guess. */
  boolean isCarved;

  /** Its label in the frame's {@link Detections}. */
  final int label;

  @Nullable Track track;

  /** Whether it is one of the like parts of a clump, and the track in which it travelled unseen. */
  boolean isOfClump;

  @Nullable Track carrier;

  /** The box, with the right and the bottom just outside it. */
  int left = Integer.MAX_VALUE;

  int top = Integer.MAX_VALUE;
  int right;
  int bottom;

  private final Rect view;
  private final double[] background;
  private final double[] colourSums = new double[3];
  private double sumX;
  private double sumY;
  private double sumOfSquares;

  /** The row, the first column and the end of each run. */
  private int[] runs = {};

  private int used;

  interface Runs {
    void accept(int y, int first, int end);
  }

  Blob(int label, Rect view, double[] background) {
    this.background = background;
    this.label = label;
    this.view = view;
  }

  /** Takes the frame's colours, three bytes a pixel, and the width of its rows. */
  void add(int y, int first, int end, byte[] bgr, int width) {
    runs = runs.length < used + 3 ? Grow.keeping(runs, 2 * used + 48) : runs;
    runs[used++] = y;
    runs[used++] = first;
    runs[used++] = end;
    area += end - first;
    sumX += (first + end - 1) / 2.0 * (end - first);
    sumY += (double) y * (end - first);
    double middle = (first + end - 1) / 2.0;
    double length = end - first;
    sumOfSquares += length * (middle * middle + (double) y * y + length * length / 12);
    left = Math.min(left, first);
    right = Math.max(right, end);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y + 1);
    for (int channel = 0; channel < 3; channel++) {
      int sum = 0;
      for (int p = y * width + first; p < y * width + end; p++) {
        sum += bgr[3 * p + channel] & 0xFF;
      }
      colourSums[channel] += sum;
    }
  }

  void forEachRun(Runs action) {
    for (int i = 0; i < used; i += 3) {
      action.accept(runs[i], runs[i + 1], runs[i + 2]);
    }
  }

  public double x() {
    return sumX / area;
  }

  public double y() {
    return sumY / area;
  }

  public Rect box() {
    return new Rect(left, top, right - left, bottom - top);
  }

  double diameter() {
    return 2 * Math.sqrt(area / Math.PI);
  }

  /** Returns its area times the distance of its mean colour from the background's. */
  double mass() {
    double squares = 0;
    for (int channel = 0; channel < 3; channel++) {
      squares += Math.pow(colourSums[channel] - area * background[channel], 2);
    }
    return Math.sqrt(squares);
  }

  /** Returns its moment of inertia over its area squared, which depends on its shape alone. */
  double spread() {
    return (sumOfSquares / area - x() * x() - y() * y()) / area;
  }

  /** Returns the distance of the mean colours, in levels of one channel. */
  double colourDistance(Blob other) {
    double squares = 0;
    for (int channel = 0; channel < 3; channel++) {
      double apart = colourSums[channel] / area - other.colourSums[channel] / other.area;
      squares += apart * apart;
    }
    return Math.sqrt(squares / 3);
  }

  /** Returns whether the edge of the view hides a part of it. */
  boolean isCut() {
    return left <= view.x
        || top <= view.y
        || right >= view.x + view.width
        || bottom >= view.y + view.height;
  }

  /** Returns how far it lies to the right of another. Of a cut object, only one side tells that. */
  double rightOf(Blob other) {
    boolean low = Math.min(left, other.left) <= view.x;
    boolean high = Math.max(right, other.right) >= view.x + view.width;
    return low == high ? x() - other.x() : low ? right - other.right : left - other.left;
  }

  /** As {@link #rightOf}, downwards. */
  double below(Blob other) {
    boolean low = Math.min(top, other.top) <= view.y;
    boolean high = Math.max(bottom, other.bottom) >= view.y + view.height;
    return low == high ? y() - other.y() : low ? bottom - other.bottom : top - other.top;
  }

  /** Returns whether it would lie wholly inside the view after such a move. */
  boolean fitsView(double dx, double dy) {
    return left + dx > view.x
        && top + dy > view.y
        && right + dx < view.x + view.width
        && bottom + dy < view.y + view.height;
  }

  /** Returns whether any of its box would lie inside the view after such a move. */
  boolean meetsView(double dx, double dy) {
    return right + dx > view.x
        && bottom + dy > view.y
        && left + dx < view.x + view.width
        && top + dy < view.y + view.height;
  }
}
