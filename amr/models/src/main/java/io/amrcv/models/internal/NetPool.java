package io.amrcv.models.internal;

import io.amrcv.opencv.internal.Parallel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The parsed networks that nobody is using. OpenCV's Java class for a network cannot be released,
 * so a closed runner's copy is kept for the next one with the same file. Beyond a few copies, the
 * oldest is left to the garbage collector.
 */
final class NetPool {
  private static final int MOST = 4 + 2 * Parallel.allCores();
  private static final Deque<Idle> IDLE = new ArrayDeque<>();

  private static final class Idle {
    final byte[] onnx;

    /** What its layers chose their algorithms for, which they never do again. */
    final String use;

    /** Held as an object, so that this class loads where the dnn module is missing. */
    final Object net;

    Idle(byte[] onnx, String use, Object net) {
      this.use = use;
      this.onnx = onnx;
      this.net = net;
    }
  }

  private NetPool() {}

  static synchronized @Nullable Object take(byte[] onnx, String use) {
    for (Iterator<Idle> each = IDLE.iterator(); each.hasNext(); ) {
      Idle idle = each.next();
      if (idle.use.equals(use) && Arrays.equals(idle.onnx, onnx)) {
        each.remove();
        return idle.net;
      }
    }
    return null;
  }

  static synchronized void give(byte[] onnx, String use, Object net) {
    IDLE.addFirst(new Idle(onnx, use, net));
    if (IDLE.size() > MOST) {
      IDLE.removeLast();
    }
  }
}
