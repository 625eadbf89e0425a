package io.amrcv.samples.tune;

import io.amrcv.amr.ObjectCandidates;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.UserPaths;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The thorough counter as the page uses it. Each image is searched once, in the background, and
 * every answer is then a choice among its candidates.
 */
final class ThoroughCounting implements AutoCloseable {
  /** All that a search depends on. Masks are compared by identity, as Undo keeps them. */
  private record Key(
      int image, Optional<LabelRuns> mask, Map<String, String> settings, int weights) {}

  /** The problem is why the page went back to the quick counter, or empty. */
  record State(String models, String problem, Searches.State search) {}

  private interface Answer<R> {
    R among(ObjectCandidates candidates, Capture capture);
  }

  private final Album album;
  private final Tuning tuning;
  private final LargeModels models;
  private final int threads;
  private final Searches<Key, ObjectCandidates> searches = new Searches<>(ObjectCandidates::close);
  private final AtomicInteger weights = new AtomicInteger();
  private volatile @Nullable ModelStore store;
  private volatile String problem = "";

  ThoroughCounting(Album album, Tuning tuning, LargeModels models, int threads) {
    this.album = album;
    this.tuning = tuning;
    this.models = models;
    this.threads = threads;
  }

  State state() {
    return new State(models.summary(), problem, searches.state());
  }

  void switchTo(boolean thorough) throws IOException {
    tuning.switchCounter(thorough);
    problem = "";
    if (!thorough) {
      cancel();
    }
  }

  void cancel() {
    searches.cancel();
  }

  /** The quick network proposes candidates too, so those that an earlier one found do not serve. */
  void weightsChanged() {
    weights.incrementAndGet();
  }

  /** Leaves out the settings that only choose among candidates. */
  private static Pipeline searching(Pipeline pipeline) {
    return pipeline.without("kind").withoutChoice().without("min-confidence").without("min-area");
  }

  private Key keyOf(Subject subject) {
    return new Key(
        subject.image(), subject.mask(), searching(subject.pipeline()).settings(), weights.get());
  }

  /** Has the open image searched if need be, in place of any other, and does not wait. */
  void show(Subject subject) {
    searches.show(keyOf(subject), subject.pixels(), progress -> search(subject, progress));
  }

  /** Waits for the search, unless that is cancelled, which throws. */
  Analysis awaitAnalysis(Subject subject) {
    searches.await(keyOf(subject), subject.pixels(), progress -> search(subject, progress));
    return analysis(subject).orElseThrow(CancellationException::new);
  }

  /** It reads the image again, since the subject's may be closed before the search ends. */
  private ObjectCandidates search(Subject subject, ObjDoubleConsumer<String> progress)
      throws IOException {
    Pipeline pipeline = searching(subject.pipeline());
    String step = "Searching " + UserPaths.name(album.images.get(subject.image()));
    try (MatScope scope = new MatScope();
        ObjectCounter counter = openModels(pipeline, progress)) {
      progress.accept(step, 0);
      Album.Photo photo = album.read(subject.image(), scope);
      return counter.search(
          photo.capture(pipeline, subject.step().maskMat(scope), scope),
          share -> progress.accept(step, share));
    }
  }

  /** If the models cannot be had, the page goes back to the quick counter. */
  private ObjectCounter openModels(Pipeline pipeline, ObjDoubleConsumer<String> progress)
      throws IOException {
    try {
      store = models.fetchMissing(progress);
      progress.accept("Opening the models", 0);
      return settings(pipeline).build();
    } catch (IOException | RuntimeException | LinkageError e) {
      // This throws if the search is no longer wanted.
      progress.accept("Going back to the quick counter", 0);
      problem = Searches.reason(e);
      tuning.switchCounter(false);
      cancel();
      throw e;
    }
  }

  private ObjectCounter.Builder settings(Pipeline pipeline) {
    ModelStore fetched = store;
    return (fetched == null ? pipeline : pipeline.withModelStore(fetched)).counterBuilder(threads);
  }

  private <R> Optional<R> answer(Subject subject, Answer<R> answer) {
    return searches.use(
        keyOf(subject),
        candidates -> {
          try (MatScope scope = new MatScope()) {
            return answer.among(candidates, subject.capture(scope));
          }
        });
  }

  static IllegalArgumentException notSearchedYet() {
    return new IllegalArgumentException("this image is still being searched; try again after that");
  }

  /** Returns nothing if the image's candidates are not at hand. */
  Optional<Analysis> analysis(Subject subject) {
    return answer(
        subject,
        (candidates, capture) -> {
          try (ObjectCounter counter = settings(subject.pipeline()).build()) {
            return new Analysis(subject, counter.segment(capture, candidates));
          }
        });
  }

  /** Returns what one example, or one counter-example, teaches. */
  ObjectKind kindOf(Subject subject, Prompt example, boolean wanted) {
    List<Prompt> one = List.of(example);
    return answer(
            subject,
            (candidates, capture) -> {
              try (ObjectCounter counter = settings(searching(subject.pipeline())).build()) {
                return wanted
                    ? counter.kindOf(capture, candidates, one, List.of())
                    : counter.kindOf(capture, candidates, List.of(), one);
              }
            })
        .orElseThrow(ThoroughCounting::notSearchedYet);
  }

  /** Returns 1 on the object under a pixel. As an example, it is outlined even if it was missed. */
  LabelRuns outline(Subject subject, int x, int y) {
    ObjectKind itself = kindOf(subject, Prompt.click(x, y), true);
    return answer(
            subject,
            (candidates, capture) -> {
              try (ObjectCounter counter =
                      settings(searching(subject.pipeline())).like(itself).build();
                  Segmentation found = counter.segment(capture, candidates)) {
                return new LabelRuns(found.labels()).objectAt(x, y);
              }
            })
        .orElseThrow(ThoroughCounting::notSearchedYet);
  }

  @Override
  public void close() {
    searches.close();
  }
}
