package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.metrics.ObjectScores;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class FormatsTest {
  @TempDir Path folder;

  private Path out(String name) {
    return folder.resolve("out").resolve(name);
  }

  private Run segment(Object... arguments) {
    return amr(Stream.concat(Stream.of("segment", "-o", out("")), Stream.of(arguments)).toArray());
  }

  private void python(String script) throws Exception {
    Run.of(
            new ProcessBuilder(
                    Needs.pythonWithImageWriters(),
                    "-c",
                    "import numpy as np, tifffile\nfrom PIL import Image\n" + script)
                .directory(folder.toFile()))
        .succeeded();
  }

  private int regions(String name) throws IOException {
    return (int) Core.minMaxLoc(Run.read(out(name + ".labels.png"))).maxVal;
  }

  @Test
  void theSharedFormatsGiveTheirTruths() throws IOException {
    Run run = segment(Needs.shared("cases/formats/images")).succeeded();
    assertThat(run.err()).contains("animated.webp: this is the first of");
    List<Path> truths = Folders.images(Needs.shared("cases/formats/truth"));
    assertThat(truths).hasSize(8);
    for (Path file : truths) {
      Mat truth = Run.read(file);
      Mat labels = Run.read(out(UserPaths.stem(file) + ".labels.png"));
      assertThat(ObjectScores.of(labels, truth).found()).as("%s", file).isEqualTo(1);
      assertThat((double) regions(UserPaths.stem(file)))
          .as("%s", file)
          .isLessThanOrEqualTo(1.1 * Regions.of(truth, null, truth).all().size() + 1);
    }
  }

  @Slow
  @Test
  void everyVariantGivesTheCleanLabelsOrNamesItsFeature() throws Exception {
    Path in = Files.createDirectory(folder.resolve("in"));
    Run.of(
            new ProcessBuilder(
                System.getProperty("amr.python", Needs.pythonWithImageWriters()),
                Needs.ROOT.resolve("samples/cli/src/test/python/write_variants.py").toString(),
                in.toString()))
        .succeeded();
    Run run = segment(in, "--json");
    assertThat(run.err().lines())
        .allMatch(
            line ->
                line.matches(
                    ".*(complex numbers|in YCbCr|(WebP|PNG|JPEG 2000|JPEG X.|LERC)"
                        + " compression|JPEG.2000 with).*"));
    assertThat(run.json()).hasSizeGreaterThan(250).noneMatch(line -> line.has("pages"));
    List<String> wrong = new ArrayList<>();
    for (JsonNode line : run.json()) {
      String name = UserPaths.name(Path.of(line.get("input").asText()));
      Mat clean = Run.read(out(name.split("[-.]", -1)[0] + ".labels.png"));
      Mat labels = Run.read(Path.of(line.get("outputs").get(0).asText()));
      boolean rescaled =
          name.matches(".*(lossy|[^u]int8|int16|int32|int64|float|bitspersample|-I|-F).*");
      if (GroundTruth.of(List.of(clean)).score(labels).pri() < (rescaled ? 0.97 : 1)) {
        wrong.add(name);
      }
      if (name.startsWith("rgb")
          && !name.matches(".*(int8-|int16|int32|int64|float|YCbCr-.j).*")
          && Mats.meanAbsoluteError(Run.read(in.resolve(name)), Run.read(in.resolve("rgb.png")))
              > (rescaled ? 6 : 0)) {
        wrong.add("the colours of " + name);
      }
    }
    assertThat(wrong).isEmpty();
  }

  @Slow
  @Test
  void aLongStackRunsInTheMemoryOfOnePageAndIsAClip() throws Exception {
    python(
        """
        pages = np.zeros((500, 300, 400), 'u1')
        for i in range(500): pages[i, 50:150, i // 2:i // 2 + 100] = 200
        tifffile.imwrite('stack.tif', pages)
        tifffile.imwrite('imagej.tif', pages[:3], imagej=True, truncate=True, metadata={'axes': 'TYX'})
        tifffile.imwrite('masks.tif', pages[::200], photometric='minisblack')
        """);
    Run run =
        Run.of(
                Run.process(
                        "-Xmx48m",
                        "segment",
                        folder.resolve("stack.tif"),
                        "-o",
                        out(""),
                        "--working-pixels",
                        4000,
                        "--gradient",
                        "sobel")
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD))
            .succeeded();
    assertThat(run.err()).doesNotContain("memory");
    assertThat(Run.names(out("")))
        .hasSize(1000)
        .contains("stack.labels.png", "stack.page500.labels.png");
    assertThat(Regions.of(Run.read(out("stack.page500.labels.png"))).all().get(1).box().x)
        .isBetween(248, 250);
    assertThat(
            segment(folder.resolve("imagej.tif"), "--mask", folder.resolve("masks.tif"), "--json")
                .succeeded()
                .last()
                .get("page")
                .asInt())
        .isEqualTo(3);
    assertThat(
            Imgproc.boundingRect(
                    Mats.convert(Run.read(out("imagej.page3.labels.png")), CvType.CV_8U, 1))
                .x)
        .isEqualTo(200);
    assertThat(
            amr("video", folder.resolve("imagej.tif"), "-o", out(""), "--json")
                .succeeded()
                .last()
                .get("frames")
                .asInt())
        .isEqualTo(3);
  }

  @Slow
  @Test
  void aMillionPagesOrBandsAreRefusedInLittleMemory() throws Exception {
    python(
        """
        import struct
        def page(bands, after): return struct.pack('<H', 3) + b''.join(struct.pack('<HHII', *t) for t in [(256, 4, 1, 9), (257, 4, 1, 9), (277, 4, 1, bands)]) + struct.pack('<I', after)
        open('bands.tif', 'wb').write(b'II*\\0\\x08\\0\\0\\0' + page(10**6, 0))
        open('pages.tif', 'wb').write(b'II*\\0\\x08\\0\\0\\0' + b''.join(page(1, 50 + 42 * i) for i in range(10**6)))
        tifffile.imwrite('claim.tif', np.zeros((9, 9), 'u1'), description='ImageJ=1.53\\nimages=1000000\\n', metadata=None)
        """);
    assertThat(Run.of(Run.process("-Xmx48m", "segment", folder, "-o", out(""))).err().lines())
        .hasSize(3)
        .allMatch(
            line ->
                line.matches(".*(bands.tif.*1000000 bands|(pages|claim).tif.*100,000 pages).*"));
  }

  @Test
  void animationsArePlayedOnTheirFullCanvas() throws Exception {
    python(
        """
        frames = [np.full((60, 80, 3), (0, 0, 200), 'u1') for _ in range(4)]
        for i, frame in enumerate(frames): frame[20:40, 10 + 4 * i:40 + 4 * i] = (250, 250, 0)
        first, *rest = map(Image.fromarray, frames)
        for name in 'a.gif', 'b.webp': first.save(name, save_all=True, append_images=rest, duration=[50, 50, 200, 50], lossless=True)
        """);
    for (String name : List.of("a.gif", "b.webp")) {
      assertThat(segment(folder.resolve(name)).succeeded().err()).contains("first of 4 frames");
      amr("video", folder.resolve(name), "-o", out(""), "--measure").succeeded();
      JsonNode last = Run.parse(Files.readString(out(name.charAt(0) + ".regions.jsonl"))).get(3);
      assertThat(last.get("seconds").asDouble()).isEqualTo(0.3);
      assertThat(last.get("regions")).hasSize(2);
      assertThat(last.get("regions").get(1).get("area").asInt()).isBetween(560, 640);
    }
  }

  @Test
  void transparentPixelsAreOutsideUnlessAlphaIsIgnoredOrAllZero() throws IOException {
    Mat picture = Mats.recolour(Pictures.flat(), Imgproc.COLOR_BGR2BGRA);
    Core.multiply(picture.colRange(100, 192), new Scalar(1, 1, 1, 0), picture.colRange(100, 192));
    for (String name : List.of("a.png", "a.tif")) {
      Path file = Run.save(folder.resolve(name), picture);
      segment(file).succeeded();
      assertThat(Mats.ints(Run.read(out("a.labels.png")).colRange(100, 192))).containsOnly(0);
      assertThat(regions("a")).isEqualTo(3);
      segment(file, "--alpha", "ignore").succeeded();
      assertThat(regions("a")).isEqualTo(4);
    }
    Core.multiply(picture, new Scalar(1, 1, 1, 0), picture);
    segment(Run.save(folder.resolve("a.png"), picture)).succeeded();
    assertThat(regions("a")).isEqualTo(4);
  }

  @Test
  void everyBandCountsUnlessSomeAreChosen() throws Exception {
    python(
        """
        random = np.random.default_rng(1)
        for count in 2, 4, 8:
            bands = random.normal(1000, 8, (150, 320, count))
            for i in range(count): bands[20 + i % 2 * 60:60 + i % 2 * 60, 10 + 37 * i:45 + 37 * i, i] += 300
            bands[:, :, -1] *= 20
            tifffile.imwrite(f'b{count}.tif', bands.astype('u2'), photometric='minisblack', planarconfig='contig')
        """);
    segment(folder, "--measure").succeeded();
    assertThat(List.of(regions("b2"), regions("b4"), regions("b8"))).containsExactly(3, 5, 9);
    segment(folder.resolve("b8.tif"), "--bands", "7").succeeded();
    assertThat(regions("b8")).isEqualTo(2);
    assertThat(Regions.of(Run.read(out("b8.labels.png"))).all().get(1).box().x).isBetween(230, 234);
    segment(folder.resolve("b8.tif"), "--bands", "1,2,3,5").succeeded();
    assertThat(regions("b8")).isEqualTo(5);
    segment(folder.resolve("b4.tif"), "--bands", "5").failedWith(1, "only 4");
    segment(folder.resolve("b4.tif"), "--bands", "0").failedWith(2, "at least 1");
  }

  @Test
  void aGeoTiffsPositionCarriesOver() throws Exception {
    python(
        """
        map = np.zeros((40, 60), 'u1'); map[10:30, 10:30] = 200
        tags = [(33550, 'd', 3, (10, 20, 0)), (33922, 'd', 6, (0, 0, 0, 500000, 4000000, 0)), (34737, 's', 0, 'UTM|'),
                (34735, 'H', 16, (1, 1, 0, 3, 1024, 0, 1, 1, 1026, 34737, 4, 0, 3072, 0, 1, 32633))]
        tifffile.imwrite('map.tif', map, extratags=tags)
        """);
    segment(folder.resolve("map.tif")).succeeded();
    assertThat(Files.readAllLines(out("map.labels.pgw")).stream().map(Double::valueOf))
        .containsExactly(10.0, 0.0, 0.0, -20.0, 500005.0, 3999990.0);
    python(
        """
        given, made = (tifffile.TiffFile(name) for name in ('map.tif', 'out/map.labels.geo.tiff'))
        assert given.geotiff_metadata == made.geotiff_metadata, made.geotiff_metadata
        assert (made.asarray() == np.array(Image.open('out/map.labels.png'))).all()
        """);
  }

  @Slow
  @Test
  void avifComesThroughFfmpegAndAnUnreadableHeicIsNamed() throws Exception {
    Needs.ffmpeg();
    Path avif = folder.resolve("a.avif");
    Run made =
        Run.of(
            new ProcessBuilder(
                "ffmpeg",
                "-v",
                "error",
                "-i",
                Run.save(folder.resolve("flat.png"), Pictures.flat()).toString(),
                "-crf",
                "5",
                avif.toString()));
    Needs.available(made.status() == 0, "an ffmpeg that writes AVIF");
    segment(avif).succeeded();
    assertThat(regions("a")).isEqualTo(4);
    String heic =
        Files.readString(avif, ISO_8859_1).replace("avif", "heic").replace("av01", "hvc1");
    segment(Files.writeString(folder.resolve("b.heic"), heic, ISO_8859_1))
        .failedWith(1, "HEIC", "convert");
  }

  @Test
  void markersKeepTheirTransparencyAndAreNeverJpeg() throws Exception {
    python(
        """
        marks = np.full((20, 40), 9, 'u1'); marks[10, 5] = 1; marks[10, 35] = 2
        Image.fromarray(marks).save('grey.png', transparency=9)
        indexed = Image.fromarray(marks % 9 % 2 + 2 * (marks == 9).astype('u1'), 'P')
        indexed.putpalette([255, 0, 0, 0, 255, 0, 0, 0, 255]); indexed.save('palette.png', transparency=2)
        Image.fromarray(np.dstack([marks, marks * 9, marks])).save('rgb.png', transparency=(9, 81, 9))
        Image.fromarray(marks).save('jpeg.tif', compression='jpeg')
        """);
    Path relief = Run.save(folder.resolve("relief.png"), Mats.filled(20, 40, CvType.CV_8U, 0));
    for (String markers : List.of("grey.png", "palette.png", "rgb.png")) {
      amr("watershed", relief, "--markers", folder.resolve(markers), "-o", out("")).succeeded();
      assertThat(Regions.of(Run.read(out("relief.labels.png"))).all())
          .as(markers)
          .hasSize(2)
          .allMatch(region -> region.area() > 350);
    }
    amr("watershed", relief, "--markers", folder.resolve("jpeg.tif"), "-o", out(""))
        .failedWith(1, "JPEG blurs");
  }

  @Test
  void pamKeepsItsColoursAndRareFilesAreNamed() throws IOException {
    for (String kind : List.of("3\nTUPLTYPE RGB", "4\nTUPLTYPE RGB_ALPHA")) {
      String pam = "P7\nHEIGHT 1\nWIDTH 1\nMAXVAL 255\nDEPTH " + kind + "\nENDHDR\nabcd";
      assertThat(Mats.ints(Run.read(Files.writeString(folder.resolve("a.pam"), pam))))
          .containsExactly('c', 'b', 'a');
    }
    String jpeg =
        new String(Pictures.encode(".jpg", Pictures.flat()), ISO_8859_1)
            .replace("\u00FF\u00C0\0\u0011\b", "\u00FF\u00C1\0\u0011\f");
    segment(Files.writeString(folder.resolve("a.jpg"), jpeg, ISO_8859_1))
        .failedWith(1, "12-bit samples");
    segment(Files.writeString(folder.resolve("a.exr"), "v/1\1 and so on")).failedWith(1, "OpenEXR");
  }

  @Test
  void aMarkerOnItsDiscsSlopeGetsTheWholeDisc() throws IOException {
    Mat discs = Mats.filled(100, 160, CvType.CV_8U, 0);
    Imgproc.circle(discs, new Point(50, 50), 35, Scalar.all(255), -1);
    Imgproc.circle(discs, new Point(110, 50), 35, Scalar.all(255), -1);
    Mat distance = Mats.empty();
    Imgproc.distanceTransform(discs, distance, Imgproc.DIST_L2, Imgproc.DIST_MASK_PRECISE);
    Path relief =
        Run.save(folder.resolve("relief.tiff"), Mats.convert(distance, CvType.CV_32F, -1));
    Path mask = Run.save(folder.resolve("mask.png"), discs);
    for (int[] at : new int[][] {{20, 50, 110, 50}, {35, 25, 135, 70}, {50, 80, 100, 30}}) {
      Mat marks = Mats.filled(100, 160, CvType.CV_8U, 0);
      marks.put(at[1], at[0], 1);
      marks.put(at[3], at[2], 2);
      amr(
              "watershed",
              relief,
              "--markers",
              Run.save(folder.resolve("marks.png"), marks),
              "--mask",
              mask,
              "-o",
              out(""))
          .succeeded();
      Mat labels = Run.read(out("relief.labels.png"));
      assertThat(Mats.ints(labels.colRange(0, 78))).containsOnly(0, 1);
      assertThat(Mats.ints(labels.colRange(83, 160))).containsOnly(0, 2);
    }
    amr(
            "watershed",
            relief,
            "--markers",
            folder.resolve("marks.png"),
            "--mask",
            mask,
            "--fixed-markers",
            "-o",
            out(""))
        .succeeded();
    assertThat(Run.read(out("relief.labels.png")).get(50, 50)).containsExactly(2);
  }
}
