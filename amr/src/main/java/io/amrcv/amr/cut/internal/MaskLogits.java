package io.amrcv.amr.cut.internal;

import java.util.Arrays;
import java.util.List;
import org.opencv.core.Point;
import org.opencv.core.Rect2d;

/**
 * The network's view of one object: a window of the image, stretched to a square of cells.
 * Coordinates here are continuous, so the middle of the first pixel is at 0.5.
 */
public final class MaskLogits {
  static final int SIDE = 96;
  static final int CELLS = SIDE * SIDE;

  /** A window is wider than its box by this share on each side. */
  static final double MARGIN = 0.2;

  /** Log odds that no colour or depth can overturn. */
  public static final float SURE = 6;

  /** The pull of a click that the network got wrong falls to 1/e at this distance in cells. */
  private static final double PULL_REACH = 4;

  /** The network's own guess of its IoU with the true object. */
  public double confidence;

  final Rect2d window;

  /** That each cell is on the object. */
  float[] logOdds = {};

  /** Blue, green and red of each cell, from 0 to 255. */
  float[] colours = {};

  MaskLogits(Rect2d window) {
    this.window = window;
  }

  public static Rect2d around(Rect2d box) {
    return new Rect2d(
        box.x - MARGIN * box.width,
        box.y - MARGIN * box.height,
        (1 + 2 * MARGIN) * box.width,
        (1 + 2 * MARGIN) * box.height);
  }

  /** Returns the box that its window lies {@link #around}. */
  public Rect2d box() {
    double width = window.width / (1 + 2 * MARGIN);
    double height = window.height / (1 + 2 * MARGIN);
    return new Rect2d(window.x + MARGIN * width, window.y + MARGIN * height, width, height);
  }

  double column(double x) {
    return (x - window.x) * SIDE / window.width;
  }

  double row(double y) {
    return (y - window.y) * SIDE / window.height;
  }

  double x(double column) {
    return window.x + column * window.width / SIDE;
  }

  double y(double row) {
    return window.y + row * window.height / SIDE;
  }

  /** Returns the box of the object, as far as the image shows it, and of these points. */
  public Rect2d bounds(List<Point> points, int cols, int rows) {
    double left = Double.POSITIVE_INFINITY;
    double top = Double.POSITIVE_INFINITY;
    double right = 0;
    double bottom = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      if (logOdds[cell] > 0) {
        int column = cell % SIDE;
        int row = cell / SIDE;
        left = Math.min(left, x(column));
        right = Math.max(right, x(column + 1));
        top = Math.min(top, y(row));
        bottom = Math.max(bottom, y(row + 1));
      }
    }
    for (Point point : points) {
      left = Math.min(left, point.x - 2);
      right = Math.max(right, point.x + 2);
      top = Math.min(top, point.y - 2);
      bottom = Math.max(bottom, point.y + 2);
    }
    return new Rect2d(
        new Point(Math.max(0, left), Math.max(0, top)),
        new Point(Math.min(cols, right), Math.min(rows, bottom)));
  }

  /** Returns the share of the window's rim that is on the object. */
  double overflow() {
    int cells = 0;
    for (int i = 0; i < SIDE; i++) {
      for (int cell : new int[] {i, CELLS - 1 - i, i * SIDE, i * SIDE + SIDE - 1}) {
        cells += logOdds[cell] > 0 ? 1 : 0;
      }
    }
    return cells / (4.0 * SIDE);
  }

  /** Returns how many of the clicks it has on the wrong side. */
  long mistakes(Clicks clicks) {
    return clicks.inside.stream().filter(click -> logOddsAt(click.x, click.y) <= 0).count()
        + clicks.outside.stream().filter(click -> logOddsAt(click.x, click.y) > 0).count();
  }

  /** Beyond the window there is no object. */
  public float logOddsAt(double x, double y) {
    double column = column(x);
    double row = row(y);
    return column < 0 || row < 0 || column > SIDE || row > SIDE
        ? -SURE
        : between(clamped(column), clamped(row));
  }

  /** Turns a place in the window into one between the middles of its cells. */
  static float clamped(double place) {
    return (float) Math.max(0, Math.min(SIDE - 1.001, place - 0.5));
  }

  /** Takes places that {@link #clamped} gave. */
  float between(float column, float row) {
    int at = ((int) row) * SIDE + (int) column;
    float across = column - (int) column;
    float upper = logOdds[at] + across * (logOdds[at + 1] - logOdds[at]);
    float lower = logOdds[at + SIDE] + across * (logOdds[at + SIDE + 1] - logOdds[at + SIDE]);
    return upper + (row - (int) row) * (lower - upper);
  }

  /**
   * Takes the weighted mean of some coarse masks' log odds, in its own window. It may be among
   * them.
   */
  void becomeMeanOf(List<MaskLogits> allLogits, double[] weights) {
    double total = Arrays.stream(weights).sum();
    float[] mean = new float[CELLS];
    for (int i = 0; i < weights.length; i++) {
      float share = (float) (weights[i] / total);
      for (int row = 0; row < SIDE && share > 0.02; row++) {
        for (int column = 0; column < SIDE; column++) {
          float value = allLogits.get(i).logOddsAt(x(column + 0.5), y(row + 0.5));
          mean[row * SIDE + column] += share * Math.max(-SURE, Math.min(SURE, value));
        }
      }
    }
    logOdds = mean;
  }

  /** Whatever the network thinks, a click is right. */
  MaskLogits obeying(Clicks clicks) {
    clicks.outside.forEach(click -> obey(click, -1));
    clicks.inside.forEach(click -> obey(click, 1));
    return this;
  }

  private void obey(Point click, int sign) {
    if (!window.contains(click)) {
      return;
    }
    double pull = Math.max(0, SURE - sign * logOddsAt(click.x, click.y));
    boolean wrong = pull > SURE;
    for (int row = 0; row < SIDE && pull > 0; row++) {
      for (int column = 0; column < SIDE; column++) {
        double across = column + 0.5 - column(click.x);
        double down = row + 0.5 - row(click.y);
        double away = (across * across + down * down) / (wrong ? PULL_REACH * PULL_REACH : 2);
        logOdds[row * SIDE + column] += away < 9 ? (float) (sign * pull * Math.exp(-away)) : 0;
      }
    }
  }

  /** Returns the object's area, in pixels of the image. */
  double area() {
    int cells = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      cells += logOdds[cell] > 0 ? 1 : 0;
    }
    return cells * window.area() / CELLS;
  }
}
