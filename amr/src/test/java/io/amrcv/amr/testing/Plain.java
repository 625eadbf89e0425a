package io.amrcv.amr.testing;

import io.amrcv.amr.morphology.Connectivity;
import io.amrcv.opencv.testing.Mats;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.opencv.core.Mat;

/** Morphology written straight from the definitions, on doubles: the oracle for the fast paths. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Plain(int width, int height, double[] values) {
  public static Plain of(Mat mat) {
    return new Plain(mat.cols(), mat.rows(), Mats.values(mat));
  }

  public Plain map(IntToDoubleFunction value) {
    double[] mapped = new double[values.length];
    Arrays.setAll(mapped, p -> value.applyAsDouble(p) + 0.0);
    return new Plain(width, height, mapped);
  }

  public Plain negate() {
    return map(p -> -values[p]);
  }

  /** In raster order. */
  public int[] neighbours(int p, Connectivity connectivity) {
    int[] found = new int[8];
    int count = 0;
    for (int i = 0; i < 9; i++) {
      int x = p % width + i % 3 - 1;
      int y = p / width + i / 3 - 1;
      if (i != 4
          && (connectivity == Connectivity.EIGHT || i % 2 == 1)
          && x >= 0
          && y >= 0
          && x < width
          && y < height) {
        found[count++] = y * width + x;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** {@code offsets} holds {dx, dy} pairs. */
  public Plain dilate(List<int[]> offsets) {
    double[] highest = values.clone();
    for (int[] offset : offsets) {
      for (int y = Math.max(0, -offset[1]); y < Math.min(height, height - offset[1]); y++) {
        for (int x = Math.max(0, -offset[0]); x < Math.min(width, width - offset[0]); x++) {
          highest[y * width + x] =
              Math.max(highest[y * width + x], values[(y + offset[1]) * width + x + offset[0]]);
        }
      }
    }
    return new Plain(width, height, highest);
  }

  public Plain erode(List<int[]> offsets) {
    return negate().dilate(offsets).negate();
  }

  public Plain growUnder(Plain mask, Connectivity connectivity) {
    List<int[]> unit = offsets(1, (x, y) -> connectivity == Connectivity.EIGHT || x * y == 0);
    Plain marker = map(p -> Math.min(values[p], mask.values[p]));
    while (true) {
      Plain dilated = marker.dilate(unit);
      Plain grown = map(p -> Math.min(dilated.values[p], mask.values[p]));
      if (Arrays.equals(grown.values, marker.values)) {
        return grown;
      }
      marker = grown;
    }
  }

  public Plain sinkOnto(Plain mask, Connectivity connectivity) {
    return negate().growUnder(mask.negate(), connectivity).negate();
  }

  public Plain open(List<int[]> shape, Connectivity connectivity) {
    return erode(shape).growUnder(this, connectivity);
  }

  public Plain close(List<int[]> shape, Connectivity connectivity) {
    return dilate(shape).sinkOnto(this, connectivity);
  }

  /** Numbers the plateaus from 1 in raster order. */
  public int[] plateaus(Connectivity connectivity) {
    int[] labels = new int[values.length];
    int count = 0;
    for (int start = 0; start < labels.length; start++) {
      if (labels[start] == 0) {
        labels[start] = ++count;
        Deque<Integer> queue = new ArrayDeque<>(List.of(start));
        while (!queue.isEmpty()) {
          for (int q : neighbours(queue.poll(), connectivity)) {
            if (labels[q] == 0 && values[q] == values[start]) {
              labels[q] = count;
              queue.add(q);
            }
          }
        }
      }
    }
    return labels;
  }

  /** Gives each regional minimum its plateau's number, and the rest 0. */
  public int[] minima(Connectivity connectivity) {
    int[] plateaus = plateaus(connectivity);
    BitSet draining = new BitSet();
    for (int p = 0; p < values.length; p++) {
      for (int q : neighbours(p, connectivity)) {
        if (values[q] < values[p]) {
          draining.set(plateaus[p]);
        }
      }
    }
    return Arrays.stream(plateaus).map(plateau -> draining.get(plateau) ? 0 : plateau).toArray();
  }

  /** Renumbers positive labels from 1 by first appearance. */
  public static int[] inRasterOrder(int[] labels) {
    Map<Integer, Integer> numbers = new HashMap<>(Map.of(0, 0));
    return Arrays.stream(labels)
        .map(label -> numbers.computeIfAbsent(label, unseen -> numbers.size()))
        .toArray();
  }

  public static List<int[]> offsets(int reach, BiFunction<Integer, Integer, Boolean> inside) {
    List<int[]> offsets = new ArrayList<>();
    for (int y = -reach; y <= reach; y++) {
      for (int x = -reach; x <= reach; x++) {
        if (inside.apply(x, y)) {
          offsets.add(new int[] {x, y});
        }
      }
    }
    return offsets;
  }

  public static List<int[]> square(int r) {
    return offsets(r, (x, y) -> true);
  }

  public static List<int[]> disc(int r) {
    return offsets(r, (x, y) -> x * x + y * y <= r * r);
  }

  public static List<int[]> octagon(int r) {
    double k = 2 * r / (1 / Math.tan(Math.PI / 8) + 1 / Math.sin(Math.PI / 8));
    int d = (int) Math.floor(k / Math.sqrt(2));
    int reach = Math.max((int) Math.floor(k) + 2 * d, r - 1);
    return r < 3
        ? disc(r)
        : offsets(reach, (x, y) -> Math.abs(x) + Math.abs(y) <= 2 * reach - 2 * d);
  }
}
