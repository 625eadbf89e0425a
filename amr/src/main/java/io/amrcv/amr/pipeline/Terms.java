package io.amrcv.amr.pipeline;

import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.stage.Resources;
import java.util.stream.Collectors;

/** What a pipeline's weights were fitted from, and what that allows. */
final class Terms {
  static final String BSDS =
      "fitted on data that includes BSDS500's train split (Arbelaez, Maire, Fowlkes and Malik,"
          + " 2011), so for non-commercial research and education only.";
  static final String OPEN =
      "fitted on drawn scenes with textures under CC BY 2.0, and on nuclei under CC0; commercial"
          + " use is allowed, with the credit in the NOTICE of io.amrcv:amr.";

  static final String GPB =
      "gPb's published weights, which were fitted on BSDS's training photos (Arbelaez, Maire,"
          + " Fowlkes and Malik, 2011), so for non-commercial research and education only.";

  static final String COUNTER =
      "Fitted on drawn crowds, textured from Flickr photos under CC BY 2.0, and on labelled images"
          + " under CC0, CC BY, MIT and BSD-3-Clause terms. Commercial use is allowed, with the"
          + " credits of the model card.";

  private static final String CUTTER = COUNTER.replace("drawn crowds", "drawn scenes");

  /** For a model that the user brought. */
  static final String UNKNOWN = "your own model, under its own terms.";

  private Terms() {}

  static String of(Preset preset) {
    return Resources.usesBsds(preset) ? BSDS : OPEN;
  }

  static String of(Pipeline pipeline) {
    Pipeline whole = PresetWeights.frozen(pipeline);
    String lines =
        (whole.edges == null ? "" : "\nEdges: " + whole.edges.terms)
            + (whole.is("gradient", "gpb") ? "\nEdges: " + GPB : "")
            + (whole.merging == null ? "" : "\nMerging: " + whole.merging.terms)
            + (whole.network == null ? "" : "\nCounting: " + whole.network.terms)
            + (whole.job() == Job.CUT ? "\nCutting: " + CUTTER : "")
            + LargeModels.of(whole).stream()
                .map(model -> "\nLarge model: " + model + ", under " + model.terms() + ".")
                .collect(Collectors.joining());
    return lines.isEmpty() ? "It holds no fitted weights." : lines.substring(1);
  }

  /** Keeps the open preset clear of weights that are not for commercial use. */
  static void check(Pipeline pipeline) {
    if (pipeline.preset() == Preset.OPEN) {
      String gradient = pipeline.value("gradient");
      Checks.that(
          !gradient.matches("se|oef") || pipeline.edges != null,
          "the bundled forest of %s is not for commercial use; with --preset open, give a --model"
              + " of your own",
          gradient);
      Checks.that(
          !gradient.equals("gpb"),
          "gPb's weights were fitted on BSDS, and are not for commercial use; with --preset open,"
              + " use another gradient");
    }
  }

  static String afterFitting(String before, int images) {
    return before
        + " Then fitted on "
        + images
        + (images == 1 ? " labelled image" : " labelled images")
        + " of your own, whose terms also apply.";
  }
}
