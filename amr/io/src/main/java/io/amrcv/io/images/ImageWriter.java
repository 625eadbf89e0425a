package io.amrcv.io.images;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.amrcv.io.Encoded;
import io.amrcv.io.internal.Bytes;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Checksum;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.imgcodecs.Imgcodecs;

/**
 * Encodes images without loss. OpenCV's own file writing neither checks the disk nor keeps large
 * labels.
 *
 * <pre>{@code
 * Encoded file = ImageWriter.labels(labels);
 * file.write(Path.of("photo.labels" + file.extension()));
 * }</pre>
 */
public final class ImageWriter {
  private static final int PNG_HEADER = 33;
  private static final int LARGE = 40_000;
  private static final String SIGNATURE = "tEXtSoftware\0AMR for OpenCV";

  /** The signature ends in the CRC-32 of all chunks after it. Releases before 0.3.0 had none. */
  private static final String SEAL = ", crc32 ";

  private static final int SEAL_START = PNG_HEADER + 4 + SIGNATURE.length();
  private static final int SEAL_END = SEAL_START + SEAL.length() + 8;

  private ImageWriter() {}

  /** Takes CV_8U or CV_16U. The file is signed, so that a later run can tell it from a photo. */
  public static Encoded png(Mat image) throws IOException {
    return png(image, 1);
  }

  /** As {@link #png(Mat)}. A large image is shared among the threads, with the same result. */
  public static Encoded png(Mat image, int threads) throws IOException {
    byte[] plain =
        image.total() > LARGE && StripedPng.takes(image)
            ? StripedPng.encode(image, threads)
            : encode(".png", image);
    CRC32 crc = new CRC32();
    crc.update(plain, PNG_HEADER, plain.length - PNG_HEADER);
    byte[] text = (SIGNATURE + seal(crc)).getBytes(US_ASCII);
    crc.reset();
    crc.update(text);
    return new Encoded(
        ".png",
        ByteBuffer.allocate(plain.length + text.length + 8)
            .put(plain, 0, PNG_HEADER)
            .putInt(text.length - 4)
            .put(text)
            .putInt((int) crc.getValue())
            .put(plain, PNG_HEADER, plain.length - PNG_HEADER)
            .array());
  }

  /** Takes one channel of any depth. */
  public static Encoded tiff(Mat image) throws IOException {
    return new Encoded(".tiff", encode(".tiff", image));
  }

  /** Returns a 16-bit PNG if that holds the labels, and otherwise a 32-bit TIFF. */
  public static Encoded labels(Mat labels) throws IOException {
    Core.MinMaxLocResult extremes = Core.minMaxLoc(labels);
    // libpng refuses sides beyond a million.
    if (extremes.minVal < 0
        || extremes.maxVal > 65535
        || Math.max(labels.rows(), labels.cols()) > 1_000_000) {
      return tiff(labels);
    }
    try (MatScope scope = new MatScope()) {
      Mat narrow = scope.newMat();
      labels.convertTo(narrow, CvType.CV_16U);
      return png(narrow);
    }
  }

  /** Returns whether {@link #png(Mat)} wrote this file. */
  public static boolean isOurs(Path file) {
    return Bytes.head(file, SEAL_START).endsWith(SIGNATURE);
  }

  /** Returns whether {@link #png(Mat)} wrote this file with a checksum, as it does since 0.3.0. */
  public static boolean isSealed(Path file) {
    return Bytes.head(file, SEAL_START + SEAL.length()).endsWith(SIGNATURE + SEAL);
  }

  /** As {@link #isOurs}, unless an editor has saved the file since, even keeping the signature. */
  public static boolean isUnchanged(Path file) throws IOException {
    if (!isSealed(file)) {
      // The pixels follow at once, packed at zlib's fastest level, which editors do not use.
      return isOurs(file) && Bytes.head(file, SEAL_START + 14).matches("(?s).*IDAT.[\\x00-\\x3F]");
    }
    try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
      String head = new String(in.readNBytes(SEAL_END + 4), ISO_8859_1);
      in.getChecksum().reset();
      in.transferTo(OutputStream.nullOutputStream());
      return head.startsWith(seal(in.getChecksum()), SEAL_START);
    }
  }

  private static String seal(Checksum crc) {
    return SEAL + HexFormat.of().toHexDigits((int) crc.getValue());
  }

  /** Returns an image in the format of an extension that OpenCV knows, such as ".jpg". */
  public static byte[] encode(String extension, Mat image) throws IOException {
    try (MatScope scope = new MatScope()) {
      MatOfByte encoded = scope.own(new MatOfByte());
      if (!Imgcodecs.imencode(extension, image, encoded)) {
        throw new IOException("OpenCV cannot encode the result as " + extension);
      }
      return encoded.toArray();
    }
  }
}
