package io.amrcv.samples.cli.eval;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.gradient.GlobalPb;
import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.metrics.Scores;
import io.amrcv.amr.metrics.Sweep;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.morphology.HMinima;
import io.amrcv.amr.morphology.ReconstructionFilter;
import io.amrcv.amr.morphology.RegionalExtrema;
import io.amrcv.amr.region.AmrHierarchy;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.SpectralGrouping;
import io.amrcv.amr.watershed.PowerWatershed;
import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.OrientedEdges;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Preset;
import io.amrcv.samples.cli.options.PipelineOptions;
import io.amrcv.samples.io.ClusterTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The rows of the quality table. Each runs on one thread, since the photos share the cores. */
final class Methods {
  private static final int MOST_CLUSTERS = 40;

  /** One photo, and the gradients computed for it so far. */
  record Trial(
      Path file, Mat image, GroundTruth truth, MatScope scope, Map<String, Mat> gradients) {}

  /** Returns one score, or one for each setting of a sweep. */
  interface Run {
    Sweep score(Trial trial) throws IOException;
  }

  record Method(String name, Run run) {}

  private final EdgeModel model;
  private final @Nullable ClusterTable table;
  private final List<Method> methods = new ArrayList<>();

  Methods(EdgeModel model, @Nullable ClusterTable table) {
    this.model = model;
    this.table = table;
  }

  List<Method> all() {
    for (int radius : new int[] {5, 8, 12}) {
      bothFloods("Sobel", "MR-%s r=" + radius, () -> mr(radius));
      row("Sobel-MR-PW on the gradient r=" + radius, trial -> seedsFromMr(trial, radius));
    }
    for (double depth : new double[] {0.1, 0.2, 0.3}) {
      bothFloods(
          "MMG",
          "MR-%s h=" + depth,
          () -> mr(5).andThen(HMinima.builder().depth(depth).threads(1).build()));
    }
    for (int scale = 1; scale <= 3; scale++) {
      int s = scale;
      bothFloods("Sobel", "AMR-%s s=" + s, () -> amr().minScale(s).build());
    }
    bothFloods("SE", "AMR-%s s=3", () -> amr().build());
    for (String gradient : List.of("OEF", "gPb")) {
      for (int s : new int[] {1, 2, 3}) {
        bothFloods(gradient, "AMR-%s s=" + s, () -> amr().minScale(s).build());
      }
      spectral(gradient);
    }
    for (int s : new int[] {1, 2, 4, 5, 6}) {
      add("SE", "AMR-WT s=" + s, stages -> stages.filter(amr().minScale(s).build()));
    }
    for (String eta : List.of("1e-1", "1e-2", "1e-3", "1e-5")) {
      add(
          "SE",
          "AMR-WT eta=" + eta,
          stages -> stages.filter(amr().tolerance(Double.parseDouble(eta)).build()));
    }
    for (String gradient : List.of("Sobel", "SE")) {
      spectral(gradient);
      merging(gradient);
    }
    row(
        "SE-AMR scales",
        trial -> {
          try (Amr amr = amr().build()) {
            double[] scales = IntStream.rangeClosed(3, 50).asDoubleStream().toArray();
            return Sweep.of(AmrHierarchy.of(amr, gradient(trial, "SE")), scales, trial.truth);
          }
        });
    presets();
    return methods;
  }

  /** The pipelines on the edge network, which needs the frame and so cannot share a gradient. */
  private void presets() {
    preset("the default", stages -> stages);
    preset("the open preset", stages -> stages.preset(Preset.OPEN));
    preset(
        "the default at video's working size",
        stages -> stages.workingPixels(PipelineOptions.VIDEO_PIXELS));
    preset("the default without AMR", stages -> stages.filter(Mat::copyTo));
    preset(
        "the default with AMR to scale 8",
        stages -> stages.filter(amr().minScale(2).maxScale(8).build()));
    preset(
        "the open preset on Sobel",
        stages -> stages.preset(Preset.OPEN).gradient(operator("Sobel")));
    row("the default, enlarged 5 times", this::enlarged);
    row("the default's level", trial -> everyLevel(trial, Segmenter.builder().threads(1)));
  }

  private void row(String name, Run run) {
    methods.add(new Method(name, run));
  }

  private void preset(String name, UnaryOperator<Segmenter.Builder> settings) {
    row(name, trial -> score(trial, settings.apply(Segmenter.builder().threads(1))));
  }

  private static Amr.Builder amr() {
    return Amr.builder().threads(1);
  }

  private static MatOperator mr(int radius) {
    return ReconstructionFilter.mr().scale(radius).threads(1).build();
  }

  /** MR gives only the seeds, and the power watershed runs on the gradient as it was. */
  private Sweep seedsFromMr(Trial trial, int radius) {
    Mat labels = trial.scope.newMat();
    try (MatOperator seeds = mr(radius).andThen(RegionalExtrema.minima().threads(1).build());
        PowerWatershed flood = PowerWatershed.builder().threads(1).build()) {
      seeds.apply(gradient(trial, "Sobel"), labels);
      if (Core.countNonZero(labels) > 0) {
        flood.apply(gradient(trial, "Sobel"), labels, labels);
      }
    }
    return single(trial.truth.score(labels));
  }

