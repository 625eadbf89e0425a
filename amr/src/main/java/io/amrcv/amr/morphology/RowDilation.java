package io.amrcv.amr.morphology;

import io.amrcv.amr.internal.Rows;
import io.amrcv.opencv.internal.Grow;
import java.util.Arrays;

/**
 * Dilates an image that streams through row by row, so that the work stays in cache at any size.
 * Pixels outside the image are ignored. Erosion is the dilation of complemented keys.
 *
 * <p>Every shift is a copy, and all the comparing is done by {@link Rows}.
 */
final class RowDilation {
  private static final int NOTHING = Integer.MIN_VALUE;
  private static final int MAX_STEPS = 4 * Integer.SIZE;

  /** Writes image row {@code y} at the start of {@code row}. */
  @FunctionalInterface
  interface Source {
    void read(int y, int[] row);
  }

  /** Takes result row {@code y}, which begins at {@code offset}. Row y has been read by then. */
  @FunctionalInterface
  interface Sink {
    void accept(int y, int[] row, int offset);
  }

  private final int[] stepX = new int[MAX_STEPS];
  private final int[] stepY = new int[MAX_STEPS];
  private final int[] cursor = new int[MAX_STEPS];
  private int steps;
  private int[][] rows = {};

  void dilate(Footprint footprint, int width, int height, Source source, Sink sink) {
    if (footprint instanceof Footprint.Octagon) {
      byOctagon((Footprint.Octagon) footprint, width, height, source, sink);
    } else {
      byChords((Footprint.Chords) footprint, width, height, source, sink);
    }
  }

  /** Four lines, each doubled in length by taking the maximum with an earlier, shifted row. */
  private void byOctagon(
      Footprint.Octagon octagon, int width, int height, Source source, Sink sink) {
    boolean cornersUnseen = octagon.side >= Math.min(width, height) - 1;
    int diagonal = cornersUnseen ? 0 : octagon.diagonal;
    int side = cornersUnseen ? octagon.reach() : octagon.side;
    int sideX = Math.min(side, width - 1);
    int sideY = Math.min(side, height - 1);
    steps = 0;
    addLine(1, 0, sideX);
    addLine(1, 1, diagonal);
    addLine(-1, 1, diagonal);
    addLine(0, 1, sideY);
    int length = width + sideX + 2 * diagonal;
    int delay = sideY + 2 * diagonal;
    clearRows(1 + steps + 2 * delay, length);
    Arrays.fill(cursor, 0, steps, 0);
    int[] row = rows[0];
    for (int y = 0; y < height + delay; y++) {
      if (y < height) {
        source.read(y, row);
      }
      Arrays.fill(row, y < height ? width : 0, length, NOTHING);
      applySteps(row, length);
      if (y >= delay) {
        sink.accept(y - delay, row, sideX);
      }
    }
  }

  private void addLine(int dx, int dy, int radius) {
    for (int covered = 1; covered <= 2 * radius; ) {
      int stride = Math.min(covered, 2 * radius + 1 - covered);
      stepX[steps] = dx * stride;
      stepY[steps++] = dy * stride;
      covered += stride;
    }
  }

  /**
   * Each step owns a ring of stepY + 1 rows, which it stores already shifted. An upright step needs
   * one fewer.
   */
  private void applySteps(int[] row, int length) {
    int ring = 1;
    for (int step = 0; step < steps; step++) {
      int dx = stepX[step];
      int newest = cursor[step];
      int oldest = newest == stepY[step] ? 0 : newest + 1;
      if (dx == 0) {
        oldest = oldest == stepY[step] ? 0 : oldest;
        Rows.raiseAndKeep(row, rows[ring + newest], length);
      } else {
        System.arraycopy(
            row, Math.max(-dx, 0), rows[ring + newest], Math.max(dx, 0), length - Math.abs(dx));
        Rows.raise(row, rows[ring + oldest], length);
      }
      cursor[step] = oldest;
      ring += stepY[step] + 1;
    }
  }

  /** Each input row is widened to every chord's length in turn, and added to that chord's row. */
  private void byChords(Footprint.Chords chords, int width, int height, Source source, Sink sink) {
    int length = width + 2 * chords.reachX;
    int delay = chords.reachY;
    int pending = 2 * delay + 1;
    clearRows(pending + 2, length);
    int[] widened = rows[pending];
    int[] shifted = rows[pending + 1];
    for (int y = 0; y < height + delay; y++) {
      if (y < height) {
        source.read(y, shifted);
        Arrays.fill(widened, 0, chords.reachX, NOTHING);
        System.arraycopy(shifted, 0, widened, chords.reachX, width);
        Arrays.fill(widened, chords.reachX + width, length, NOTHING);
        int covered = 1;
        for (int[] run : chords.runs) {
          while (covered < run[2]) {
            int stride = Math.min(covered, run[2] - covered);
            System.arraycopy(widened, stride, shifted, 0, length - stride);
            Rows.raise(widened, shifted, length - stride);
            covered += stride;
          }
          int target = y - run[0];
          if (target >= 0 && target < height) {
            System.arraycopy(widened, chords.reachX + run[1], shifted, 0, width);
            Rows.raise(rows[target % pending], shifted, width);
          }
        }
      }
      if (y >= delay) {
        int[] done = rows[(y - delay) % pending];
        sink.accept(y - delay, done, 0);
        Arrays.fill(done, 0, width, NOTHING);
      }
    }
  }

  private void clearRows(int count, int length) {
    if (rows.length < count) {
      int known = rows.length;
      rows = Arrays.copyOf(rows, count);
      Arrays.fill(rows, known, count, new int[0]);
    }
    for (int i = 0; i < count; i++) {
      rows[i] = Grow.ints(rows[i], length);
      Arrays.fill(rows[i], 0, length, NOTHING);
    }
  }
}
