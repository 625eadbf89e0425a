package io.amrcv.models.internal;

import java.util.Iterator;
import java.util.Optional;
import java.util.ServiceLoader;

/** A quicker way to run our networks than OpenCV's, which comes in an artifact of its own. */
public interface RunnerProvider {
  /** Returns the one of io.amrcv:amr-onnxruntime, if that is on the class path. */
  static Optional<RunnerProvider> find() {
    Iterator<RunnerProvider> engines =
        ServiceLoader.load(RunnerProvider.class, RunnerProvider.class.getClassLoader()).iterator();
    return engines.hasNext() ? Optional.of(engines.next()) : Optional.empty();
  }

  /** Returns nothing for a network of another design, or where the engine cannot run. */
  Optional<Runner> open(byte[] onnx);
}
