package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.io.video.FrameSource;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.samples.cli.options.Coordinates;
import io.amrcv.samples.cli.options.MaskDoubts;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;

/** Values stay as they are stored or typed, and a doubtful guess about a file gets a warning. */
class GuessesTest {
  @TempDir Path folder;

  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private Run run(String command, Path input, Object... flags) {
    Stream<Object> usual = Stream.of(command, input, "-o", folder.resolve("out"), "--strict");
    return amr(Stream.concat(usual, Stream.of(flags)).toArray());
  }

  private void program(String... words) throws Exception {
    Run.of(new ProcessBuilder(words).directory(folder.toFile())).succeeded();
  }

  private void python(String script) throws Exception {
    program(Needs.pythonWithImageWriters(), "-c", "import numpy as np, tifffile\n" + script);
  }

  private Path square(String name, int ground, int inside) throws IOException {
    Mat image = Mats.filled(40, 40, CvType.CV_8U, ground);
    image.submat(10, 30, 10, 30).setTo(Scalar.all(inside));
    return Run.save(folder.resolve(name), image);
  }

  @ParameterizedTest
  @CsvSource({"gray10le,10,pc", "gray12le,12,pc", "gray12le,12,tv", "gbrp14le,14,pc"})
  void deepVideoKeepsItsValues(String format, int bits, String range) throws Exception {
    Needs.ffmpeg();
    int pixels = 1 << bits;
    int planes = format.startsWith("gray") ? 1 : 3;
    ByteBuffer raw = ByteBuffer.allocate(2 * pixels * planes).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, pixels * planes).forEach(i -> raw.putShort((short) (i % pixels)));
    Files.write(folder.resolve("raw"), raw.array());
    String command =
        "ffmpeg -v error -f rawvideo -pix_fmt %s -s 64x%s -i raw -color_range %s -c:v ffv1 a.mkv";
    program(command.formatted(format, pixels / 64, range).split(" ", -1));
    try (FrameSource source = FrameSource.ofFile(folder.resolve("a.mkv"))) {
      Mat frame = Mats.empty();
      assertThat(source.read(frame)).isTrue();
      assertThat(Mats.ints(frame.reshape(1)))
          .isEqualTo(IntStream.range(0, pixels * planes).map(i -> i / planes).toArray());
    }
  }

  @Test
  void deepTiffKeepsItsValues() throws Exception {
    python(
        """
        for bits in 10, 12, 14:
            for kind in 'black', 'white':
                packed = int(f'{600:0{bits}b}' * 4, 2).to_bytes(bits // 2, 'big').ljust(8, bytes(1))
                name = f'{kind}{bits}.tif'
                tifffile.imwrite(name, np.frombuffer(packed, 'u2')[None], photometric='minis' + kind)
                with tifffile.TiffFile(name, mode='r+b') as file:
                    file.pages[0].tags['BitsPerSample'].overwrite(bits)
        """);
    for (int bits : List.of(10, 12, 14)) {
      assertThat(Mats.ints(Run.read(folder.resolve("black" + bits + ".tif")))).containsOnly(600);
      assertThat(Mats.ints(Run.read(folder.resolve("white" + bits + ".tif"))))
          .containsOnly((1 << bits) - 601);
    }
  }

  @Test
  void furtherBandsOfAGradientAndBandsStoredAsAlphaAreNamed() throws Exception {
    Path photo = square("a.png", 20, 200);
    python(
        """
        import os
        edges = np.zeros((40, 40), 'u1'); edges[:, 16:25] = 255
        other = np.random.default_rng(1).integers(1, 255, (40, 40), 'u1')
        for count in 2, 4:
            os.mkdir(f'g{count}')
            bands = np.dstack([edges] * (count - 1) + [other])
            tifffile.imwrite(f'g{count}/a.tif', bands, photometric='minisblack', planarconfig='contig')
        tifffile.imwrite('infrared.tif', bands, photometric='rgb')
        tifffile.imwrite('cut-out.tif', np.dstack([other] * 3 + [255 - edges]), photometric='rgb')
        """);
    for (String name : List.of("g2", "g4")) {
      Run run = run("segment", photo, "--gradient-dir", folder.resolve(name), "--group", "none");
      run.failedWith(1, "warning: ", "the first of");
      assertThat(run.out()).contains("2 regions");
    }
    run("segment", folder.resolve("infrared.tif")).failedWith(1, "warning: ", "as transparency");
    run("segment", folder.resolve("cut-out.tif")).succeeded();
  }

  @Test
  void aDoubtfulMaskIsNamed() throws IOException {
    Mat image = Mats.filled(40, 40, CvType.CV_8UC3, 20);
    Mats.scene(1, 20, 20).copyTo(image.submat(10, 30, 10, 30));
    Path photo = Run.save(folder.resolve("a.png"), image);
    run("segment", photo, "--mask", square("m.png", 0, 255)).succeeded();
    run("segment", photo, "--mask", square("m.png", 255, 0)).failedWith(1, "invert it");
    run("segment", photo, "--mask", square("m.png", 1, 2)).failedWith(1, "has no black");
    run("segment", photo, "--mask", square("m.png", 0, 0)).failedWith(1, "nothing is kept");
    Path mask = square("m.png", 0, 255);
    assertThat(MaskDoubts.of(mask, Run.read(mask), image, 3).map(Warning::code))
        .contains("mask-orientation");
  }

  @Test
  void measuresOfAVideoNameWhatTheyAssume() throws Exception {
    Needs.ffmpeg();
    square("clip/1.png", 20, 200);
    Path clip = square("clip/2.png", 20, 200).getParent();
    run("video", clip).succeeded();
    run("video", clip, "--measure", "--fps", 5).succeeded();
    run("video", clip, "--measure").failedWith(1, "warning: ", "--fps");
    program("ffmpeg -v error -i clip/%d.png -vf setsar=4/3 wide.mp4".split(" ", -1));
    run("video", folder.resolve("wide.mp4"), "--measure").failedWith(1, "1.33 times as wide");
    square("clip/preview.png", 20, 200);
    run("video", clip).failedWith(1, "warning: ", "preview.png follows 2.png");
  }

  @Test
  void aBoxMayHaveSpacesAndDecimals() throws IOException {
    for (String text : List.of("80, 80, 41, 41", "79.6,80.2,41.3,40.8", " [80 80 41. 4.1e1] ")) {
      assertThat(Coordinates.box(text)).isEqualTo(new Rect(80, 80, 41, 41));
    }
    assertThat(Coordinates.point("(3.5, 4)")).isEqualTo(new Point(3.5, 4));
    Path clip = square("clip/1.png", 20, 200).getParent();
    run("video", clip, "--follow", "7.6, 8.2, 24, 24").succeeded();
    run("video", clip, "--follow", "8,8,24").failedWith(2, "X,Y,WIDTH,HEIGHT");
    run("video", clip, "--follow", "0.2,0.2,0.6,0.6").failedWith(2, "in pixels");
  }

  @Test
  void aHeaderIsCheckedBeforeTheRestIsRead() throws IOException {
    Path file = Files.writeString(folder.resolve("a.pgm"), "P5 60000 60000 255\n");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(3_600_000_019L);
    }
    run("segment", file).failedWith(1, "3600 megapixels");
    run("watershed", Files.move(file, folder.resolve("a.mat"))).failedWith(1, "not version 5");
  }
}
