package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.Pixels;
import io.amrcv.io.UserPaths;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

class InputFilesTest {
  @TempDir Path folder;

  private Mat labels(String name, byte[] file) throws IOException {
    Path input = Files.write(UserPaths.child(folder, name), file);
    amr("segment", input, "-o", folder.resolve("out")).succeeded();
    return Run.read(UserPaths.child(folder.resolve("out"), UserPaths.stem(input) + ".labels.png"));
  }

  private Mat labels(String name, Mat image, int... settings) throws IOException {
    return labels(name, Pictures.encode(name.substring(name.indexOf('.')), image, settings));
  }

  @Test
  void losslessFilesGiveTheSameLabels() throws IOException {
    Mat scene = Pictures.flat();
    Mat expected = labels("scene.png", scene);
    assertThat(Regions.of(expected).all()).hasSize(4);
    for (Mat labels :
        List.of(
            labels("alpha.png", Mats.recolour(scene, Imgproc.COLOR_BGR2BGRA)),
            labels("a.BMP", scene),
            labels("a.tif", scene),
            labels("a.webp", scene, Imgcodecs.IMWRITE_WEBP_QUALITY, 101),
            labels("a.ppm", scene),
            labels("a.png", Pictures.palette("png", scene)),
            labels("a.gif", Pictures.palette("gif", scene)),
            labels("png.jpg", Pictures.encode(".png", scene)),
            labels("scène 图 (1).png", scene))) {
      assertArrayEquals(Mats.ints(expected), Mats.ints(labels));
    }
  }

  @Test
  void otherDepthsAndJpegsGiveCloseLabels() throws IOException {
    Mat scene = Pictures.flat();
    GroundTruth expected = GroundTruth.of(List.of(labels("scene.png", scene)));
    Mat signed = Mats.empty();
    scene.convertTo(signed, CvType.CV_32F, 1e4, -1e6);
    List<Mat> results =
        new ArrayList<>(
            List.of(
                labels("a.jpeg", scene, Imgcodecs.IMWRITE_JPEG_PROGRESSIVE, 1),
                labels("a.jpg", Pictures.cmykJpeg(scene)),
                labels(
                    "a.JPG",
                    Pictures.withOrientation(
                        Pictures.encode(".jpg", Pixels.turn(scene.clone(), 8)), 6))));
    for (int gain : new int[] {4, 16, 257}) {
      results.add(labels("a.png", Mats.convert(scene, CvType.CV_16U, gain)));
    }
    for (Mat floats :
        List.of(
            Mats.convert(scene, CvType.CV_32F, 1),
            Mats.convert(scene, CvType.CV_32F, 1 / 255.0),
            signed)) {
      results.add(labels("a.tiff", floats, Imgcodecs.IMWRITE_TIFF_COMPRESSION, 1));
    }
    assertThat(results)
        .allSatisfy(labels -> assertThat(expected.score(labels).pri()).isGreaterThan(0.97));
  }

  @Test
  void greyIsGreyHoweverItIsStored() throws IOException {
    Mat grey = Mats.recolour(Mats.scene(1, 90, 120), Imgproc.COLOR_BGR2GRAY);
    assertThat(Mats.ints(labels("a.png", grey)))
        .isEqualTo(Mats.ints(labels("a.png", Mats.recolour(grey, Imgproc.COLOR_GRAY2BGR))))
        .isEqualTo(Mats.ints(labels("a.png", Pictures.greyAlpha(grey))));
  }

  @Test
  void tinyAndBlankImagesWork() throws IOException {
    assertThat(Mats.ints(labels("a.png", Mats.scene(1, 1, 1)))).containsOnly(1);
    assertThat(Mats.ints(labels("a.png", Mats.filled(60, 80, CvType.CV_8UC3, 0)))).containsOnly(1);
    assertThat(labels("a.png", Mats.scene(1, 1, 99)).size()).isEqualTo(new Size(99, 1));
    assertThat(labels("a.png", Mats.scene(1, 15, 17)).size()).isEqualTo(new Size(17, 15));
  }

  @Test
  void moreThan65535LabelsAreAllStoredAndReplaceTheOlderPng() throws IOException {
    Path input = Run.save(folder.resolve("dots.png"), Mats.filled(3, 3, CvType.CV_8U, 0));
    amr("watershed", input, "-o", folder.resolve("out")).succeeded();
    Run.save(
        input,
        Mats.of(
            513,
            513,
            CvType.CV_8U,
            IntStream.range(0, 513 * 513).mapToDouble(p -> (p % 513 | p / 513) & 1).toArray()));
    assertThat(
            amr("watershed", input, "-o", folder.resolve("out"), "--json")
                .succeeded()
                .last()
                .get("regions")
                .asInt())
        .isEqualTo(66_049);
    assertThat(Run.names(folder.resolve("out"))).containsExactly("dots.labels.tiff");
    assertThat(
            Arrays.stream(Mats.ints(Run.read(folder.resolve("out/dots.labels.tiff"))))
                .distinct()
                .count())
        .isEqualTo(66_049);
  }

  @Test
  void aBadFileGetsOneLineAndNoOutput() throws IOException {
    byte[] jpeg = Pictures.encode(".jpg", Pictures.flat());
    byte[] huge =
        ByteBuffer.wrap(Pictures.encode(".png", Pictures.flat()))
            .putInt(16, 30_000)
            .putInt(20, 30_000)
            .array();
    Map<String, byte[]> files =
        Map.of(
            "empty",
            new byte[0],
            "not an image",
            "hello".getBytes(UTF_8),
            "truncated",
            Arrays.copyOf(jpeg, jpeg.length / 2),
            "NaN",
            Pictures.encode(".tiff", Mats.filled(9, 9, CvType.CV_32F, Double.NaN)),
            "268 megapixels",
            huge);
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      amr(
              "segment",
              Files.write(folder.resolve("bad.png"), file.getValue()),
              "-o",
              folder.resolve("out"))
          .failedWith(1, "bad.png", file.getKey());
      assertThat(folder.resolve("out")).isEmptyDirectory();
    }
    amr("segment", folder.resolve("absent.png")).failedWith(1, "absent.png", "no such file");
  }

  @Slow
  @Test
  void theSharedFilesGiveWhatTheirReadmeSays() throws IOException {
    Run run = amr("segment", Needs.shared("inputs"), "-o", folder);
    assertThat(run.err().lines()).hasSize(5).allMatch(line -> line.contains("bad-"));
    assertThat(run.err()).contains("bad-nan.tiff: 1 pixel is missing data");
    assertThat(
            Arrays.stream(Mats.ints(Run.read(folder.resolve("bad-nan.labels.png"))))
                .filter(label -> label == 0))
        .hasSize(1);
    GroundTruth scene = GroundTruth.of(List.of(Run.read(folder.resolve("scene.labels.png"))));
    List<String> names =
        Run.names(folder).stream().filter(name -> name.matches("sc.ne[- ].*labels.png")).toList();
    assertThat(names).hasSize(15);
    for (String name : names) {
      assertThat(scene.score(Run.read(UserPaths.child(folder, name))).pri())
          .as(name)
          .isGreaterThanOrEqualTo(
              name.matches(".*(16bit|float|progressive|cmyk|exif).*") ? 0.97 : 1);
    }
  }
}
