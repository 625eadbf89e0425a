package io.amrcv.opencv.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/** Boxes within an image, such as the pieces for functions of OpenCV that fail on long sides. */
public final class Tiles {
  /** The side of the cells for which the edge network leaves its cues in a frame. */
  public static final int CUE_STRIDE = 4;

  private Tiles() {}

  /** Returns squares that cover the image once, cut off at its edges. */
  public static List<Rect> covering(Size size, int side) {
    List<Rect> tiles = new ArrayList<>();
    for (int y = 0; y < size.height; y += side) {
      for (int x = 0; x < size.width; x += side) {
        tiles.add(grown(new Rect(x, y, side, side), 0, size));
      }
    }
    return tiles;
  }

  /** Returns which part of a continuous image another Mat is a view of, or null if it is none. */
  public static @Nullable Rect placeOf(Mat view, Mat image) {
    if (!view.isSubmatrix()
        || view.type() != image.type()
        || view.dims() != 2
        || view.step1(0) != image.step1(0)) {
      return null;
    }
    long pixel = Math.floorDiv(view.dataAddr() - image.dataAddr(), image.elemSize());
    if (pixel < 0 || pixel >= image.total()) {
      return null;
    }
    return new Rect(
        (int) (pixel % image.cols()), (int) (pixel / image.cols()), view.cols(), view.rows());
  }

  /** Returns the box round two, of which either may be empty. */
  public static Rect union(Rect a, Rect b) {
    if (a.empty() || b.empty()) {
      return a.empty() ? b : a;
    }
    return new Rect(
        new Point(Math.min(a.x, b.x), Math.min(a.y, b.y)),
        new Point(Math.max(a.br().x, b.br().x), Math.max(a.br().y, b.br().y)));
  }

  /** Returns what the image holds of a tile and a margin round it, which may be nothing. */
  public static Rect grown(Rect tile, int margin, Size size) {
    int left = Math.max(0, tile.x - margin);
    int top = Math.max(0, tile.y - margin);
    return new Rect(
        left,
        top,
        Math.max(0, (int) Math.min(size.width, (double) tile.x + tile.width + margin) - left),
        Math.max(0, (int) Math.min(size.height, (double) tile.y + tile.height + margin) - top));
  }
}