  private void bothFloods(String gradient, String name, Supplier<MatOperator> filter) {
    add(gradient, name.replace("%s", "WT"), stages -> stages.filter(filter.get()));
    add(
        gradient,
        name.replace("%s", "PW"),
        stages -> stages.filter(filter.get()).flood(PowerWatershed.builder().threads(1).build()));
  }

  private void spectral(String gradient) {
    add(
        gradient,
        "AMR-SC, automatic count",
        stages -> stages.grouping(SpectralGrouping.builder().build()));
    ClusterTable counts = table;
    if (counts != null) {
      row(
          gradient + "-AMR-SC, count given per photo",
          trial -> {
            SpectralGrouping.Builder spectral =
                SpectralGrouping.builder().clusters(counts.clustersOf(trial.file));
            return score(trial, stages(trial, gradient).grouping(spectral.build()));
          });
    }
    row(
        gradient + "-AMR-SC, best count per photo",
        trial ->
            single(
                Collections.max(
                    everyCount(trial, gradient),
                    Comparator.comparingDouble(
                        scores -> 3 * scores.pri() + scores.reverseCovering()))));
  }

  private List<Scores> everyCount(Trial trial, String gradient) {
    Mat fragments = trial.scope.newMat();
    try (Segmenter segmenter = stages(trial, gradient).build()) {
      segmenter.apply(trial.image, fragments);
    }
    Mat labels = trial.scope.newMat();
    return IntStream.rangeClosed(1, MOST_CLUSTERS)
        .mapToObj(
            count -> {
              try (SpectralGrouping spectral = SpectralGrouping.builder().clusters(count).build()) {
                spectral.apply(trial.image, fragments, labels);
              }
              return trial.truth.score(labels);
            })
        .toList();
  }

  private void merging(String gradient) {
    add(
        gradient,
        "AMR-merge, defaults",
        stages -> stages.grouping(RegionMerging.builder().threads(1).build()));
    for (boolean learned : new boolean[] {true, false}) {
      RegionMerging.Builder merging = RegionMerging.builder().learned(learned).threads(1);
      row(
          gradient + "-AMR-" + (learned ? "merge" : "plain merge") + " level",
          trial -> everyLevel(trial, stages(trial, gradient).grouping(merging.build())));
    }
  }

  private Sweep enlarged(Trial trial) {
    Mat large = trial.scope.newMat();
    Imgproc.resize(trial.image, large, new Size(), 5, 5, Imgproc.INTER_CUBIC);
    try (Segmenter segmenter = Segmenter.builder().threads(1).build()) {
      segmenter.apply(large, large);
    }
    Mat labels = trial.scope.newMat();
    Imgproc.resize(large, labels, trial.image.size(), 0, 0, Imgproc.INTER_NEAREST_EXACT);
    return single(trial.truth.score(labels));
  }

  private static Sweep everyLevel(Trial trial, Segmenter.Builder stages) {
    try (Segmenter segmenter = stages.build()) {
      return Sweep.of(segmenter.hierarchy(trial.image), Sweep.hundredths(), trial.truth);
    }
  }

  private static Sweep single(Scores scores) {
    return Sweep.of(new double[1], level -> scores);
  }

  private void add(String gradient, String name, UnaryOperator<Segmenter.Builder> settings) {
    row(gradient + "-" + name, trial -> score(trial, settings.apply(stages(trial, gradient))));
  }

  private Segmenter.Builder stages(Trial trial, String gradient) {
    return Segmenter.builder()
        .threads(1)
        .workingPixels(0)
        .grouping(Grouping.NONE)
        .gradient((image, dst) -> gradient(trial, gradient).copyTo(dst));
  }

  private static Sweep score(Trial trial, Segmenter.Builder stages) {
    try (Segmenter segmenter = stages.build();
        Segmentation found = segmenter.segment(trial.image)) {
      return single(trial.truth.score(found.labels()));
    }
  }

  private Mat gradient(Trial trial, String name) {
    return trial.gradients.computeIfAbsent(
        name,
        unseen -> {
          Mat gradient = trial.scope.newMat();
          try (MatOperator operator = operator(name)) {
            operator.apply(trial.image, gradient);
          }
          return gradient;
        });
  }

  private MatOperator operator(String gradient) {
    return switch (gradient) {
      case "SE" ->
          StructuredEdges.builder(model.isOriented() ? EdgeModel.bundled() : model)
              .threads(1)
              .build();
      case "OEF" ->
          OrientedEdges.builder(model.isOriented() ? model : EdgeModel.bundledOriented())
              .threads(1)
              .build();
      case "gPb" -> GlobalPb.builder().threads(1).build();
      case "MMG" -> MultiscaleGradient.builder().build();
      default -> SobelGradient.builder().threads(1).build();
    };
  }
}
