package io.amrcv.models.internal;

import java.util.Iterator;
import java.util.Optional;
import java.util.ServiceLoader;

/**
 * Moves the operators' networks to another engine. That changes their last digits, so it takes an
 * artifact of its own, and ONNX Runtime's mere presence does not do it.
 */
public interface RunnerProvider {
  /** Returns the one of io.amrcv:amr-onnxruntime, if that is on the class path. */
  static Optional<RunnerProvider> find() {
    Iterator<RunnerProvider> providers =
        ServiceLoader.load(RunnerProvider.class, RunnerProvider.class.getClassLoader()).iterator();
    return providers.hasNext() ? Optional.of(providers.next()) : Optional.empty();
  }

  /** Returns nothing for a network of another design, or where the engine cannot run. */
  Optional<Runner> open(String name, byte[] onnx);
}
