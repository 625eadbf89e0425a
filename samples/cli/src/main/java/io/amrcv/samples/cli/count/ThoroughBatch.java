package io.amrcv.samples.cli.count;

import io.amrcv.amr.ObjectCandidates;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.Encoded;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.batch.Report;
import io.amrcv.samples.cli.terminal.Progress;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.opencv.core.Mat;

/** What the workers of a thorough count share: the memory, and the count of the examples' image. */
final class ThoroughBatch implements AutoCloseable {
  /**
   * While one is in Java, the other has the models' threads. More would each add most of a
   * gigabyte.
   */
  static final int WORKERS = 2;

  /** An image of more pixels is searched alone. */
  private static final int LARGE = 4_000_000;

  private static final int PERCENT = 100;

  private record Counted(Segmentation result, long nanos) {}

  private final int allThreads;
  private final Semaphore searches = new Semaphore(WORKERS, true);
  private final Map<Path, Counted> firstPages = new ConcurrentHashMap<>();

  /** It is kept open, so that the models are loaded once. */
  private final ObjectCounter idleCounter;

  ThoroughBatch(Pipeline pipeline, int threads) {
    allThreads = threads;
    idleCounter = pipeline.counterBuilder(threads).build();
  }

  /** Learns the examples' kind, and counts their image while its candidates are at hand. */
  Pipeline teach(Pipeline pipeline, Path file, Capture capture, List<Prompt> examples) {
    long start = System.nanoTime();
    examples.forEach(example -> example.checkFits(capture.image().cols(), capture.image().rows()));
    try (ObjectCounter learner = pipeline.counterBuilder(allThreads).build();
        ObjectCandidates candidates = search(learner, capture, true)) {
      ObjectKind kind = learner.kindOf(capture, candidates, examples, List.of());
      Pipeline taught = pipeline.with("kind", kind.toString());
      try (ObjectCounter counter = taught.counterBuilder(allThreads).build()) {
        Segmentation result = counter.segment(capture, candidates);
        firstPages.put(file, new Counted(result, System.nanoTime() - start));
      }
      return taught;
    }
  }

  private static ObjectCandidates search(ObjectCounter counter, Capture capture, boolean withBar) {
    if (!withBar) {
      return counter.search(capture, done -> {});
    }
    try (Progress bar = new Progress("searching", PERCENT)) {
      return counter.search(capture, done -> bar.reach(Math.round(PERCENT * done)));
    }
  }

  Batch.Worker worker(LabelOutputs files, int threads) {
    ObjectCounter counter = files.pipeline().counterBuilder(threads).build();
    return Batch.Worker.closing(
        counter, (input, report, scope) -> process(files, counter, threads, input, report, scope));
  }

  private Map<String, Encoded> process(
      LabelOutputs files,
      ObjectCounter counter,
      int threads,
      Input input,
      Report report,
      MatScope scope)
      throws IOException {
    Capture capture = files.captures().ofImage(input, scope);
    Counted earlier = input.page() == 0 ? firstPages.remove(input.file()) : null;
    Counted counted =
        earlier != null ? earlier : inTurn(files.pipeline(), counter, capture, report.isAlone);
    try (Segmentation result = report.of(capture, counted.result, counted.nanos)) {
      Mat picture = files.captures().picture(capture.image(), scope);
      return CountWorker.encode(files, input, capture, picture, result, report, threads);
    }
  }

  private Counted inTurn(Pipeline pipeline, ObjectCounter own, Capture capture, boolean withBar) {
    boolean isLarge = capture.image().total() > LARGE;
    int share = isLarge ? WORKERS : 1;
    searches.acquireUninterruptibly(share);
    try {
      if (!isLarge) {
        return count(own, capture, withBar);
      }
      // This one has the waiting worker's threads too, and takes its full-size buffers with it.
      try (ObjectCounter counter = pipeline.counterBuilder(allThreads).build()) {
        return count(counter, capture, withBar);
      } finally {
        System.gc();
      }
    } finally {
      searches.release(share);
    }
  }

  private static Counted count(ObjectCounter counter, Capture capture, boolean withBar) {
    long start = System.nanoTime();
    try (ObjectCandidates candidates = search(counter, capture, withBar)) {
      Segmentation result = counter.segment(capture, candidates);
      return new Counted(result, System.nanoTime() - start);
    }
  }

  @Override
  public void close() {
    firstPages.values().forEach(unused -> unused.result.close());
    idleCounter.close();
  }
}
