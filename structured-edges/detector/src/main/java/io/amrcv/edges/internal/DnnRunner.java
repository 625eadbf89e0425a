package io.amrcv.edges.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvException;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.dnn.Dnn;
import org.opencv.dnn.Net;

/** Runs an ONNX network. Only this class names OpenCV's dnn module, which some hosts lack. */
public final class DnnRunner implements Runner {
  private final String name;
  private final Net net;
  private final NetPool pool;
  private final MatScope results;
  private final List<String> outputs;

  /**
   * Closing {@code results} frees the outputs of the last run. The device is CPU, OPENCL or CUDA.
   */
  public DnnRunner(String name, byte[] onnx, NetPool pool, MatScope results, String device) {
    this.pool = pool;
    Net idle = (Net) pool.idle.poll();
    this.name = name;
    this.results = results;
    try (MatScope scope = new MatScope()) {
      net = idle != null ? idle : Dnn.readNetFromONNX(scope.own(new MatOfByte(onnx)));
      Checks.that(!net.empty(), "%s is not a usable edge network: it has no layers", name);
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
  }

  /** Throws a {@link LinkageError} where the classes or their native code are missing. */
  public static void probe() {
    // Not Dnn.getAvailableTargets, whose native code crashes the JVM on a later call.
    new Net().empty();
  }

  @Override
  public List<String> outputs() {
    return outputs;
  }

  @Override
  public List<Mat> run(Mat blob, List<String> wanted) {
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
    pool.idle.add(net);
  }

  private IllegalArgumentException refusal(String problem, CvException cause) {
    String detail =
        String.valueOf(cause.getMessage())
            .replaceAll("(?s).*error: ", "")
            .replaceAll("[\\s>]+", " ")
            .trim();
    return new IllegalArgumentException(
        name + " is not a usable edge network: " + problem + " (" + detail + ")", cause);
  }
}
