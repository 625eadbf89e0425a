package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Mat;

@Timeout(120)
@Slow
class NetworkCameraTest {
  @TempDir Path folder;

  private List<byte[]> packets(String scheme) throws Exception {
    Needs.ffmpeg();
    Mat scene = Mats.scene(1, 96, 128);
    if (scheme.equals("http")) {
      return List.of(Pictures.encode(".jpg", scene));
    }
    Path stream = folder.resolve("key.h264");
    Run.of(
            new ProcessBuilder(
                "ffmpeg",
                "-v",
                "error",
                "-i",
                Run.save(folder.resolve("key.png"), scene).toString(),
                "-pix_fmt",
                "yuv420p",
                "-profile:v",
                "baseline",
                stream.toString()))
        .succeeded();
    java.nio.charset.Charset bytes = java.nio.charset.StandardCharsets.ISO_8859_1;
    return Stream.of(Files.readString(stream, bytes).split("\\x00{2,3}\\x01", -1))
        .skip(1)
        .map(unit -> unit.getBytes(bytes))
        .toList();
  }

  private Run watch(String address, Object... flags) throws IOException {
    Run run =
        amr(
            Stream.concat(
                    Stream.of(
                        "video",
                        address,
                        "--gradient",
                        "sobel",
                        "--measure",
                        "--json",
                        "--debug",
                        "-o",
                        folder.resolve("out")),
                    Stream.of(flags))
                .toArray());
    assertThat(run.out() + run.err() + Run.names(folder.resolve("out")))
        .doesNotContain(TestCamera.PASSWORD, "wr0ng");
    assertThat(ProcessHandle.current().descendants()).isEmpty();
    return run;
  }

  @Test
  void aCameraThatRefusesTcpIsReadOverUdp() throws Exception {
    try (TestCamera camera = new TestCamera(packets("rtsp"), 2000)) {
      camera.refusesTcp = true;
      Run run = watch(camera.address("rtsp", TestCamera.PASSWORD), "--max-frames", 3).succeeded();
      assertThat(run.err()).isEmpty();
      assertThat(run.last().get("frames").asInt()).isEqualTo(3);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "rtsp"})
  void aStreamThatIsCutAndComesBackGoesOn(String scheme) throws Exception {
    try (TestCamera camera = new TestCamera(packets(scheme), 25, 0, 2000)) {
      Run run = watch(camera.address(scheme, TestCamera.PASSWORD), "--max-frames", 35).succeeded();
      assertThat(run.err()).hasLineCount(1).contains("lost the camera");
      assertThat(run.last().get("frames").asInt()).isEqualTo(35);
      List<Double> times = VideoTest.times(folder.resolve("out/" + camera.name() + ".overlay.mp4"));
      assertThat(times).hasSize(35);
      assertThat(
              IntStream.range(1, 35)
                  .mapToDouble(i -> times.get(i) - times.get(i - 1))
                  .max()
                  .orElseThrow())
          .as("the outage")
          .isGreaterThan(0.5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "rtsp"})
  void aStreamThatStaysSilentEndsWithAMessageAndAPlayableFile(String scheme) throws Exception {
    try (TestCamera camera = new TestCamera(packets(scheme), 25, TestCamera.SILENT)) {
      Run run =
          watch(camera.address(scheme, TestCamera.PASSWORD), "--timeout", 2.5, "--reconnect", 0.5);
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err())
          .contains(
              "did not come back", "no frame came for 2.5 seconds", "frames read so far are kept");
      assertThat(VideoTest.times(folder.resolve("out/" + camera.name() + ".overlay.mp4")))
          .hasSize(run.last().get("frames").asInt());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "rtsp"})
  void aWrongPasswordIsNamedButNotShown(String scheme) throws Exception {
    try (TestCamera camera = new TestCamera(packets(scheme), 1)) {
      String address = camera.address(scheme, "wr0ng");
      assertThat(watch(address).err()).contains("cannot read the camera", "401");
      assertThat(amr("video", "first", address).err() + amr("segment", address).err())
          .contains("127.0.0.1")
          .doesNotContain("wr0ng");
    }
  }
}
