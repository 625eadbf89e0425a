package io.amrcv.models.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.Scalar;
import org.opencv.dnn.Dnn;
import org.opencv.dnn.Net;

/**
 * Runs an operator's network on OpenCV's dnn module. Some hosts lack that, and cannot load this.
 */
final class DnnRunner implements Runner {
  /** The least side that our networks take. */
  private static final int SMALL = 32;

  private final String name;
  private final byte[] onnx;
  private final int channels;
  private final int firstSide;
  private final String use;
  private final Net net;
  private final MatScope results = new MatScope();
  private final List<String> outputs;

  /** Whether every layer has chosen its algorithm. */
  private boolean settled;

  DnnRunner(String name, byte[] onnx, String device, int channels, int firstSide) {
    this.name = name;
    this.onnx = onnx;
    this.channels = channels;
    this.firstSide = firstSide;
    use = device + " from " + firstSide;
    Net idle = (Net) NetPool.take(onnx, use);
    try (MatScope scope = new MatScope()) {
      net = idle != null ? idle : Dnn.readNetFromONNX(scope.own(new MatOfByte(onnx)));
      Checks.that(!net.empty(), "%s is not a usable ONNX model: it has no layers", name);
      outputs = net.getUnconnectedOutLayersNames();
      boolean cuda =
          device.equals("CUDA") && Core.getBuildInformation().matches("(?s).*cuDNN: +YES.*");
      net.setPreferableBackend(cuda ? Dnn.DNN_BACKEND_CUDA : Dnn.DNN_BACKEND_OPENCV);
      net.setPreferableTarget(
          cuda
              ? Dnn.DNN_TARGET_CUDA
              : device.equals("OPENCL") ? Dnn.DNN_TARGET_OPENCL : Dnn.DNN_TARGET_CPU);
    } catch (CvException e) {
      throw refusal("OpenCV " + Core.getVersionString() + " cannot load it", e);
    }
    settled = idle != null || firstSide == 0;
  }

  /**
   * A layer chooses by whether its input's shorter side is under 12. Layers shrink by powers of
   * two, so an input within the octave above the blank square makes the same choices, and spares
   * it.
   */
  private void settle(Mat blob, List<String> wanted) {
    settled = true;
    int side = Math.min(blob.size(2), blob.size(3));
    if (side < firstSide || side >= 2 * firstSide || !wanted.containsAll(outputs)) {
      runBlank(firstSide);
    }
  }

  private void runBlank(int side) {
    try (MatScope scope = new MatScope()) {
      int[] shape = {1, channels, side, side};
      run(scope.own(new Mat(shape, CvType.CV_32F, Scalar.all(0))), outputs);
    } catch (IllegalArgumentException e) {
      // A network of one fixed size has nothing to choose, and no buffers to spare.
    } finally {
      results.close();
    }
  }

  /** Throws a {@link LinkageError} where the classes or their native code are missing. */
  static void probe() {
    // Not Dnn.getAvailableTargets, whose native code crashes the JVM on a later call.
    new Net().empty();
  }

  @Override
  public List<String> outputs() {
    return outputs;
  }

  @Override
  public List<Mat> run(Mat blob, List<String> wanted) {
    if (!settled) {
      settle(blob, wanted);
    }
    results.close();
    List<Mat> blobs = new ArrayList<>();
    try {
      net.setInput(blob);
      net.forward(blobs, wanted);
    } catch (CvException e) {
      throw refusal(
          "it fails on an input of "
              + blob.size(3)
              + "x"
              + blob.size(2)
              + ", and may need a fixed input size",
          e);
    }
    blobs.forEach(results::own);
    return blobs;
  }

  @Override
  public void close() {
    // The layers keep the buffers of their last input, which can be gigabytes.
    runBlank(SMALL);
    NetPool.give(onnx, use, net);
  }

  private IllegalArgumentException refusal(String problem, CvException cause) {
    return new IllegalArgumentException(
        name + " is not a usable ONNX model: " + problem + " (" + DnnErrors.reason(cause) + ")",
        cause);
  }
}
