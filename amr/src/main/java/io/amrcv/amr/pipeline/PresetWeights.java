package io.amrcv.amr.pipeline;

import io.amrcv.amr.merge.internal.Weights;
import io.amrcv.models.internal.GradientProvider;
import io.amrcv.opencv.internal.stage.Resources;

/** The weights that a pipeline takes from its preset. */
final class PresetWeights {
  private PresetWeights() {}

  static GradientProvider provider() {
    return GradientProvider.find()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "this pipeline's edges need the artifact io.amrcv:structured-edges"));
  }

  static StoredWeights edges(Pipeline pipeline) {
    return new StoredWeights(
        Resources.usesBsds(pipeline.preset()) ? "default" : "open",
        Terms.of(pipeline.preset()),
        provider().bundledModel(pipeline.value("gradient"), pipeline.preset()));
  }

  /**
   * Makes the preset's weights the pipeline's own, so that it gives one result wherever it runs.
   */
  static Pipeline frozen(Pipeline given) {
    if (given.job() != Job.SEGMENT) {
      return given.job() == Job.COUNT ? given.withNetwork(Counting.network(given)) : given;
    }
    if (Stages.leavesEdgesToPreset(given) && !GradientProvider.find().isPresent()) {
      return frozen(given.stating("gradient", "sobel"));
    }
    StoredWeights edges =
        given.edges == null && Stages.readsModel(given) ? edges(given) : given.edges;
    StoredWeights merging = given.merging;
    if (merging == null && Stages.mergesByWeights(given)) {
      String terms = Terms.of(given.preset());
      boolean cues = edges != null && provider().givesCues(edges.bytes);
      merging = StoredWeights.ofMerging(terms, Weights.of(given.preset(), cues).format(terms));
    }
    return new Pipeline(given.settings, edges, merging);
  }
}
