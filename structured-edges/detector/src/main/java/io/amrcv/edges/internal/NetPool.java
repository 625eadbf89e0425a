package io.amrcv.edges.internal;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The parsed copies of one model that no detector is using. OpenCV's Java class for a network
 * cannot be released, so a closed detector's copy is kept for the next one instead of being left to
 * pile up.
 */
public final class NetPool {
  /** Held as objects, so that this class loads where the dnn module is missing. */
  final Queue<Object> idle = new ConcurrentLinkedQueue<>();
}
