package io.amrcv.amr.count.internal;

import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.stage.Buffers;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;

/** Finds the objects of one image after another, and holds those of the last. */
public final class InstanceSegmenter implements Buffers.Holder {
  /** The least diameter that is enlarged to the network's. Smaller objects gain nothing by it. */
  public static final double SMALLEST = 5;

  /** The least diameter of an object, as a share of the typical one. */
  private static final double SPECK = 0.25;

  /** A guess that is off by more than this factor is worth a second look. */
  private static final double TOLERATED = 1.4;

  /** The size for which the last image was scaled. */
  public double diameter;

  final TileStitcher stitcher = new TileStitcher();

  private final CrowdNetwork network;
  private final CrowdNetwork sizeJudge;
  private final TileFlood tile;
  private final MatArrays arrays;
  private final double leastConfidence;
  private final int tileSide;
  private byte[] valid = {};

  /** Takes fitted weights, or null. A fit teaches no sizes, so the bundled network judges those. */
  public InstanceSegmenter(
      MatScope scope,
      byte @Nullable [] fitted,
      MatOperator filter,
      double leastConfidence,
      int threads) {
    this(scope, fitted, filter, leastConfidence, threads, Tiling.SIDE);
  }

  InstanceSegmenter(
      MatScope scope,
      byte @Nullable [] fitted,
      MatOperator filter,
      double leastConfidence,
      int threads,
      int tileSide) {
    this.leastConfidence = leastConfidence;
    this.tileSide = tileSide;
    arrays = new MatArrays(scope::newMat);
    sizeJudge = new CrowdNetwork(CrowdNetwork.bundled());
    network = fitted == null ? sizeJudge : new CrowdNetwork(fitted);
    tile = new TileFlood(filter, threads);
  }

  /** Returns the mean of diameters on a log scale, in which slivers count for little. */
  static double typicalDiameter(int[] areas) {
    double sum = 0;
    double weights = 0;
    for (int area : areas) {
      if (area > 0) {
        double diameter = 2 * Math.sqrt(area / Math.PI);
        sum += diameter * Math.log(diameter);
        weights += diameter;
      }
    }
    return Math.exp(sum / weights);
  }

  /** Finds the objects' size, and then the objects. */
  public void find(Frame frame) {
    find(frame, new Contrast(frame.image()));
  }

  void findNothing(Frame frame) {
    diameter = CrowdNetwork.DIAMETER;
    stitcher.startEmpty(frame.image().cols(), frame.image().rows());
  }

  void find(Frame frame, Contrast contrast) {
    ObjectSizeEstimator estimator = ObjectSizeEstimator.of(sizeJudge, frame.image(), contrast, 0);
    if (estimator.count == 0) {
      // At a size that nothing voted for, only noise would be found.
      findNothing(frame);
      return;
    }
    find(frame, contrast, estimator.diameter);
    if (count() > 0 && Math.abs(Math.log(measuredDiameter() / diameter)) > Math.log(TOLERATED)) {
      find(frame, contrast, measuredDiameter());
    }
  }

  /** Finds objects of about this diameter. */
  public void find(Frame frame, double objectSize) {
    find(frame, new Contrast(frame.image()), objectSize);
  }

  /**
   * Finds objects of the size of those in these boxes, or of the given size unless that is 0. A box
   * of no size is a click at a pixel's centre. Returns the label at each box's middle.
   */
  public int[] findExamples(Frame frame, List<Rect2d> boxes, double objectSize) {
    Mat bgr = frame.image();
    List<Point> places = boxes.stream().map(InstanceSegmenter::middle).collect(Collectors.toList());
    for (Point place : places) {
      Checks.that(
          place.x >= 0 && place.y >= 0 && place.x < bgr.cols() && place.y < bgr.rows(),
          "the example at %.0f,%.0f lies outside the image, which is %sx%s",
          place.x,
          place.y,
          bgr.cols(),
          bgr.rows());
    }
    Contrast contrast = new Contrast(bgr);
    DoubleStream guesses =
        boxes.stream()
            .mapToDouble(
                box ->
                    box.width > 0
                        ? Math.sqrt(box.area())
                        : ObjectSizeEstimator.diameterAt(sizeJudge, bgr, contrast, middle(box)));
    find(
        frame,
        contrast,
        objectSize > 0 ? objectSize : Math.exp(guesses.map(Math::log).sum() / places.size()));
    if (objectSize == 0) {
      find(frame, contrast, diameterOf(labelsAt(places)));
    }
    return labelsAt(places);
  }

