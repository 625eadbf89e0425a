package io.amrcv.samples.video;

import io.amrcv.opencv.MatOperator;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/**
 * Decodes, segments and writes on three threads, joined by short queues. A live source keeps only
 * its newest frame.
 */
public final class Conveyor {
  private static final int QUEUED = 3;
  private static final int POLL_MILLIS = 50;

  /** The number counts dropped frames too. */
  public record Frame(long number, Mat image, Mat labels) {
    void release() {
      image.release();
      labels.release();
    }
  }

  /** Takes each segmented frame, in order. */
  public interface Output {
    void write(Frame frame) throws IOException;
  }

  /** How a run went. A problem ended it early, and the frames before it were written. */
  public record Outcome(
      long frames, long dropped, double segmentingMillis, Size size, Optional<Throwable> problem) {}

  private interface Stage {
    void run() throws IOException, InterruptedException;
  }

  private final FrameSource source;
  private final boolean live;
  private final long maxFrames;
  private final BlockingQueue<Frame> decoded;
  private final BlockingQueue<Frame> segmented = new ArrayBlockingQueue<>(QUEUED);
  private final AtomicReference<@Nullable Throwable> problem = new AtomicReference<>();
  private final AtomicLong dropped = new AtomicLong();
  private final AtomicLong written = new AtomicLong();
  private volatile boolean stopping;
  private volatile boolean interrupted;
  private long nanos;
  private Size size = new Size();

  public Conveyor(FrameSource source, boolean live, long maxFrames) {
    this.source = source;
    this.live = live;
    this.maxFrames = maxFrames;
    decoded = new ArrayBlockingQueue<>(live ? 1 : QUEUED);
  }

  /** Ends the run after the frames in hand. Any thread may call it. */
  public void interrupt() {
    interrupted = true;
    stopping = true;
  }

  public Outcome run(MatOperator segmenter, Output output) {
    CompletableFuture<Void> reading = start("amr-decode", this::read);
    CompletableFuture<Void> segmenting = new CompletableFuture<>();
    CompletableFuture<Void> writing =
        start(
            "amr-encode",
            () -> {
              for (Frame frame = next(segmented, segmenting);
                  frame != null;
                  frame = next(segmented, segmenting)) {
                try {
                  output.write(frame);
                  written.incrementAndGet();
                } finally {
                  frame.release();
                }
              }
            });
    attempt(() -> segment(segmenter, reading, writing), segmenting);
    stopping = true;
    writing.join();
    reading.join();
    decoded.forEach(Frame::release);
    segmented.forEach(Frame::release);
    return new Outcome(
        written.get(), dropped.get(), nanos / 1e6, size, Optional.ofNullable(problem.get()));
  }

  private void read() throws IOException, InterruptedException {
    long start = System.nanoTime();
    for (long number = 0; !stopping && (live || number < maxFrames); number++) {
      Frame frame = new Frame(number, new Mat(), new Mat());
      try {
        if (!source.read(frame.image)) {
          return;
        }
      } catch (IOException e) {
        // Ctrl-C reaches the decoder too, and a moment before it reaches this process's hook.
        Thread.sleep(4 * POLL_MILLIS);
        if (interrupted) {
          return;
        }
        throw e;
      }
      if (live) {
        boolean camera = source instanceof CaptureSource && source.frameCount() < 0;
        TimeUnit.NANOSECONDS.sleep(
            camera
                ? 0
                : start + (long) (1e9 * number / source.rate().perSecond()) - System.nanoTime());
        Frame stale = decoded.poll();
        if (stale != null) {
          stale.release();
          dropped.incrementAndGet();
        }
      }
      hand(frame, decoded, () -> stopping);
    }
  }

  private void segment(MatOperator segmenter, Future<Void> reading, Future<Void> writing)
      throws InterruptedException {
    for (long count = 0; count < maxFrames && !stopping && !writing.isDone(); count++) {
      Frame frame = next(decoded, reading);
      if (frame == null) {
        return;
      }
      size = count == 0 ? frame.image.size() : size;
      long start = System.nanoTime();
      segmenter.apply(frame.image, frame.labels);
      nanos += System.nanoTime() - start;
      hand(frame, segmented, writing::isDone);
    }
  }

  private static void hand(Frame frame, BlockingQueue<Frame> queue, BooleanSupplier unwanted)
      throws InterruptedException {
    while (!queue.offer(frame, POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      if (unwanted.getAsBoolean()) {
        frame.release();
        return;
      }
    }
  }

  private static @Nullable Frame next(BlockingQueue<Frame> queue, Future<Void> producer)
      throws InterruptedException {
    while (!producer.isDone()) {
      Frame frame = queue.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
      if (frame != null) {
        return frame;
      }
    }
    return queue.poll();
  }

  private CompletableFuture<Void> start(String name, Stage stage) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    new Thread(() -> attempt(stage, done), name).start();
    return done;
  }

  private void attempt(Stage stage, CompletableFuture<Void> done) {
    try {
      stage.run();
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      problem.compareAndSet(null, e);
    } finally {
      done.complete(null);
    }
  }
}
