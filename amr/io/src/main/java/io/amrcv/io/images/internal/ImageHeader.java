package io.amrcv.io.images.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.amrcv.io.internal.ImageFormat;
import io.amrcv.io.internal.tiff.TiffTags;
import io.amrcv.opencv.internal.Checks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * What an image file says of itself. Reading it also checks that the file is whole, which no
 * library does: OpenCV decodes half a JPEG without complaint.
 */
public final class ImageHeader {
  private static final Pattern PNM_SIZE = Pattern.compile("P.\\s+(\\d{1,10})\\s+(\\d{1,10})");
  private static final Pattern PAM_SIZE =
      Pattern.compile("(?s)P7(?=.*?WIDTH\\s+(\\d{1,10}))(?=.*?HEIGHT\\s+(\\d{1,10}))");
  private static final Pattern RADIANCE_SIZE =
      Pattern.compile("\n[-+][XY] (\\d{1,10}) [-+][XY] (\\d{1,10})");
  private static final int PNG_BITS = 24;
  public static final int PNG_COLOUR_TYPE = 25;

  public final ImageFormat format;
  final long width;
  final long height;

  /** EXIF's, from 1 to 8. */
  public int orientation = 1;

  /** How many an animated PNG or WebP has, and otherwise 1. */
  public int frames = 1;

  /** Whether it is a JPEG of several scans. */
  boolean progressive;

  /** Whether a JPEG has restart markers. */
  boolean restarts;

  /** The value of a grey PNG's transparent pixels, or -1. */
  int transparentGrey = -1;

  /** A feature that decoders may lack, to be named if they fail; or nothing. */
  String rarity = "";

  private ImageHeader(ImageFormat format, long width, long height) {
    this.format = format;
    this.width = width;
    this.height = height;
  }

  /** Takes any format but TIFF, whose pages each have their own. */
  public static ImageHeader read(ImageFormat format, byte[] file) throws IOException {
    ByteBuffer data = ByteBuffer.wrap(file);
    ByteBuffer little = data.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    try {
      return switch (format) {
        case PNG -> png(data);
        case JPEG -> jpeg(file, data);
        case GIF -> new GifPatches(file).widen(little.getChar(6), little.getChar(8));
        case BMP -> bmp(little);
        case WEBP -> webp(little);
        case JPEG_2000 -> jpeg2000(data);
        case HEIC, AVIF -> HeifDecoder.header(format, data);
        default -> textual(format, text(data, 0, 1 << 16));
      };
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw new IOException("the " + format + " file is truncated or corrupt", e);
    }
  }

  /** Refuses a size that the start of a file shows to be impossible, before the rest is read. */
  public static void checkStart(ImageFormat format, byte[] start) throws IOException {
    try {
      read(format, start);
    } catch (BadSize e) {
      throw e;
    } catch (IOException e) {
      // The start alone looks cut short. The whole file is judged later.
    }
  }

  private static final class BadSize extends IOException {
    private static final long serialVersionUID = 1;

    BadSize(String message) {
      super(message);
    }
  }

  public static ImageHeader sized(ImageFormat format, long width, long height) throws IOException {
    if (width <= 0 || height <= 0) {
      throw new BadSize("the " + format + " file is corrupt: its header gives no size");
    }
    if ((double) width * height > Checks.MAX_PIXELS) {
      throw new BadSize(
          "the image is %sx%s, %s megapixels; the limit is 268 megapixels"
              .formatted(width, height, Math.round((double) width * height / 1e6)));
    }
    return new ImageHeader(format, width, height)
        .rareIf(Math.max(width, height) > 1_000_000, "a side of over a million pixels");
  }

  public ImageHeader turned(int turn) {
    orientation = turn;
    return this;
  }

  private ImageHeader rareIf(boolean holds, String feature) {
    rarity = holds ? feature : rarity;
    return this;
  }

  private ImageHeader withExif(ByteBuffer block) {
    int start = text(block, 0, 4).equals("Exif") ? 6 : 0;
    byte[] exif = new byte[Math.max(0, block.limit() - start)];
    block.get(block.limit() - exif.length, exif);
    return exif.length == 0 ? this : turned(TiffTags.orientationIn(exif));
  }

