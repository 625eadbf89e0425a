package io.amrcv.amr.track.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Runs;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/** The objects of the frame in hand, both as a label image and as blobs. */
public final class Detections extends Scratch {
  private static final double BACKGROUND_SAMPLES = 2000;

  /** With label 1 first. One that was joined or split has no area left. */
  private final List<Blob> byLabel = new ArrayList<>();

  int[] labels = {};
  int width;
  int height;
  Rect view = new Rect();
  private byte[] colours = {};
  private double[] background = {};

  public Detections(MatScope scope) {
    super(scope);
  }

  /**
   * Takes CV_32SC1 labels from 1 with a confidence for each, the picture as CV_8UC3, and the part
   * of it in which objects can be seen.
   */
  public void read(Mat objects, double[] confidences, double leastSure, Mat bgr, Rect view) {
    this.view = view;
    width = objects.cols();
    height = objects.rows();
    labels = arrays.ints(objects, labels);
    colours = arrays.bytes(bgr, colours);
    background = medianOfBackground();
    byLabel.clear();
    for (double confidence : confidences) {
      Blob blob = newBlob();
      blob.origin = blob.label;
      blob.confidence = confidence;
      blob.isSure = confidence >= leastSure;
    }
    for (int y = 0; y < height; y++) {
      int row = y * width;
      for (int p = row; p < row + width; ) {
        int end = Runs.end(labels, p, row + width);
        if (labels[p] != 0) {
          byLabel.get(labels[p] - 1).add(y, p - row, end - row, colours, width);
        }
        p = end;
      }
    }
  }

  private double[] medianOfBackground() {
    int[][] counts = new int[3][256];
    int step = 1 + (int) Math.sqrt(view.area() / BACKGROUND_SAMPLES);
    int total = 0;
    for (int y = view.y; y < view.y + view.height; y += step) {
      for (int p = y * width + view.x; p < y * width + view.x + view.width; p += step) {
        for (int channel = 0; channel < 3 && labels[p] == 0; channel++) {
          counts[channel][colours[3 * p + channel] & 0xFF]++;
        }
        total += labels[p] == 0 ? 1 : 0;
      }
    }
    double[] medians = new double[3];
    for (int channel = 0; channel < 3; channel++) {
      for (int below = counts[channel][0]; 2 * below < total; ) {
        below += counts[channel][(int) ++medians[channel]];
      }
    }
    return medians;
  }

  List<Blob> blobs() {
    List<Blob> blobs = new ArrayList<>(byLabel);
    blobs.removeIf(blob -> blob.area == 0);
    return blobs;
  }

  private Blob newBlob() {
    Blob blob = new Blob(byLabel.size() + 1, view, background);
    byLabel.add(blob);
    return blob;
  }

  /** Returns an empty blob that has the origin and the confidence of another. */
  Blob newBlobLike(Blob other) {
    Blob blob = newBlob();
    blob.origin = other.origin;
    blob.confidence = other.confidence;
    blob.isSure = other.isSure;
    return blob;
  }

  void give(Blob blob, int y, int first, int end) {
    blob.add(y, first, end, colours, width);
    Arrays.fill(labels, y * width + first, y * width + end, blob.label);
  }

  /** Forgets a blob whose pixels have all been given to others. */
  void remove(Blob blob) {
    blob.area = 0;
    blob.track = null;
  }

  void join(Blob whole, Blob piece) {
    piece.forEachRun((y, first, end) -> give(whole, y, first, end));
    whole.isSure |= piece.isSure;
    remove(piece);
  }

  /** Returns how many pixels of each blob a shape covers after a move. */
  Map<Blob, Integer> under(Blob shape, double moveX, double moveY) {
    int dx = (int) Math.round(moveX);
    int dy = (int) Math.round(moveY);
    Map<Blob, Integer> shared = new LinkedHashMap<>();
    shape.forEachRun(
        (y, first, end) -> {
          if (y + dy >= 0 && y + dy < height) {
            int row = (y + dy) * width;
            int last = row + Math.min(width, end + dx);
            for (int p = row + Math.max(0, first + dx); p < last; ) {
              int next = Runs.end(labels, p, last);
              if (labels[p] != 0) {
                shared.merge(byLabel.get(labels[p] - 1), next - p, Integer::sum);
              }
              p = next;
            }
          }
        });
    return shared;
  }

  /** Returns the blobs that touch one, with the length of each one's border with it. */
  Map<Blob, Integer> borders(Blob blob) {
    Map<Blob, Integer> touching = new LinkedHashMap<>();
    for (int step = -1; step <= 1; step += 2) {
      under(blob, step, 0).forEach((other, length) -> touching.merge(other, length, Integer::sum));
      under(blob, 0, step).forEach((other, length) -> touching.merge(other, length, Integer::sum));
    }
    touching.remove(blob);
    return touching;
  }

  /** Writes each blob with its track's number, which is 0 until the track is confirmed. */
  public void write(Mat dst) {
    for (Blob blob : blobs()) {
      int number = blob.track == null ? 0 : blob.track.number;
      blob.forEachRun(
          (y, first, end) -> Arrays.fill(labels, y * width + first, y * width + end, number));
    }
    arrays.write(labels, height, width, CvType.CV_32SC1, dst);
  }
}
