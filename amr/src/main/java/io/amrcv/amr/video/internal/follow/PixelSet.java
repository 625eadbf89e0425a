package io.amrcv.amr.video.internal.follow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/** Some pixels of a frame at the working size. */
final class PixelSet {
  /** Their places in the frame's rows, ascending. */
  final int[] pixels;

  final int width;
  final Point centre = new Point();
  final Rect box;

  PixelSet(int[] pixels, int width) {
    this.pixels = pixels;
    this.width = width;
    int left = width;
    int right = 0;
    for (int p : pixels) {
      int row = p / width;
      centre.x += (double) (p % width) / pixels.length;
      centre.y += (double) row / pixels.length;
      left = Math.min(left, p % width);
      right = Math.max(right, p % width + 1);
    }
    int top = pixels.length == 0 ? 0 : pixels[0] / width;
    box =
        pixels.length == 0
            ? new Rect()
            : new Rect(left, top, right - left, pixels[pixels.length - 1] / width + 1 - top);
  }

  static PixelSet of(int label, int[] labels, Scene scene) {
    IntStream.Builder pixels = IntStream.builder();
    for (int p = 0, size = scene.size(); p < size; p++) {
      if (labels[p] == label) {
        pixels.add(p);
      }
    }
    return new PixelSet(pixels.build().toArray(), scene.width());
  }

  /** Returns a patch for each number from 0 to under {@code count} in an image of such numbers. */
  static PixelSet[] allOf(int[] numbers, int count, Scene scene) {
    int[] left = new int[count];
    for (int p = 0; p < scene.size(); p++) {
      if (numbers[p] >= 0) {
        left[numbers[p]]++;
      }
    }
    int[][] pixels = new int[count][];
    Arrays.setAll(pixels, number -> new int[left[number]]);
    for (int p = scene.size() - 1; p >= 0; p--) {
      if (numbers[p] >= 0) {
        pixels[numbers[p]][--left[numbers[p]]] = p;
      }
    }
    return Arrays.stream(pixels)
        .map(own -> new PixelSet(own, scene.width()))
        .toArray(PixelSet[]::new);
  }

  int area() {
    return pixels.length;
  }

  double diameter() {
    return 2 * Math.sqrt(area() / Math.PI);
  }

  /** Returns its pixels that have this label. */
  PixelSet where(int[] labels, int label) {
    return new PixelSet(Arrays.stream(pixels).filter(p -> labels[p] == label).toArray(), width);
  }

  void paint(int[] labels, int label) {
    for (int p : pixels) {
      labels[p] = label;
    }
  }
}
