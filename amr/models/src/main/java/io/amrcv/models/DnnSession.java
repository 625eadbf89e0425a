package io.amrcv.models;

import static java.util.Objects.requireNonNull;

import io.amrcv.models.internal.Blobs;
import io.amrcv.models.internal.DnnErrors;
import io.amrcv.models.internal.OnnxFile;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.opencv.core.Core;
import org.opencv.core.CvException;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.dnn.Dnn;
import org.opencv.dnn.Net;

/** A model on OpenCV's dnn module, whose networks keep their buffers and so run one at a time. */
final class DnnSession implements Session {
  private final Net net;
  private final OnnxFile file;

  private DnnSession(Net net, OnnxFile file) {
    this.net = net;
    this.file = file;
  }

  static Session load(ModelDescription model) {
    // OpenCV works shapes out while it loads, and would silently keep them for every input.
    Checks.that(
        !model.file.operators.contains("Shape")
            || model.file.inputs.values().stream().allMatch(OnnxFile.Port::isFixed),
        "it cannot compute shapes from an input of free size");
    try (MatScope scope = new MatScope()) {
      Net net = Dnn.readNetFromONNX(scope.own(new MatOfByte(model.onnx)));
      Checks.that(!net.empty(), "it finds no layers");
      return new DnnSession(net, model.file);
    } catch (CvException e) {
      throw new IllegalArgumentException(
          "OpenCV " + Core.getVersionString() + " cannot load it (" + DnnErrors.reason(e) + ")", e);
    }
  }

  @Override
  public synchronized List<Tensor> run(Map<String, Tensor> inputs, List<String> wanted) {
    try (MatScope scope = new MatScope()) {
      inputs.forEach(
          (name, tensor) -> net.setInput(Blobs.of(tensor.values(), tensor.shape(), scope), name));
      List<Mat> blobs = new ArrayList<>();
      net.forward(blobs, wanted);
      blobs.forEach(scope::own);
      List<Tensor> results = new ArrayList<>();
      for (int i = 0; i < blobs.size(); i++) {
        results.add(toTensor(blobs.get(i), requireNonNull(file.outputs.get(wanted.get(i)))));
      }
      return results;
    } catch (CvException e) {
      throw new IllegalArgumentException(DnnErrors.reason(e), e);
    }
  }

  /** A Mat has at least two axes, so the file says whether there are fewer. */
  private static Tensor toTensor(Mat blob, OnnxFile.Port port) {
    float[] values = Blobs.values(blob);
    if (port.shape == null || port.shape.length >= 2) {
      return Tensor.of(values, Blobs.shape(blob));
    }
    return port.shape.length == 0 ? Tensor.of(values) : Tensor.of(values, values.length);
  }

  /** Only the garbage collector can free OpenCV's networks. */
  @Override
  public void close() {}
}
