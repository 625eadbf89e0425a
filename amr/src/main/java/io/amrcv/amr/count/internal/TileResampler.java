package io.amrcv.amr.count.internal;

import org.opencv.core.Rect;

/**
 * Resamples a tile's objects, with outlines that run between the tile's pixels and not in steps.
 */
final class TileResampler {
  private TileResampler() {}

  /**
   * Writes the pixels of {@code part} into an image of this width, on which the tile covers {@code
   * seen}. Objects get their label plus {@code base}.
   */
  static void paint(TileFlood tile, Rect seen, Rect part, int base, int[] image, int width) {
    int[] lefts = new int[part.width];
    float[] acrosses = new float[part.width];
    for (int x = 0; x < part.width; x++) {
      double place = place(part.x + x - seen.x, seen.width, tile.width);
      lefts[x] = Math.min((int) place, tile.width - 2);
      acrosses[x] = (float) (place - lefts[x]);
    }
    int[] labels = tile.labels;
    int below = tile.width;
    // Rows between the same two of the tile's differ only in these columns, where objects meet.
    int[] mixed = new int[part.width];
    int mixedCount = 0;
    int lastTop = -1;
    for (int y = part.y; y < part.y + part.height; y++) {
      double place = place(y - seen.y, seen.height, tile.height);
      int top = Math.min((int) place, tile.height - 2);
      int out = y * width + part.x;
      if (top == lastTop) {
        System.arraycopy(image, out - width, image, out, part.width);
      } else {
        lastTop = top;
        mixedCount = 0;
        for (int x = 0; x < part.width; x++) {
          int p = top * below + lefts[x];
          int label = labels[p];
          image[out + x] = label == 0 ? 0 : label + base;
          if (((label ^ labels[p + 1])
                  | (label ^ labels[p + below])
                  | (label ^ labels[p + below + 1]))
              != 0) {
            mixed[mixedCount++] = x;
          }
        }
      }
      for (int i = 0; i < mixedCount; i++) {
        int x = mixed[i];
        int label = between(tile, top * below + lefts[x], acrosses[x], (float) (place - top));
        image[out + x] = label == 0 ? 0 : label + base;
      }
    }
  }

  private static double place(int pixel, int length, int tileLength) {
    return Math.max(0, Math.min(tileLength - 1, (pixel + 0.5) * tileLength / length - 0.5));
  }

  /** The background begins where the log odds cross 0, and among objects the nearest wins. */
  private static int between(TileFlood tile, int p, float across, float down) {
    float[] odds = tile.maps[CrowdNetwork.OBJECT];
    int q = p + tile.width;
    float upper = odds[p] + across * (odds[p + 1] - odds[p]);
    float lower = odds[q] + across * (odds[q + 1] - odds[q]);
    if (upper + down * (lower - upper) <= 0) {
      return 0;
    }
    int[] labels = tile.labels;
    float most = 0;
    int winner = 0;
    for (int corner = 0; corner < 4; corner++) {
      int label = labels[(corner < 2 ? p : q) + (corner & 1)];
      if (label != 0 && label != winner) {
        float votes =
            (1 - down) * share(label, labels, p, across) + down * share(label, labels, q, across);
        winner = votes > most ? label : winner;
        most = Math.max(most, votes);
      }
    }
    return winner;
  }

  /** Returns how much of a place between a pixel and the next is this object's. */
  private static float share(int label, int[] labels, int p, float across) {
    return (labels[p] == label ? 1 - across : 0) + (labels[p + 1] == label ? across : 0);
  }
}
