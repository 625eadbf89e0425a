package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.io.Encoded;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.segment.SegmentCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine;

class MasksAndRangesTest {
  @TempDir Path folder;

  private Mat labelsOf(String name) throws IOException {
    return Run.read(folder.resolve("out/" + name + ".labels.png"));
  }

  private static Mat leftPart(int cols) {
    Mat mask = Mats.filled(120, 160, CvType.CV_8U, 0);
    mask.colRange(0, cols).setTo(Scalar.all(255));
    return mask;
  }

  @Test
  void theSharedRangeCasesGiveTheirObjects() throws IOException {
    Run run =
        amr("segment", Needs.shared("cases/ranges/images"), "-o", folder.resolve("out"))
            .succeeded();
    assertThat(run.err()).hasLineCount(1).contains("no-data-nan.tiff: 600 pixels are missing");
    List<Path> truths = Folders.images(Needs.shared("cases/ranges/truth"));
    assertThat(truths).hasSize(4);
    for (Path truth : truths) {
      Drawn.assertFinds(labelsOf(UserPaths.stem(truth)), Run.read(truth), truth.toString());
    }
  }

  @Test
  void otherFaultySensorsGiveTheirObjects() throws IOException {
    Random random = new Random(5);
    Map<String, Mat> truths = new TreeMap<>();
    for (int trial = 0; trial < 24; trial++) {
      boolean floats = trial % 4 > 1;
      double ground = floats ? random.nextInt(400) - 50 : 300 + random.nextInt(30_000);
      double step = floats ? 0.5 + 9 * random.nextDouble() : 60 + random.nextInt(200);
      Drawn scene =
          Drawn.shaded(
              Drawn.threeShapes(random),
              floats ? CvType.CV_32F : CvType.CV_16U,
              step / 25,
              random,
              ground,
              ground + 2 * step,
              ground + step,
              ground + 3 * step);
      Rect patch =
          new Rect(random.nextInt(20), 110, 20 + random.nextInt(30), 20 + random.nextInt(40));
      double fill = new double[] {-9999, -32768, -Float.MAX_VALUE}[trial % 3];
      switch (trial % 4) {
        case 0 -> scene.spoil(new Rect(110, random.nextInt(90), 1, 1), () -> 65535);
        case 1 -> scene.spoil(new Rect(0, trial % 2 * 178, 240, 2), () -> random.nextInt(65536));
        case 2 -> scene.spoil(patch, () -> fill);
        default -> scene.spoil(patch, () -> Double.NaN);
      }
      Run.save(folder.resolve("in/" + trial + ".tiff"), scene.image());
      truths.put(String.valueOf(trial), scene.truth());
    }
    amr("segment", folder.resolve("in"), "-o", folder.resolve("out")).succeeded();
    for (Map.Entry<String, Mat> truth : truths.entrySet()) {
      Drawn.assertFinds(labelsOf(truth.getKey()), truth.getValue(), "trial " + truth.getKey());
    }
  }

