package io.amrcv.amr;

import io.amrcv.amr.count.internal.ThoroughModels;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * Every outline in one image that a thorough counter considers. Finding them takes seconds, and
 * choosing among them a fraction of one. So a program that tries other examples or another least
 * confidence searches once, and hands this to each of its counters.
 *
 * <p>It holds some tens of megabytes for each megapixel, and keeps the models in memory, until it
 * is closed. It outlives the counter that made it, and any threads may share it.
 *
 * <pre>{@code
 * ObjectCounter.Builder settings = ObjectCounter.builder().thorough(ModelStore.standard());
 * Capture capture = Capture.of(image);
 * try (ObjectCounter any = settings.build();
 *     ObjectCandidates candidates = any.search(capture, done -> {});
 *     ObjectCounter strict = settings.minConfidence(0.8).build();
 *     Segmentation found = strict.segment(capture, candidates)) {
 *   System.out.println(found.regions().all().size());
 * }
 * }</pre>
 */
public final class ObjectCandidates implements AutoCloseable {
  private volatile ThoroughModels.@Nullable Search search;

  ObjectCandidates(ThoroughModels.Search search) {
    this.search = search;
  }

  ThoroughModels.Search of(Frame frame) {
    ThoroughModels.Search open = search;
    if (open == null) {
      throw new IllegalStateException("the candidates are closed");
    }
    Checks.that(
        open.isOf(frame),
        "the candidates were found in another image, or with another mask, bands or range");
    return open;
  }

  /** Closing twice is harmless. */
  @Override
  public void close() {
    ThoroughModels.Search open = search;
    search = null;
    if (open != null) {
      open.close();
    }
  }
}
