package io.amrcv.edges.internal;

import io.amrcv.models.internal.Planes;
import java.util.Random;

/** The loss of train_edges.py on one crop, with its slopes, leaving out what is unlabelled. */
final class Loss {
  private static final int SIDE = Crops.SIDE;
  private static final int CELLS = SIDE / 4;
  private static final int EMBEDDING = 7;
  private static final int PAIRS = 1024;
  private static final int[] PAIR_REACHES = {3, 8, 20};
  private static final double EDGE_WEIGHT = 3;
  private static final double PAIR_SHARE = 0.25;
  private static final double SIZE_SHARE = 0.04;

  /** The weights of a slight blur, which softens the borders. */
  private static final float[] BLUR = {0.166f, 0.668f, 0.166f};

  private Loss() {}

  /** Adds its slopes to those of the edges, four planes at half size. */
  static void ofEdges(Crops.Crop crop, Planes logOdds, Planes slopes) {
    int[] segments = crop.segments;
    float[] borders = new float[SIDE * SIDE];
    for (int p = 0; p < SIDE * SIDE; p++) {
      for (int step : new int[] {p % SIDE < SIDE - 1 ? 1 : 0, p < SIDE * (SIDE - 1) ? SIDE : 0}) {
        if (segments[p] != segments[p + step]) {
          borders[p] = 1;
          borders[p + step] = 1;
        }
      }
    }
    for (int y = 1; y < SIDE - 1; y++) {
      for (int x = 1; x < SIDE - 1; x++) {
        float target = 0;
        for (int i = 0; i < 9; i++) {
          target += BLUR[i / 3] * BLUR[i % 3] * borders[(y + i / 3 - 1) * SIDE + x + i % 3 - 1];
        }
        // The outline of a labelled segment is a border even where the other side is unlabelled.
        if (segments[y * SIDE + x] != 0 || borders[y * SIDE + x] != 0) {
          int channel = 2 * (y & 1) + (x & 1);
          int cell = y / 2 * logOdds.width + x / 2;
          double wanted = Math.min(1, 1.15 * target);
          double chance = 1 / (1 + StrictMath.exp(-logOdds.channels[channel][cell]));
          slopes.channels[channel][cell] +=
              (float)
                  (((1 - wanted) * chance - EDGE_WEIGHT * wanted * (1 - chance)) / (SIDE * SIDE));
        }
      }
    }
  }

  private static int pixelOf(int cell) {
    return (4 * (cell / CELLS) + 2) * SIDE + 4 * (cell % CELLS) + 2;
  }

  /** Two cells belong to one segment with the chance exp(−distance squared) of their embeddings. */
  static void ofCues(Crops.Crop crop, Planes cues, Planes slopes, Random random) {
    for (int[] pair : pairs(random)) {
      int a = pair[0];
      int b = pair[1];
      int first = crop.segments[pixelOf(a)];
      int second = crop.segments[pixelOf(b)];
      if (first != 0 && second != 0) {
        addPair(a, b, first == second, cues.channels, slopes.channels);
      }
    }
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
      if (crop.segments[pixelOf(cell)] != 0) {
        double wanted = Math.min(7.5, crop.logSides[pixelOf(cell)]) - 6;
        double error = Math.max(-1, Math.min(1, cues.channels[EMBEDDING][cell] - wanted));
        slopes.channels[EMBEDDING][cell] +=
            (float) (SIZE_SHARE * error * (wanted < -1 ? 2 : 1) / (CELLS * CELLS));
      }
    }
  }

  /** Returns the numbers of both cells of each pair, near and far. */
  static int[][] pairs(Random random) {
    int[][] pairs = new int[PAIRS][];
    for (int pair = 0; pair < PAIRS; pair++) {
      int a = random.nextInt(CELLS * CELLS);
      int reach = PAIR_REACHES[pair % PAIR_REACHES.length];
      int b = near(a / CELLS, reach, random) * CELLS + near(a % CELLS, reach, random);
      pairs[pair] = new int[] {a, b};
    }
    return pairs;
  }

  private static int near(int place, int reach, Random random) {
    return Math.abs(place + (int) (reach * random.nextGaussian())) % CELLS;
  }

  private static void addPair(int a, int b, boolean same, float[][] cues, float[][] slopes) {
    double squared = 0.005;
    for (int i = 0; i < EMBEDDING; i++) {
      squared += (cues[i][a] - cues[i][b]) * (cues[i][a] - cues[i][b]);
    }
    float pull =
        (float)
            (2 * PAIR_SHARE / PAIRS * (same ? 1 : -1 / StrictMath.expm1(Math.min(squared, 30))));
    for (int i = 0; i < EMBEDDING; i++) {
      slopes[i][a] += pull * (cues[i][a] - cues[i][b]);
      slopes[i][b] -= pull * (cues[i][a] - cues[i][b]);
    }
  }
}
