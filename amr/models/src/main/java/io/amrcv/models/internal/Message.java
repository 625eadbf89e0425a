package io.amrcv.models.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.opencv.internal.Checks;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A protocol buffers message, read in place so that its weights can be rewritten where they lie.
 */
final class Message {
  private static final int VARINT = 0;
  private static final int FIXED_64 = 1;
  private static final int BYTES = 2;
  private static final int FIXED_32 = 5;

  final byte[] file;
  final int start;
  final int end;

  private final Map<Integer, List<Message>> parts = new HashMap<>();
  private final Map<Integer, List<Long>> numbers = new HashMap<>();
  private int at;

  Message(byte[] file, int start, int end) {
    this.file = file;
    this.start = start;
    this.end = end;
    at = start;
  }

  /** Only the reader knows whether bytes are a message, so they are parsed when first asked for. */
  private void parse() {
    while (at < end) {
      long tag = varint();
      int field = (int) (tag >>> 3);
      int kind = (int) tag & 7;
      if (kind == VARINT) {
        numbers.computeIfAbsent(field, unseen -> new ArrayList<>()).add(varint());
        continue;
      }
      long length = kind == BYTES ? varint() : kind == FIXED_64 ? 8 : kind == FIXED_32 ? 4 : -1;
      Checks.that(length >= 0 && length <= end - at, "it is truncated or corrupt");
      parts
          .computeIfAbsent(field, unseen -> new ArrayList<>())
          .add(new Message(file, at, at + (int) length));
      at += (int) length;
    }
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; at < end && shift < Long.SIZE; shift += 7) {
      value |= (file[at] & 0x7FL) << shift;
      if (file[at++] >= 0) {
        return value;
      }
    }
    throw new IllegalArgumentException("it is truncated or corrupt");
  }

  List<Message> all(int field) {
    parse();
    return parts.getOrDefault(field, Collections.emptyList());
  }

  Message one(int field) {
    Checks.that(all(field).size() == 1, "it is truncated or corrupt");
    return all(field).get(0);
  }

  /** Takes numbers that are written one by one, or packed into bytes. */
  int[] ints(int field) {
    parse();
    List<Long> values = new ArrayList<>(numbers.getOrDefault(field, Collections.emptyList()));
    for (Message part : all(field)) {
      Message packed = new Message(file, part.start, part.end);
      while (packed.at < packed.end) {
        values.add(packed.varint());
      }
    }
    return values.stream()
        .mapToInt(value -> (int) Math.max(-1, Math.min(Integer.MAX_VALUE, value)))
        .toArray();
  }

  String text() {
    return new String(file, start, end - start, UTF_8);
  }

  /** Returns a view of the bytes. */
  FloatBuffer floats() {
    return ByteBuffer.wrap(file, start, end - start).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
  }
}
