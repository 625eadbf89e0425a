package io.amrcv.thorough.internal;

import io.amrcv.opencv.internal.Runs;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/** A set of pixels, as the runs of its rows. It is immutable, and never empty. */
public final class Mask {
  /** Sees the pixels from {@code first} up to {@code end} of a row. */
  @FunctionalInterface
  public interface RunVisitor {
    void visit(int y, int first, int end);
  }

  /** The box, of which the right and the bottom are outside. */
  final int left;

  final int top;
  final int right;
  final int bottom;
  public final int area;

  /** Each run's first and end, and where each row begins among them. */
  private final int[] runs;

  private final int[] rowStarts;

  private Mask(Builder builder) {
    left = builder.left;
    top = builder.top;
    right = builder.right;
    bottom = top + builder.rows;
    area = builder.area;
    runs = Arrays.copyOf(builder.runs, builder.length);
    rowStarts = Arrays.copyOf(builder.rowStarts, builder.rows + 1);
    rowStarts[builder.rows] = builder.length;
  }

  /** Returns the mask of each wanted label up to {@code greatest}, and null for the others. */
  public static @Nullable Mask[] ofLabels(
      int[] labels, int width, int height, int greatest, IntPredicate wanted) {
    @Nullable Builder[] builders = new Builder[greatest + 1];
    for (int y = 0; y < height; y++) {
      int row = y * width;
      for (int p = row; p < row + width; ) {
        int end = Runs.end(labels, p, row + width);
        int label = labels[p];
        if (wanted.test(label)) {
          Builder builder = builders[label];
          builders[label] = (builder == null ? new Builder() : builder).add(y, p - row, end - row);
        }
        p = end;
      }
    }
    return Arrays.stream(builders).map(b -> b == null ? null : b.build()).toArray(Mask[]::new);
  }

  public void forEachRun(RunVisitor visitor) {
    for (int y = top; y < bottom; y++) {
      for (int i = rowStarts[y - top]; i < rowStarts[y - top + 1]; i += 2) {
        visitor.visit(y, runs[i], runs[i + 1]);
      }
    }
  }

  boolean contains(int x, int y) {
    if (y < top || y >= bottom || x < left || x >= right) {
      return false;
    }
    for (int i = rowStarts[y - top]; i < rowStarts[y - top + 1] && runs[i] <= x; i += 2) {
      if (x < runs[i + 1]) {
        return true;
      }
    }
    return false;
  }

  boolean contains(Point point) {
    return contains((int) point.x, (int) point.y);
  }

  /** Returns how many pixels the two have in common. */
  int intersection(Mask other) {
    if (other.left >= right || left >= other.right) {
      return 0;
    }
    int common = 0;
    for (int y = Math.max(top, other.top); y < Math.min(bottom, other.bottom); y++) {
      int i = rowStarts[y - top];
      int j = other.rowStarts[y - other.top];
      while (i < rowStarts[y - top + 1] && j < other.rowStarts[y - other.top + 1]) {
        int end = Math.min(runs[i + 1], other.runs[j + 1]);
        common += Math.max(0, end - Math.max(runs[i], other.runs[j]));
        if (runs[i + 1] == end) {
          i += 2;
        } else {
          j += 2;
        }
      }
    }
    return common;
  }

  public double iou(Mask other) {
    int common = intersection(other);
    return common / ((double) area + other.area - common);
  }

  /** Returns the column of its first pixel in raster order. */
  int firstX() {
    return runs[0];
  }

  Rect box() {
    return new Rect(left, top, right - left, bottom - top);
  }

  /** Returns the diameter of a disc with its area. */
  double diameter() {
    return 2 * Math.sqrt(area / Math.PI);
  }

  int longerSide() {
    return Math.max(right - left, bottom - top);
  }

  /** Takes runs in raster order. */
  static final class Builder {
    private int[] runs = new int[16];
    private int[] rowStarts = new int[8];
    private int length;
    private int rows;
    private int left = Integer.MAX_VALUE;
    private int top;
    private int right;
    private int area;

    Builder add(int y, int first, int end) {
      if (first >= end) {
        return this;
      }
      top = rows == 0 ? y : top;
      for (; rows <= y - top; rows++) {
        rowStarts = rows < rowStarts.length ? rowStarts : Arrays.copyOf(rowStarts, 2 * rows);
        rowStarts[rows] = length;
      }
      runs = length < runs.length ? runs : Arrays.copyOf(runs, 2 * length);
      runs[length++] = first;
      runs[length++] = end;
      left = Math.min(left, first);
      right = Math.max(right, end);
      area += end - first;
      return this;
    }

    /** Returns null if there was no pixel. */
    @Nullable Mask build() {
      return area == 0 ? null : new Mask(this);
    }
  }
}
