package io.amrcv.samples.tune;

import io.amrcv.io.UserPaths;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs slow searches in the background, and keeps the last few results. Only the search that was
 * asked for last is wanted, and any other ends at its next report of progress. They share one
 * thread, so two never need their memory at once.
 */
final class Searches<K, T> implements AutoCloseable {
  static final int MOST_IMAGES = 4;
  static final long MOST_PIXELS = 16_000_000;

  interface Search<T> {
    /** The progress takes the step's name and the share of it that is done. */
    T run(ObjDoubleConsumer<String> progress) throws IOException;
  }

  record State(boolean running, String step, double progress) {}

  private record Kept<T>(T found, long pixels) {}

  private final class Task {
    final K key;

    /** Ends with the reason of a failure, or nothing, unless it is cancelled. */
    final CompletableFuture<Optional<String>> outcome = new CompletableFuture<>();

    volatile State state = new State(true, "Starting", 0);

    Task(K key) {
      this.key = key;
    }

    void report(String step, double share) {
      if (outcome.isCancelled()) {
        throw new CancellationException();
      }
      state = new State(true, step, share);
    }
  }

  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work, "amr-search");
            thread.setDaemon(true);
            return thread;
          });

  /** Held for reading while a result is in use, and for writing to release one. */
  private final ReadWriteLock inUse = new ReentrantReadWriteLock();

  /** The one that was shown longest ago comes first. */
  private final Map<K, Kept<T>> kept = new LinkedHashMap<>();

  private final Consumer<T> release;
  private @Nullable K shown;
  private @Nullable Task wanted;

  Searches(Consumer<T> release) {
    this.release = release;
  }

  /**
   * Has a result found, unless it is at hand, and keeps it until another is shown. It does not
   * wait.
   *
   * @throws IllegalArgumentException once, if this search has failed; the next call tries again
   */
  synchronized void show(K key, long pixels, Search<T> search) {
    shown = key;
    Task last = wanted;
    if (last != null && last.key.equals(key) && last.outcome.isDone()) {
      wanted = null;
      throwIfFailed(last);
    }
    start(key, pixels, search);
  }

  /**
   * Waits until a result is at hand.
   *
   * @throws CancellationException if the search was cancelled, or another one is wanted instead
   */
  void await(K key, long pixels, Search<T> search) {
    throwIfFailed(start(key, pixels, search));
  }

  private void throwIfFailed(Task task) {
    Optional<String> failure = task.outcome.join();
    if (failure.isPresent()) {
      throw new IllegalArgumentException(failure.get());
    }
  }

  private synchronized Task start(K key, long pixels, Search<T> search) {
    if (wanted != null && wanted.key.equals(key) && !wanted.outcome.isDone()) {
      return wanted;
    }
    cancel();
    Task task = new Task(key);
    Kept<T> known = kept.remove(key);
    if (known != null) {
      kept.put(key, known);
      task.outcome.complete(Optional.empty());
    } else {
      wanted = task;
      worker.execute(() -> run(task, pixels, search));
    }
    return task;
  }

  private void run(Task task, long pixels, Search<T> search) {
    // A search that was cancelled too late to notice may have found this very result.
    if (!task.outcome.isCancelled() && !has(task.key)) {
      try {
        releaseAllBut(MOST_IMAGES - 1, MOST_PIXELS - pixels);
        keep(task.key, new Kept<>(search.run(task::report), pixels));
      } catch (IOException | RuntimeException | Error e) {
        task.outcome.complete(Optional.of(reason(e)));
      }
    }
    task.outcome.complete(Optional.empty());
  }

  static String reason(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "there is too little memory; give Java more, as in JAVA_OPTS=-Xmx4g";
    }
    return failure instanceof IOException io
        ? UserPaths.reason(io)
        : failure.getMessage() == null ? failure.toString() : failure.getMessage();
  }

  private synchronized boolean has(K key) {
    return kept.containsKey(key);
  }

  private synchronized void keep(K key, Kept<T> result) {
    kept.put(key, result);
  }

  /** The result that is shown stays, whatever its size. */
  private void releaseAllBut(int images, long pixels) {
    inUse.writeLock().lock();
    try {
      synchronized (this) {
        long held = kept.values().stream().mapToLong(Kept::pixels).sum();
        Iterator<Map.Entry<K, Kept<T>>> entries = kept.entrySet().iterator();
        while (entries.hasNext() && (kept.size() > images || held > pixels)) {
          Map.Entry<K, Kept<T>> oldest = entries.next();
          if (!oldest.getKey().equals(shown)) {
            held -= oldest.getValue().pixels;
            release.accept(oldest.getValue().found);
            entries.remove();
          }
        }
      }
    } finally {
      inUse.writeLock().unlock();
    }
  }

  /** Returns nothing if the result is not at hand. Any thread may call it. */
  <R> Optional<R> use(K key, Function<T, R> work) {
    inUse.readLock().lock();
    try {
      Kept<T> known;
      synchronized (this) {
        known = kept.get(key);
      }
      return Optional.ofNullable(known).map(Kept::found).map(work);
    } finally {
      inUse.readLock().unlock();
    }
  }

  synchronized State state() {
    return wanted == null || wanted.outcome.isDone() ? new State(false, "", 0) : wanted.state;
  }

  synchronized void cancel() {
    if (wanted != null) {
      wanted.outcome.cancel(false);
    }
    wanted = null;
  }

  /** Does not wait for a search to end. The results are released once it has. */
  @Override
  public synchronized void close() {
    cancel();
    shown = null;
    if (!worker.isShutdown()) {
      worker.execute(() -> releaseAllBut(0, 0));
      worker.shutdown();
    }
  }
}
