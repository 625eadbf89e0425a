package io.amrcv.models;

import static io.amrcv.opencv.testing.Onnx.message;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes ONNX graphs part by part. A side of -1 is free. */
final class Graphs {
  private Graphs() {}

  static byte[] model(byte[]... parts) {
    return message(1, 7, 7, join(message(2, "test"), join(parts)), 8, message(2, 13));
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      bytes.writeBytes(part);
    }
    return bytes.toByteArray();
  }

  static byte[] node(String kind, String inputs, String output, byte[]... attributes) {
    byte[] node = message(2, output, 4, kind);
    for (String input : inputs.split(" ", -1)) {
      node = join(node, message(1, input));
    }
    return message(1, join(node, join(attributes)));
  }

  static byte[] ints(String attribute, int... values) {
    byte[] body = message(1, attribute, 20, 7);
    for (int value : values) {
      body = join(body, message(8, value));
    }
    return message(5, body);
  }

  static byte[] input(String name, int... shape) {
    return message(11, value(name, 1, shape));
  }

  static byte[] integerInput(String name, int... shape) {
    return message(11, value(name, 7, shape));
  }

  static byte[] output(String name, int... shape) {
    return message(12, value(name, 1, shape));
  }

  private static byte[] value(String name, int element, int[] shape) {
    byte[] sides = {};
    for (int axis = 0; axis < shape.length; axis++) {
      byte[] side = shape[axis] < 0 ? message(2, name + axis) : message(1, shape[axis]);
      sides = join(sides, message(1, side));
    }
    return message(1, name, 2, message(1, message(1, element, 2, sides)));
  }

  static byte[] weights(String name, Tensor values) {
    return message(5, join(header(name, values), message(9, bytes(values))));
  }

  static byte[] externalWeights(String name, Tensor values, int offset) {
    byte[] place =
        message(
            13, message(1, "location", 2, "model.safetensors"),
            13, message(1, "offset", 2, "" + offset),
            13, message(1, "length", 2, "" + 4 * values.values().length),
            14, 1);
    return message(5, join(header(name, values), place));
  }

  private static byte[] header(String name, Tensor values) {
    byte[] header = message(2, 1, 8, name);
    for (int side : values.shape()) {
      header = join(header, message(1, side));
    }
    return header;
  }

  static byte[] bytes(Tensor tensor) {
    ByteBuffer raw = ByteBuffer.allocate(4 * tensor.values().length).order(ByteOrder.LITTLE_ENDIAN);
    raw.asFloatBuffer().put(tensor.values());
    return raw.array();
  }
}