  /** Adds GDAL's tag to a little-endian TIFF, in a new first directory at its end. */
  private static byte[] withNoDataTag(byte[] tiff, String value) {
    ByteBuffer old = ByteBuffer.wrap(tiff).order(ByteOrder.LITTLE_ENDIAN);
    int entries = old.getShort(old.getInt(4));
    byte[] text = (value + "\0").getBytes(US_ASCII);
    ByteBuffer file =
        ByteBuffer.allocate(tiff.length + 12 * entries + 18 + text.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    file.put(tiff)
        .putInt(4, tiff.length)
        .putShort((short) (entries + 1))
        .put(tiff, old.getInt(4) + 2, 12 * entries);
    file.putShort((short) 42113)
        .putShort((short) 2)
        .putInt(text.length)
        .putInt(file.capacity() - text.length)
        .putInt(0);
    return file.put(text).array();
  }

  @Test
  void aNoDataValueComesFromTheTagOrTheFlag() throws IOException {
    Mat image =
        Mats.convert(
            Mats.recolour(Mats.scene(1, 120, 160), Imgproc.COLOR_BGR2GRAY), CvType.CV_32F, 1);
    image.submat(0, 10, 0, 7).setTo(Scalar.all(-Float.MAX_VALUE));
    image.submat(50, 52, 50, 52).setTo(Scalar.all(-0.1));
    Path file =
        Files.write(
            folder.resolve("a.tiff"),
            withNoDataTag(Pictures.encode(".tiff", image), "-3.40282e+38"));
    Run run = amr("segment", file, "-o", folder.resolve("out"), "--json").succeeded();
    assertThat(run.last().get("missing").asInt()).isEqualTo(70);
    assertThat(Core.countNonZero(labelsOf("a"))).isEqualTo(120 * 160 - 70);
    assertThat(
            amr("segment", file, "-o", folder.resolve("out"), "--no-data", -0.1).succeeded().err())
        .hasLineCount(1)
        .contains("4 pixels are missing");
    amr("segment", file, "--no-data", "none").failedWith(2, "not a number");
    amr("gradient", file, "-o", folder).succeeded();
    assertThat(Core.countNonZero(Run.read(folder.resolve("a.gradient.tiff")).submat(0, 10, 0, 7)))
        .isZero();
    image.put(0, 0, Double.NaN);
    amr("reconstruct", Run.save(file, image), "-o", folder).failedWith(1, "NaN");
  }

  @Test
  void aMaskIsOneFileOrAFolderMatchedByName() throws IOException {
    Mat scene = Mats.scene(1, 120, 160);
    Path in = Run.save(folder.resolve("in/a.png"), scene).getParent();
    Run.save(in.resolve("b.png"), scene);
    Path out = folder.resolve("out");
    Path one = Run.save(in.resolve("a.mask.png"), leftPart(100));
    amr("segment", in, "--mask", in, "-o", out).failedWith(1, "b.png", "no mask named b.*");
    assertThat(Core.countNonZero(labelsOf("a"))).isEqualTo(120 * 100);
    Run run =
        amr(
                "segment",
                in,
                "--mask",
                one,
                "-o",
                out,
                "--overlay",
                "tint",
                "--measure",
                "--json",
                "--hierarchy")
            .succeeded();
    assertThat(run.json()).hasSize(2);
    assertThat(
            run.last().get("measurements").findValues("area").stream()
                .mapToInt(JsonNode::asInt)
                .sum())
        .isEqualTo(120 * 100);
    assertArrayEquals(
        Mats.ints(scene.colRange(100, 160)),
        Mats.ints(Run.read(out.resolve("b.overlay.png")).colRange(100, 160)));
    amr("segment", in.resolve("a.png"), "--mask", Run.save(one, leftPart(9).t()), "-o", out)
        .failedWith(1, "a.mask.png is 120x160");
    amr("segment", in, "--mask", folder.resolve("absent.png"), "-o", out)
        .failedWith(1, "absent.png", "no such file");
  }

  @Test
  void aVideoTakesOneMaskOrOneForEachFrame() throws IOException {
    for (int frame = 0; frame < 3; frame++) {
      Run.save(folder.resolve("clip/f" + frame + ".png"), Mats.scene(1, 120, 160));
      Run.save(folder.resolve("named/f" + frame + ".png"), leftPart(100 + frame));
      Run.save(folder.resolve("ordered/m" + (frame + 9) + ".png"), leftPart(50 + frame));
    }
    for (Map.Entry<String, Integer> masks :
        Map.of("named", 102, "ordered", 52, "named/f0.png", 100).entrySet()) {
      amr(
              "video",
              folder.resolve("clip"),
              "--mask",
              folder.resolve(masks.getKey()),
              "--labels",
              "-o",
              folder.resolve("out"))
          .succeeded();
      assertThat(Core.countNonZero(labelsOf("clip/000002"))).isEqualTo(120 * masks.getValue());
    }
    Files.delete(folder.resolve("ordered/m9.png"));
    amr(
            "video",
            folder.resolve("clip"),
            "--mask",
            folder.resolve("ordered"),
            "-o",
            folder.resolve("out"))
        .failedWith(1, "frame 2 has no mask", "2 frames read so far are kept");
  }

  @Test
  void aCheckedExceptionInOneFileDoesNotEndTheBatch() throws IOException {
    Path in = Run.save(folder.resolve("in/a.png"), Pictures.flat()).getParent();
    Run.save(in.resolve("b.png"), Pictures.flat());
    StringWriter err = new StringWriter();
    SegmentCommand command = new SegmentCommand();
    new CommandLine(command)
        .setErr(new PrintWriter(err))
        .parseArgs("-o", folder.resolve("out").toString(), "unused");
    new Batch(command.terminal, command.options.batch)
        .run(
            List.of(in),
            List.of(List.of(".labels.png")),
            input -> List.of(),
            threads ->
                (input, report, scope) ->
                    MasksAndRangesTest.<IOException>raise(new TimeoutException("slow")));
    assertThat(err.toString()).contains("a.png: slow", "b.png: slow");
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> Map<String, Encoded> raise(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
