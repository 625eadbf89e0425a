package io.amrcv.amr.merge.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.stage.Resources;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The bundled merging networks. Each preset has one for its edge network, and one for other
 * gradients.
 */
public final class Weights {
  private static final String OPEN = "io/amrcv/amr/merge/";
  private static final Map<String, Network> LOADED = new HashMap<>();

  private Weights() {}

  public static Network of(Preset preset, boolean withCues) {
    return load(
        (Resources.usesBsds(preset) ? Resources.BSDS : OPEN)
            + (withCues ? "merge-network.txt" : "merge-gradient.txt"));
  }

  /** It was fitted on rendered scenes alone, and serves both presets. */
  public static Network forDepth() {
    return load(OPEN + "merge-depth.txt");
  }

  private static synchronized Network load(String file) {
    return LOADED.computeIfAbsent(
        file, unseen -> Network.parse(new String(Resources.read(file), UTF_8)));
  }

  /**
   * Returns the judge for these fragments. A network of the user's takes the place of the one of
   * its kind.
   */
  public static Agglomeration.Judge judge(
      Preset preset, @Nullable Network own, Fragments fragments) {
    Agglomeration.Judge byColour =
        judge(own != null && !own.readsDepth() ? own : of(preset, fragments.cues.isPresent));
    if (!fragments.depth.isPresent) {
      return byColour;
    }
    Agglomeration.Judge byDepth =
        MergeScorer.plainStep(judge(own != null && own.readsDepth() ? own : forDepth()));
    return (features, a, b) -> {
      // Colour alone takes over by degrees where less than half of a border has depth.
      double trust = Math.min(1, 2 * features[PairFeatures.OF_COLOUR]);
      return (trust > 0 ? trust * byDepth.score(features, a, b) : 0)
          + (trust < 1 ? (1 - trust) * byColour.score(features, a, b) : 0);
    };
  }

  /** A network that sees only the pair knows only photos, and gets two rules for what it lacks. */
  public static Agglomeration.Judge judge(Network network) {
    Agglomeration.Judge judge = MergeScorer.learned(network);
    return network.inputs() == PairFeatures.OF_PAIR
        ? MergeScorer.plainContrast(MergeScorer.smallFirst(judge))
        : judge;
  }
}
