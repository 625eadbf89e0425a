package io.amrcv.models.internal;

import io.amrcv.opencv.MatScope;
import java.util.List;
import org.opencv.core.Mat;

/** Runs a network of our design where OpenCV has no dnn module. */
final class JavaRunner implements Runner {
  private final Pass pass;
  private final MatScope results = new MatScope();
  private final List<String> outputs;

  JavaRunner(String name, byte[] onnx) {
    try {
      Graph graph = new Graph(onnx);
      outputs = graph.outputs();
      pass = new Pass(graph);
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException(
          "this OpenCV has no dnn module, and "
              + name
              + " cannot run without it: "
              + e.getMessage(),
          e);
    }
  }

  @Override
  public List<String> outputs() {
    return outputs;
  }

  @Override
  public List<Mat> run(Mat blob, List<String> wanted) {
    results.close();
    return pass.run(blob, wanted, results);
  }

  @Override
  public void close() {
    results.close();
  }
}
