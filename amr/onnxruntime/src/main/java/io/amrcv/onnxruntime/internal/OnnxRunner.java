package io.amrcv.onnxruntime.internal;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.amrcv.models.internal.Runner;
import io.amrcv.opencv.MatScope;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** One session of ONNX Runtime. */
final class OnnxRunner implements Runner {
  private final OrtEnvironment environment;
  private final OrtSession session;
  private final List<String> outputs;
  private final MatScope results = new MatScope();
  private ByteBuffer input = ByteBuffer.allocateDirect(0);

  OnnxRunner(OrtEnvironment environment, OrtSession session, List<String> outputs) {
    this.environment = environment;
    this.session = session;
    this.outputs = outputs;
  }

  @Override
  public List<String> outputs() {
    return outputs;
  }

  @Override
  public List<Mat> run(Mat blob, List<String> wanted) {
    results.close();
    long[] shape = {1, blob.size(1), blob.size(2), blob.size(3)};
    try (OnnxTensor image = OnnxTensor.createTensor(environment, shared(blob), shape);
        OrtSession.Result result =
            session.run(Map.of("image", image), new LinkedHashSet<>(wanted))) {
      List<Mat> blobs = new ArrayList<>();
      for (String name : wanted) {
        blobs.add(toBlob((OnnxTensor) result.get(name).orElseThrow()));
      }
      return blobs;
    } catch (OrtException e) {
      throw new IllegalArgumentException(
          "ONNX Runtime fails on an input of " + shape[3] + "x" + shape[2] + ": " + e.getMessage(),
          e);
    }
  }

  /** Copies a blob to memory that both libraries can read. */
  private FloatBuffer shared(Mat blob) {
    int length = Math.toIntExact(blob.total() * Float.BYTES);
    if (input.capacity() < length) {
      input = ByteBuffer.allocateDirect(length).order(ByteOrder.nativeOrder());
    }
    int[] row = {1, (int) blob.total()};
    results.own(blob.reshape(1, row)).copyTo(results.own(new Mat(1, row[1], CvType.CV_32F, input)));
    return input.asFloatBuffer().limit(row[1]);
  }

  private Mat toBlob(OnnxTensor tensor) {
    float[] values = tensor.getFloatBuffer().array();
    Mat row = results.own(new Mat(1, values.length, CvType.CV_32F));
    row.put(0, 0, values);
    int[] shape = Arrays.stream(tensor.getInfo().getShape()).mapToInt(Math::toIntExact).toArray();
    return results.own(row.reshape(1, shape));
  }

  @Override
  public void close() {
    results.close();
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime could not close a network", e);
    }
  }
}
