package io.amrcv.amr.pipeline;

import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.count.internal.CrowdNetwork;
import io.amrcv.models.internal.Graph;
import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;

/** The counter and the network of a pipeline that counts. */
final class Counting {
  private Counting() {}

  static StoredWeights network(Pipeline pipeline) {
    return pipeline.network != null
        ? pipeline.network
        : new StoredWeights("counter", Terms.COUNTER, CrowdNetwork.bundled());
  }

  static ObjectCounter.Builder builder(Pipeline pipeline, int threads) {
    ObjectCounter.Builder counter = pipeline.configure(ObjectCounter.builder()).threads(threads);
    pipeline.regionTest(false).ifPresent(counter::keep);
    // A counter has the bundled network loaded anyway, to judge sizes.
    return pipeline.network == null || Arrays.equals(pipeline.network.bytes, CrowdNetwork.bundled())
        ? counter
        : counter.network(pipeline.network.bytes);
  }

  /** A quick counter checks the settings, since a thorough one would open the large models. */
  static void check(Pipeline pipeline) {
    Checks.that(
        pipeline.isThorough() || !hasThoroughKind(pipeline),
        "this --kind was learned thoroughly, so it needs --thorough");
    builder(pipeline.dropping(row -> row.name.equals("kind")), 1).build().close();
  }

  private static boolean hasThoroughKind(Pipeline pipeline) {
    return pipeline.has("kind") && ObjectKind.parse(pipeline.value("kind").trim()).isThorough();
  }

  /** Throws unless a file's network is of our design. It touches no native code. */
  static void checkNetwork(StoredWeights network) {
    try {
      Checks.that(new Graph(network.bytes).outputs().contains("maps"), "it gives no maps");
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("its counting network is damaged: " + e.getMessage(), e);
    }
  }
}
