package io.amrcv.opencv.internal.stage;

import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Works on a video's coming frames on one thread, with a frame and a state S of its own, and keeps
 * each finding T until another thread takes it.
 */
public final class FramesAhead<S, T> implements AutoCloseable {
  /** Beyond this many, frames are being dropped, and the oldest findings are let go. */
  private static final int MOST = 16;

  private final Deque<Capture> captures = new ArrayDeque<>();
  private final Deque<T> findings = new ArrayDeque<>();
  private final Frame frame;
  private final Buffers<S> buffers;
  private final Consumer<T> release;

  /** Takes over the frame and the buffers. {@code release} frees a finding that nobody took. */
  public FramesAhead(Frame frame, Buffers<S> buffers, Consumer<T> release) {
    this.frame = frame;
    this.buffers = buffers;
    this.release = release;
  }

  /** Loads the next capture, and keeps what {@code work} finds in it, unless that is null. */
  public void find(Capture capture, BiFunction<S, Frame, @Nullable T> work) {
    buffers.run(
        state -> {
          try {
            frame.loadNext(capture);
            T finding = work.apply(state, frame);
            if (finding != null) {
              add(capture, finding);
            }
            frame.releaseInput();
          } catch (IllegalArgumentException e) {
            // Labelling the frame meets the same fault, and reports it in its turn.
          }
        });
  }

  private synchronized void add(Capture capture, T finding) {
    captures.add(capture);
    findings.add(finding);
    if (findings.size() > MOST) {
      dropOldest();
    }
  }

  /** Returns this capture's finding, if there is one, and then forgets all earlier ones. */
  @SuppressWarnings("ReferenceEquality") // Each frame has a capture of its own.
  public synchronized @Nullable T take(Capture capture) {
    if (captures.stream().noneMatch(each -> each == capture)) {
      return null;
    }
    while (captures.element() != capture) {
      dropOldest();
    }
    captures.remove();
    return findings.remove();
  }

  @Override
  public void close() {
    clear();
    buffers.close();
    frame.close();
  }

  private synchronized void clear() {
    while (!findings.isEmpty()) {
      dropOldest();
    }
  }

  private void dropOldest() {
    captures.remove();
    release.accept(findings.remove());
  }
}
