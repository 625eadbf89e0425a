package io.amrcv.amr.pipeline;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.gradient.GlobalPb;
import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.merge.MergeWeights;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.morphology.HMinima;
import io.amrcv.amr.morphology.ReconstructionFilter;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.SpectralGrouping;
import io.amrcv.amr.watershed.PowerWatershed;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.MatOperator;
import org.opencv.core.Mat;

/** Chooses a segmenter's stages. The table's rows then set each stage's builder. */
final class Stages {
  private Stages() {}

  static boolean mergesByWeights(Pipeline pipeline) {
    return pipeline.is("group", "merge") && pipeline.is("plain-merge", "false");
  }

  static boolean readsModel(Pipeline pipeline) {
    return pipeline.value("gradient").matches("net|se|oef");
  }

  static boolean leavesEdgesToPreset(Pipeline pipeline) {
    return pipeline.edges == null && !pipeline.has("gradient") && pipeline.is("gradient", "net");
  }

  /**
   * A scale that is given replaces merging's finer start, and the other one is then the paper's.
   */
  static boolean startsFine(Pipeline pipeline) {
    return pipeline.is("group", "merge")
        && !pipeline.has("min-scale")
        && !pipeline.has("max-scale");
  }

  static int usualMinScale(Pipeline pipeline) {
    return startsFine(pipeline) ? RegionMerging.STARTING_MIN_SCALE : Amr.DEFAULT_MIN_SCALE;
  }

  static int usualMaxScale(Pipeline pipeline) {
    return startsFine(pipeline) ? RegionMerging.STARTING_MAX_SCALE : Amr.DEFAULT_MAX_SCALE;
  }

  static boolean allowsCompactness(Pipeline own) {
    return own.is("flood", "watershed") || Double.parseDouble(own.value("compactness")) == 0;
  }

  static String usualGradient(Pipeline pipeline) {
    if (pipeline.edges != null) {
      return pipeline.edges.gradient();
    }
    boolean tunesForest =
        pipeline.settings.keySet().stream()
            .anyMatch(name -> Settings.FOREST.equals(Settings.named(name).need));
    return !tunesForest && (mergesByWeights(pipeline) || pipeline.has("preset")) ? "net" : "se";
  }

  static Segmenter.Builder all(Pipeline pipeline, int threads) {
    Segmenter.Builder stages = withoutGradient(pipeline, threads);
    return leavesEdgesToPreset(pipeline) && !pipeline.has("device")
        ? stages
        : stages.gradient(gradient(pipeline, threads));
  }

  static Segmenter.Builder withoutGradient(Pipeline pipeline, int threads) {
    Segmenter.Builder stages =
        pipeline
            .configure(Segmenter.builder())
            .threads(threads)
            .preset(pipeline.preset())
            .filter(filter(pipeline, threads))
            .grouping(grouping(pipeline, threads))
            .flood(
                pipeline.is("flood", "power")
                    ? PowerWatershed.builder().threads(threads).build()
                    : pipeline.configure(Watershed.builder()).threads(threads).build());
    pipeline.regionTest(false).ifPresent(stages::keep);
    return stages;
  }

  static MatOperator gradient(Pipeline pipeline, int threads) {
    String kind = pipeline.value("gradient");
    switch (kind) {
      case "gpb":
        return pipeline.configure(GlobalPb.builder()).threads(threads).build();
      case "mmg":
        return pipeline.configure(MultiscaleGradient.builder()).build();
      case "sobel":
        return pipeline.configure(SobelGradient.builder()).threads(threads).build();
      default:
        StoredWeights model =
            pipeline.edges != null ? pipeline.edges : PresetWeights.edges(pipeline);
        return PresetWeights.provider()
            .create(kind, model.bytes, model.name, pipeline.parsed(), threads);
    }
  }

  static MatOperator filter(Pipeline pipeline, int threads) {
    switch (pipeline.value("filter")) {
      case "mr":
        return mr(pipeline, threads);
      case "hmin":
        HMinima hMinima = pipeline.configure(HMinima.builder()).threads(threads).build();
        return pipeline.has("radius") ? mr(pipeline, threads).andThen(hMinima) : hMinima;
      case "none":
        return Mat::copyTo;
      default:
        Amr.Builder amr = startsFine(pipeline) ? RegionMerging.startingFilter() : Amr.builder();
        return pipeline.configure(amr).threads(threads).build();
    }
  }

  private static MatOperator mr(Pipeline pipeline, int threads) {
    return pipeline.configure(ReconstructionFilter.mr()).threads(threads).build();
  }

  static Grouping grouping(Pipeline pipeline, int threads) {
    if (!pipeline.is("group", "merge")) {
      return pipeline.is("group", "none")
          ? Grouping.NONE
          : pipeline.configure(SpectralGrouping.builder()).build();
    }
    RegionMerging.Builder merging = pipeline.configure(RegionMerging.builder()).threads(threads);
    if (pipeline.merging != null) {
      merging.weights(MergeWeights.parse(pipeline.merging.text()));
    }
    return merging.build();
  }
}
