package io.amrcv.io.images;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Mats;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.Scalar;
import org.opencv.imgcodecs.Imgcodecs;

class StripedPngTest {
  @ParameterizedTest
  @CsvSource({"1,1", "1,300000", "90000,3", "700,900"})
  void everyShapeAndContentDecodesToItselfOnAnyThreads(int rows, int cols) throws IOException {
    for (int type : new int[] {CvType.CV_8UC3, CvType.CV_16UC1}) {
      for (int spread : new int[] {1, 5, type == CvType.CV_8UC3 ? 256 : 65_536}) {
        Mat image = Mats.filled(rows, cols + 1, type, 0).colRange(1, cols + 1);
        Core.setRNGSeed(spread);
        Core.randu(image, 0, spread);
        image.row(rows / 2).col(cols / 2).setTo(new Scalar(40_000, 200, 7));
        byte[] file = StripedPng.encode(image, 3);
        assertThat(Arrays.equals(file, StripedPng.encode(image, 1))).isTrue();
        Mat decoded = Imgcodecs.imdecode(new MatOfByte(file), Imgcodecs.IMREAD_UNCHANGED);
        assertThat(decoded.type()).isEqualTo(type);
        assertThat(Core.norm(decoded, image, Core.NORM_INF)).isZero();
        // libpng forgives a wrong zlib checksum, and Java's inflater does not.
        assertThat(inflated(file).length).isEqualTo(rows * (1 + cols * image.elemSize()));
      }
    }
  }

  @Test
  void zerosInRunsOfEveryLengthInflateToThemselves() throws IOException {
    ByteArrayOutputStream runs = new ByteArrayOutputStream();
    for (int length = 0; length < 600; length++) {
      runs.write(length);
      runs.write(new byte[length]);
    }
    byte[] bytes = runs.toByteArray();
    for (byte[] block : List.of(ZeroRunBlock.of(bytes, true), LiteralBlock.of(bytes, true))) {
      assertThat(new InflaterInputStream(new ByteArrayInputStream(block), new Inflater(true)))
          .hasBinaryContent(bytes);
    }
  }

  private static byte[] inflated(byte[] file) throws IOException {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    ByteBuffer chunks = ByteBuffer.wrap(file);
    for (int at = 33; at < file.length; at += 12 + chunks.getInt(at)) {
      stream.write(file, at + 8, chunks.getInt(at));
    }
    return new InflaterInputStream(new ByteArrayInputStream(stream.toByteArray())).readAllBytes();
  }
}
