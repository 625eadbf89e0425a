package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
@Slow
class WebVideoTest {
  private static final int FRAMES = 80;

  @TempDir Path folder;

  /** Serves a clip as the plainest server does, without ranges, and cuts it off at this share. */
  private Run watch(String kind, double share) throws Exception {
    Needs.ffmpeg();
    String command =
        "ffmpeg -v error -y -f lavfi -i testsrc=size=64x48,noise=alls=40:allf=t -frames:v "
            + FRAMES
            + " -c:v mpeg4 -q:v 2 -f ";
    ProcessBuilder encoder = new ProcessBuilder((command + kind + " clip").split(" ", -1));
    Run.of(encoder.directory(folder.toFile())).succeeded();
    byte[] clip = Files.readAllBytes(folder.resolve("clip"));
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, clip.length);
          try (OutputStream body = exchange.getResponseBody()) {
            body.write(clip, 0, (int) (share * clip.length));
            body.flush();
          }
        });
    server.start();
    try {
      String address = "http://127.0.0.1:" + server.getAddress().getPort() + "/v?loginpas=s3cr3t";
      Run run =
          amr("video", address, "--gradient", "sobel", "--timeout", 2, "--json", "-o", folder);
      assertThat(run.out() + run.err()).doesNotContain("s3cr3t");
      assertThat(ProcessHandle.current().descendants()).isEmpty();
      return run;
    } finally {
      server.stop(0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4", "mpegts"})
  void aFileKeepsAllItsFrames(String kind) throws Exception {
    assertThat(watch(kind, 1).succeeded().last().get("frames").asInt()).isEqualTo(FRAMES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4 -movflags +faststart", "mpegts", "matroska"})
  void aFileThatIsCutOffFails(String kind) throws Exception {
    Run run = watch(kind, 0.6);
    run.failedWith(1, "truncated", "frames read so far are kept");
    assertThat(run.last().get("frames").asInt()).isBetween(FRAMES / 3, FRAMES - 1);
  }
}
