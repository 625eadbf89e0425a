package io.amrcv.io.images;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.region.Regions;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.testing.Mats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfInt;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

class ImageReaderTest {
  private static Mat photo(byte[] file) throws IOException {
    return ImageReader.of(file).photo(new MatScope());
  }

  @Test
  void appliesAllEightOrientationsInEachFormat() throws IOException {
    Mat stored = Mats.of(2, 3, CvType.CV_8U, 1, 2, 3, 4, 5, 6);
    int[][] upright = {
      {1, 2, 3, 4, 5, 6},
      {3, 2, 1, 6, 5, 4},
      {6, 5, 4, 3, 2, 1},
      {4, 5, 6, 1, 2, 3},
      {1, 4, 2, 5, 3, 6},
      {4, 1, 5, 2, 6, 3},
      {6, 3, 5, 2, 4, 1},
      {3, 6, 2, 5, 1, 4}
    };
    for (int orientation = 1; orientation <= 8; orientation++) {
      for (byte[] file :
          List.of(
              Pictures.tiff(stored, 1, false, orientation),
              Pictures.withOrientation(Pictures.encode(".png", stored), orientation),
              Pictures.withOrientation(
                  Pictures.encode(".webp", stored, Imgcodecs.IMWRITE_WEBP_QUALITY, 101),
                  orientation))) {
        assertThat(Mats.ints(ImageReader.of(file).relief(new MatScope())))
            .containsExactly(upright[orientation - 1]);
        assertThat(Mats.ints(ImageReader.of(file).labels(new MatScope())))
            .containsExactly(upright[orientation - 1]);
      }
      byte[] jpeg = Pictures.withOrientation(Pictures.encode(".jpg", Pictures.flat()), orientation);
      assertArrayEquals(
          Mats.values(Imgcodecs.imdecode(new MatOfByte(jpeg), Imgcodecs.IMREAD_COLOR)),
          Mats.values(photo(jpeg)));
    }
  }

  @Test
  void readsPlanarBigEndianAndCmykTiff() throws IOException {
    for (Mat image : List.of(Pictures.flat(), Mats.convert(Pictures.flat(), CvType.CV_16U, 250))) {
      Mat inks = Mats.recolour(image, Imgproc.COLOR_BGR2RGBA);
      Core.bitwise_not(inks, inks);
      for (boolean planar : new boolean[] {false, true}) {
        assertArrayEquals(
            Mats.values(image),
            Mats.values(
                photo(Pictures.tiff(Mats.recolour(image, Imgproc.COLOR_BGR2RGB), 2, planar, 1))));
        assertArrayEquals(
            Mats.values(image), Mats.values(photo(Pictures.tiff(inks, 5, planar, 1))));
      }
    }
  }

  @Test
  void aFileCutAnywhereIsRefusedAndBytesAfterItsEndAreNot() throws IOException {
    Mat scene = Mats.scene(1, 40, 50);
    List<byte[]> files =
        new ArrayList<>(
            Stream.of(".jpg", ".png", ".tiff", ".webp", ".bmp")
                .map(extension -> Pictures.encode(extension, scene))
                .toList());
    files.addAll(
        List.of(
            Pictures.encode(
                ".jpg",
                scene,
                Imgcodecs.IMWRITE_JPEG_PROGRESSIVE,
                1,
                Imgcodecs.IMWRITE_JPEG_RST_INTERVAL,
                1),
            Pictures.palette("gif", scene),
            Pictures.tiff(scene, 2, true, 1)));
    for (byte[] file : files) {
      assertArrayEquals(
          Mats.values(photo(file)),
          Mats.values(photo(Pictures.join(file, Arrays.copyOf(file, 99)))));
      for (int length = 1; length < file.length - 60; length += 13) {
        byte[] cut = Arrays.copyOf(file, length);
        assertThatIOException()
            .as("%s of %s bytes", length, file.length)
            .isThrownBy(() -> photo(cut));
      }
    }
  }

  @Test
  void colouredLabelsStayDistinct() throws IOException {
    for (byte[] file :
        List.of(
            Pictures.palette("png", Pictures.flat()), Pictures.encode(".png", Pictures.flat()))) {
      assertThat(Regions.of(ImageReader.of(file).labels(new MatScope())).all()).hasSize(4);
    }
  }

