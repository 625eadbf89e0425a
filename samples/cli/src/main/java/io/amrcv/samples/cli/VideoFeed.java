package io.amrcv.samples.cli;

import io.amrcv.amr.video.Conveyor;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.samples.video.FrameSource;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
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
  private final Mat commonMask = new Mat();
  private long start;
  private volatile boolean interrupted;

  VideoFeed(FrameSource source, Captures captures, boolean paced) {
    this.source = source;
    this.captures = captures;
    this.paced = paced;
  }

  /** Makes the decoder's end no error. */
  void interrupt() {
    interrupted = true;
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
    frame.setCapture(captures.ofFrame(frame, source.origin(), commonMask));
    if (paced) {
      long due = start + (long) (1e9 * frame.number() / source.rate().perSecond());
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
    }
    return true;
  }

  @Override
  public void close() {
    commonMask.release();
  }
}
