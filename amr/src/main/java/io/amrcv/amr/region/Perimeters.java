package io.amrcv.amr.region;

import java.util.Arrays;
import org.opencv.core.Rect;

/**
 * The lengths of a region's outlines, and its holes. It walks the sides of the pixels with the
 * region on its right, and joins pixels that meet at a corner. Lengths are in pixel widths.
 */
final class Perimeters {
  private static final int[] STEP_X = {1, 0, -1, 0};
  private static final int[] STEP_Y = {0, 1, 0, -1};

  /** So many passes of [1 2 1] / 4 are a Gaussian of 1.6 sides, which flattens any staircase. */
  private static final int PASSES = 5;

  double perimeter;
  double smoothPerimeter;
  int holes;

  /** Takes a pixel's height over its width. */
  Perimeters(RegionPixels pixels, int number, Rect box, double aspect) {
    Walk walk = new Walk(pixels, number, box, aspect);
    for (int y = 0; y < box.height; y++) {
      for (int x = 0; x < box.width; x++) {
        if (walk.holds(x, y) && !walk.holds(x, y - 1) && !walk.topSeen[y * box.width + x]) {
          walk.around(x, y);
          perimeter += walk.throughCentres;
          holes += walk.enclosed < 0 ? 1 : 0;
          // No outline is shorter than the circle of its area, however few its pixels.
          smoothPerimeter +=
              Math.max(
                  walk.smoothLength(), Math.sqrt(4 * Math.PI * aspect * Math.abs(walk.enclosed)));
        }
      }
    }
  }

  private static final class Walk {
    private final RegionPixels pixels;
    private final int number;
    private final Rect box;
    private final double aspect;
    final boolean[] topSeen;
    double throughCentres;

    /** The area inside the outline, which is negative round a hole. */
    long enclosed;

    private byte[] headings = new byte[64];
    private int sides;

    Walk(RegionPixels pixels, int number, Rect box, double aspect) {
      this.pixels = pixels;
      this.number = number;
      this.box = box;
      this.aspect = aspect;
      topSeen = new boolean[box.width * box.height];
    }

    boolean holds(int x, int y) {
      return x >= 0
          && y >= 0
          && x < box.width
          && y < box.height
          && pixels.numberOf[(box.y + y) * pixels.width + box.x + x] == number;
    }

    /** Starts along the top of this pixel. */
    void around(int startX, int startY) {
      double diagonal = Math.sqrt(1 + aspect * aspect);
      throughCentres = 0;
      enclosed = 0;
      sides = 0;
      int x = startX;
      int y = startY;
      int heading = 0;
      do {
        if (sides == headings.length) {
          headings = Arrays.copyOf(headings, 2 * sides);
        }
        headings[sides++] = (byte) heading;
        topSeen[y * box.width + x] |= heading == 0;
        enclosed += heading == 0 ? -y : heading == 2 ? y + 1 : 0;
        int left = (heading + 3) & 3;
        int aheadX = x + STEP_X[heading];
        int aheadY = y + STEP_Y[heading];
        if (holds(aheadX + STEP_X[left], aheadY + STEP_Y[left])) {
          x = aheadX + STEP_X[left];
          y = aheadY + STEP_Y[left];
          heading = left;
          throughCentres += diagonal;
        } else if (holds(aheadX, aheadY)) {
          x = aheadX;
          y = aheadY;
          throughCentres += heading % 2 == 0 ? 1 : aspect;
        } else {
          heading = (heading + 1) & 3;
        }
      } while (x != startX || y != startY || heading != 0);
    }

    double smoothLength() {
      double[] across = smoothSteps(STEP_X);
      double[] down = smoothSteps(STEP_Y);
      double length = 0;
      for (int i = 0; i < sides; i++) {
        length += Math.sqrt(across[i] * across[i] + aspect * aspect * down[i] * down[i]);
      }
      return length;
    }

    /**
     * Smooths the steps between the sides' middles. A blur G alone would shrink curves and cut
     * corners, so it is 2G − GG.
     */
    private double[] smoothSteps(int[] step) {
      double[] once = new double[sides];
      for (int i = 0; i < sides; i++) {
        once[i] = (step[headings[i]] + step[headings[i == 0 ? sides - 1 : i - 1]]) / 2.0;
      }
      blur(once);
      double[] twice = once.clone();
      blur(twice);
      for (int i = 0; i < sides; i++) {
        once[i] = 2 * once[i] - twice[i];
      }
      return once;
    }

    private static void blur(double[] ring) {
      int last = ring.length - 1;
      for (int pass = 0; pass < PASSES; pass++) {
        double first = ring[0];
        double before = ring[last];
        for (int i = 0; i < last; i++) {
          double own = ring[i];
          ring[i] = (before + 2 * own + ring[i + 1]) / 4;
          before = own;
        }
        ring[last] = (before + 2 * ring[last] + first) / 4;
      }
    }
  }
}
