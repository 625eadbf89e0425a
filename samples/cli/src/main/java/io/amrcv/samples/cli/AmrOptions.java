package io.amrcv.samples.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of AMR and the other filters, which {@link Flags} reads. */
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
}
