package io.amrcv.thorough.internal;

import java.util.Arrays;
import org.opencv.core.Mat;

/**
 * Describes a candidate by one row of numbers: its {@link Measure}s, then its DINOv2 features, then
 * its SAM features. The choice's weights and every stored example depend on this layout.
 */
@SuppressWarnings("EnumOrdinal") // A measure's place in its enum is its column.
final class Describer {
  /** The first columns. Those of choice_features.py have the same order. */
  enum Measure {
    FROM_POINT,
    FROM_BOX,
    FROM_NETWORK,
    FROM_THRESHOLD,
    QUALITY,
    STABILITY,
    VOTES,
    LEVEL,
    ZOOM,
    AREA,
    IMAGE_AREA,
    OFF_CENTRE,
    SOLIDITY,
    ELONGATION,
    ELLIPSE_FILL,
    THICKNESS,
    ON_BORDER,
    LIGHT,
    RED,
    YELLOW,
    MOTTLING,
    RING_LIGHT,
    RING_RED,
    RING_YELLOW,
    RING_MOTTLING,
    OUTLINE_EDGE,
    WEAK_OUTLINE_EDGE,
    INNER_EDGE,
    IMAGE_SPREAD,
    DINO_COHERENCE,
    DINO_RING,
    SAM_RING,
    DETAIL_ZOOM
  }

  static final int MEASURES = Measure.values().length;
  static final int DINO_FEATURES = 384;
  static final int WIDTH = MEASURES + DINO_FEATURES + SamView.FEATURES;

  /** How many points of a mask, and of its surroundings, give their features. */
  private static final int POINTS = 24;

  private final EncodedImage encoded;
  private final ColourPyramid colours;

  Describer(EncodedImage encoded, Mat bgr) {
    this.encoded = encoded;
    colours = new ColourPyramid(bgr);
  }

  float[] describe(Candidate candidate) {
    float[] row = new float[WIDTH];
    row[Measure.FROM_POINT.ordinal() + candidate.source.ordinal()] = 1;
    set(row, Measure.QUALITY, candidate.quality);
    set(row, Measure.STABILITY, candidate.stability);
    set(row, Measure.VOTES, candidate.votes);
    set(row, Measure.LEVEL, candidate.level);
    set(row, Measure.ZOOM, candidate.zoom);
    set(row, Measure.DETAIL_ZOOM, encoded.tiles.get(0).sam.zoom);
    set(row, Measure.AREA, candidate.mask.area);
    set(row, Measure.IMAGE_AREA, encoded.size.area());
    set(row, Measure.IMAGE_SPREAD, colours.spread);
    MaskRaster raster = new MaskRaster(candidate.mask);
    describeShape(candidate.mask, raster, row);
    int[] inside = cellsBetween(raster, 0, Double.POSITIVE_INFINITY);
    int[] ring = cellsBetween(raster, -MaskRaster.RING, -1.2);
    ring = ring.length > 0 ? ring : inside;
    describeColours(raster, inside, Measure.LIGHT, row);
    describeColours(raster, ring, Measure.RING_LIGHT, row);
    describeEdges(raster, row);
    describeFeatures(raster, inside, ring, row);
    return row;
  }

  private static void set(float[] row, Measure measure, double value) {
    row[measure.ordinal()] = (float) value;
  }

  /** Returns the cells within the image whose depth lies in a range. */
  private int[] cellsBetween(MaskRaster raster, double least, double most) {
    int[] cells = new int[raster.cells()];
    int count = 0;
    for (int cell = 0; cell < cells.length; cell++) {
      if (raster.depth(cell) >= least && raster.depth(cell) <= most && isInImage(raster, cell)) {
        cells[count++] = cell;
      }
    }
    return Arrays.copyOf(cells, count);
  }

  private boolean isInImage(MaskRaster raster, int cell) {
    int x = raster.x(cell);
    int y = raster.y(cell);
    return x >= 0 && y >= 0 && x < encoded.size.width && y < encoded.size.height;
  }

