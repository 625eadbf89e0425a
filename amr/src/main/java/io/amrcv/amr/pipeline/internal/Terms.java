package io.amrcv.amr.pipeline.internal;

import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.Resources;

/** What the bundled weights were fitted from, as a pipeline file states it. */
public final class Terms {
  static final String BSDS =
      "fitted on data that includes BSDS500's train split (Arbelaez, Maire, Fowlkes and Malik,"
          + " 2011), so for non-commercial research and education only.";
  static final String OPEN =
      "fitted on drawn scenes with textures under CC BY 2.0, and on nuclei under CC0; commercial"
          + " use is allowed, with the credit in the NOTICE of io.amrcv:amr.";

  static final String GPB =
      "gPb's published weights, which were fitted on BSDS's training photos (Arbelaez, Maire,"
          + " Fowlkes and Malik, 2011), so for non-commercial research and education only.";

  /** For a model that the user brought. */
  public static final String UNKNOWN = "your own model, under its own terms.";

  private Terms() {}

  static String of(Preset preset) {
    return Resources.usesBsds(preset) ? BSDS : OPEN;
  }

  static String afterFitting(String before, int images) {
    return before
        + " Then fitted on "
        + images
        + " labelled images of your own, whose terms also apply.";
  }
}
