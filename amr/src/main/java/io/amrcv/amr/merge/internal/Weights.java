package io.amrcv.amr.merge.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.Resources;
import java.util.HashMap;
import java.util.Map;

/**
 * The bundled merging networks. Each preset has one for its edge network, and one for other
 * gradients.
 */
public final class Weights {
  private static final String OPEN = "io/amrcv/amr/merge/";
  private static final Map<String, Network> LOADED = new HashMap<>();

  private Weights() {}

  public static synchronized Network of(Preset preset, boolean withCues) {
    String file = withCues ? "merge-network.txt" : "merge-gradient.txt";
    return LOADED.computeIfAbsent(
        preset + file,
        unseen -> {
          return Network.parse(
              new String(
                  Resources.read((Resources.usesBsds(preset) ? Resources.BSDS : OPEN) + file),
                  UTF_8));
        });
  }

  /** A network that sees only the pair knows only photos, and gets two rules for what it lacks. */
  public static Agglomeration.Judge judge(Network network) {
    LearnedJudge judge = new LearnedJudge(network);
    return network.inputs() == PairFeatures.OF_PAIR
        ? new PlainContrast(new SmallFirst(judge))
        : judge;
  }
}
