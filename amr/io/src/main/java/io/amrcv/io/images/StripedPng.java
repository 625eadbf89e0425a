package io.amrcv.io.images;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Parallel;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * Encodes a large PNG in strips of rows, side by side. OpenCV's encoder uses one core, and takes
 * longer for a camera's photo than segmenting it does. The bytes do not depend on the threads.
 */
final class StripedPng {
  private static final byte[] MAGIC = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  private static final byte[] ZLIB_HEADER = {0x78, 0x01};
  private static final int STRIP_BYTES = 1 << 19;
  private static final int CHUNK_FRAME = 12;
  private static final int SAMPLE_STEP = 61;

  // The shares of zeros from which a strip is worth searching for repeats, and for zeros alone.
  private static final double MOST = 2 / 3.0;
  private static final double NEARLY_ALL = 0.99;

  /** The magic, and the chunks of the size, of zlib's header and checksum, and of the end. */
  private static final int FILE_FRAME = 8 + 4 * CHUNK_FRAME + 13 + 2 + 4;

  private static final int ADLER_BASE = 65_521;

  /** PNG's filter that takes from each byte the one above it. */
  private static final byte UP = 2;

  @SuppressWarnings("ArrayRecordComponent") // Strips are never compared.
  private record Strip(byte[] deflated, long adler, int length) {}

  private StripedPng() {}

  static boolean takes(Mat image) {
    return image.type() == CvType.CV_8UC3 || image.type() == CvType.CV_16UC1;
  }

  static byte[] encode(Mat image, int threads) {
    int rowsAStrip = (int) Math.max(1, STRIP_BYTES / (image.cols() * image.elemSize()));
    Strip[] strips = new Strip[(image.rows() + rowsAStrip - 1) / rowsAStrip];
    Parallel.forEach(
        threads,
        strips.length,
        (worker, i) ->
            strips[i] = strip(image, i * rowsAStrip, Math.min(image.rows(), (i + 1) * rowsAStrip)));
    ByteBuffer file =
        ByteBuffer.allocate(
            Stream.of(strips).mapToInt(strip -> strip.deflated.length + CHUNK_FRAME).sum()
                + FILE_FRAME);
    file.put(MAGIC);
    boolean colour = image.channels() == 3;
    chunk(
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(image.cols())
            .putInt(image.rows())
            .put((byte) (colour ? 8 : 16))
            .put((byte) (colour ? 2 : 0))
            .array(),
        file);
    chunk("IDAT", ZLIB_HEADER, file);
    long sum = 1;
    long sumOfSums = 0;
    for (Strip strip : strips) {
      chunk("IDAT", strip.deflated, file);
      // A strip's own checksum started from 1, and not from the sum of all before it.
      sumOfSums =
          Math.floorMod(sumOfSums + (strip.adler >>> 16) + (sum - 1) * strip.length, ADLER_BASE);
      sum = Math.floorMod(sum + (strip.adler & 0xFFFF) - 1, ADLER_BASE);
    }
    chunk("IDAT", ByteBuffer.allocate(4).putInt((int) (sumOfSums << 16 | sum)).array(), file);
    chunk("IEND", new byte[0], file);
    return file.array();
  }

  private static Strip strip(Mat image, int first, int end) {
    byte[] filtered =
        image.channels() == 3
            ? filteredColours(image, first, end)
            : filteredLabels(image, first, end);
    Adler32 adler = new Adler32();
    adler.update(filtered);
    boolean isLast = end == image.rows();
    double zeros = shareOfZeros(filtered);
    byte[] packed =
        zeros > NEARLY_ALL
            ? ZeroRunBlock.of(filtered, isLast)
            : zeros > MOST ? deflated(filtered, isLast) : LiteralBlock.of(filtered, isLast);
    return new Strip(packed, adler.getValue(), filtered.length);
  }

  private static byte[] filteredColours(Mat image, int first, int end) {
    try (MatScope scope = new MatScope()) {
      Mat rgb = scope.newMat();
      Imgproc.cvtColor(
          scope.own(image.rowRange(Math.max(0, first - 1), end)), rgb, Imgproc.COLOR_BGR2RGB);
      if (first == 0) {
        Core.copyMakeBorder(rgb, rgb, 1, 0, 0, 0, Core.BORDER_CONSTANT, Scalar.all(0));
      }
      Mat bytes = scope.own(rgb.reshape(1));
      int rows = end - first;
      // OpenCV's bytes saturate, and PNG's wrap round.
      Mat steps = scope.newMat();
      Core.subtract(
          scope.own(bytes.rowRange(1, rows + 1)),
          scope.own(bytes.rowRange(0, rows)),
          steps,
          scope.newMat(),
          CvType.CV_16S);
      Mat lowByte = scope.own(new Mat(1, 1, CvType.CV_64FC1, Scalar.all(0xFF)));
      Core.bitwise_and(steps, lowByte, steps);
      Mat lines = scope.own(new Mat(rows, 1 + bytes.cols(), CvType.CV_8UC1, Scalar.all(UP)));
      steps.convertTo(scope.own(lines.colRange(1, lines.cols())), CvType.CV_8U);
      byte[] filtered = new byte[(int) lines.total()];
      lines.get(0, 0, filtered);
      return filtered;
    }
  }

  /** Takes any CV_16UC1, and is quickest where most pixels equal the one above. */
  private static byte[] filteredLabels(Mat image, int first, int end) {
    int cols = image.cols();
    short[] above = new short[cols];
    short[] row = new short[cols];
    byte[] filtered = new byte[(end - first) * (2 * cols + 1)];
    if (first > 0) {
      image.get(first - 1, 0, above);
    }
    for (int y = first; y < end; y++) {
      image.get(y, 0, row);
      int start = (y - first) * (2 * cols + 1);
      filtered[start] = UP;
      for (int x = 0; x < cols; x++) {
        int equal = row[x] != above[x] ? 0 : Arrays.mismatch(row, x, cols, above, x, cols);
        if (equal < 0) {
          break;
        }
        x += equal;
        filtered[start + 2 * x + 1] = (byte) ((row[x] >> 8) - (above[x] >> 8));
        filtered[start + 2 * x + 2] = (byte) (row[x] - above[x]);
        above[x] = row[x];
      }
    }
    return filtered;
  }

  /** A strip ends on a whole byte, so that the next one's blocks can follow it. */
  private static byte[] deflated(byte[] bytes, boolean isLast) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
    try {
      // Ample for the worst case, which is stored blocks.
      byte[] buffer = new byte[bytes.length + bytes.length / 8 + 1024];
      deflater.setInput(bytes);
      if (isLast) {
        deflater.finish();
      }
      int size = deflater.deflate(buffer, 0, buffer.length, Deflater.SYNC_FLUSH);
      if (!deflater.needsInput() || deflater.finished() != isLast) {
        throw new IllegalStateException("zlib left a strip unfinished");
      }
      return Arrays.copyOf(buffer, size);
    } finally {
      deflater.end();
    }
  }

  private static double shareOfZeros(byte[] bytes) {
    int zeros = 0;
    for (int i = 1; i < bytes.length; i += SAMPLE_STEP) {
      zeros += bytes[i] == 0 ? 1 : 0;
    }
    return (double) zeros * SAMPLE_STEP / bytes.length;
  }

  private static void chunk(String type, byte[] data, ByteBuffer out) {
    byte[] name = type.getBytes(US_ASCII);
    CRC32 crc = new CRC32();
    crc.update(name);
    crc.update(data);
    out.putInt(data.length).put(name).put(data).putInt((int) crc.getValue());
  }
}
