package io.amrcv.thorough.internal;

import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.MatScope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A place at which to prompt SAM, with a guess of what lies there. */
final class Seed {
  final Point point;

  /** The object's longer side and its diameter, in pixels of the image. */
  final double extent;

  final double diameter;

  /** Seeds of a higher rank are tried first. */
  final double rank;

  Seed(Point point, double extent, double diameter, double rank) {
    this.point = point;
    this.extent = extent;
    this.diameter = diameter;
    this.rank = rank;
  }

  static Seed in(Mask mask, double rank) {
    return new Seed(new MaskRaster(mask).deepest(), mask.longerSide(), mask.diameter(), rank);
  }

  Seed ranked(double newRank) {
    return new Seed(point, extent, diameter, newRank);
  }

  /**
   * Returns the deepest point of each region that AMR and the watershed leave of the gradient, with
   * the image at this zoom. Regions with strong borders rank highest.
   */
  static List<Seed> ofAmr(Mat bgr, double zoom, int minScale, int maxScale, int threads) {
    Size size = Pictures.zoomed(bgr.size(), zoom, 1);
    int[] labels = new int[(int) size.area()];
    float[] edges;
    try (MatScope scope = new MatScope();
        Amr amr = Amr.builder().minScale(minScale).maxScale(maxScale).threads(threads).build();
        Watershed watershed = Watershed.builder().threads(threads).build()) {
      Mat lab = Pictures.resized(bgr, size, scope);
      Imgproc.cvtColor(lab, lab, Imgproc.COLOR_BGR2Lab);
      lab.convertTo(lab, CvType.CV_32F);
      Imgproc.GaussianBlur(lab, lab, new Size(), 1);
      Mat relief = scope.newMat();
      Pictures.edges(lab, relief);
      edges = Pictures.floats(relief);
      amr.apply(relief, relief);
      Mat regions = scope.newMat();
      watershed.apply(relief, regions);
      regions.get(0, 0, labels);
    }
    int width = (int) size.width;
    int count = Arrays.stream(labels).max().orElse(0);
    double[] strengths = borderStrengths(labels, edges, width, count);
    @Nullable Mask[] regions = Mask.ofLabels(labels, width, (int) size.height, count, l -> l > 0);
    double across = bgr.cols() / size.width;
    double down = bgr.rows() / size.height;
    List<Seed> seeds = new ArrayList<>();
    for (int label = 1; label <= count; label++) {
      Mask region = regions[label];
      if (region != null) {
        Point deepest = new MaskRaster(region).deepest();
        seeds.add(
            new Seed(
                new Point(deepest.x * across, deepest.y * down),
                region.longerSide() / zoom,
                region.diameter() / zoom,
                strengths[label] * Math.sqrt(region.diameter())));
      }
    }
    return seeds;
  }

  private static double[] borderStrengths(int[] labels, float[] edges, int width, int count) {
    double[] sums = new double[count + 1];
    int[] lengths = new int[count + 1];
    for (int p = 0; p < labels.length; p++) {
      int right = (p + 1) % width == 0 ? p : p + 1;
      int below = p + width < labels.length ? p + width : p;
      int other = labels[right] != labels[p] ? labels[right] : labels[below];
      if (other != labels[p]) {
        sums[other] += edges[p];
        sums[labels[p]] += edges[p];
        lengths[other]++;
        lengths[labels[p]]++;
      }
    }
    Arrays.setAll(sums, label -> sums[label] / Math.max(1, lengths[label]));
    return sums;
  }
}
