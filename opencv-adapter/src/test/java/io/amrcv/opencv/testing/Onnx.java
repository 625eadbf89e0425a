package io.amrcv.opencv.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes a small model in ONNX format, as other people's tools would. */
public final class Onnx {
  private Onnx() {}

  private static byte[] varint(long value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    long rest = value;
    for (; rest > 127; rest >>= 7) {
      bytes.write((int) rest | 128);
    }
    bytes.write((int) rest);
    return bytes.toByteArray();
  }

  /** Takes field numbers and values by turns: numbers, text or messages. */
  public static byte[] message(Object... fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < fields.length; i += 2) {
      if (fields[i + 1] instanceof Integer number) {
        bytes.writeBytes(varint((int) fields[i] * 8L));
        bytes.writeBytes(varint(number));
      } else {
        byte[] body =
            fields[i + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) fields[i + 1];
        bytes.writeBytes(varint((int) fields[i] * 8L + 2));
        bytes.writeBytes(varint(body.length));
        bytes.writeBytes(body);
      }
    }
    return bytes.toByteArray();
  }

  /**
   * Returns a convolution, whose numbers are packed as proto3 writes them, and then a resize by
   * {@code scale}.
   */
  public static byte[] resizing(String mode, float scale) {
    ByteBuffer scales = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    scales.asFloatBuffer().put(new float[] {1, 1, scale, scale});
    byte[] graph =
        message(
            1,
                message(
                    1,
                    "image",
                    1,
                    "w",
                    1,
                    "b",
                    2,
                    "c",
                    4,
                    "Conv",
                    5,
                    message(1, "strides", 8, new byte[] {1, 1})),
            1,
                message(
                    1, "c", 1, "", 1, "s", 2, "map", 4, "Resize", 5, message(1, "mode", 4, mode)),
            5, message(1, new byte[] {1, 3, 1, 1}, 8, "w", 9, new byte[12]),
            5, message(1, 1, 8, "b", 9, new byte[4]),
            5, message(1, 4, 8, "s", 9, scales.array()),
            12, value("map", 1));
    return message(1, 6, 7, graph);
  }

  /** Returns the same network as a file that nothing has seen yet. */
  public static byte[] described(byte[] onnx, String description) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(onnx);
    bytes.writeBytes(message(6, description));
    return bytes.toByteArray();
  }

  private static byte[] value(String name, int channels) {
    byte[] shape =
        message(1, message(1, 1), 1, message(1, channels), 1, message(1, 32), 1, message(1, 32));
    return message(1, name, 2, message(1, message(1, 1, 2, shape)));
  }

  /**
   * Returns a network whose output "map" has a weighted sum of the input's channels for each three
   * weights.
   */
  public static byte[] mixing(float... weights) {
    ByteBuffer raw = ByteBuffer.allocate(4 * weights.length).order(ByteOrder.LITTLE_ENDIAN);
    raw.asFloatBuffer().put(weights);
    byte[] tensor = message(1, weights.length / 3, 1, 3, 1, 1, 1, 1, 2, 1, 8, "w", 9, raw.array());
    byte[] node =
        message(
            1, "x", 1, "w", 2, "map", 4, "Conv", 5, message(1, "kernel_shape", 8, 1, 8, 1, 20, 7));
    byte[] graph =
        message(
            1,
            node,
            2,
            "mixing",
            5,
            tensor,
            11,
            value("x", 3),
            12,
            value("map", weights.length / 3));
    return message(1, 6, 7, graph, 8, message(2, 11));
  }
}
