package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.Borders;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.UnionFind;
import io.amrcv.opencv.internal.Runs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Joins the parts of one surface that something nearer has cut apart, such as a box behind another,
 * or the table between things. Along rows, columns and diagonals it looks for a region that goes
 * behind others and a second one that comes out. They join when most such lines run straight on.
 */
public final class Occlusions {
  /** A slope is taken over this many pixels, after a margin clear of the border's blur. */
  private static final int RUN = 10;

  private static final int MARGIN = 3;
  private static final int LEAST_LINES = 10;

  /** What lies between is nearer than the straight line by this share of the distance. */
  private static final double IN_FRONT = 0.015;

  /** The most by which a surface may turn, in radians, as the median over the lines. */
  private static final double MOST_TURN = 0.07;

  /** The median line's own turn may be larger, since it has all the noise. */
  private static final double MOST_SCATTER = 0.3;

  private static final int[][] DIRECTIONS = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};

  private final LabelIndex index;
  private final float[] metres;
  private final double focal;

  /**
   * For each direction and ordered pair of regions, the turns at the near and the far end of each
   * line.
   */
  private final Map<List<Integer>, List<double[]>> turns = new LinkedHashMap<>();

  private final int[] regions;
  private final double[] nearness;

  private Occlusions(LabelIndex index, float[] metres, double focal) {
    this.index = index;
    this.metres = metres;
    this.focal = focal;
    regions = new int[Math.max(index.width, index.height)];
    nearness = new double[regions.length];
  }

  /**
   * Gives the joined parts one number in {@code index}. Takes depth of its size, with 0 for
   * missing.
   */
  public static void join(LabelIndex index, float[] metres, double focal) {
    Occlusions search = new Occlusions(index, metres, focal);
    for (int direction = 0; direction < DIRECTIONS.length; direction++) {
      int dx = DIRECTIONS[direction][0];
      for (int x = 0; x < index.width && direction > 0; x += 2) {
        search.scan(x, 0, direction);
      }
      for (int y = 0; y < index.height && dx != 0; y += 2) {
        search.scan(dx > 0 ? 0 : index.width - 1, y, direction);
      }
    }
    Borders borders = new Borders();
    borders.trace(index.regionOf, index.width, index.height);
    int[] parent = UnionFind.singletons(new int[0], index.count);
    search.turns.forEach(
        (key, lines) -> {
          // Merging has judged the regions that touch, and has kept them apart.
          boolean touch =
              borders.pairs.find(Math.min(key.get(0), key.get(1)), Math.max(key.get(0), key.get(1)))
                  >= 0;
          if (!touch && runsStraight(lines)) {
            UnionFind.union(parent, key.get(0), key.get(1));
          }
        });
    for (int p = 0; p < index.width * index.height; p++) {
      index.regionOf[p] = UnionFind.root(parent, index.regionOf[p]);
    }
  }

  private static boolean runsStraight(List<double[]> lines) {
    return lines.size() >= LEAST_LINES
        && Math.abs(median(lines, line -> line[0])) < MOST_TURN
        && Math.abs(median(lines, line -> line[1])) < MOST_TURN
        && median(lines, line -> Math.max(Math.abs(line[0]), Math.abs(line[1]))) < MOST_SCATTER;
  }

  private static double median(List<double[]> lines, ToDoubleFunction<double[]> value) {
    return lines.stream().mapToDouble(value).sorted().toArray()[lines.size() / 2];
  }

  private void scan(int firstX, int firstY, int direction) {
    int[] step = DIRECTIONS[direction];
    int length = 0;
    for (int x = firstX, y = firstY;
        x >= 0 && x < index.width && y < index.height;
        x += step[0], y += step[1]) {
      regions[length] = index.regionOf[y * index.width + x];
      float depth = metres[y * index.width + x];
      nearness[length++] = depth > 0 ? 1 / depth : 0;
    }
    List<int[]> spans = new ArrayList<>();
    for (int start = 0; start < length; ) {
      int end = Runs.end(regions, start, length);
      int first = start;
      int last = end - 1;
      while (first < last && nearness[first] == 0) {
        first++;
      }
      while (last > first && nearness[last] == 0) {
        last--;
      }
      if (last - first >= RUN + MARGIN && regions[start] != index.outside) {
        spans.add(new int[] {first, last});
      }
      start = end;
    }
    for (int before = 0; before < spans.size(); before++) {
      for (int after = before + 1; after < spans.size(); after++) {
        compare(spans.get(before)[1] - MARGIN, spans.get(after)[0] + MARGIN, direction);
      }
    }
  }

  private void compare(int leaves, int returns, int direction) {
    double[] ends = {
      nearness[leaves - RUN], nearness[leaves], nearness[returns], nearness[returns + RUN]
    };
    if (regions[leaves] == regions[returns] || Arrays.stream(ends).anyMatch(end -> end == 0)) {
      return;
    }
    double slope = (ends[2] - ends[1]) / (returns - leaves);
    int hidden = 0;
    for (int i = leaves + 1; i < returns; i++) {
      double expected = ends[1] + slope * (i - leaves);
      if (nearness[i] > 0 && nearness[i] < expected * (1 - IN_FRONT)) {
        return;
      }
      hidden += nearness[i] > expected * (1 + IN_FRONT) ? 1 : 0;
    }
    if (2 * hidden > returns - leaves - 2 * MARGIN) {
      double pixel =
          Math.hypot(DIRECTIONS[direction][0], DIRECTIONS[direction][1])
              * (ends[1] + ends[2])
              / 2
              / focal;
      double straight = Math.atan(slope / pixel);
      turns
          .computeIfAbsent(
              Arrays.asList(regions[leaves], regions[returns], direction),
              unseen -> new ArrayList<>())
          .add(
              new double[] {
                Math.atan((ends[1] - ends[0]) / RUN / pixel) - straight,
                Math.atan((ends[3] - ends[2]) / RUN / pixel) - straight
              });
    }
  }
}
