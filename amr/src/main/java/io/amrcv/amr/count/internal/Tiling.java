package io.amrcv.amr.count.internal;

import io.amrcv.opencv.internal.Tiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/** The overlapping tiles in which the network sees an image. */
final class Tiling {
  /** A tile's greatest side, and how far it looks beyond its own part, in the network's pixels. */
  static final int SIDE = 768;

  private static final int HALO = 56;

  static final class Tile {
    /** The part of the image that it answers for, and the part that it shows. */
    final Rect own;

    final Rect seen;

    /** In the network's pixels. */
    final Size size;

    private Tile(Rect own, Size image, double zoom) {
      this.own = own;
      seen = Tiles.grown(own, (int) Math.ceil(HALO / zoom), image);
      size = CrowdNetwork.sizeFor(seen, zoom);
    }
  }

  private Tiling() {}

  /**
   * Returns the tiles in raster order. The zoom is the network's pixels along one of the image's.
   */
  static List<Tile> of(Size image, double zoom, int side) {
    int[] xs = seams((int) image.width, zoom, side);
    int[] ys = seams((int) image.height, zoom, side);
    List<Tile> tiles = new ArrayList<>();
    for (int row = 1; row < ys.length; row++) {
      for (int col = 1; col < xs.length; col++) {
        Rect own = new Rect(new Point(xs[col - 1], ys[row - 1]), new Point(xs[col], ys[row]));
        tiles.add(new Tile(own, image, zoom));
      }
    }
    return tiles;
  }

  private static int[] seams(int length, double zoom, int side) {
    int tiles = (int) Math.max(1, Math.ceil((length * zoom - 2 * HALO) / (side - 2 * HALO)));
    int[] seams = new int[tiles + 1];
    Arrays.setAll(seams, i -> (int) ((long) length * i / tiles));
    return seams;
  }
}
