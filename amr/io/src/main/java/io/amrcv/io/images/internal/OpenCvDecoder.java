package io.amrcv.io.images.internal;

import io.amrcv.io.Pixels;
import io.amrcv.io.internal.Decoded;
import io.amrcv.io.internal.ImageFormat;
import io.amrcv.io.internal.JdkDecoder;
import io.amrcv.opencv.MatScope;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** What OpenCV decodes, with its faults put right. */
public final class OpenCvDecoder {
  private static final int OS2_HEADER = 12;
  private static final int PNG_END = 0x49454E44;
  private static final int PNG_END_CHECKSUM = 0xAE426082;
  private static final int PNG_TRANSPARENCY = 0x74524E53;

  private OpenCvDecoder() {}

  public static Pixels decode(byte[] file, ImageHeader header, MatScope scope) throws IOException {
    boolean isBmp = header.format == ImageFormat.BMP;
    // OpenCV reads the palette of an OS/2 file as grey.
    Optional<Mat> decoded =
        isBmp && file[14] == OS2_HEADER
            ? Optional.empty()
            : Decoded.tryToDecode(
                header.format == ImageFormat.PNG ? withoutRemarks(file) : file, scope);
    if (decoded.isEmpty()) {
      return (isBmp ? JdkDecoder.tryToRead(file, "bmp") : Optional.<BufferedImage>empty())
          .map(picture -> JdkDecoder.pixels(picture, scope))
          .orElseThrow(() -> failure(header));
    }
    Mat image = decoded.get();
    if (header.format == ImageFormat.JPEG) {
      JpegCheck.requireWhole(file, image, header);
    } else if (header.format == ImageFormat.PNM && file[1] == '7' && image.channels() >= 3) {
      List<Mat> planes = Decoded.split(image, scope);
      Collections.swap(planes, 0, 2);
      Core.merge(planes, image);
    } else if (header.transparentGrey >= 0 && image.channels() == 1) {
      Mat alpha = scope.newMat();
      Core.compare(image, Scalar.all(header.transparentGrey), alpha, Core.CMP_NE);
      return Decoded.withAlpha(image, alpha, scope);
    }
    return Decoded.ofBgra(image, scope);
  }

  private static IOException failure(ImageHeader header) {
    return new IOException(
        header.rarity.isEmpty()
            ? "the " + header.format + " file is truncated or corrupt"
            : header.format
                + " with "
                + header.rarity
                + " cannot be read here; save it as PNG or TIFF");
  }

  /**
   * Leaves out a checked PNG file's optional chunks but for transparency. OpenCV uses none of them,
   * and libpng prints its doubts about them.
   */
  private static byte[] withoutRemarks(byte[] file) {
    ByteBuffer in = ByteBuffer.wrap(file);
    ByteBuffer kept = ByteBuffer.allocate(file.length + 12).put(file, 0, 8);
    for (int at = 8; in.getInt(at + 4) != PNG_END; at += 12 + in.getInt(at)) {
      if (Character.isUpperCase(file[at + 4]) || in.getInt(at + 4) == PNG_TRANSPARENCY) {
        kept.put(file, at, 12 + in.getInt(at));
      }
    }
    return kept.putInt(0).putInt(PNG_END).putInt(PNG_END_CHECKSUM).array();
  }
}
