package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class PipelineFileTest {
  @TempDir Path folder;

  private int[] labels(Object... flags) throws IOException {
    Path scene = Run.save(folder.resolve("a.png"), Mats.scene(1, 120, 160));
    amr(Stream.concat(Stream.of("segment", scene, "-o", folder.resolve("out")), Stream.of(flags))
            .toArray())
        .succeeded();
    return Mats.ints(Run.read(folder.resolve("out/a.labels.png")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--level 0.002 --min-area 900",
        "--preset open --regions 4 --working-pixels 9000 --range 10:200",
        "--gradient sobel --group spectral --clusters 3 --keep-clusters --flood power --min-scale 2"
            + " --shape disc",
        "--gradient mmg --group none --filter hmin --depth 0.05 --radius 2 --compactness 0.01",
        "--sharpen 1 --multiscale --plain-merge --level 0.1",
        "--drop-border --fill-holes --keep red>220 --keep area>9 --no-data 7"
      })
  void aSavedFileGivesItsFlagsLabelsHereAndInTheLibrary(String flags) throws IOException {
    Path file = folder.resolve("p.amrp");
    int[] expected = labels((Object[]) (flags + " --save-pipeline " + file).split(" ", -1));
    assertThat(expected).isNotEqualTo(labels()).isEqualTo(labels("--pipeline", file));
    try (InputStream in = Files.newInputStream(file)) {
      Segmenter segmenter = Pipeline.read(in).builder(1).channelOrder(ChannelOrder.RGB).build();
      assertArrayEquals(
          expected,
          Mats.ints(
              Mats.run(segmenter, Mats.recolour(Mats.scene(1, 120, 160), Imgproc.COLOR_BGR2RGBA))));
    }
  }

  @Test
  void flagsBesideAFileWin() throws IOException {
    Path file = folder.resolve("p.amrp");
    amr("segment", "--regions", 2, "--drop-border", "--save-pipeline", file).succeeded();
    for (List<Object> flags :
        List.<List<Object>>of(
            List.of("--level", 0.02),
            List.of("--gradient", "sobel", "--regions", 5),
            List.of("--preset", "open", "--regions", 9))) {
      assertThat(
              labels(
                  Stream.concat(
                          Stream.of("--pipeline", file, "--drop-border=false"), flags.stream())
                      .toArray()))
          .isEqualTo(labels(flags.toArray()));
    }
    assertThat(labels("--pipeline", file, "--group", "none"))
        .contains(0)
        .isEqualTo(labels("--gradient", "net", "--group", "none", "--drop-border"));
    Run.save(folder.resolve("clip/0.png"), Mats.scene(1, 120, 160));
    amr(
            "video",
            folder.resolve("clip"),
            "--pipeline",
            file,
            "--drop-border=false",
            "--labels",
            "-o",
            folder.resolve("out"))
        .succeeded();
    assertThat(Mats.ints(Run.read(folder.resolve("out/clip/000000.labels.png"))))
        .containsOnly(1, 2);
    assertThat(Pipeline.read(file).terms()).contains("non-commercial");
    assertThat(Pipeline.read(file).with("preset", "open").terms()).doesNotContain("non-commercial");
  }

  private static byte[] versionOne() throws IOException {
    return stored("version-1.amrp");
  }

  private static byte[] stored(String name) throws IOException {
    try (InputStream in = PipelineFileTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  /** The file stays as it is for good: every release must open it, whole. */
  @Test
  void aFileOfVersionOneOpens() throws IOException {
    Pipeline pipeline = Pipeline.read(new ByteArrayInputStream(versionOne()));
    assertThat(pipeline.settings())
        .isEqualTo(Map.of("preset", "open", "level", "0.45", "min-area", "20", "keep", "area>5"));
    assertThat(pipeline.terms())
        .contains("Edges: fitted on drawn scenes", "Merging: fitted on drawn scenes");
    Drawn scene =
        Drawn.shaded(
            Drawn.threeShapes(new Random(1)), CvType.CV_8U, 2, new Random(1), 90, 30, 160, 220);
    Drawn.assertFinds(Mats.run(pipeline.segmenter(), scene.image()), scene.truth(), "three shapes");
    ByteArrayOutputStream again = new ByteArrayOutputStream();
    pipeline.write(again);
    assertArrayEquals(versionOne(), again.toByteArray());
  }

  /** Release 0.3.0 wrote this file through .ci/ReleasedCounters.java, and it stays as it is. */
  @Test
  void aFileOfVersionTwoOpens() throws IOException {
    byte[] file = stored("version-2.amrp");
    Pipeline pipeline = Pipeline.read(new ByteArrayInputStream(file));
    assertThat(pipeline.job()).isEqualTo(Job.COUNT);
    assertThat(pipeline.settings())
        .containsOnlyKeys("kind", "min-area", "object-size")
        .containsAllEntriesOf(Map.of("min-area", "30", "object-size", "23.7"));
    assertThat(ObjectKind.parse(pipeline.value("kind")).diameter()).isEqualTo(23.44);
    assertThat(pipeline.terms()).contains("drawn crowds", "Then fitted on 1 labelled image");
    ByteArrayOutputStream again = new ByteArrayOutputStream();
    pipeline.write(again);
    assertArrayEquals(file, again.toByteArray());

    Mat tray = Mats.filled(160, 200, CvType.CV_8UC3, 40);
    List<Point> yellow = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      Point centre = new Point(20 + 40 * (i % 5), 20 + 40 * (i / 5));
      Scalar colour = i % 2 == 0 ? new Scalar(66, 206, 236) : new Scalar(226, 126, 66);
      Imgproc.circle(tray, centre, 12, colour, Imgproc.FILLED);
      if (i % 2 == 0) {
        yellow.add(centre);
      }
    }
    Mat image = Mats.noisy(tray, new Random(1), 3);
    try (Labeller fitted = pipeline.labeller(1);
        Labeller bundled = Pipeline.defaults(Job.COUNT).with(pipeline.settings()).labeller(1);
        Segmentation found = fitted.segment(image);
        Segmentation unfitted = bundled.segment(image)) {
      assertThat(found.regions().all()).as("the kind leaves out the blue discs").hasSize(10);
      assertThat(yellow.stream().map(at -> found.labels().get((int) at.y, (int) at.x)[0]))
          .doesNotContain(0.0)
          .doesNotHaveDuplicates();
      assertThat(found.confidence(1))
          .as("the file's own weights run")
          .isNotEqualTo(unfitted.confidence(1));
    }
  }

  @Test
  void aDamagedNewerOrOversizedFileIsRefused() throws IOException {
    byte[] good = versionOne();
    byte[] newer = good.clone();
    newer[0] = 4;
    byte[] flipped = good.clone();
    flipped[good.length / 2] ^= 1;
    Path file = folder.resolve("bad.amrp");
    Map<String, byte[]> causes =
        Map.of(
            "empty",
            new byte[0],
            "another kind",
            Pictures.encode(".png", Pictures.flat()),
            "version is 4",
            newer,
            "corrupt",
            flipped,
            "truncated",
            Arrays.copyOf(good, 999));
    for (Map.Entry<String, byte[]> cause : causes.entrySet()) {
      amr("segment", "a.png", "--pipeline", Files.write(file, cause.getValue()))
          .failedWith(1, "bad.amrp", cause.getKey());
    }
    try (java.io.RandomAccessFile large =
        new java.io.RandomAccessFile(Files.write(file, good).toFile(), "rw")) {
      large.setLength(3_000_000_000L);
    }
    amr("segment", "a.png", "--pipeline", file).failedWith(1, "100 MB");
  }

  @Test
  void aMutatedFileWithARightChecksumNeverCrashesTheReader() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Pipeline.of(Preset.OPEN)
        .with("gradient", "sobel")
        .with("level", "0.3")
        .with("range", "0:99")
        .with("keep", "area>5")
        .write(bytes);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      byte[] file = bytes.toByteArray();
      file[random.nextInt(trial % 3 == 0 ? file.length : 400)] = (byte) random.nextInt();
      CRC32 crc = new CRC32();
      crc.update(file, 5, file.length - 9);
      ByteBuffer.wrap(file).putInt(file.length - 4, (int) crc.getValue());
      try {
        Pipeline.read(new ByteArrayInputStream(file)).segmenter().close();
      } catch (IOException e) {
        assertThat(e).hasMessageContaining("not a usable pipeline file");
        refused++;
      }
    }
    assertThat(refused).isBetween(200, 599);
  }
}
