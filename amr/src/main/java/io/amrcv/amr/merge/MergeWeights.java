package io.amrcv.amr.merge;

import io.amrcv.amr.merge.internal.Network;
import io.amrcv.opencv.internal.Checks;

/**
 * Weights for {@code RegionMerging} other than a preset's, as fitting makes them and a pipeline
 * file keeps them. An instance is immutable.
 *
 * <pre>{@code
 * MergeWeights weights = MergeWeights.parse(Files.readString(Path.of("weights.txt")));
 * RegionMerging merging = RegionMerging.builder().weights(weights).build();
 * }</pre>
 */
public final class MergeWeights {
  private final String text;

  private MergeWeights(String text) {
    this.text = text;
  }

  /** Reads the text form, whose first character is its version, 1. */
  public static MergeWeights parse(String text) {
    Network.parse(Checks.present("text", text));
    return new MergeWeights(text);
  }

  /** Returns the text form. */
  public String text() {
    return text;
  }
}
