package io.amrcv.samples.io;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The formats that can be read, known by how their files start. */
enum ImageFormat {
  PNG("\\x89PNG.*"),
  JPEG("\\xFF\\xD8\\xFF.*"),
  TIFF("(II[*+]\\x00|MM\\x00[*+]).*"),
  GIF("GIF8[79]a.*"),
  BMP("BM.{12}[\\x0C\\x28\\x34\\x38\\x40\\x6C\\x7C]\\x00.*"),
  WEBP("RIFF....WEBP.*"),
  PNM("P[1-7Ff]\\s+[#\\dW].*"),
  JPEG_2000("(....jP  |\\xFF\\x4F\\xFF\\x51).*"),
  RADIANCE("#\\?(RADIANCE|RGBE).*");

  static final int HEAD = 32;
  private final Pattern start;

  ImageFormat(String start) {
    this.start = Pattern.compile(start, Pattern.DOTALL);
  }

  static Optional<ImageFormat> of(String head) {
    return Arrays.stream(values())
        .filter(format -> format.start.matcher(head).matches())
        .findFirst();
  }
}
