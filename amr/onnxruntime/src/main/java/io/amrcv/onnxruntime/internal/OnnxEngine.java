package io.amrcv.onnxruntime.internal;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.amrcv.models.internal.Graph;
import io.amrcv.models.internal.Runner;
import io.amrcv.models.internal.RunnerProvider;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.opencv.core.Core;

/** Opens networks of our design in ONNX Runtime, on as many threads as OpenCV is set to use. */
public final class OnnxEngine implements RunnerProvider {
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  /** The service loader calls this. */
  public OnnxEngine() {}

  @Override
  public Optional<Runner> open(byte[] onnx) {
    try {
      Graph graph = new Graph(onnx);
      OrtEnvironment environment = OrtEnvironment.getEnvironment();
      environment.setTelemetry(false);
      try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
        options.setIntraOpNumThreads(Math.max(1, Core.getNumThreads()));
        // Its threads would otherwise go on spinning while the next stages need the cores.
        options.addConfigEntry("session.force_spinning_stop", "1");
        OrtSession session = environment.createSession(graph.toOnnxOfAnySize(), options);
        return Optional.of(new OnnxRunner(environment, session, graph.outputs()));
      }
    } catch (IllegalArgumentException | OrtException e) {
      // OpenCV runs other people's networks, and says what is wrong with a damaged one.
      return Optional.empty();
    } catch (LinkageError e) {
      if (!WARNED.getAndSet(true)) {
        System.getLogger(OnnxEngine.class.getName())
            .log(
                System.Logger.Level.WARNING,
                "ONNX Runtime cannot run here, so OpenCV runs the networks: " + e);
      }
      return Optional.empty();
    }
  }
}
