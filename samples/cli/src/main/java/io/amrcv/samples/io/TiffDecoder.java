package io.amrcv.samples.io;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.RangeGuess;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** Steers OpenCV round the TIFF layouts that it misreads, by rewriting their tags. */
final class TiffDecoder {
  private static final int WHITE_IS_ZERO = 0;
  private static final int GREY = 1;
  private static final int RGB = 2;
  private static final int CMYK = 5;
  private static final int UNSIGNED = 1;
  private static final int SIGNED = 2;
  private static final int FLOAT = 3;
  private static final Map<Long, String> MISSING_CODECS =
      Map.of(
          34712L, "JPEG 2000", 34887L, "LERC", 34925L, "LZMA", 50000L, "Zstandard", 50001L, "WebP");

  private TiffDecoder() {}

  /** Returns the pixels as stored, before orientation. */
  static Mat decode(byte[] file, MatScope scope) throws IOException {
    TiffTags tags = new TiffTags(ByteBuffer.wrap(file));
    tags.set(TiffTags.ORIENTATION, 1);
    // Told that alpha is premultiplied already, the decoder leaves the colours alone.
    tags.set(TiffTags.EXTRA_SAMPLES, 1);
    int samples = (int) tags.first(TiffTags.SAMPLES, 1);
    if (samples >= 3 && tags.first(TiffTags.PHOTOMETRIC, GREY) == GREY) {
      // Scientific tools mark three bands as grey with extras.
      tags.set(TiffTags.PHOTOMETRIC, RGB);
      tags.slice(TiffTags.EXTRA_SAMPLES, 0, samples - 3);
    }
    long bits = tags.first(TiffTags.BITS, 1);
    long format = tags.first(TiffTags.SAMPLE_FORMAT, UNSIGNED);
    String compression = MISSING_CODECS.get(tags.first(TiffTags.COMPRESSION, 1));
    if (compression != null) {
      throw new IOException(
          "TIFF with "
              + compression
              + " compression is not supported; save it with LZW or Deflate");
    }
    boolean interleaved = samples > 1 && tags.first(TiffTags.PLANAR, 1) == 1;
    if (interleaved && samples > 4) {
      throw new IOException("the TIFF file has " + samples + " bands; at most 4 are supported");
    }
    if (bits == 32 && format == UNSIGNED && samples > 1) {
      throw new IOException(
          "TIFF with several bands of 32-bit integers is not supported; save it as floats");
    }
    if (bits == 32 && format == UNSIGNED && samples == 1) {
      return unsigned(JdkDecoder.indices(file, scope), scope);
    }
    boolean halves = bits == 16 && format == FLOAT;
    if (halves) {
      tags.set(TiffTags.SAMPLE_FORMAT, SIGNED);
    }
    Mat image = colours(file, tags, bytes -> pixels(bytes, halves, scope), scope);
    if (tags.first(TiffTags.PHOTOMETRIC, GREY) == WHITE_IS_ZERO && bits > 8) {
      invert(image);
    }
    return image;
  }

  /** Returns the value that GDAL's tag calls missing, or NaN. */
  static double noData(byte[] file) throws IOException {
    try {
      String text = new TiffTags(ByteBuffer.wrap(file)).text(TiffTags.GDAL_NO_DATA, 400).strip();
      return text.isEmpty() ? Double.NaN : NoData.parse(text);
    } catch (IndexOutOfBoundsException | ArithmeticException | NumberFormatException e) {
      throw new IOException(
          "the TIFF file's no-data tag is not a number; give one with --no-data", e);
    }
  }

  private interface Pixels {
    Mat of(byte[] file) throws IOException;
  }

  private static Mat pixels(byte[] file, boolean halves, MatScope scope) throws IOException {
    Mat image = ImageReader.decodeWithOpenCv(file, scope);
    if (!halves) {
      return image;
    }
    Mat floats = scope.newMat();
    Core.convertFp16(image, floats);
    return floats;
  }

  private static Mat unsigned(Mat ints, MatScope scope) {
    if (Core.minMaxLoc(ints).minVal < 0) {
      Mat wrapped = scope.newMat();
      Core.compare(ints, Scalar.all(0), wrapped, Core.CMP_LT);
      ints.convertTo(ints, CvType.CV_64F);
      Core.add(ints, Scalar.all(0x1p32), ints, wrapped);
    }
    return ints;
  }

  /** Returns the value of white. */
  private static double invert(Mat image) {
    double white = image.depth() == CvType.CV_16U ? 65535 : RangeGuess.ofAllValues(image).white();
    image.convertTo(image, -1, -1, white);
    return white;
  }

  private static Mat colours(byte[] file, TiffTags tags, Pixels pixels, MatScope scope)
      throws IOException {
    long photometric = tags.first(TiffTags.PHOTOMETRIC, GREY);
    int samples = (int) tags.first(TiffTags.SAMPLES, 1);
    if (samples > 1
        && tags.first(TiffTags.PLANAR, 1) == 2
        && (photometric <= RGB || photometric == CMYK)) {
      List<Mat> planes = new ArrayList<>();
      for (int plane = 0; plane < (photometric == CMYK ? 4 : photometric == RGB ? 3 : 1); plane++) {
        planes.add(pixels.of(plane(file, plane, samples)));
      }
      return merge(planes, scope);
    }
    if (photometric == CMYK && tags.first(TiffTags.BITS, 1) > 8) {
      tags.set(TiffTags.PHOTOMETRIC, RGB);
      List<Mat> planes = new ArrayList<>();
      Core.split(pixels.of(file), planes);
      planes.forEach(scope::own);
      Collections.swap(planes, 0, 2);
      return merge(planes, scope);
    }
    return pixels.of(file);
  }

  /** Returns a grey file that holds one plane. */
  private static byte[] plane(byte[] file, int plane, int samples) {
    byte[] grey = file.clone();
    TiffTags tags = new TiffTags(ByteBuffer.wrap(grey));
    tags.set(TiffTags.SAMPLES, 1);
    tags.set(TiffTags.PLANAR, 1);
    tags.set(TiffTags.PHOTOMETRIC, GREY);
    tags.slice(TiffTags.BITS, 0, 1);
    tags.slice(TiffTags.SAMPLE_FORMAT, 0, 1);
    tags.slice(TiffTags.EXTRA_SAMPLES, 0, 0);
    for (int tag :
        new int[] {
          TiffTags.STRIP_OFFSETS, TiffTags.STRIP_SIZES, TiffTags.TILE_OFFSETS, TiffTags.TILE_SIZES
        }) {
      int each = tags.count(tag) / samples;
      tags.slice(tag, plane * each, each);
    }
    return grey;
  }

  /** Takes grey, RGB or CMYK. */
  private static Mat merge(List<Mat> planes, MatScope scope) {
    if (planes.size() == 4) {
      Mat inks = scope.newMat();
      Core.merge(planes, inks);
      double white = invert(inks);
      planes.clear();
      Core.split(inks, planes);
      planes.forEach(scope::own);
      Mat brightness = planes.remove(3);
      planes.forEach(colour -> Core.multiply(colour, brightness, colour, 1 / white));
    }
    Collections.reverse(planes);
    Mat image = scope.newMat();
    Core.merge(planes, image);
    return image;
  }
}
