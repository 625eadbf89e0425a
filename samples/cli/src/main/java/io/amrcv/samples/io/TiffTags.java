package io.amrcv.samples.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/**
 * The first directory of a TIFF file or an EXIF block. Metadata libraries read tags; this also
 * rewrites them in place.
 */
final class TiffTags {
  static final int WIDTH = 256;
  static final int HEIGHT = 257;
  static final int BITS = 258;
  static final int COMPRESSION = 259;
  static final int PHOTOMETRIC = 262;
  static final int STRIP_OFFSETS = 273;
  static final int ORIENTATION = 274;
  static final int SAMPLES = 277;
  static final int STRIP_SIZES = 279;
  static final int PLANAR = 284;
  static final int TILE_OFFSETS = 324;
  static final int TILE_SIZES = 325;
  static final int EXTRA_SAMPLES = 338;
  static final int SAMPLE_FORMAT = 339;
  static final int GDAL_NO_DATA = 42113;

  private final ByteBuffer data;

  /** The size of counts and offsets: 8 bytes in BigTIFF. */
  private final int word;

  private final Map<Integer, Integer> entries = new HashMap<>();

  TiffTags(ByteBuffer bytes) {
    data =
        bytes
            .slice()
            .order(
                bytes.get(bytes.position()) == 'I'
                    ? ByteOrder.LITTLE_ENDIAN
                    : ByteOrder.BIG_ENDIAN);
    word = data.getShort(2) == 43 ? 8 : 4;
    int directory = Math.toIntExact(read(word, word));
    int countSize = word == 8 ? 8 : 2;
    long count = read(directory, countSize);
    for (int i = 0; i < count; i++) {
      int entry = directory + countSize + i * (4 + 2 * word);
      entries.putIfAbsent((int) data.getChar(entry), entry);
    }
  }

  int count(int tag) {
    return entries.containsKey(tag) ? Math.toIntExact(read(entry(tag) + 4, word)) : 0;
  }

  long first(int tag, long absent) {
    return count(tag) == 0 ? absent : get(tag, 0);
  }

  long get(int tag, int index) {
    return read(start(tag) + index * size(tag), size(tag));
  }

  /** Returns the start of an ASCII tag, or nothing. */
  String text(int tag, int limit) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < Math.min(count(tag), limit) && get(tag, i) != 0; i++) {
      text.append((char) get(tag, i));
    }
    return text.toString();
  }

  /** Sets each of the tag's values, if it has any. */
  void set(int tag, long value) {
    for (int i = 0; i < count(tag); i++) {
      write(start(tag) + i * size(tag), size(tag), value);
    }
  }

  /** Keeps only {@code count} of the tag's values. */
  void slice(int tag, int first, int count) {
    if (count(tag) < Math.max(1, first + count)) {
      return;
    }
    int from = start(tag) + first * size(tag);
    if (count * size(tag) <= word) {
      byte[] values = new byte[count * size(tag)];
      data.get(from, values).put(entry(tag) + 4 + word, values);
    } else {
      write(entry(tag) + 4 + word, word, from);
    }
    write(entry(tag) + 4, word, count);
  }

  private int entry(int tag) {
    return entries.getOrDefault(tag, -word - 4);
  }

  private int size(int tag) {
    return switch (data.getShort(entry(tag) + 2)) {
      case 3, 8 -> 2;
      case 4, 9 -> 4;
      case 16, 17 -> 8;
      default -> 1;
    };
  }

  private int start(int tag) {
    int field = entry(tag) + 4 + word;
    return (long) count(tag) * size(tag) <= word ? field : Math.toIntExact(read(field, word));
  }

  private long read(int at, int size) {
    return switch (size) {
      case 1 -> data.get(at) & 0xFF;
      case 2 -> data.getChar(at);
      case 4 -> Integer.toUnsignedLong(data.getInt(at));
      default -> data.getLong(at);
    };
  }

  private void write(int at, int size, long value) {
    for (int i = 0; i < size; i++) {
      data.put(
          data.order().equals(ByteOrder.LITTLE_ENDIAN) ? at + i : at + size - 1 - i,
          (byte) (value >> (8 * i)));
    }
  }
}
