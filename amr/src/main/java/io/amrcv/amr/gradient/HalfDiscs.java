package io.amrcv.amr.gradient;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The χ² distance between the histograms of the two halves of a disc, at eight orientations. The
 * disc is cut into sixteen wedges, so each orientation moves one wedge from each half to the other.
 */
final class HalfDiscs {
  static final int ORIENTATIONS = 8;

  /** An image whose pixels each give a weight to one bin, and the rest of 1 to the next. */
  static final class Binned {
    final int bins;
    final int[] lower;
    final float[] lowerWeight;

    Binned(int bins, int[] lower, float[] lowerWeight) {
      this.bins = bins;
      this.lower = lower;
      this.lowerWeight = lowerWeight;
    }
  }

  private static final int WEDGES = 2 * ORIENTATIONS;

  private final int[] offsets;
  private final int[] wedges;

  /** Images have rows that are {@code stride} apart, and a margin of at least the radius. */
  HalfDiscs(int radius, int stride) {
    int side = 2 * radius + 1;
    IntStream.Builder offset = IntStream.builder();
    IntStream.Builder wedge = IntStream.builder();
    for (int p = 0; p < side * side; p++) {
      int x = p % side - radius;
      int y = p / side - radius;
      if (x * x + y * y <= radius * radius && (x != 0 || y != 0)) {
        offset.add(y * stride + x);
        wedge.add(wedgeOf(x, y));
      }
    }
    offsets = offset.build().toArray();
    wedges = wedge.build().toArray();
  }

  /** Orientation k parts the wedges from k up to k + 8 from the rest, along the angle kπ/8. */
  static int wedgeOf(int x, int y) {
    return Math.floorMod(
        (int) Math.floor(StrictMath.atan2(y, x) / Math.PI * ORIENTATIONS + 1e-9), WEDGES);
  }

  /** Fills in one row of each orientation's plane, from discs that are {@code step} apart. */
  void measureRow(Binned image, int firstCentre, int step, int cols, float[][] planes, int start) {
    int length = image.bins + 1;
    float[] histograms = new float[WEDGES * length];
    float[] distances = new float[ORIENTATIONS];
    int[] starts = IntStream.of(wedges).map(wedge -> wedge * length).toArray();
    for (int col = 0; col < cols; col++) {
      Arrays.fill(histograms, 0);
      tally(image, firstCentre + col * step, starts, histograms);
      Arrays.fill(distances, 0);
      for (int bin = 0; bin < image.bins; bin++) {
        addBin(histograms, bin, length, distances);
      }
      for (int orientation = 0; orientation < ORIENTATIONS; orientation++) {
        planes[orientation][start + col] = distances[orientation] / offsets.length;
      }
    }
  }

  private void tally(Binned image, int centre, int[] starts, float[] histograms) {
    int[] lower = image.lower;
    float[] weights = image.lowerWeight;
    for (int i = 0; i < offsets.length; i++) {
      int p = centre + offsets[i];
      int at = starts[i] + lower[p];
      histograms[at] += weights[p];
      histograms[at + 1] += 1 - weights[p];
    }
  }

  private static void addBin(float[] histograms, int bin, int length, float[] distances) {
    int opposite = ORIENTATIONS * length;
    float total = 0;
    float difference = 0;
    for (int at = bin; at < opposite; at += length) {
      total += histograms[at] + histograms[at + opposite];
      difference += histograms[at] - histograms[at + opposite];
    }
    if (total > 0) {
      float inverse = 1 / total;
      for (int orientation = 0, at = bin; orientation < ORIENTATIONS; orientation++, at += length) {
        distances[orientation] += difference * difference * inverse;
        difference -= 2 * (histograms[at] - histograms[at + opposite]);
      }
    }
  }
}
