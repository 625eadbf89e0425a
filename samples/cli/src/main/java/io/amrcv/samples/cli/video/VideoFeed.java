package io.amrcv.samples.cli.video;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.video.Conveyor;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.io.video.FrameRate;
import io.amrcv.io.video.FrameSource;
import io.amrcv.io.video.Timing;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.options.Captures;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.opencv.core.Mat;

/**
 * Feeds a conveyor: each frame with what goes with it, and in a live run at the file's own pace.
 */
final class VideoFeed implements Conveyor.Source, AutoCloseable {
  /** Ctrl-C reaches the decoder too, and a moment before it reaches this process's hook. */
  private static final int SIGNAL_MILLIS = 200;

  private final FrameSource source;
  private final Captures captures;
  private final boolean paced;
  private final Optional<FrameRate> givenRate;
  private final Map<Long, Timing> timings = new ConcurrentHashMap<>();
  private final Mat commonMask = new Mat();
  private final Consumer<Warning> warnings;
  Consumer<VideoFrame> afterReading = frame -> {};

  private long start;
  private volatile boolean interrupted;

  VideoFeed(
      FrameSource source,
      Captures captures,
      boolean paced,
      Optional<FrameRate> givenRate,
      Consumer<Warning> warnings) {
    this.warnings = warnings;
    this.givenRate = givenRate;
    this.source = source;
    this.captures = captures;
    this.paced = paced;
  }

  /** Also makes the decoder's end no error. */
  @Override
  public void stop() {
    interrupted = true;
    source.stop();
  }

  FrameRate rate() {
    return givenRate.orElse(source.rate());
  }

  Timing timingOf(VideoFrame frame) {
    return requireNonNull(timings.get(frame.number()));
  }

  /** Returns a frame's timing, and forgets it and those of the dropped frames before it. */
  Timing takeTiming(VideoFrame frame) {
    Timing timing = timingOf(frame);
    timings.keySet().removeIf(number -> number <= frame.number());
    return timing;
  }

  @Override
  public boolean read(VideoFrame frame) throws IOException, InterruptedException {
    start = frame.number() == 0 ? System.nanoTime() : start;
    try {
      if (!source.read(frame.image())) {
        return false;
      }
    } catch (IOException e) {
      Thread.sleep(SIGNAL_MILLIS);
      if (interrupted) {
        return false;
      }
      throw e;
    }
    frame.setCapture(captures.ofFrame(frame, source.origin(), commonMask, warnings));
    OptionalDouble own = givenRate.isPresent() ? OptionalDouble.empty() : source.ownTime();
    timings.put(
        frame.number(),
        new Timing(
            own.orElse(frame.number() / rate().perSecond()),
            own.isPresent(),
            source.pixelAspect()));
    afterReading.accept(frame);
    if (paced) {
      long due =
          start
              + (long) (1e9 * source.ownTime().orElse(frame.number() / source.rate().perSecond()));
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
    }
    return true;
  }

  @Override
  public void close() {
    commonMask.release();
  }
}
