package io.amrcv.amr.pipeline;

import io.amrcv.models.store.HubModel;
import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The weights that a thorough pipeline names, and that are too large for it to hold. */
final class LargeModels {
  private LargeModels() {}

  static List<HubModel> of(Pipeline pipeline) {
    if (!pipeline.isThorough()) {
      return Collections.emptyList();
    }
    return pipeline.job() == Job.CUT ? Collections.singletonList(HubModel.SAM2_TINY) : known();
  }

  private static List<HubModel> known() {
    return Arrays.asList(HubModel.SAM2_TINY, HubModel.DINOV2_SMALL);
  }

  /** Other weights would describe a file's examples differently, and so give other labels. */
  static void checkKnown(String name, String sha256) {
    Checks.that(
        known().stream().anyMatch(model -> model.sha256().equals(sha256)),
        "it was made with other weights than this release runs, namely %s with the SHA-256 %s; use"
            + " the release that wrote it, or make it again",
        name,
        sha256);
  }
}
