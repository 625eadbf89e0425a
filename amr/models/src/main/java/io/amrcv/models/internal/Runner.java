package io.amrcv.models.internal;

import java.util.List;
import java.util.Optional;
import org.opencv.core.Mat;

/** Runs an ONNX network on one thread at a time. Its results hold until the next run. */
public interface Runner extends AutoCloseable {
  /**
   * Returns a runner that uses a {@link RunnerProvider}, or else OpenCV's dnn module, or else plain
   * Java. Messages call the network {@code name}, and the device is CPU, OPENCL or CUDA.
   *
   * <p>OpenCV chooses each layer's algorithm, and with it the rounding, at the first input that it
   * sees. So that no result depends on an earlier image, it chooses as for a square of {@code
   * firstSide} pixels, which is 12 times a power of two, or 0 for a network of one fixed size.
   */
  static Runner of(String name, byte[] onnx, String device, int channels, int firstSide) {
    Optional<Runner> fromEngine =
        device.equals("CPU")
            ? RunnerProvider.find().flatMap(provider -> provider.open(name, onnx))
            : Optional.empty();
    return fromEngine.orElseGet(
        () ->
            hasDnn()
                ? new DnnRunner(name, onnx, device, channels, firstSide)
                : new JavaRunner(name, onnx));
  }

  static boolean hasDnn() {
    try {
      DnnRunner.probe();
      return true;
    } catch (LinkageError e) {
      return false;
    }
  }

  List<String> outputs();

  /** Takes 1 × channels × height × width, and returns the named outputs in that layout. */
  List<Mat> run(Mat blob, List<String> wanted);

  /** Frees the results and the layers' buffers. Call it once. */
  @Override
  void close();
}
