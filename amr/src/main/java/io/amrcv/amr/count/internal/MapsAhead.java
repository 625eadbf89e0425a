package io.amrcv.amr.count.internal;

import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.internal.stage.FramesAhead;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * The network's maps of frames that are yet to be counted, made on another thread. It guesses that
 * the size and the contrast which a {@link VideoCountState} holds will stay. Maps from a wrong
 * guess are not used, so the results do not depend on it.
 */
public final class MapsAhead implements AutoCloseable {
  /**
   * More maps would take too much memory while they wait, so the counter makes any further ones.
   */
  private static final int MOST_TILES = 6;

  private final VideoCountState videoState;
  private final FramesAhead<CrowdNetwork, Maps> frames;

  /** The three maps of each of the first tiles, and what they were made for. */
  public static final class Maps {
    final List<float[][]> tiles = new ArrayList<>();
    private final Contrast contrast;
    private final double zoom;

    private Maps(Contrast contrast, double zoom) {
      this.contrast = contrast;
      this.zoom = zoom;
    }

    boolean areFor(Contrast other, double otherZoom) {
      return zoom == otherZoom
          && Arrays.equals(contrast.mean, other.mean)
          && Arrays.equals(contrast.spread, other.spread);
    }
  }

  /** Takes over the frame. The weights are fitted ones, or null. */
  public MapsAhead(VideoCountState videoState, Frame frame, byte @Nullable [] weights) {
    this.videoState = videoState;
    Buffers<CrowdNetwork> network =
        new Buffers<>(
            "ObjectTracker's look-ahead",
            scope -> new CrowdNetwork(weights != null ? weights : CrowdNetwork.bundled()));
    frames = new FramesAhead<>(frame, network, maps -> {});
  }

  public void find(Capture capture) {
    frames.find(capture, this::map);
  }

  private @Nullable Maps map(CrowdNetwork own, Frame frame) {
    double diameter = videoState.heldDiameter;
    if (diameter == 0) {
      return null;
    }
    Mat bgr = frame.image();
    double zoom = InstanceSegmenter.zoomFor(diameter);
    List<Tiling.Tile> tiles = Tiling.of(bgr.size(), zoom, Tiling.SIDE);
    Maps maps = new Maps(videoState.steadied(new Contrast(bgr)), zoom);
    for (Tiling.Tile tile : tiles.subList(0, Math.min(MOST_TILES, tiles.size()))) {
      float[][] three = {{}, {}, {}};
      own.map(bgr, tile.seen, tile.size, maps.contrast, three);
      maps.tiles.add(three);
    }
    return maps;
  }

  /** Hands over this capture's maps, if they were made. */
  public @Nullable Maps take(Capture capture) {
    return frames.take(capture);
  }

  @Override
  public void close() {
    frames.close();
  }
}
