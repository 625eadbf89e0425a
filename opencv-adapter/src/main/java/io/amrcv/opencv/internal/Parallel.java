package io.amrcv.opencv.internal;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Shares numbered tasks between the calling thread and daemon helpers. The caller never waits for a
 * helper to start, so a busy machine costs speed and cannot deadlock.
 */
public final class Parallel {
  private static final long SPIN_NANOS = 50_000;
  private static final ExecutorService HELPERS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "amr-helper");
            thread.setDaemon(true);
            // A task's failure goes to its caller. An idle helper that memory fails is only
            // replaced.
            thread.setUncaughtExceptionHandler((idle, failure) -> {});
            return thread;
          });

  /** One piece of work. Tasks that run at the same time have different {@code worker} numbers. */
  @FunctionalInterface
  public interface Task {
    void run(int worker, int index);
  }

  /** Work on the rows from {@code first} up to {@code end}. */
  @FunctionalInterface
  public interface Band {
    void run(int first, int end);
  }

  private final Task task;
  private final int count;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicInteger finished = new AtomicInteger();
  private final Semaphore allFinished = new Semaphore(0);
  private volatile @Nullable Throwable failure;

  private Parallel(int count, Task task) {
    this.task = task;
    this.count = count;
  }

  public static int allCores() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** Returns how many of {@code threads} an image of this many pixels repays. */
  public static int worthwhile(int threads, long pixels) {
    return (int) Math.max(1, Math.min(threads, pixels / 8192));
  }

  /** Runs tasks 0 to {@code count} - 1, starting them in order, and rethrows a failure. */
  public static void forEach(int threads, int count, Task task) {
    int workers = Math.min(threads, count);
    if (workers <= 1) {
      for (int index = 0; index < count; index++) {
        task.run(0, index);
      }
      return;
    }
    Parallel job = new Parallel(count, task);
    for (int helper = 1; helper < workers; helper++) {
      int worker = helper;
      HELPERS.execute(() -> job.work(worker));
    }
    job.work(0);
    job.finish();
  }

  /** Runs two pieces of work, side by side if there are two threads. */
  public static void both(int threads, Runnable first, Runnable second) {
    forEach(threads, 2, (worker, index) -> (index == 0 ? first : second).run());
  }

  /** Covers the rows of an image with bands. */
  public static void rows(int threads, int rows, int cols, Band band) {
    int workers = worthwhile(threads, (long) rows * cols);
    int bands = workers == 1 ? 1 : Math.min(rows, 4 * workers);
    forEach(
        workers,
        bands,
        (worker, i) ->
            band.run((int) ((long) rows * i / bands), (int) ((long) rows * (i + 1) / bands)));
  }

  private void work(int worker) {
    for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
      try {
        if (failure == null) {
          task.run(worker, index);
        }
      } catch (Throwable e) {
        failure = e;
      }
      if (finished.incrementAndGet() == count) {
        allFinished.release();
      }
    }
  }

  private void finish() {
    long start = System.nanoTime();
    while (allFinished.availablePermits() == 0 && System.nanoTime() - start < SPIN_NANOS) {
      // The last task usually ends sooner than a sleeping thread would wake.
    }
    // Helpers write into the caller's buffers, so an interrupt must not cut the wait short.
    allFinished.acquireUninterruptibly();
    Throwable thrown = failure;
    if (thrown != null) {
      Parallel.<RuntimeException>rethrow(thrown);
    }
  }

  /** Kotlin and the like throw checked exceptions undeclared. They pass as on a single thread. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
