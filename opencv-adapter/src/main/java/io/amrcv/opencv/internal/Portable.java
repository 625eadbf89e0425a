package io.amrcv.opencv.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

/** Stands in for the parts of Java 11's class library that Android API 24 lacks. */
public final class Portable {
  /** The Euclidean distance, whose name OpenCV 5 moved to another class. */
  public static final int DIST_L2 = 2;

  private Portable() {}

  /** As {@code Imgproc.boundingRect} of a CV_8UC1 mask, which OpenCV 5 moved to another class. */
  public static Rect boundingRect(Mat mask) {
    int[] columns = extent(mask, 0);
    int[] rows = extent(mask, 1);
    return new Rect(columns[0], rows[0], columns[1] - columns[0], rows[1] - rows[0]);
  }

  private static int[] extent(Mat mask, int across) {
    Mat greatest = new Mat();
    Core.reduce(mask, greatest, across, Core.REDUCE_MAX);
    byte[] line = new byte[(int) greatest.total()];
    greatest.get(0, 0, line);
    greatest.release();
    int end = line.length;
    while (end > 0 && line[end - 1] == 0) {
      end--;
    }
    int first = 0;
    while (first < end && line[first] == 0) {
      first++;
    }
    return new int[] {first, end};
  }

  /** Returns an unmodifiable copy. */
  public static <T> List<T> copyOf(Collection<? extends T> items) {
    return Collections.unmodifiableList(new ArrayList<>(items));
  }

  /** Reads to the end of the stream, or {@code limit} bytes if that comes first. */
  public static byte[] read(InputStream in, int limit) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] block = new byte[Math.min(limit, 1 << 16)];
    while (all.size() < limit) {
      int count = in.read(block, 0, Math.min(block.length, limit - all.size()));
      if (count < 0) {
        break;
      }
      all.write(block, 0, count);
    }
    return all.toByteArray();
  }

  /** Returns the CRC-32 of the bytes from {@code first} to before {@code end}. */
  public static int checksum(byte[] bytes, int first, int end) {
    CRC32 crc = new CRC32();
    crc.update(bytes, first, end - first);
    return (int) crc.getValue();
  }
}
