package io.amrcv.samples.io;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.MatArrays;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfInt;
import org.opencv.core.Scalar;
import org.opencv.imgcodecs.Imgcodecs;

/**
 * An image file, checked from its header and decoded by its content. Results are upright, and
 * belong to the given scope.
 */
public final class ImageReader {
  private static final int PNG_COLOUR_TYPE = 25;
  private final ImageHeader header;
  private final byte[] bytes;

  private ImageReader(ByteBuffer data) throws IOException {
    header = ImageHeader.read(data);
    bytes = new byte[data.limit()];
    data.get(0, bytes);
  }

  public static ImageReader of(byte[] file) throws IOException {
    return new ImageReader(ByteBuffer.wrap(file));
  }

  public static ImageReader of(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return of(Files.readAllBytes(file));
    }
    try (FileChannel channel = FileChannel.open(file)) {
      ImageReader reader =
          new ImageReader(
              channel.map(
                  FileChannel.MapMode.READ_ONLY,
                  0,
                  Math.min(channel.size(), Integer.MAX_VALUE - 16)));
      if (reader.bytes.length < channel.size()) {
        throw new IOException("the file is larger than 2 GB; compress or shrink it");
      }
      return reader;
    }
  }

  /** Returns EXIF's orientation, from 1 to 8. */
  public int orientation() {
    return header.orientation();
  }

  /** Returns the value that the file calls missing, or NaN. */
  public double noData() throws IOException {
    return header.format() == ImageFormat.TIFF ? TiffDecoder.noData(bytes) : Double.NaN;
  }

  /** Returns grey or BGR, at CV_8U, CV_16U or CV_32F. It may hold NaN, for missing data. */
  public Mat photo(MatScope scope) throws IOException {
    Mat image = stored(scope);
    if (image.depth() != CvType.CV_8U && image.depth() != CvType.CV_16U) {
      image.convertTo(image, CvType.CV_32F);
    }
    return turn(image, orientation());
  }

  /** Returns grey or BGR at the file's depth. */
  public Mat asStored(MatScope scope) throws IOException {
    return turn(stored(scope), orientation());
  }

  /** Returns one channel at the file's depth. Grey stored as colour is fine. */
  public Mat relief(MatScope scope) throws IOException {
    Mat image = stored(scope);
    if (!reduceIfGrey(image)) {
      throw new IOException("the image is in colour; one channel, such as a gradient, is needed");
    }
    return turn(image, orientation());
  }

  /**
   * Returns the values of a depth image. A picture of depth comes back as it is, for the library to
   * refuse.
   */
  public Mat depth(MatScope scope) throws IOException {
    Mat image = stored(scope);
    reduceIfGrey(image);
    double noData = noData();
    if (image.channels() == 1 && !Double.isNaN(noData)) {
      Mat missing = scope.newMat();
      Core.compare(
          image,
          Scalar.all(image.depth() == CvType.CV_32F ? (float) noData : noData),
          missing,
          Core.CMP_EQ);
      Fill.where(image, missing, 0);
    }
    return turn(image, orientation());
  }

  /**
   * Returns one channel of integers: grey levels, a palette's indices, or colours numbered from 1
   * with black as 0. Transparent pixels count as black.
   */
  public Mat labels(MatScope scope) throws IOException {
    if (header.format() == ImageFormat.JPEG) {
      throw new IOException("JPEG blurs labels into false ones; save them as PNG or TIFF");
    }
    Mat image = decode(scope);
    if (image.channels() % 2 == 0) {
      Mat transparent = scope.newMat();
      Core.extractChannel(image, transparent, image.channels() - 1);
      Core.compare(transparent, Scalar.all(0), transparent, Core.CMP_EQ);
      // Some programs leave the whole channel at 0 and mean nothing by it.
      if (Core.countNonZero(transparent) < transparent.total()) {
        image.setTo(Scalar.all(0), transparent);
      }
    }
    image = withoutAlpha(image, scope);
    if (!reduceIfGrey(image)) {
      boolean palette =
          header.format() == ImageFormat.GIF
              || (header.format() == ImageFormat.PNG && bytes[PNG_COLOUR_TYPE] == 3);
      return turn(
          palette ? JdkDecoder.indices(bytes, scope) : numberColours(image, scope), orientation());
    }
    return turn(wholeNumbers(image, scope), orientation());
  }

  static Mat wholeNumbers(Mat image, MatScope scope) throws IOException {
    if (image.depth() <= CvType.CV_32S) {
      return image;
    }
    Checks.finite("the image", image);
    Mat whole = scope.newMat();
    Mat back = scope.newMat();
    image.convertTo(whole, CvType.CV_32S);
    whole.convertTo(back, image.depth());
    if (Core.norm(image, back, Core.NORM_INF) != 0) {
      throw new IOException("the image holds fractions; labels are whole numbers");
    }
    return whole;
  }

  private static Mat numberColours(Mat image, MatScope scope) {
    MatArrays arrays = new MatArrays(scope);
    int[] values = arrays.ints(image, new int[0]);
    Map<List<Integer>, Integer> numbers = new HashMap<>(Map.of(List.of(0, 0, 0), 0));
    int[] labels =
        IntStream.range(0, (int) image.total())
            .map(
                p ->
                    numbers.computeIfAbsent(
                        List.of(values[3 * p], values[3 * p + 1], values[3 * p + 2]),
                        unseen -> numbers.size()))
            .toArray();
    arrays.write(labels, image.rows(), image.cols(), CvType.CV_32SC1, image);
    return image;
  }

  private static boolean reduceIfGrey(Mat image) {
    if (image.channels() == 1) {
      return true;
    }
    try (MatScope scope = new MatScope()) {
      List<Mat> planes = new ArrayList<>();
      Core.split(image, planes);
      planes.forEach(scope::own);
      if (planes.stream().anyMatch(plane -> Core.norm(plane, planes.get(0), Core.NORM_INF) > 0)) {
        return false;
      }
      planes.get(0).copyTo(image);
      return true;
    }
  }

  private Mat decode(MatScope scope) throws IOException {
    try {
      return switch (header.format()) {
        case GIF -> JdkDecoder.colours(bytes, scope);
        case TIFF -> TiffDecoder.decode(bytes, scope);
        case JPEG -> JpegDecoder.decode(bytes, header.progressive(), scope);
        default -> decodeWithOpenCv(bytes, scope);
      };
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw new IOException("the " + header.format() + " file is corrupt", e);
    }
  }

  private Mat stored(MatScope scope) throws IOException {
    return withoutAlpha(decode(scope), scope);
  }

  private static Mat withoutAlpha(Mat image, MatScope scope) {
    if (image.channels() == 2) {
      Core.extractChannel(image, image, 0);
    } else if (image.channels() == 4) {
      Mat opaque = scope.own(new Mat(image.size(), CvType.makeType(image.depth(), 3)));
      Core.mixChannels(List.of(image), List.of(opaque), scope.own(new MatOfInt(0, 0, 1, 1, 2, 2)));
      image.release();
      return opaque;
    }
    return image;
  }

  static Mat decodeWithOpenCv(byte[] file, MatScope scope) throws IOException {
    MatOfByte encoded = new MatOfByte(file);
    try {
      Mat image = scope.own(Imgcodecs.imdecode(encoded, Imgcodecs.IMREAD_UNCHANGED));
      if (image.empty()) {
        throw new IOException(
            "the image is truncated, corrupt, or of a kind that OpenCV cannot decode");
      }
      return image;
    } finally {
      encoded.release();
    }
  }

  /** Turns {@code image} in place as this EXIF orientation asks, and returns it. */
  public static Mat turn(Mat image, int orientation) {
    if (orientation > 4) {
      Mat transposed = image.t();
      transposed.copyTo(image);
      transposed.release();
    }
    int mirror = (orientation - 1) % 4;
    if (mirror > 0) {
      Core.flip(image, image, mirror == 1 ? 1 : mirror == 2 ? -1 : 0);
    }
    return image;
  }
}
