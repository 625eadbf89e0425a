package io.amrcv.models;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxTensorLike;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import io.amrcv.models.internal.OnnxFile;
import io.amrcv.opencv.internal.Checks;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A graph's external initializers, as ONNX Runtime's tensors over a mapped file. Left to itself it
 * would look for the file by name beside the graph, which has no folder.
 */
final class MappedWeights {
  final Map<String, OnnxTensorLike> tensors = new HashMap<>();

  void map(OrtEnvironment environment, File weights, List<OnnxFile.ExternalTensor> spans)
      throws IOException, OrtException {
    try (RandomAccessFile file = new RandomAccessFile(weights, "r")) {
      for (OnnxFile.ExternalTensor span : spans) {
        OnnxJavaType type = OnnxJavaType.mapFromInt(span.element);
        Checks.that(
            type != OnnxJavaType.UNKNOWN && type != OnnxJavaType.STRING,
            "the weights %s are of an unknown type",
            span.name);
        double needed =
            Arrays.stream(span.shape).asDoubleStream().reduce(type.size, (a, b) -> a * b);
        long length = (long) needed;
        Checks.that(
            length >= 0
                && length <= Integer.MAX_VALUE
                && (span.length < 0 || span.length == length),
            "the length of the weights %s does not fit their shape, or is over 2 GB",
            span.name);
        if (span.offset + length > file.length()) {
          throw new IOException(
              weights + " is cut short, or is not this model's: it ends before " + span.name);
        }
        ByteBuffer bytes =
            file.getChannel()
                .map(FileChannel.MapMode.READ_ONLY, span.offset, length)
                .order(ByteOrder.nativeOrder());
        tensors.put(span.name, OnnxTensor.createTensor(environment, bytes, span.shape, type));
      }
    }
  }

  void close() {
    tensors.values().forEach(OnnxTensorLike::close);
    tensors.clear();
  }
}
