package io.amrcv.onnxruntime.internal;

import io.amrcv.models.Engine;
import io.amrcv.models.Model;
import io.amrcv.models.ModelDescription;
import io.amrcv.models.internal.Graph;
import io.amrcv.models.internal.Runner;
import io.amrcv.models.internal.RunnerProvider;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** Moves the operators' networks of our design to ONNX Runtime. */
public final class OnnxRunners implements RunnerProvider {
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  /** The service loader calls this. */
  public OnnxRunners() {}

  @Override
  public Optional<Runner> open(String name, byte[] onnx) {
    try {
      byte[] free = new Graph(onnx).toOnnxOfAnySize();
      ModelDescription network = ModelDescription.builder(name, free).build();
      if (Engine.ONNX_RUNTIME.isAvailable()) {
        return Optional.of(new OnnxRunner(Model.open(network, Engine.ONNX_RUNTIME)));
      }
      if (!WARNED.getAndSet(true)) {
        System.getLogger(OnnxRunners.class.getName())
            .log(
                System.Logger.Level.WARNING,
                "ONNX Runtime cannot run here, so OpenCV runs the networks: "
                    + Engine.ONNX_RUNTIME.whyNot(network).orElse(""));
      }
      return Optional.empty();
    } catch (IllegalArgumentException | IOException e) {
      // OpenCV runs other people's networks, and says what is wrong with a damaged one.
      return Optional.empty();
    }
  }
}
