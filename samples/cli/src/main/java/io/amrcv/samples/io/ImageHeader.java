package io.amrcv.samples.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.amrcv.opencv.internal.Checks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * What an image file says of itself. Reading it also checks that the file is whole, since OpenCV
 * decodes half a JPEG without complaint.
 *
 * @param orientation EXIF's, from 1 to 8
 * @param progressive whether it is a JPEG of several scans
 */
record ImageHeader(
    ImageFormat format, long width, long height, int orientation, boolean progressive) {
  private static final Pattern PNM_SIZE =
      Pattern.compile("P.\\s+(?:WIDTH\\s+)?(\\d{1,10})\\s+(?:HEIGHT\\s+)?(\\d{1,10})");
  private static final Pattern RADIANCE_SIZE =
      Pattern.compile("\n[-+][XY] (\\d{1,10}) [-+][XY] (\\d{1,10})");

  static ImageHeader read(ByteBuffer data) throws IOException {
    if (data.limit() == 0) {
      throw new IOException("the file is empty");
    }
    ImageFormat format =
        ImageFormat.of(text(data, 0, ImageFormat.HEAD))
            .orElseThrow(
                () ->
                    new IOException(
                        "not an image in a known format (PNG, JPEG, TIFF, WebP, BMP, GIF, PNM, JPEG"
                            + " 2000, Radiance)"));
    ByteBuffer little = data.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    try {
      return switch (format) {
        case PNG -> png(data);
        case JPEG -> jpeg(data);
        case TIFF -> tiff(data);
        case GIF -> sized(format, little.getChar(6), little.getChar(8));
        case BMP -> bmp(little);
        case WEBP -> webp(little);
        case JPEG_2000 -> jpeg2000(data);
        case PNM, RADIANCE -> textual(format, text(data, 0, 1 << 16));
      };
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw new IOException("the " + format + " file is truncated or corrupt", e);
    }
  }

  private static ImageHeader sized(ImageFormat format, long width, long height) throws IOException {
    if (width <= 0 || height <= 0) {
      throw new IOException("the " + format + " file is corrupt: its header gives no size");
    }
    if ((double) width * height > Checks.MAX_PIXELS) {
      throw new IOException(
          String.format(
              Locale.ROOT,
              "the image is %dx%d, %.0f megapixels; the limit is 268 megapixels",
              width,
              height,
              (double) width * height / 1e6));
    }
    return new ImageHeader(format, width, height, 1, false);
  }

  /** A damaged EXIF block is ignored, as viewers ignore it. */
  private ImageHeader withExif(ByteBuffer block) {
    try {
      int start = text(block, 0, 4).equals("Exif") ? 6 : 0;
      long value =
          new TiffTags(block.slice(start, block.limit() - start)).first(TiffTags.ORIENTATION, 1);
      return value >= 1 && value <= 8
          ? new ImageHeader(format, width, height, (int) value, progressive)
          : this;
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      return this;
    }
  }

  private static ImageHeader png(ByteBuffer data) throws IOException {
    ImageHeader header =
        sized(
            ImageFormat.PNG,
            Integer.toUnsignedLong(data.getInt(16)),
            Integer.toUnsignedLong(data.getInt(20)));
    for (int at = 8; !text(data, at + 4, 4).equals("IEND"); at += 12 + data.getInt(at)) {
      ByteBuffer content = data.slice(at + 8, data.getInt(at));
      CRC32 crc = new CRC32();
      crc.update(data.slice(at + 4, content.limit() + 4));
      if ((int) crc.getValue() != data.getInt(at + 8 + content.limit())
          && Character.isUpperCase(data.get(at + 4))) {
        throw new IOException("the PNG file is corrupt: a checksum is wrong");
      }
      header = text(data, at + 4, 4).equals("eXIf") ? header.withExif(content) : header;
    }
    return header;
  }

  private static ImageHeader jpeg(ByteBuffer data) throws IOException {
    ImageHeader header = null;
    ByteBuffer exif = ByteBuffer.allocate(0);
    int scans = 0;
    for (int at = 2; ; ) {
      int marker = data.get(at) == -1 ? data.get(at + 1) & 0xFF : 0;
      if (marker == 0xD9) {
        ImageHeader size = header == null ? sized(ImageFormat.JPEG, 0, 0) : header;
        return new ImageHeader(size.format, size.width, size.height, 1, scans > 1).withExif(exif);
      }
      if (marker < 0xC0 || marker == 0xFF || (marker >= 0xD0 && marker <= 0xD8)) {
        at++;
        continue;
      }
      if (marker <= 0xCF && marker != 0xC4 && marker != 0xC8 && marker != 0xCC && header == null) {
        header = sized(ImageFormat.JPEG, data.getChar(at + 7), data.getChar(at + 5));
      }
      if (marker == 0xE1 && exif.limit() == 0 && text(data, at + 4, 4).equals("Exif")) {
        exif = data.slice(at + 4, data.getChar(at + 2) - 2);
      }
      scans += marker == 0xDA ? 1 : 0;
      at += 2 + data.getChar(at + 2);
    }
  }

  private static ImageHeader tiff(ByteBuffer data) throws IOException {
    TiffTags tags = new TiffTags(data);
    ImageHeader header =
        sized(ImageFormat.TIFF, tags.first(TiffTags.WIDTH, 0), tags.first(TiffTags.HEIGHT, 0));
    for (int[] pair :
        new int[][] {
          {TiffTags.STRIP_OFFSETS, TiffTags.STRIP_SIZES},
          {TiffTags.TILE_OFFSETS, TiffTags.TILE_SIZES}
        }) {
      for (int i = 0; i < Math.min(tags.count(pair[0]), tags.count(pair[1])); i++) {
        Objects.checkFromIndexSize(tags.get(pair[0], i), tags.get(pair[1], i), data.limit());
      }
    }
    return header.withExif(data);
  }

  private static ImageHeader bmp(ByteBuffer data) throws IOException {
    if (data.getInt(14) == 12) {
      return sized(ImageFormat.BMP, data.getChar(18), data.getChar(20));
    }
    ImageHeader header = sized(ImageFormat.BMP, data.getInt(18), Math.abs((long) data.getInt(22)));
    boolean runLengths = data.getInt(30) == 1 || data.getInt(30) == 2;
    Objects.checkFromIndexSize(
        data.getInt(10),
        runLengths ? data.getInt(34) : header.width * data.getChar(28) / 8 * header.height,
        data.limit());
    return header;
  }

  private static ImageHeader webp(ByteBuffer data) throws IOException {
    ImageHeader header =
        switch (text(data, 12, 4)) {
          case "VP8X" ->
              sized(
                  ImageFormat.WEBP, (data.getInt(24) & 0xFFFFFF) + 1, (data.getInt(26) >>> 8) + 1);
          case "VP8L" ->
              sized(
                  ImageFormat.WEBP,
                  (data.getInt(21) & 0x3FFF) + 1,
                  ((data.getInt(21) >> 14) & 0x3FFF) + 1);
          default -> sized(ImageFormat.WEBP, data.getChar(26) & 0x3FFF, data.getChar(28) & 0x3FFF);
        };
    for (int at = 12; at < 8L + data.getInt(4); ) {
      ByteBuffer content = data.slice(at + 8, data.getInt(at + 4));
      header = text(data, at, 4).equals("EXIF") ? header.withExif(content) : header;
      at += 8 + content.limit() + content.limit() % 2;
    }
    return header;
  }

  private static ImageHeader jpeg2000(ByteBuffer data) throws IOException {
    int at = 0;
    while (data.getInt(at) != 0xFF4FFF51) {
      at++;
    }
    return sized(
        ImageFormat.JPEG_2000,
        Integer.toUnsignedLong(data.getInt(at + 8) - data.getInt(at + 16)),
        Integer.toUnsignedLong(data.getInt(at + 12) - data.getInt(at + 20)));
  }

  private static ImageHeader textual(ImageFormat format, String head) throws IOException {
    boolean pnm = format == ImageFormat.PNM;
    Matcher size =
        pnm ? PNM_SIZE.matcher(head.replaceAll("#.*", " ")) : RADIANCE_SIZE.matcher(head);
    return size.find()
        ? sized(
            format,
            Long.parseLong(size.group(pnm ? 1 : 2)),
            Long.parseLong(size.group(pnm ? 2 : 1)))
        : sized(format, 0, 0);
  }

  private static String text(ByteBuffer data, int at, int length) {
    return ISO_8859_1.decode(data.slice(at, Math.min(length, data.limit() - at))).toString();
  }
}
