package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.io.UserPaths;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class ClipsTest {
  @TempDir Path folder;

  private Path ffmpeg(String name, String options) throws Exception {
    Needs.ffmpeg();
    Run.of(
            new ProcessBuilder(("ffmpeg -v error -y " + options + " " + name).split(" ", -1))
                .directory(folder.toFile()))
        .succeeded();
    return folder.resolve(name);
  }

  private static String probe(Path video, String entries) throws Exception {
    return Run.of(
            new ProcessBuilder(
                "ffprobe",
                "-v",
                "error",
                "-show_entries",
                "stream=" + entries,
                "-of",
                "csv=p=0",
                video.toString()))
        .succeeded()
        .out()
        .strip();
  }

  private List<JsonNode> measured(Path clip, Object... flags) throws IOException {
    Needs.ffmpeg();
    amr(Stream.concat(Stream.of("video", clip, "--measure", "-o", folder), Stream.of(flags))
            .toArray())
        .succeeded();
    return Run.parse(Files.readString(folder.resolve(UserPaths.stem(clip) + ".regions.jsonl")));
  }

  @Slow
  @ParameterizedTest
  @CsvSource({
    "size-changes.ts,20",
    "starts-mid-stream.ts,15",
    "thermal-16-bit.mkv,8",
    "variable-rate.mp4,20"
  })
  void eachSharedClipGivesFourRegionsInEveryFrame(String name, int frames) throws IOException {
    List<JsonNode> lines = measured(Needs.shared("cases/clips/" + name));
    assertThat(lines).hasSize(frames).allMatch(line -> line.get("regions").size() == 4);
    for (int i = 0; i < frames; i++) {
      assertThat(lines.get(i).get("seconds").asDouble())
          .isEqualTo((i + (i > 9 && name.startsWith("variable") ? 10 : 0)) / 10.0);
    }
  }

  @Test
  void aLostObjectIsReportedAndAShorterRunLeavesNoOldFrames() throws IOException {
    for (int frame = 0; frame < 6; frame++) {
      Mat image = Mats.filled(90, 120, CvType.CV_8UC3, 120);
      Imgproc.circle(
          image,
          new Point(frame == 2 || frame == 3 ? -99 : 30 + 8 * frame, 45),
          15,
          new Scalar(20, 20, 220),
          -1);
      Run.save(
          folder.resolve("in/clip/" + frame + ".png"), Mats.noisy(image, new Random(frame), 2));
    }
    Run run =
        amr(
                "video",
                folder.resolve("in/clip"),
                "--follow",
                "12,27,37,37",
                "--labels",
                "--measure",
                "--fps",
                10,
                "-o",
                folder)
            .succeeded();
    assertThat(run.err())
        .hasLineCount(2)
        .contains("object 1 is lost at frame 2", "object 1 is found again at frame 4");
    assertThat(Run.parse(Files.readString(folder.resolve("clip.regions.jsonl"))))
        .map(line -> line.get("lost").size())
        .containsExactly(0, 0, 1, 1, 0, 0);
    Files.writeString(folder.resolve("clip/notes.txt"), "mine");
    amr("video", folder.resolve("in/clip"), "--max-frames", 2, "--labels", "-o", folder)
        .succeeded();
    assertThat(Run.names(folder.resolve("clip")))
        .containsExactly("000000.labels.png", "000001.labels.png", "notes.txt");
    amr("video", folder.resolve("in/clip"), "--follow", "500,0,9,9", "-o", folder)
        .failedWith(1, "outside the frame");
  }

  @Test
  void anAviKeepsTheTimesOfAVariableRateByRepeatingFrames() throws Exception {
    Path clip =
        ffmpeg(
            "a.mov",
            "-f lavfi -i testsrc=size=32x32:rate=10 -frames:v 8 -vf select=lt(n\\,6)+gt(n\\,17)"
                + " -fps_mode vfr");
    assertThat(measured(clip, "--format", "avi").get(7).get("seconds").asDouble()).isEqualTo(1.9);
    assertThat(probe(folder.resolve("a.overlay.avi"), "r_frame_rate,nb_frames"))
        .isEqualTo("10/1,20");
  }

  @Test
  @Slow
  void hdColoursAndThePixelAspectComeThrough() throws Exception {
    Path clip =
        ffmpeg(
            "a.mp4",
            "-f lavfi -i color=0x20C040:size=960x720 -frames:v 2 -vf"
                + " format=rgb24,scale=out_color_matrix=bt709,format=yuv420p,setsar=4/3");
    JsonNode rgb = measured(clip).get(0).at("/regions/0/rgb");
    assertArrayEquals(
        new double[] {32, 192, 64}, rgb.valueStream().mapToDouble(JsonNode::asDouble).toArray(), 4);
    measured(clip, "--overlay", "boundaries");
    assertThat(probe(folder.resolve("a.overlay.mp4"), "sample_aspect_ratio,color_space"))
        .isEqualTo("4:3,bt709");
    assertArrayEquals(
        new double[] {64, 192, 32},
        Run.read(ffmpeg("back.png", "-i a.overlay.mp4 -frames:v 1")).get(9, 9),
        6);
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"smpte2084", "arib-std-b67"})
  void hdrIsToneMapped(String transfer) throws Exception {
    Path clip =
        ffmpeg(
            "a.mkv",
            "-f lavfi -i color=0xE02020:size=64x64 -frames:v 2 -vf"
                + " format=gbrp,zscale=tin=bt709:pin=bt709:t="
                + transfer
                + ":p=bt2020:m=bt2020nc:npl=200,format=yuv420p10le"
                + " -color_trc "
                + transfer
                + " -color_primaries bt2020 -colorspace bt2020nc -c:v ffv1");
    JsonNode rgb = measured(clip).get(0).at("/regions/0/rgb");
    assertThat(rgb.get(0).asDouble())
        .as("red stays vivid")
        .isGreaterThan(4 * rgb.get(1).asDouble());
  }

  @Slow
  @Test
  void anAviOfSeveralPartsIsReadToItsEnd() throws Exception {
    byte[] first =
        Files.readAllBytes(
            ffmpeg("a.avi", "-f lavfi -i testsrc=size=32x32 -frames:v 5 -c:v mjpeg"));
    String text = new String(first, java.nio.charset.StandardCharsets.ISO_8859_1);
    // Beyond 1 GiB, OpenDML goes on in a part like this one.
    byte[] frames = Arrays.copyOfRange(first, text.indexOf("movi") - 8, text.lastIndexOf("idx1"));
    byte[] head =
        ByteBuffer.allocate(12)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("RIFF".getBytes(US_ASCII))
            .putInt(4 + frames.length)
            .put("AVIX".getBytes(US_ASCII))
            .array();
    assertThat(
            measured(Files.write(folder.resolve("long.avi"), Pictures.join(first, head, frames))))
        .hasSize(10);
  }

  /** Runs with an ffmpeg that refuses one option and lacks some encoders. */
  private Run withFfmpeg(String refused, String lacking) throws Exception {
    Path clip =
        ffmpeg(
            "a.mkv",
            "-f lavfi -i testsrc=size=32x32:rate=10 -frames:v 8 -vf select=lt(n\\,6)+gt(n\\,17)"
                + " -fps_mode vfr");
    Path script =
        Files.writeString(
            Files.createDirectories(folder.resolve("bin")).resolve("ffmpeg"),
            "#!/bin/sh\nPATH=${PATH#*:}\ncase \" $* \" in *' "
                + refused
                + " '*|*' libx264 '*) echo Unrecognized option >&2; exit 1;;\n"
                + "*-encoders*) ffmpeg \"$@\" | grep -Ev '"
                + lacking
                + "';; *) exec ffmpeg \"$@\";; esac\n");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    ProcessBuilder builder = Run.process("video", clip, "--gradient", "sobel", "-o", folder);
    builder
        .environment()
        .merge("PATH", script.getParent().toString(), (old, own) -> own + ":" + old);
    return Run.of(builder);
  }

  @Slow
  @Test
  void olderNewerAndPlainerFfmpegsWork() throws Exception {
    for (String refused : List.of("-vsync", "-fps_mode")) {
      withFfmpeg(refused, "264").succeeded();
      assertThat(probe(folder.resolve("a.overlay.mp4"), "codec_name,nb_frames"))
          .isEqualTo("mpeg4,8");
    }
    withFfmpeg("-vsync", "264|mpeg4").failedWith(1, "libx264", "--format avi");
  }
}
