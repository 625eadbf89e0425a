package io.amrcv.edges.internal.onnx;

import io.amrcv.edges.internal.Runner;
import io.amrcv.opencv.MatScope;
import java.util.List;
import org.opencv.core.Mat;

/** Runs a network of our design where OpenCV has no dnn module. */
public final class JavaRunner implements Runner {
  private final Pass pass;
  private final MatScope results;

  public JavaRunner(String name, byte[] onnx, MatScope results) {
    this.results = results;
    try {
      pass = new Pass(new Graph(onnx));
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
    return OWN_OUTPUTS;
  }

  @Override
  public List<Mat> run(Mat blob, List<String> wanted) {
    results.close();
    return pass.run(blob, results);
  }
}
