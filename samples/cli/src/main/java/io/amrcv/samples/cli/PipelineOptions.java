package io.amrcv.samples.cli;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.SpectralGrouping;
import io.amrcv.amr.watershed.PowerWatershed;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.MatOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The settings of the whole job. */
final class PipelineOptions {
  /** As in 320x240: half a photo's time, at little cost in quality. */
  static final int VIDEO_PIXELS = 76_800;

  enum Flood {
    WATERSHED,
    POWER
  }

  enum Group {
    MERGE,
    SPECTRAL,
    NONE
  }

  @Mixin GradientOptions gradient;
  @Mixin AmrOptions filter;

  @Option(names = "--flood", paramLabel = "NAME", description = "watershed (default) or power.")
  Flood flood = Flood.WATERSHED;

  @Option(
      names = "--compactness",
      paramLabel = "C",
      description = "Makes the watershed's regions rounder (default: 0).")
  double compactness;

  @Option(
      names = "--group",
      paramLabel = "NAME",
      description = "merge (default), spectral or none.")
  Group group = Group.MERGE;

  @Option(
      names = "--level",
      paramLabel = "L",
      description = "For merge: from 0, finest, to 1, one region (default: 0.4).")
  @Nullable Double level;

  @Option(
      names = "--regions",
      paramLabel = "N",
      description = "For merge: stop at N regions, in place of a level.")
  @Nullable Integer regions;

  @Option(
      names = "--plain-merge",
      description =
          "For merge: judge by mean edge strength alone, with no fitted weights (default level:"
              + " 0.2).")
  boolean plainMerge;

  @Option(
      names = "--clusters",
      paramLabel = "K",
      description = "For spectral: the number of clusters (default: chosen for each image).")
  @Nullable Integer clusters;

  @Option(
      names = "--keep-clusters",
      description = "For spectral: one label for each cluster, not for each connected part.")
  boolean keepClusters;

  @Option(
      names = "--working-pixels",
      paramLabel = "N",
      description =
          "Analyse larger images at this many pixels; 0 for full size (default: 160000, and for"
              + " video 76800).")
  @Nullable Integer workingPixels;

  @Option(
      names = "--min-area",
      paramLabel = "N",
      description = "Regions under N pixels join the neighbour that is nearest in colour.")
  int minArea;

  void check(Terminal terminal) {
    terminal.require(
        group == Group.MERGE || (level == null && regions == null && !plainMerge),
        "--level, --regions and --plain-merge need --group merge");
    terminal.require(
        group == Group.SPECTRAL || (clusters == null && !keepClusters),
        "--clusters and --keep-clusters need --group spectral");
    terminal.require(
        flood == Flood.WATERSHED || compactness == 0, "--compactness needs --flood watershed");
    terminal.checked(() -> stages(1, filter.build(true, 1), grouping(1)).build()).close();
  }

  MatOperator filter(int threads) {
    return filter.build(group == Group.MERGE, threads);
  }

  Grouping grouping(int threads) {
    if (group != Group.MERGE) {
      return group == Group.NONE ? Grouping.NONE : spectral(clusters);
    }
    RegionMerging.Builder merging = RegionMerging.builder().learned(!plainMerge).threads(threads);
    if (level != null) {
      merging.level(level);
    }
    return (regions == null ? merging : merging.regions(regions)).build();
  }

  SpectralGrouping spectral(@Nullable Integer count) {
    SpectralGrouping.Builder spectral = SpectralGrouping.builder().connected(!keepClusters);
    return (count == null ? spectral : spectral.clusters(count)).build();
  }

  /** Sets all but the gradient. */
  Segmenter.Builder stages(int threads, MatOperator filterStage, Grouping grouping) {
    Segmenter.Builder stages =
        Segmenter.builder()
            .threads(threads)
            .valueRange(gradient.range)
            .minArea(minArea)
            .filter(filterStage)
            .grouping(grouping)
            .flood(
                flood == Flood.POWER
                    ? PowerWatershed.builder().threads(threads).build()
                    : Watershed.builder().compactness(compactness).threads(threads).build());
    return workingPixels == null ? stages : stages.workingPixels(workingPixels);
  }

  Segmenter videoSegmenter(int threads) {
    return stages(threads, filter(threads), grouping(threads))
        .workingPixels(workingPixels == null ? VIDEO_PIXELS : workingPixels)
        .gradient(gradient.build(threads))
        .build();
  }
}
