package io.amrcv.thorough.internal;

import io.amrcv.opencv.internal.Tiles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;

/** A mask at a resolution of its own: log odds on a grid that lies over a part of the image. */
final class LogitGrid {
  final float[] values;
  final int columns;
  final int rows;

  /** What the grid covers, in pixels of the image. */
  final Rect2d place;

  LogitGrid(float[] values, int columns, int rows, Rect2d place) {
    this.values = values;
    this.columns = columns;
    this.rows = rows;
    this.place = place;
  }

  /** Returns a mask of a resized image as one of the image, with a smooth outline. */
  static @Nullable Mask rescaled(Mask mask, Size resized, Size image) {
    if (resized.equals(image)) {
      return mask;
    }
    Rect box = Tiles.grown(mask.box(), 1, resized);
    float[] values = new float[box.width * box.height];
    Arrays.fill(values, -1);
    mask.forEachRun(
        (y, first, end) -> {
          int row = (y - box.y) * box.width - box.x;
          Arrays.fill(values, row + first, row + end, 1);
        });
    double across = image.width / resized.width;
    double down = image.height / resized.height;
    Rect2d place = new Rect2d(box.x * across, box.y * down, box.width * across, box.height * down);
    return new LogitGrid(values, box.width, box.height, place).toMask(image);
  }

  /** Returns the log odds at a point of the image, by bilinear interpolation. */
  double at(double x, double y) {
    double column = within((x - place.x) / place.width, columns);
    double row = within((y - place.y) / place.height, rows);
    int left = (int) column;
    double before = between(row, left);
    return before + (column - left) * (between(row, Math.min(left + 1, columns - 1)) - before);
  }

  private static double within(double share, int cells) {
    return Math.max(0, Math.min(cells - 1, share * cells - 0.5));
  }

  private double between(double row, int column) {
    int top = (int) row;
    float upper = values[top * columns + column];
    return upper + (row - top) * (values[Math.min(top + 1, rows - 1) * columns + column] - upper);
  }

  /**
   * Returns the pixels at whose centres the log odds are positive. It solves for the crossings of
   * each row, so its cost does not grow with the image's width.
   */
  @Nullable Mask toMask(Size image) {
    Mask.Builder mask = new Mask.Builder();
    int end = pixelAfter(place.y + place.height, image.height);
    for (int y = pixelAfter(place.y, image.height); y < end; y++) {
      double row = within((y + 0.5 - place.y) / place.height, rows);
      double last = between(row, 0);
      int first = pixelAfter(place.x, image.width);
      for (int column = 1; column < columns; column++) {
        double next = between(row, column);
        if ((last > 0) != (next > 0)) {
          double cells = column - 0.5 + last / (last - next);
          int crossing = pixelAfter(place.x + cells * place.width / columns, image.width);
          if (next > 0) {
            first = crossing;
          } else {
            mask.add(y, first, crossing);
          }
        }
        last = next;
      }
      if (last > 0) {
        mask.add(y, first, pixelAfter(place.x + place.width, image.width));
      }
    }
    return mask.build();
  }

  /** Returns the first pixel whose centre is not before a place. */
  private static int pixelAfter(double place, double length) {
    return (int) Math.max(0, Math.min(length, Math.ceil(place - 0.5)));
  }

  int cellsAbove(float level) {
    int count = 0;
    for (float value : values) {
      count += value > level ? 1 : 0;
    }
    return count;
  }

  /** Returns the largest connected part, on a grid that is one cell wider than it. */
  LogitGrid largestPart() {
    int[] parts = new int[values.length];
    int[] queue = new int[values.length];
    int best = 0;
    int bestArea = 0;
    Rect bestBox = new Rect(0, 0, 1, 1);
    for (int start = 0; start < values.length; start++) {
      if (values[start] > 0 && parts[start] == 0) {
        int area = fill(start, parts, queue);
        if (area > bestArea) {
          best = start + 1;
          bestArea = area;
          bestBox = boxOf(queue, area);
        }
      }
    }
    Rect box = Tiles.grown(bestBox, 1, new Size(columns, rows));
    float[] kept = new float[box.width * box.height];
    for (int i = 0; i < kept.length; i++) {
      int p = (box.y + i / box.width) * columns + box.x + i % box.width;
      kept[i] = values[p] > 0 && parts[p] != best ? -1 : values[p];
    }
    double across = place.width / columns;
    double down = place.height / rows;
    Rect2d covered =
        new Rect2d(
            place.x + box.x * across,
            place.y + box.y * down,
            box.width * across,
            box.height * down);
    return new LogitGrid(kept, box.width, box.height, covered);
  }

  /** Leaves the part's cells in the queue, and returns their number. */
  private int fill(int start, int[] parts, int[] queue) {
    int count = 0;
    queue[count++] = start;
    parts[start] = start + 1;
    for (int next = 0; next < count; next++) {
      int x = queue[next] % columns;
      int y = queue[next] / columns;
      for (int row = Math.max(0, y - 1); row <= Math.min(rows - 1, y + 1); row++) {
        for (int column = Math.max(0, x - 1); column <= Math.min(columns - 1, x + 1); column++) {
          int p = row * columns + column;
          if (values[p] > 0 && parts[p] == 0) {
            parts[p] = start + 1;
            queue[count++] = p;
          }
        }
      }
    }
    return count;
  }

  private Rect boxOf(int[] cells, int count) {
    int left = columns;
    int top = rows;
    int right = 0;
    int bottom = 0;
    for (int i = 0; i < count; i++) {
      left = Math.min(left, cells[i] % columns);
      right = Math.max(right, cells[i] % columns + 1);
      top = Math.min(top, cells[i] / columns);
      bottom = Math.max(bottom, cells[i] / columns + 1);
    }
    return new Rect(left, top, right - left, bottom - top);
  }
}