  private static ImageHeader png(ByteBuffer data) throws IOException {
    if (text(data, 12, 4).equals("CgBI")) {
      throw new IOException(
          "PNG in Apple's own variant (CgBI) is not supported; save it as a plain PNG");
    }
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
      String type = text(data, at + 4, 4);
      if (type.equals("eXIf")) {
        header = header.withExif(content);
      } else if (type.equals("acTL")) {
        header.frames = Math.max(1, content.getInt(0));
      } else if (type.equals("tRNS") && data.get(PNG_COLOUR_TYPE) == 0 && content.limit() == 2) {
        // Decoding stretches a few bits over a byte.
        int stretch = Math.max(1, 255 / ((1 << data.get(PNG_BITS)) - 1));
        header.transparentGrey = content.getChar(0) * stretch;
      }
    }
    return header;
  }

  private static ImageHeader jpeg(byte[] file, ByteBuffer data) throws IOException {
    ImageHeader header = null;
    ByteBuffer exif = ByteBuffer.allocate(0);
    int scans = 0;
    boolean restarts = false;
    for (int at = 2; ; ) {
      int marker = data.get(at) == -1 ? data.get(at + 1) & 0xFF : 0;
      if (marker == 0xD9) {
        header = header == null ? sized(ImageFormat.JPEG, 0, 0) : header;
        header.progressive = scans > 1;
        header.restarts = restarts;
        return header.withExif(exif);
      }
      if (marker < 0xC0 || marker == 0xFF || (marker >= 0xD0 && marker <= 0xD8)) {
        at = nextMark(file, at + 1);
        continue;
      }
      if (header == null
          && (marker == 0xF7
              || (marker <= 0xCF && marker != 0xC4 && marker != 0xC8 && marker != 0xCC))) {
        header = jpegFrame(data, at, marker);
      }
      if (marker == 0xE1 && exif.limit() == 0 && text(data, at + 4, 4).equals("Exif")) {
        exif = data.slice(at + 4, data.getChar(at + 2) - 2);
      }
      restarts |= marker == 0xDD;
      scans += marker == 0xDA ? 1 : 0;
      at += 2 + data.getChar(at + 2);
    }
  }

  private static int nextMark(byte[] file, int first) {
    int at = first;
    while (at < file.length && file[at] != -1) {
      at++;
    }
    return at;
  }

  private static ImageHeader jpegFrame(ByteBuffer data, int at, int marker) throws IOException {
    if (data.getChar(at + 5) == 0) {
      throw new IOException(
          "JPEG whose height comes after its pixels (DNL) is not supported; save it again");
    }
    return sized(ImageFormat.JPEG, data.getChar(at + 7), data.getChar(at + 5))
        .rareIf(data.get(at + 9) == 2 || data.get(at + 9) > 4, data.get(at + 9) + " components")
        .rareIf((marker & 8) != 0, "arithmetic coding")
        .rareIf((marker & 4) != 0, "hierarchical coding")
        .rareIf((marker & 3) == 3, "lossless coding")
        .rareIf(data.get(at + 4) != 8, data.get(at + 4) + "-bit samples");
  }

  private static ImageHeader bmp(ByteBuffer data) throws IOException {
    boolean isOs2 = data.getInt(14) == 12;
    ImageHeader header =
        isOs2
            ? sized(ImageFormat.BMP, data.getChar(18), data.getChar(20))
            : sized(ImageFormat.BMP, data.getInt(18), Math.abs((long) data.getInt(22)));
    int bits = data.getChar(isOs2 ? 24 : 28);
    int compression = data.getInt(14) < 40 ? 0 : data.getInt(30);
    boolean plain = compression == 0 || (compression == 3 && bits >= 16) || compression == 6;
    Objects.checkFromIndexSize(
        data.getInt(10),
        plain ? header.width * bits / 8 * header.height : data.getInt(34),
        data.limit());
    return header
        .rareIf(data.getInt(14) == 16 || data.getInt(14) == 64, "an OS/2 2.x header")
        .rareIf(bits == 2 || bits == 64, bits + " bits a pixel")
        .rareIf(compression > 2, "compression type " + compression);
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
    Map<String, List<ByteBuffer>> chunks = WebpPatches.chunks(data);
    header.frames = Math.max(1, chunks.getOrDefault("ANMF", List.of()).size());
    return chunks.containsKey("EXIF") ? header.withExif(chunks.get("EXIF").get(0)) : header;
  }

  private static ImageHeader jpeg2000(ByteBuffer data) throws IOException {
    int at = 0;
    while (data.getInt(at) != 0xFF4FFF51) {
      at++;
    }
    int components = data.getChar(at + 40);
    if (components > 4) {
      throw new IOException(
          "JPEG 2000 with " + components + " bands is not supported; save it as TIFF");
    }
    int last = at + 39 + 3 * components;
    return sized(
            ImageFormat.JPEG_2000,
            Integer.toUnsignedLong(data.getInt(at + 8) - data.getInt(at + 16)),
            Integer.toUnsignedLong(data.getInt(at + 12) - data.getInt(at + 20)))
        .rareIf(components == 2, "grey and alpha")
        .rareIf(components == 4, "CMYK or four bands")
        .rareIf(data.getLong(at + 16) != 0, "an offset")
        .rareIf(data.getChar(last + 1) != 0x101, "subsampled colours")
        .rareIf(
            data.get(last) != 7 && data.get(last) != 15,
            data.get(last) < 0 ? "signed samples" : (data.get(last) + 1) + "-bit samples");
  }

  private static ImageHeader textual(ImageFormat format, String head) throws IOException {
    boolean pnm = format == ImageFormat.PNM;
    boolean pam = head.startsWith("P7");
    Matcher size =
        pnm
            ? (pam ? PAM_SIZE : PNM_SIZE).matcher(head.replaceAll("#.*", " "))
            : RADIANCE_SIZE.matcher(head);
    if (!(pnm ? size.lookingAt() : size.find())) {
      return sized(format, 0, 0);
    }
    return sized(
            format,
            Long.parseLong(size.group(pnm ? 1 : 2)),
            Long.parseLong(size.group(pnm ? 2 : 1)))
        .rareIf(
            pam
                && !Pattern.compile("TUPLTYPE\\s+(RGB|GRAYSCALE|BLACKANDWHITE)")
                    .matcher(head)
                    .find(),
            "this tuple type")
        .rareIf(
            !pnm && (head.contains("xyze") || !size.group().matches("\n-Y \\d+ \\+X.*")),
            "XYZ colours or a turned picture");
  }

  private static String text(ByteBuffer data, int at, int length) {
    return ISO_8859_1.decode(data.slice(at, Math.min(length, data.limit() - at))).toString();
  }
}
