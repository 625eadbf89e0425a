package io.amrcv.opencv.internal.net;

import java.util.Iterator;
import java.util.Optional;
import java.util.ServiceLoader;

/** A quicker way to run our networks than OpenCV's, which comes in an artifact of its own. */
public interface Engine {
  /** Returns the one of io.amrcv:amr-onnxruntime, if that is on the class path. */
  static Optional<Engine> find() {
    Iterator<Engine> engines =
        ServiceLoader.load(Engine.class, Engine.class.getClassLoader()).iterator();
    return engines.hasNext() ? Optional.of(engines.next()) : Optional.empty();
  }

  /** Returns nothing for a network of another design, or where the engine cannot run. */
  Optional<Runner> open(byte[] onnx);
}
