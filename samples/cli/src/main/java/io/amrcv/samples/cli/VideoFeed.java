package io.amrcv.samples.cli;

import io.amrcv.amr.video.Conveyor;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.video.FrameSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Feeds a conveyor: each frame with its mask, and in a live run at the file's own pace. */
final class VideoFeed implements Conveyor.Source, AutoCloseable {
  /** Ctrl-C reaches the decoder too, and a moment before it reaches this process's hook. */
  private static final int SIGNAL_MILLIS = 200;

  private final FrameSource source;
  private final MaskOptions masks;
  private final boolean paced;
  private final MatScope scope = new MatScope();
  private @Nullable Mat commonMask;
  private boolean masksByName;
  private long start;
  private volatile boolean interrupted;

  VideoFeed(FrameSource source, MaskOptions masks, boolean paced) {
    this.source = source;
    this.masks = masks;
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
    frame.setCapture(capture(frame));
    if (paced) {
      long due = start + (long) (1e9 * frame.number() / source.rate().perSecond());
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
    }
    return true;
  }

  private Capture capture(VideoFrame frame) throws IOException {
    Optional<FrameSource.Origin> origin = source.origin();
    Optional<Path> name = origin.map(FrameSource.Origin::file);
    if (frame.number() == 0) {
      masksByName = name.isPresent() && !masks.candidates(name.get()).isEmpty();
    }
    Capture capture = masks.withNoData(frame.image(), origin.map(FrameSource.Origin::reader));
    Optional<Path> file = masks.fileFor(name.filter(any -> masksByName), frame.number());
    if (file.isEmpty()) {
      return capture;
    }
    int orientation = origin.map(own -> own.reader().orientation()).orElse(1);
    if (!masks.isOneForAll()) {
      return capture.withMask(
          MaskOptions.read(file.get(), frame.image(), orientation, frame.scope()));
    }
    if (commonMask == null) {
      commonMask = MaskOptions.read(file.get(), frame.image(), orientation, scope);
    }
    return capture.withMask(commonMask);
  }

  @Override
  public void close() {
    scope.close();
  }
}
