package io.amrcv.models.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Converts between images and a network's blobs, which are 1 × channels × height × width floats.
 */
public final class Blobs extends Scratch {
  private final Mat plane = scope.newMat();
  private final Mat blob = scope.newMat();
  private float[] planar = {};
  private float[] pixels = {};

  public Blobs(MatScope scope) {
    super(scope);
  }

  /** Copies values to a new blob, which has at least two axes, as every Mat does. */
  public static Mat of(float[] values, int[] shape, MatScope scope) {
    Checks.that(values.length > 0, "OpenCV has no empty tensors");
    Mat column = scope.own(new Mat(values.length, 1, CvType.CV_32F));
    column.put(0, 0, values);
    return shape.length < 2 ? column : scope.own(column.reshape(1, shape));
  }

  public static float[] values(Mat blob) {
    float[] values = new float[Math.toIntExact(blob.total())];
    try (MatScope views = new MatScope()) {
      views.own(blob.reshape(1, new int[] {1, values.length})).get(0, 0, values);
    }
    return values;
  }

  public static int[] shape(Mat blob) {
    return IntStream.range(0, blob.dims()).map(blob::size).toArray();
  }

  /** Returns (channel − mean) / deviation, in a buffer that the next call overwrites. */
  public Mat pack(Mat bgr, boolean reversed, double[] mean, double[] deviation) {
    int rows = bgr.rows();
    blob.create(new int[] {1, 3, rows, bgr.cols()}, CvType.CV_32F);
    try (MatScope views = new MatScope()) {
      Mat stacked = stacked(blob, views);
      for (int channel = 0; channel < 3; channel++) {
        Core.extractChannel(bgr, plane, reversed ? 2 - channel : channel);
        plane.convertTo(
            views.own(stacked.rowRange(channel * rows, (channel + 1) * rows)),
            CvType.CV_32F,
            1 / deviation[channel],
            -mean[channel] / deviation[channel]);
      }
    }
    return blob;
  }

  /** Returns a view with the planes one below another. */
  private static Mat stacked(Mat blob, MatScope views) {
    int cols = blob.size(blob.dims() - 1);
    return views.own(blob.reshape(1, new int[] {(int) (blob.total() / cols), cols}));
  }

  /** Returns the planes one after another, in a buffer that the next call overwrites. */
  public float[] read(Mat source) {
    try (MatScope views = new MatScope()) {
      planar = arrays.floats(stacked(source, views), planar);
    }
    return planar;
  }

  /** Takes four channels at half size, one for each pixel of a 2×2 block in raster order. */
  public void unpackBlocks(Mat source, int cols, int rows, Mat dst) {
    int stride = source.size(3);
    int size = source.size(2) * stride;
    Checks.that(
        source.dims() == 4
            && source.size(1) == 4
            && 2 * stride >= cols
            && 2 * source.size(2) >= rows,
        "the network's output named edges is not four channels at half size");
    read(source);
    pixels = unblock(planar, 0, size, stride, cols, rows, pixels);
    arrays.write(pixels, rows, cols, CvType.CV_32FC1, dst);
  }

  /** As {@link #unpackBlocks}, for a blob of several whole maps, each into its own array. */
  public void unpackBlocks(Mat source, float[][] maps) {
    int stride = source.size(3);
    int size = source.size(2) * stride;
    Checks.that(
        source.dims() == 4 && source.size(1) == 4 * maps.length,
        "the network does not give %s maps at half size",
        maps.length);
    read(source);
    for (int map = 0; map < maps.length; map++) {
      maps[map] =
          unblock(planar, 4 * map * size, size, stride, 2 * stride, 2 * source.size(2), maps[map]);
    }
  }

  private static float[] unblock(
      float[] planar, int first, int size, int stride, int cols, int rows, float[] reuse) {
    float[] pixels = Grow.floats(reuse, cols * rows);
    for (int y = 0; y < rows; y++) {
      int from = first + 2 * (y & 1) * size + y / 2 * stride;
      for (int x = 0; x < cols; x++) {
        pixels[y * cols + x] = planar[from + (x & 1) * size + (x >> 1)];
      }
    }
    return pixels;
  }

  /** Makes {@code dst} the top left of the blob, with its channels interleaved. */
  public void unpackChannels(Mat source, int cols, int rows, Mat dst) {
    Checks.that(
        source.dims() == 4 && source.size(3) >= cols && source.size(2) >= rows,
        "the network's output named cues is not at a quarter size");
    int channels = source.size(1);
    try (MatScope views = new MatScope()) {
      Mat stacked = stacked(source, views);
      List<Mat> planes = new ArrayList<>();
      for (int top = 0; planes.size() < channels; top += source.size(2)) {
        planes.add(views.own(stacked.submat(top, top + rows, 0, cols)));
      }
      Core.merge(planes, dst);
    }
  }

  /** Takes one map of any size, and resizes it. */
  public void unpackMap(String name, Mat source, Size size, Mat dst) {
    try (MatScope views = new MatScope()) {
      Mat map = stacked(source, views);
      Checks.that(
          map.rows() == source.size(source.dims() - 2),
          "%s has %s channels; one map of edges is needed",
          name,
          map.rows() / source.size(source.dims() - 2));
      Imgproc.resize(map, dst, size);
    }
  }
}
