package io.amrcv.models;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import io.amrcv.opencv.internal.Parallel;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;

/** ONNX Runtime's one environment in this process, with one pool of threads for all our models. */
final class OnnxRuntimeEnvironment {
  private static @Nullable OnnxRuntimeEnvironment instance;

  final OrtEnvironment environment;
  private final boolean hasPool;

  private OnnxRuntimeEnvironment(OrtEnvironment environment, boolean hasPool) {
    this.environment = environment;
    this.hasPool = hasPool;
  }

  static synchronized OnnxRuntimeEnvironment get() throws OrtException {
    if (instance == null) {
      instance = start();
      instance.environment.setTelemetry(false);
    }
    return instance;
  }

  private static OnnxRuntimeEnvironment start() throws OrtException {
    try (OrtEnvironment.ThreadingOptions pool = new OrtEnvironment.ThreadingOptions()) {
      pool.setGlobalIntraOpNumThreads(threads());
      pool.setGlobalInterOpNumThreads(1);
      // Its threads would otherwise go on spinning while the next stages need the cores.
      pool.setGlobalSpinControl(false);
      return new OnnxRuntimeEnvironment(
          OrtEnvironment.getEnvironment(
              OrtLoggingLevel.ORT_LOGGING_LEVEL_WARNING, OrtEnvironment.DEFAULT_NAME, pool),
          true);
    } catch (IllegalStateException startedByTheHost) {
      return new OnnxRuntimeEnvironment(OrtEnvironment.getEnvironment(), false);
    }
  }

  private static int threads() {
    try {
      return Math.max(1, Core.getNumThreads());
    } catch (LinkageError openCvIsNotLoaded) {
      return Parallel.allCores();
    }
  }

  /** Puts a session on the pool, or on threads of its own where the host left none to share. */
  void assignThreads(OrtSession.SessionOptions options) throws OrtException {
    if (hasPool) {
      options.disablePerSessionThreads();
    } else {
      options.setIntraOpNumThreads(threads());
      options.addConfigEntry("session.force_spinning_stop", "1");
    }
  }
}
