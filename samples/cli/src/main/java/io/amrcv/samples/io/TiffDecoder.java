package io.amrcv.samples.io;

import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Steers OpenCV round the TIFF layouts that it misreads, by rewriting their tags. */
final class TiffDecoder {
  private static final int WHITE_IS_ZERO = 0;
  private static final int GREY = 1;
  private static final int RGB = 2;
  private static final int CMYK = 5;

  private TiffDecoder() {}

  /** Returns the pixels as stored, before orientation. */
  static Mat decode(byte[] file, MatScope scope) throws IOException {
    TiffTags tags = new TiffTags(ByteBuffer.wrap(file));
    tags.set(TiffTags.ORIENTATION, 1);
    // Told that alpha is premultiplied already, the decoder leaves the colours alone.
    tags.set(TiffTags.EXTRA_SAMPLES, 1);
    long photometric = tags.first(TiffTags.PHOTOMETRIC, GREY);
    int samples = (int) tags.first(TiffTags.SAMPLES, 1);
    boolean deep = tags.first(TiffTags.BITS, 1) > 8;
    if (samples > 1
        && tags.first(TiffTags.PLANAR, 1) == 2
        && (photometric <= RGB || photometric == CMYK)) {
      List<Mat> planes = new ArrayList<>();
      for (int plane = 0; plane < (photometric == CMYK ? 4 : photometric == RGB ? 3 : 1); plane++) {
        planes.add(plane(file, plane, samples, scope));
      }
      return merge(planes, scope);
    }
    if (photometric == CMYK && deep) {
      tags.set(TiffTags.PHOTOMETRIC, RGB);
      List<Mat> planes = new ArrayList<>();
      Core.split(ImageReader.decodeWithOpenCv(file, scope), planes);
      planes.forEach(scope::own);
      Collections.swap(planes, 0, 2);
      return merge(planes, scope);
    }
    Mat image = ImageReader.decodeWithOpenCv(file, scope);
    if (photometric == WHITE_IS_ZERO && image.depth() == CvType.CV_16U) {
      Core.bitwise_not(image, image);
    }
    return image;
  }

  private static Mat plane(byte[] file, int plane, int samples, MatScope scope) throws IOException {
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
    return ImageReader.decodeWithOpenCv(grey, scope);
  }

  /** Takes grey, RGB or CMYK. */
  private static Mat merge(List<Mat> planes, MatScope scope) {
    if (planes.size() == 4) {
      planes.forEach(ink -> Core.bitwise_not(ink, ink));
      Mat brightness = planes.remove(3);
      planes.forEach(
          colour ->
              Core.multiply(
                  colour,
                  brightness,
                  colour,
                  brightness.depth() == CvType.CV_8U ? 1 / 255.0 : 1 / 65535.0));
    }
    Collections.reverse(planes);
    Mat image = scope.newMat();
    Core.merge(planes, image);
    return image;
  }
}
