package io.amrcv.opencv.internal.stage;

import io.amrcv.opencv.Capture;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What one thread has found out about a video's coming frames, until another thread takes it. */
public final class Waiting<T> {
  /** Beyond this many, frames are being dropped, and the oldest findings are let go. */
  private static final int MOST = 16;

  private final Deque<Capture> captures = new ArrayDeque<>();
  private final Deque<T> findings = new ArrayDeque<>();
  private final Consumer<T> release;

  /** Takes what frees a finding that nobody took. */
  public Waiting(Consumer<T> release) {
    this.release = release;
  }

  public synchronized void add(Capture capture, T finding) {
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

  public synchronized void clear() {
    while (!findings.isEmpty()) {
      dropOldest();
    }
  }

  private void dropOldest() {
    captures.remove();
    release.accept(findings.remove());
  }
}