  private static Point middle(Rect2d box) {
    return new Point(box.x + box.width / 2 - 0.5, box.y + box.height / 2 - 0.5);
  }

  private int[] labelsAt(List<Point> places) {
    return places.stream().mapToInt(this::labelAt).toArray();
  }

  /** A click can miss, or fall into a hole, so the nearest object within a radius counts. */
  private int labelAt(Point place) {
    int label = stitcher.nearest((int) place.x, (int) place.y, (int) Math.ceil(diameter / 2));
    Checks.that(
        label != 0,
        "no object was found at the example %.0f,%.0f; point at the middle of a clear one, or give"
            + " the objects' size",
        place.x,
        place.y);
    return label;
  }

  /** Returns the typical diameter of some of the objects. */
  public double diameterOf(int[] labels) {
    return typicalDiameter(Arrays.stream(labels).map(label -> stitcher.areas[label - 1]).toArray());
  }

  void find(Frame frame, Contrast contrast, double objectSize) {
    find(frame, contrast, objectSize, null);
  }

  /** Spares the network if it is given the right maps. */
  void find(Frame frame, Contrast contrast, double objectSize, MapsAhead.@Nullable Maps ready) {
    Mat bgr = frame.image();
    diameter = Math.max(SMALLEST, objectSize);
    List<Tiling.Tile> parts = Tiling.of(bgr.size(), zoom(), tileSide);
    stitcher.start(bgr.cols(), bgr.rows());
    for (int i = 0; i < parts.size(); i++) {
      Tiling.Tile part = parts.get(i);
      if (ready != null && i < ready.tiles.size() && ready.areFor(contrast, zoom())) {
        System.arraycopy(ready.tiles.get(i), 0, tile.maps, 0, tile.maps.length);
      } else {
        network.map(bgr, part.seen, part.size, contrast, tile.maps);
      }
      tile.flood(part.size);
      stitcher.add(tile, part.seen, part.own);
    }
    if (frame.isMasked()) {
      valid = arrays.bytes(frame.fullValid(), valid);
    }
    double speck = SPECK * diameter;
    stitcher.finish(frame.isMasked() ? valid : null, leastConfidence, Math.PI / 4 * speck * speck);
  }

  /** Returns the network's pixels along one of the last image's. */
  public double zoom() {
    return zoomFor(diameter);
  }

  static double zoomFor(double objectSize) {
    return CrowdNetwork.DIAMETER / Math.max(SMALLEST, objectSize);
  }

  public int count() {
    return stitcher.areas.length;
  }

  /** Returns the typical diameter of the objects that were found. There must be one. */
  public double measuredDiameter() {
    return typicalDiameter(stitcher.areas);
  }

  /** Returns each object's confidence, with label 1 first. */
  public double[] confidences() {
    return stitcher.confidences;
  }

  /** Drops the objects whose labels fail a test, numbers the others afresh, and writes them. */
  public void keep(IntPredicate test, Mat dst) {
    stitcher.keep(test);
    writeLabels(dst);
  }

  /** Takes labels in which objects have grown, or vanished in others, and numbers them afresh. */
  public void adopt(Mat labels) {
    stitcher.labels = arrays.ints(labels, stitcher.labels);
    keep(label -> true, labels);
  }

  /** Takes the thorough counter's objects in place of its own, and numbers them afresh. */
  public void adopt(ChosenObjects chosen, Size image) {
    stitcher.width = (int) image.width;
    stitcher.height = (int) image.height;
    stitcher.labels = chosen.labels;
    stitcher.confidences = chosen.confidences;
    stitcher.keep(label -> true);
  }

  /** Returns the labels row by row, in an array that the next image overwrites. */
  public int[] labels() {
    return stitcher.labels;
  }

  public void writeLabels(Mat dst) {
    arrays.write(stitcher.labels, stitcher.height, stitcher.width, CvType.CV_32SC1, dst);
  }

  @Override
  public void close() {
    tile.close();
    sizeJudge.close();
    if (network != sizeJudge) {
      network.close();
    }
  }
}
