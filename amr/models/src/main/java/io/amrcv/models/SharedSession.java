package io.amrcv.models;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one session of a graph, its weights and an engine, which lasts while anyone uses it. */
final class SharedSession {
  private static final Map<List<Object>, SharedSession> OPEN = new HashMap<>();

  private final List<Object> key;

  /** Open models and runs under way, guarded by {@link #OPEN}. */
  private int users;

  private volatile @Nullable Session session;

  private SharedSession(List<Object> key) {
    this.key = key;
  }

  static SharedSession acquire(ModelDescription model, Engine engine) throws IOException {
    model.verify();
    List<Object> key = Arrays.asList(engine, ByteBuffer.wrap(model.onnx), identity(model.weights));
    SharedSession shared;
    synchronized (OPEN) {
      shared = OPEN.computeIfAbsent(key, SharedSession::new);
      shared.users++;
    }
    boolean loaded = false;
    try {
      shared.load(model, engine);
      loaded = true;
      return shared;
    } finally {
      if (!loaded) {
        shared.release();
      }
    }
  }

  /** A file that was replaced is another file. */
  private static String identity(@Nullable File weights) throws IOException {
    return weights == null
        ? ""
        : weights.length() + " " + weights.lastModified() + " " + weights.getCanonicalPath();
  }

  /** Loading takes seconds, so it holds up only those who want the same model. */
  private synchronized void load(ModelDescription model, Engine engine) throws IOException {
    if (session == null) {
      session = engine.load(model);
    }
  }

  /** Adds a user to one that has a user already. */
  Session retain() {
    synchronized (OPEN) {
      users++;
    }
    return requireNonNull(session);
  }

  void release() {
    synchronized (OPEN) {
      if (--users > 0) {
        return;
      }
      OPEN.remove(key);
    }
    Session last = session;
    if (last != null) {
      last.close();
    }
  }

  static int openCount() {
    synchronized (OPEN) {
      return OPEN.size();
    }
  }
}
