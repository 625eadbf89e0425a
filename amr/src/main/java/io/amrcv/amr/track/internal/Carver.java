package io.amrcv.amr.track.internal;

import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.Runs;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Splits a blob among the tracks that have run together in it, by a watershed from their places.
 */
final class Carver extends Scratch implements AutoCloseable {
  /** A seed is the track's expected outline, shrunk to this size. */
  private static final double CORE = 0.6;

  private static final int CONTESTED = -1;

  private final Watershed watershed = Watershed.builder().threads(1).build();
  private final Mat inside = scope.newMat();
  private final Mat relief = scope.newMat();
  private final Mat seeds = scope.newMat();
  private final Mat flooded = scope.newMat();

  Carver(MatScope scope) {
    super(scope);
  }

  /** Gives each track its piece, unless one has no place of its own there. Returns whether so. */
  boolean carve(Blob whole, List<Track> tracks, Detections detections) {
    int left = whole.left - 1;
    int top = whole.top - 1;
    int cols = whole.right + 1 - left;
    int rows = whole.bottom + 1 - top;
    byte[] mask = new byte[cols * rows];
    whole.forEachRun(
        (y, first, end) ->
            Arrays.fill(
                mask, (y - top) * cols + first - left, (y - top) * cols + end - left, (byte) 1));
    int[] marks = new int[mask.length];
    for (int i = 0; i < tracks.size(); i++) {
      sow(tracks.get(i), i + 1, left, top, cols, marks);
    }
    Arrays.setAll(marks, p -> Math.max(0, marks[p]) * mask[p]);
    if (Arrays.stream(marks).filter(mark -> mark > 0).distinct().count() < tracks.size()) {
      return false;
    }
    arrays.write(mask, rows, cols, CvType.CV_8UC1, inside);
    arrays.write(marks, rows, cols, CvType.CV_32SC1, seeds);
    // A narrow waist is a ridge. All that is thicker is level, and so is shared out by distance.
    double thick = tracks.stream().mapToDouble(t -> t.shape.diameter()).min().orElse(0) / 4;
    Imgproc.distanceTransform(inside, relief, Portable.DIST_L2, 3);
    relief.convertTo(relief, CvType.CV_8U, -1, thick);
    watershed.apply(relief, seeds, inside, flooded);
    int[] owners = arrays.ints(flooded, marks);
    List<Blob> pieces = new ArrayList<>();
    for (Track track : tracks) {
      Blob piece = detections.newBlobLike(whole);
      piece.isCarved = true;
      pieces.add(piece);
      track.take(piece);
    }
    whole.forEachRun(
        (y, first, end) -> {
          int row = (y - top) * cols - left;
          for (int x = first; x < end; ) {
            int next = Runs.end(owners, row + x, row + end) - row;
            detections.give(pieces.get(Math.max(0, owners[row + x] - 1)), y, x, next);
            x = next;
          }
        });
    detections.remove(whole);
    return true;
  }

  private static void sow(Track track, int mark, int left, int top, int cols, int[] marks) {
    double originX = track.expectedX() - CORE * track.shape.x() - left;
    double originY = track.expectedY() - CORE * track.shape.y() - top;
    track.shape.forEachRun(
        (y, first, end) -> {
          int row = (int) Math.round(originY + CORE * y);
          int last = (int) Math.min(cols - 1, Math.round(originX + CORE * (end - 1)));
          int start = (int) Math.max(0, Math.round(originX + CORE * first));
          for (int x = start; x <= last && row >= 0 && row < marks.length / cols; x++) {
            int p = row * cols + x;
            marks[p] = marks[p] == 0 || marks[p] == mark ? mark : CONTESTED;
          }
        });
  }

  @Override
  public void close() {
    watershed.close();
  }
}
