package io.amrcv.samples.cli;

import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.morphology.HMinima;
import io.amrcv.amr.morphology.ReconstructionFilter;
import io.amrcv.amr.morphology.ShapeFamily;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.opencv.MatOperator;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import picocli.CommandLine.Option;

/** AMR's settings, and the other filters'. */
final class AmrOptions {
  enum Filter {
    AMR,
    MR,
    HMIN,
    NONE
  }

  enum Shape {
    OCTAGON,
    DISC,
    SQUARE
  }

  @Option(names = "--filter", paramLabel = "NAME", description = "amr (default), mr, hmin or none.")
  Filter filter = Filter.AMR;

  @Option(
      names = "--min-scale",
      paramLabel = "S",
      description = "AMR's first scale (default: 3; finer before merging).")
  @Nullable Integer minScale;

  @Option(
      names = "--max-scale",
      paramLabel = "M",
      description = "AMR's last scale (default: 50; finer before merging).")
  @Nullable Integer maxScale;

  @Option(
      names = "--tolerance",
      paramLabel = "ETA",
      description = "AMR stops when a scale changes this little (default: 1e-4).")
  double tolerance = 1e-4;

  @Option(
      names = "--shape",
      paramLabel = "NAME",
      description = "octagon (default), disc or square.")
  Shape shape = Shape.OCTAGON;

  @Option(
      names = "--radius",
      paramLabel = "R",
      description = "The scale of mr (default: --min-scale, or 5). With hmin, runs mr first.")
  @Nullable Integer radius;

  @Option(
      names = "--depth",
      paramLabel = "H",
      description = "The h of hmin, in the gradient's units (default: 0.1).")
  double depth = 0.1;

  /**
   * Scales that the user gives replace merging's finer start, and the other one is then the
   * paper's.
   */
  MatOperator build(boolean beforeMerging, int threads) {
    ShapeFamily shapes =
        switch (shape) {
          case OCTAGON -> ShapeFamily.OCTAGON;
          case DISC -> ShapeFamily.DISC;
          case SQUARE -> ShapeFamily.SQUARE;
        };
    Amr.Builder settings =
        beforeMerging && minScale == null && maxScale == null
            ? RegionMerging.startingFilter()
            : Amr.builder();
    if (minScale != null) {
      settings.minScale(minScale);
    }
    if (maxScale != null) {
      settings.maxScale(maxScale);
    }
    ReconstructionFilter.Builder mr =
        ReconstructionFilter.mr()
            .scale(radius != null ? radius : minScale != null ? minScale : 5)
            .shapes(shapes)
            .threads(threads);
    HMinima.Builder hMinima = HMinima.builder().depth(depth).threads(threads);
    return switch (filter) {
      case AMR -> settings.tolerance(tolerance).shapes(shapes).threads(threads).build();
      case MR -> mr.build();
      case HMIN -> radius == null ? hMinima.build() : mr.build().andThen(hMinima.build());
      case NONE -> Mat::copyTo;
    };
  }
}
