package io.amrcv.thorough.internal;

import io.amrcv.opencv.internal.Tiles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * An image as the large models see it: one overview for large objects, and tiles at a zoom that
 * suits the small ones. Sides are those of squares with as many pixels.
 */
final class EncodedImage {
  /** SAM's attention works in windows of 224 pixels, so its multiples waste nothing. */
  private static final double OVERVIEW = 448;

  private static final double LEAST_DETAIL = 672;
  private static final double TILE = 1024;
  private static final double MOST_DETAIL = 4096;

  /** The diameter, in SAM's pixels, from which a closer look gains little. */
  private static final double WELL_SEEN = 30;

  /** Tiles cost seconds each, so they are cut only until objects have this diameter. */
  private static final double SEEN = 20;

  /** How far a tile looks beyond its own part, in SAM's pixels. */
  private static final double HALO = 56;

  private static final double DINO_SHARE = 0.67;
  private static final double GREATEST_DINO = 588;
  private static final int DINO_CELL = 14;

  /** A part of the image, with both models' features of it and a halo. */
  static final class Tile {
    final Rect own;
    final SamView sam;
    final FeatureGrid dino;

    private Tile(Backbones models, Mat bgr, Rect own, double zoom) {
      this.own = own;
      Rect seen = Tiles.grown(own, (int) Math.ceil(HALO / zoom), bgr.size());
      sam = new SamView(models, bgr, seen, zoom);
      double dinoZoom = Math.min(DINO_SHARE * zoom, Pictures.zoomFor(seen.size(), GREATEST_DINO));
      Size input = Pictures.zoomed(seen.size(), dinoZoom, DINO_CELL);
      dino = new FeatureGrid(models.dino, bgr, seen, input).normalised();
    }
  }

  final Size size;
  final SamView overview;
  final List<Tile> tiles = new ArrayList<>();
  private final int columns;
  private final int rows;

  /** Takes CV_8UC3, and the diameter of the smallest objects that matter. */
  EncodedImage(Backbones models, Mat bgr, double diameter, DoubleConsumer progress) {
    size = bgr.size();
    overview = new SamView(models, bgr, new Rect(new Point(), size), zoomAt(OVERVIEW));
    double zoom = Math.max(zoomAt(LEAST_DETAIL), Math.min(WELL_SEEN / diameter, zoomAt(TILE)));
    double tiled = Math.min(Math.min(1, SEEN / diameter), zoomAt(MOST_DETAIL));
    boolean isTiled = tiled > 1.25 * zoom;
    zoom = isTiled ? tiled : zoom;
    columns = isTiled ? (int) Math.ceil(size.width * zoom / (TILE - HALO)) : 1;
    rows = isTiled ? (int) Math.ceil(size.height * zoom / (TILE - HALO)) : 1;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        tiles.add(
            new Tile(models, bgr, new Rect(seam(column, row), seam(column + 1, row + 1)), zoom));
        progress.accept((double) tiles.size() / (columns * rows));
      }
    }
  }

  /** A thin image is enlarged no further than one that is 16 times as long as wide. */
  private double zoomAt(double side) {
    return Math.min(Pictures.zoomFor(size, side), 4 * side / Math.max(size.width, size.height));
  }

  private Point seam(int column, int row) {
    return new Point(Math.ceil(size.width * column / columns), Math.ceil(size.height * row / rows));
  }

  Tile tileAt(double x, double y) {
    int column = (int) Math.max(0, Math.min(columns - 1, Math.floor(x) * columns / size.width));
    int row = (int) Math.max(0, Math.min(rows - 1, Math.floor(y) * rows / size.height));
    return tiles.get(row * columns + column);
  }
}
