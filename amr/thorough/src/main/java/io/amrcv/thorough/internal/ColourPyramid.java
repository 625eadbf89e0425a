package io.amrcv.thorough.internal;

import io.amrcv.opencv.MatScope;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.MatOfDouble;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** An image in CIELAB with its edges, at each octave of size. Values run from 0 to 255. */
final class ColourPyramid {
  /** One octave, whose pixels each stand for {@code 1 << shift} of the image's along a side. */
  static final class Level {
    private final int shift;
    private final int width;
    private final int height;
    private final byte[] lab;
    private final float[] edges;

    private Level(Mat image, int shift, MatScope scope) {
      this.shift = shift;
      width = image.cols();
      height = image.rows();
      lab = new byte[3 * width * height];
      image.get(0, 0, lab);
      edges = new float[width * height];
      // In bands, since the gradient's planes of a large image would be several times its size.
      int band = Math.max(8, 500_000 / width);
      for (int top = 0; top < height; top += band) {
        Mat strengths = scope.newMat();
        Pictures.edges(scope.own(image.rowRange(top, Math.min(height, top + band))), strengths);
        float[] values = Pictures.floats(strengths);
        System.arraycopy(values, 0, edges, top * width, values.length);
        strengths.release();
      }
    }

    int index(int x, int y) {
      return Math.min(height - 1, y >> shift) * width + Math.min(width - 1, x >> shift);
    }

    int colour(int index, int channel) {
      return lab[3 * index + channel] & 255;
    }

    float edge(int index) {
      return edges[index];
    }
  }

  /** The deviation of the colours over the whole image. */
  final double spread;

  private final List<Level> levels = new ArrayList<>();

  ColourPyramid(Mat bgr) {
    try (MatScope scope = new MatScope()) {
      Mat lab = scope.newMat();
      Imgproc.cvtColor(bgr, lab, Imgproc.COLOR_BGR2Lab);
      MatOfDouble deviations = scope.own(new MatOfDouble());
      Core.meanStdDev(lab, scope.own(new MatOfDouble()), deviations);
      spread = Core.norm(deviations);
      levels.add(new Level(lab, 0, scope));
      while (lab.total() > 256) {
        lab = Pictures.resized(lab, new Size((lab.cols() + 1) >> 1, (lab.rows() + 1) >> 1), scope);
        levels.add(new Level(lab, levels.size(), scope));
      }
    }
  }

  /** Returns the level whose pixels are so many of the image's wide, which is a power of two. */
  Level at(int step) {
    return levels.get(Math.min(levels.size() - 1, Integer.numberOfTrailingZeros(step)));
  }
}
