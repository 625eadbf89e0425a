package io.amrcv.amr.draw;

import io.amrcv.amr.internal.PairIndex;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.Runs;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.opencv.core.Mat;
import org.opencv.core.Point;

/** Outlines and numbers objects in place. It works row by row, and so copies no image. */
final class Numbering {
  /** As 0xRRGGBB. They are bright, and neighbours seldom share one. */
  private static final int[] COLOURS = {
    0xFFE600, 0x00E5FF, 0xFF40C0, 0x50FF30, 0xFF8000, 0x6088FF, 0xFF3030
  };

  private static final int DIAMETERS_A_LINE = 36;

  /** The length of a dash, in line widths. */
  private static final int DASH = 3;

  private final Mat labels;
  private final PairIndex numbers = new PairIndex();
  private final List<Thing> things = new ArrayList<>();

  /** Four ints a run: its object's number, its row, and its first and end columns. */
  private int[] runs = {};

  private int runsEnd;

  private static final class Thing {
    final int label;
    final boolean isDoubtful;
    final Point anchor = new Point();
    private double area;
    private double sumX;
    private double sumY;
    private double nearest = Double.POSITIVE_INFINITY;

    Thing(int label, boolean isDoubtful) {
      this.label = label;
      this.isDoubtful = isDoubtful;
    }

    /** Returns its outline's colour at a pixel. Black and white show on any picture. */
    int colourAt(int x, int y, int dash) {
      if (isDoubtful) {
        return (x / dash + y / dash) % 2 == 0 ? 0xFFFFFF : 0;
      }
      return COLOURS[Math.floorMod(label, COLOURS.length)];
    }

    void add(int y, int first, int end) {
      area += end - first;
      sumX += (first + end - 1) / 2.0 * (end - first);
      sumY += (double) y * (end - first);
    }

    /** A bent object's centroid can lie on another, so the nearest middle of a run is taken. */
    void offer(int y, int first, int end) {
      double x = (first + end - 1) / 2.0;
      double across = x - sumX / area;
      double down = y - sumY / area;
      if (across * across + down * down < nearest) {
        nearest = across * across + down * down;
        anchor.x = x;
        anchor.y = y;
      }
    }

    double diameter() {
      return 2 * Math.sqrt(area / Math.PI);
    }
  }

  private Numbering(Mat labels) {
    this.labels = labels;
  }

  /** Takes CV_8UC3 in BGR, and continuous CV_32SC1. A line width of 0 suits the objects' size. */
  static void paint(Mat canvas, Mat labels, IntPredicate isDoubtful, int lineWidth) {
    Numbering all = new Numbering(labels);
    all.listRuns(isDoubtful);
    for (int at = 0; at < all.runsEnd; at += 4) {
      all.things.get(all.runs[at]).offer(all.runs[at + 1], all.runs[at + 2], all.runs[at + 3]);
    }
    double typical = all.things.stream().mapToDouble(Thing::diameter).average().orElse(0);
    all.outline(canvas, lineWidth > 0 ? lineWidth : 1 + (int) (typical / DIAMETERS_A_LINE));
    for (Thing thing : all.things) {
      Digits.draw(canvas, thing.label, thing.anchor, thing.diameter(), typical);
    }
  }

  private void listRuns(IntPredicate isDoubtful) {
    int[] row = new int[labels.cols()];
    for (int y = 0, height = labels.rows(); y < height; y++) {
      labels.get(y, 0, row);
      for (int x = 0; x < row.length; ) {
        int end = Runs.end(row, x, row.length);
        if (row[x] != 0) {
          int number = numbers.numberOf(0, row[x]);
          if (number == things.size()) {
            things.add(new Thing(row[x], isDoubtful.test(row[x])));
          }
          things.get(number).add(y, x, end);
          runs = Grow.keeping(runs, runsEnd + 4);
          runs[runsEnd++] = number;
          runs[runsEnd++] = y;
          runs[runsEnd++] = x;
          runs[runsEnd++] = end;
        }
        x = end;
      }
    }
  }

  /** The line lies inside its object, so two that touch each show their own. */
  private void outline(Mat canvas, int thickness) {
    int width = labels.cols();
    int height = labels.rows();
    int[] above = new int[width];
    int[] below = new int[width];
    byte[] colours = new byte[3 * width];
    for (int at = 0; at < runsEnd; ) {
      int y = runs[at + 1];
      labels.get(Math.max(0, y - thickness), 0, above);
      labels.get(Math.min(height - 1, y + thickness), 0, below);
      canvas.get(y, 0, colours);
      for (; at < runsEnd && runs[at + 1] == y; at += 4) {
        outlineRun(at, thickness, above, below, colours);
      }
      canvas.put(y, 0, colours);
    }
  }

  private void outlineRun(int at, int thickness, int[] above, int[] below, byte[] colours) {
    Thing thing = things.get(runs[at]);
    int label = thing.label;
    int first = runs[at + 2];
    int end = runs[at + 3];
    int innerFirst = first == 0 ? 0 : first + thickness;
    int innerEnd = end == above.length ? end : end - thickness;
    for (int x = first; x < end; x++) {
      if (x < innerFirst || x >= innerEnd || above[x] != label || below[x] != label) {
        int colour = thing.colourAt(x, runs[at + 1], DASH * thickness);
        colours[3 * x] = (byte) colour;
        colours[3 * x + 1] = (byte) (colour >> 8);
        colours[3 * x + 2] = (byte) (colour >> 16);
      }
    }
  }
}