  @Test
  void readsTheTiffOfScientificTools() throws IOException {
    Mat floats = Mats.of(1, 3, CvType.CV_32F, 0, 0.25, 1);
    assertThat(Mats.values(photo(Pictures.tiff(floats, 0, false, 1)))).containsExactly(1, 0.75, 0);
    Mat halves = Mats.of(1, 3, CvType.CV_16U, 0, 0x3400, 0x3C00);
    assertThat(Mats.values(photo(Pictures.tiff(halves, 1, false, 1, 3))))
        .containsExactly(0, 0.25, 1);
    assertThat(Mats.values(photo(Pictures.tiff(halves, 0, false, 1, 3))))
        .containsExactly(1, 0.75, 0);
    Mat unsigned = Mats.of(1, 3, CvType.CV_32S, 0, 70_000, Integer.MIN_VALUE);
    assertThat(Mats.values(photo(Pictures.tiff(unsigned, 1, false, 1))))
        .containsExactly(0, 70_000, 0x1p31);
    for (boolean planar : new boolean[] {false, true}) {
      for (int depth : new int[] {CvType.CV_8U, CvType.CV_16U, CvType.CV_32F}) {
        Mat bands = Mats.of(1, 3, depth, 10, 20, 30).reshape(3);
        assertThat(Mats.values(photo(Pictures.tiff(bands, 1, planar, 1))))
            .containsExactly(30, 20, 10);
      }
      Mat inks = Mats.of(1, 4, CvType.CV_32F, 0, 0.5, 1, 0.5).reshape(4);
      assertThat(Mats.values(photo(Pictures.tiff(inks, 5, planar, 1))))
          .containsExactly(0, 0.25, 0.5);
      Mat halfInks = Mats.of(1, 4, CvType.CV_16U, 0, 0x3800, 0x3C00, 0x3800).reshape(4);
      assertThat(Mats.values(photo(Pictures.tiff(halfInks, 5, planar, 1, 3))))
          .containsExactly(0, 0.25, 0.5);
    }
  }

  @Test
  void aJpegWithDataMissingBeforeItsEndMarkIsRefused() throws IOException {
    Mat scene = Mats.scene(1, 120, 160);
    for (byte[] file :
        List.of(
            Pictures.encode(".jpg", scene),
            Pictures.encode(".jpg", Mats.recolour(scene, Imgproc.COLOR_BGR2GRAY)),
            Pictures.encode(".jpg", scene, Imgcodecs.IMWRITE_JPEG_RST_INTERVAL, 2),
            Pictures.encode(".jpg", scene, Imgcodecs.IMWRITE_JPEG_PROGRESSIVE, 1),
            Pictures.cmykJpeg(scene))) {
      assertThat(photo(file).size()).isEqualTo(scene.size());
      byte[] patched =
          Pictures.join(Arrays.copyOf(file, file.length * 9 / 10), new byte[] {-1, (byte) 0xD9});
      assertThatIOException().isThrownBy(() -> photo(patched)).withMessageContaining("truncated");
    }
  }

  @Test
  void labelsAreNeverJpegAndTransparentOnesAreZero() throws IOException {
    assertThatIOException()
        .isThrownBy(
            () -> ImageReader.of(Pictures.encode(".jpg", Pictures.flat())).labels(new MatScope()))
        .withMessageContaining("PNG");
    Mat strokes = Mats.of(1, 8, CvType.CV_8U, 255, 255, 255, 0, 0, 0, 255, 255).reshape(4);
    assertThat(Mats.ints(ImageReader.of(Pictures.encode(".png", strokes)).labels(new MatScope())))
        .containsExactly(0, 1);
  }

  @ParameterizedTest
  @CsvSource({"0,700", "8,60"})
  void aGreyJpegWithAGapIsRefused(int restartInterval, int gap) {
    Mat grey = Mats.noisy(Mats.filled(96, 128, CvType.CV_8UC1, 200), new Random(1), 9);
    MatOfByte encoded = new MatOfByte();
    Imgcodecs.imencode(
        ".jpg", grey, encoded, new MatOfInt(Imgcodecs.IMWRITE_JPEG_RST_INTERVAL, restartInterval));
    byte[] whole = encoded.toArray();
    byte[] gapped =
        Pictures.join(
            Arrays.copyOf(whole, whole.length / 2),
            Arrays.copyOfRange(whole, whole.length / 2 + gap, whole.length));
    assertThatIOException()
        .isThrownBy(() -> ImageReader.of(gapped).photo(new MatScope()))
        .withMessageContaining("part of the picture is missing");
  }
}