  private void describeShape(Mask mask, MaskRaster raster, float[] row) {
    MaskShape shape = new MaskShape(mask);
    double across = shape.centre.x / encoded.size.width - 0.5;
    set(row, Measure.OFF_CENTRE, Math.hypot(across, shape.centre.y / encoded.size.height - 0.5));
    set(row, Measure.SOLIDITY, mask.area / shape.hullArea);
    set(row, Measure.ELONGATION, Math.log(shape.major / shape.minor));
    set(row, Measure.ELLIPSE_FILL, mask.area / (Math.PI / 4 * shape.major * shape.minor));
    double deepest = 0;
    int outline = 0;
    int beyond = 0;
    for (int cell = 0; cell < raster.cells(); cell++) {
      deepest = Math.max(deepest, raster.depth(cell));
      if (raster.depth(cell) < 0 && raster.depth(cell) >= -2) {
        outline++;
        beyond += isInImage(raster, cell) ? 0 : 1;
      }
    }
    set(row, Measure.THICKNESS, (2 * deepest - 1) * raster.step / mask.diameter());
    set(row, Measure.ON_BORDER, (double) beyond / outline);
  }

  /** Fills four columns: the three means, and the deviation from them. */
  private void describeColours(MaskRaster raster, int[] cells, Measure first, float[] row) {
    ColourPyramid.Level level = colours.at(raster.step);
    double[] sums = new double[3];
    double variance = 0;
    for (int cell : cells) {
      int index = level.index(raster.x(cell), raster.y(cell));
      for (int channel = 0; channel < 3; channel++) {
        double value = level.colour(index, channel);
        sums[channel] += value / cells.length;
        variance += value * value / cells.length;
      }
    }
    for (int channel = 0; channel < 3; channel++) {
      row[first.ordinal() + channel] = (float) sums[channel];
      variance -= sums[channel] * sums[channel];
    }
    row[first.ordinal() + 3] = (float) Math.sqrt(Math.max(0, variance));
  }

  private void describeEdges(MaskRaster raster, float[] row) {
    double[] outline = edgesAt(raster, cellsBetween(raster, -1, 1));
    double[] inner = edgesAt(raster, cellsBetween(raster, 2.5, Double.POSITIVE_INFINITY));
    Arrays.sort(outline);
    double mean = Arrays.stream(outline).average().orElse(0);
    set(row, Measure.OUTLINE_EDGE, mean);
    set(row, Measure.WEAK_OUTLINE_EDGE, outline.length == 0 ? 0 : outline[outline.length / 5]);
    set(row, Measure.INNER_EDGE, Arrays.stream(inner).average().orElse(mean));
  }

  private double[] edgesAt(MaskRaster raster, int[] cells) {
    ColourPyramid.Level level = colours.at(raster.step);
    double[] edges = new double[cells.length];
    Arrays.setAll(edges, i -> level.edge(level.index(raster.x(cells[i]), raster.y(cells[i]))));
    return edges;
  }

  private void describeFeatures(MaskRaster raster, int[] inside, int[] ring, float[] row) {
    float[] dino = new float[DINO_FEATURES];
    float[] sam = new float[SamView.FEATURES];
    float[] dinoRing = new float[DINO_FEATURES];
    float[] samRing = new float[SamView.FEATURES];
    int points = pool(raster, inside, dino, sam);
    pool(raster, ring, dinoRing, samRing);
    for (int i = 0; i < sam.length; i++) {
      row[MEASURES + DINO_FEATURES + i] = sam[i] / points;
    }
    set(row, Measure.DINO_COHERENCE, Vectors.normalise(dino) / points);
    System.arraycopy(dino, 0, row, MEASURES, DINO_FEATURES);
    Vectors.normalise(dinoRing);
    Vectors.normalise(sam);
    Vectors.normalise(samRing);
    set(row, Measure.DINO_RING, Vectors.dot(dino, dinoRing));
    set(row, Measure.SAM_RING, Vectors.dot(sam, samRing));
  }

  /** Adds up both models' features at some of the cells, and returns at how many. */
  private int pool(MaskRaster raster, int[] cells, float[] dino, float[] sam) {
    int points = Math.min(POINTS, cells.length);
    for (int i = 0; i < points; i++) {
      // Steps of the golden ratio never fall into one column, as even steps can.
      int cell = cells[(int) ((i + (i * 0.618034) % 1) * cells.length / points)];
      double x = raster.x(cell) + 0.5;
      double y = raster.y(cell) + 0.5;
      EncodedImage.Tile tile = encoded.tileAt(x, y);
      tile.dino.addAt(x, y, dino);
      tile.sam.addAt(x, y, sam);
    }
    return points;
  }
}
