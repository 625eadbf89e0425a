package io.amrcv.models;

import io.amrcv.models.internal.Runner;
import io.amrcv.opencv.internal.Checks;
import java.io.IOException;
import java.util.Optional;

/**
 * What runs a model. They are listed from the most able down, which is the order in which {@link
 * Model#open(ModelDescription)} tries them.
 *
 * <pre>{@code
 * byte[] onnx = Files.readAllBytes(Path.of("net.onnx"));
 * ModelDescription net = ModelDescription.builder("net", onnx).build();
 * Engine.DNN.whyNot(net).ifPresent(System.err::println);
 * }</pre>
 */
public enum Engine {
  /**
   * Runs any model, on several threads at once. It needs {@code
   * com.microsoft.onnxruntime:onnxruntime} on the class path.
   */
  ONNX_RUNTIME,

  /**
   * OpenCV's dnn module, once OpenCV is loaded. It runs models that hold their own weights and
   * compute no shapes from an input of free size, one call at a time.
   */
  DNN,

  /**
   * Needs nothing native. It runs networks of the bundled design: convolutions, rectifiers, sums
   * and enlargements by two, on one input named image.
   */
  JAVA;

  /** Returns whether it is present and can load here. */
  public boolean isAvailable() {
    return !absence().isPresent();
  }

  /** Returns why it cannot run a model, or nothing if it can. It loads the model to find out. */
  public Optional<String> whyNot(ModelDescription model) {
    try {
      SharedSession.acquire(Checks.present("model", model), this).release();
      return Optional.empty();
    } catch (IOException | IllegalArgumentException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private Optional<String> absence() {
    if (this == ONNX_RUNTIME) {
      try {
        OnnxRuntimeSession.probe();
      } catch (LinkageError e) {
        return Optional.of(
            String.valueOf(e.getMessage()).matches("ai[./]onnxruntime[./]\\w+")
                ? "com.microsoft.onnxruntime:onnxruntime is not on the class path"
                : "it cannot load here (" + (e.getCause() == null ? e : e.getCause()) + ")");
      }
    }
    return this == DNN && !Runner.hasDnn()
        ? Optional.of("OpenCV is not loaded, or has no dnn module")
        : Optional.empty();
  }

  /** Throws {@link IllegalArgumentException} with the reason alone, if it cannot run the model. */
  Session load(ModelDescription model) throws IOException {
    Optional<String> absence = absence();
    if (absence.isPresent()) {
      throw new IllegalArgumentException(absence.get());
    }
    if (this == ONNX_RUNTIME) {
      return OnnxRuntimeSession.load(model);
    }
    Checks.that(model.weights == null, "it cannot read weights from another file");
    return this == DNN ? DnnSession.load(model) : new JavaSession(model);
  }
}
