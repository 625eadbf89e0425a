package io.amrcv.edges.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The classes of an oriented edge forest: a straight edge at one of 8 orientations and 15 signed
 * distances from the patch's centre, or no edge.
 */
public final class EdgeClasses {
  public static final int ORIENTATIONS = 8;
  static final int REACH = 7;
  static final int DISTANCES = 2 * REACH + 1;
  public static final int EDGES = ORIENTATIONS * DISTANCES;
  public static final int NO_EDGE = EDGES;

  /** A patch of more than two segments, which is not trained on. */
  public static final int UNCLEAR = -1;

  private static final double CENTRE = (PatchMasks.SIDE - 1) / 2.0;

  /** An edge's direction is that of the boundary within this many pixels of its nearest point. */
  private static final double NEARBY = 6;

  private EdgeClasses() {}

  /** Returns x of the unit vector across an edge of this orientation. */
  static double normalX(int orientation) {
    return StrictMath.cos(Math.PI * orientation / ORIENTATIONS);
  }

  static double normalY(int orientation) {
    return StrictMath.sin(Math.PI * orientation / ORIENTATIONS);
  }

  /** Returns the {@link PatchMasks} of the two sides of an edge through the centre. */
  static long[] sides(int orientation) {
    long[] sides = new long[2 * PatchMasks.WORDS];
    for (int p = 0; p < PatchMasks.SIDE * PatchMasks.SIDE; p++) {
      int x = p % PatchMasks.SIDE;
      int y = p / PatchMasks.SIDE;
      // A diagonal passes through pixels, which go to either side by halves.
      double along =
          (x - CENTRE) * normalX(orientation)
              + (y - CENTRE) * normalY(orientation)
              + 1e-6 * (y - CENTRE);
      sides[(along < 0 ? 0 : PatchMasks.WORDS) + p / Long.SIZE] |= 1L << p;
    }
    return sides;
  }

  /** Takes a patch's labels, numbered from 0. */
  public static int of(byte[] labels) {
    List<double[]> cracks = new ArrayList<>();
    for (int p = 0; p < labels.length; p++) {
      int x = p % PatchMasks.SIDE;
      int y = p / PatchMasks.SIDE;
      if (labels[p] > 1) {
        return UNCLEAR;
      }
      if (x + 1 < PatchMasks.SIDE && labels[p] != labels[p + 1]) {
        cracks.add(new double[] {x + 0.5 - CENTRE, y - CENTRE});
      }
      if (y + 1 < PatchMasks.SIDE && labels[p] != labels[p + PatchMasks.SIDE]) {
        cracks.add(new double[] {x - CENTRE, y + 0.5 - CENTRE});
      }
    }
    return cracks.stream()
        .min(Comparator.comparingDouble(at -> at[0] * at[0] + at[1] * at[1]))
        .map(nearest -> fit(cracks, nearest))
        .orElse(NO_EDGE);
  }

  private static int fit(List<double[]> cracks, double[] nearest) {
    if (StrictMath.hypot(nearest[0], nearest[1]) > REACH + 0.5) {
      return NO_EDGE;
    }
    double count = 0;
    double x = 0;
    double y = 0;
    double wider = 0;
    double slant = 0;
    for (double[] at : cracks) {
      if (StrictMath.hypot(at[0] - nearest[0], at[1] - nearest[1]) <= NEARBY) {
        count++;
        x += at[0];
        y += at[1];
        wider += at[0] * at[0] - at[1] * at[1];
        slant += at[0] * at[1];
      }
    }
    double across =
        Math.PI / 2
            + StrictMath.atan2(2 * (slant - x * y / count), wider - (x * x - y * y) / count) / 2;
    int orientation =
        Math.floorMod((int) Math.round(across / Math.PI * ORIENTATIONS), ORIENTATIONS);
    int distance =
        (int) Math.rint(nearest[0] * normalX(orientation) + nearest[1] * normalY(orientation));
    return orientation * DISTANCES + REACH + Math.max(-REACH, Math.min(REACH, distance));
  }
}
