package io.amrcv.thorough.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Two masks of a list that have pixels in common. */
public final class Overlap {
  public final int first;
  public final int second;
  public final int common;

  private Overlap(int first, int second, int common) {
    this.first = first;
    this.second = second;
    this.common = common;
  }

  /** Returns each pair once, of those whose areas differ by at most this factor. */
  public static List<Overlap> among(List<Mask> masks, double areaFactor) {
    int[] fromLeft =
        IntStream.range(0, masks.size())
            .boxed()
            .sorted(Comparator.comparingInt(i -> masks.get(i).left))
            .mapToInt(i -> i)
            .toArray();
    Mask[] sorted = Arrays.stream(fromLeft).mapToObj(masks::get).toArray(Mask[]::new);
    List<Overlap> overlaps = new ArrayList<>();
    for (int i = 0; i < sorted.length; i++) {
      Mask a = sorted[i];
      for (int j = i + 1; j < sorted.length && sorted[j].left < a.right; j++) {
        Mask b = sorted[j];
        if (a.area <= areaFactor * b.area && b.area <= areaFactor * a.area) {
          int common = a.intersection(b);
          if (common > 0) {
            overlaps.add(new Overlap(fromLeft[i], fromLeft[j], common));
          }
        }
      }
    }
    return overlaps;
  }

  public double iou(List<Mask> masks) {
    return common / ((double) masks.get(first).area + masks.get(second).area - common);
  }
}
