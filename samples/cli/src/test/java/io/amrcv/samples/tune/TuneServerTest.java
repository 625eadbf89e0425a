package io.amrcv.samples.tune;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.testing.Pictures;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjDoubleConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

class TuneServerTest {
  @TempDir Path folder;
  private final StalledModels models = new StalledModels();
  private TuneServer server;
  private URI address;

  /** A download that stands at a quarter, until it is cancelled or made to fail. */
  private static final class StalledModels implements LargeModels {
    final Semaphore begun = new Semaphore(0);
    final Semaphore ended = new Semaphore(0);
    volatile boolean fails;

    @Override
    public String summary() {
      return "two models";
    }

    @Override
    public Optional<Path> folder() {
      return Optional.empty();
    }

    @Override
    public ModelStore fetchMissing(ObjDoubleConsumer<String> progress) throws IOException {
      progress.accept("Fetching one", 0.25);
      begun.release();
      try {
        while (!fails) {
          progress.accept("Fetching one", 0.25);
          LockSupport.parkNanos(1_000_000);
        }
        throw new IOException("the host cannot be found");
      } finally {
        ended.release();
      }
    }
  }

  @BeforeEach
  void start() throws IOException {
    OpenCv.load();
    Path image = Files.write(folder.resolve("a.png"), Pictures.encode(".png", Pictures.flat()));
    Files.writeString(folder.resolve("private.png"), "not an input");
    server =
        new TuneServer(
            new Album(List.of(image), folder.resolve("out"), true),
            new Tuning(folder.resolve("out"), Pipeline.defaults()),
            models,
            0,
            1,
            1);
    address = URI.create(server.address());
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private String send(String start, String host, String rest) throws IOException {
    try (Socket socket = new Socket(address.getHost(), address.getPort())) {
      socket
          .getOutputStream()
          .write(
              (start + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n" + rest)
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private String get(String path, String headers) throws IOException {
    return send("GET " + path, address.getAuthority(), headers + "\r\n");
  }

  private String post(String path, String body) throws IOException {
    return send(
        "POST " + address.getPath() + path,
        address.getAuthority(),
        "Content-Length: " + body.length() + "\r\n\r\n" + body.replace('\'', '"'));
  }

  @Test
  void onlyThePagesOwnRequestsAreAnswered() throws IOException {
    String state = address.getPath() + "state";
    assertThat(address.getHost()).isEqualTo("127.0.0.1");
    assertThat(get(state, "Origin: http://" + address.getAuthority() + "\r\n"))
        .startsWith("HTTP/1.1 200")
        .contains("a.png", "default-src 'self'");
    assertThat(
            List.of(
                get("/", ""),
                get("/state", ""),
                get("/" + "0".repeat(32) + "/state", ""),
                get(state, "Origin: http://example.org\r\n"),
                get(state, "Origin: null\r\n"),
                send("GET " + state, "example.org:" + address.getPort(), "\r\n")))
        .allMatch(answer -> answer.startsWith("HTTP/1.1 403") && !answer.contains("a.png"));
  }

  @Test
  void noOtherFileCanBeNamed() throws IOException {
    for (String path :
        List.of(
            "../private.png",
            "images/1/picture/photo",
            "images/-1/picture/photo",
            "images/..%2Fprivate.png/picture/photo",
            "images/0/picture/private.png",
            folder.resolve("private.png").toString())) {
      assertThat(get(address.getPath() + path, ""))
          .as(path)
          .matches("(?s)HTTP/1.1 40[034].*")
          .doesNotContain("not an input");
    }
  }

  @Test
  void largeAndMalformedRequestsAreRefusedAndChangeNothing() throws IOException {
    String settings = "POST " + address.getPath() + "settings";
    assertThat(send(settings, address.getAuthority(), "Content-Length: 2000000\r\n\r\n{"))
        .startsWith("HTTP/1.1 413");
    assertThat(
            send(
                settings,
                address.getAuthority(),
                "Transfer-Encoding: chunked\r\n\r\n100001\r\n"
                    + " ".repeat(0x100001)
                    + "\r\n0\r\n\r\n"))
        .startsWith("HTTP/1.1 413");
    assertThat(post("settings", "{'level':'7'}")).contains(" 400 ", "from 0 to 1");
    assertThat(post("settings", "{'flood':'power'}")).contains(" 400 ", "can set only");
    assertThat(post("settings", "{'levl':'0.5'}")).contains(" 400 ", "did you mean 'level'");
    for (String edit :
        List.of(
            "[",
            "null",
            "{}",
            "{'kind':'merge','strokes':[[1]]}",
            "{'kind':'merge','strokes':[[-5,-5]]}",
            "{'kind':'split','strokes':[[1,1]]}",
            "{'kind':'exclude','strokes':[[1,1]],'width':9999}")) {
      assertThat(post("images/0/edit", edit))
          .as(edit)
          .startsWith("HTTP/1.1 400")
          .doesNotContain("Exception");
    }
    assertThat(post("fit/start", "")).contains("at least two images");
    assertThat(folder.resolve("out")).isEmptyDirectory();
  }

  @Test
  void aMarkThatCannotBeUsedChangesNothing() throws IOException {
    assertThat(post("images/0/mark", "{'kind':'refine','strokes':[[9,9]]}"))
        .contains(" 400 ", "mark an object first");
    assertThat(post("images/0/mark", "{'kind':'mark','strokes':[[-9,9]]}"))
        .contains(" 400 ", "outside the image");
    assertThat(post("images/0/mark", "{'kind':'mark','strokes':[[1,2,3,4,5,6]]}"))
        .contains(" 400 ", "one point or two corners");
    assertThat(post("images/0/mark", "{'kind':'mark'}")).contains(" 400 ", "strokes");
    assertThat(folder.resolve("out")).isEmptyDirectory();
    Files.writeString(folder.resolve("out/truth"), "in the way");
    assertThat(post("images/0/mark", "{'kind':'mark','strokes':[[50,50]]}"))
        .containsSubsequence("\"marked\"", "\"error\"");
    assertThat(get(address.getPath() + "images/0/labels?corrected", ""))
        .contains("\"isTruth\":false", "\"canUndo\":false");
  }

  @Test
  void marksAndEmptyTruthsKeepOutOfTheMask() throws IOException {
    post("images/0/edit", "{'kind':'exclude','strokes':[[0,50,191,50]],'width':3}");
    post("images/0/edit", "{'kind':'empty'}");
    assertThat(post("images/0/mark", "{'kind':'mark','strokes':[[50,56]]}"))
        .containsSubsequence("\"marked\"", "\"corrected\":true");
    Mat truth = Imgcodecs.imread(folder.resolve("out/truth/a.labels.png").toString(), -1);
    assertThat(Mats.ints(truth.row(50).clone())).containsOnly(0);
    assertThat(Mats.ints(truth.row(56).clone())).containsOnly(1, 2);
    post("images/0/edit", "{'kind':'accept'}");
    assertThat(post("images/0/mark", "{'kind':'refine','strokes':[[9,9]]}"))
        .contains("mark an object first");
  }

  @ParameterizedTest
  @CsvSource({"mp4,23", "mkv,500", "mkv,5"})
  @Slow
  void aVideoGivesEvenlySpacedFrames(String format, int frames) throws Exception {
    Needs.ffmpeg();
    Path video = folder.resolve("clip." + format);
    String make =
        "ffmpeg -v error -f lavfi -i testsrc=s=64x48 -frames:v " + frames + " clip." + format;
    assertThat(
            new ProcessBuilder(make.split(" ", -1))
                .directory(folder.toFile())
                .inheritIO()
                .start()
                .waitFor())
        .isZero();
    List<Path> saved = new Album(List.of(video), folder.resolve("out"), true).images;
    assertThat(saved).hasSize(Math.min(12, frames)).allMatch(Files::exists);
    double gap = (double) frames / saved.size();
    for (int i = 0; i < saved.size(); i++) {
      String number = saved.get(i).getFileName().toString().replaceAll("\\D", "");
      assertThat(Double.parseDouble(number)).isCloseTo(i * gap, within(0.99));
    }
  }

  @Test
  @Timeout(120)
  void aSearchHoldsNothingUpAndEndsWhenItIsNotWanted() throws Exception {
    assertThat(post("counter/thorough", "")).contains(" 400 ", "not of segment");
    post("job/count", "");
    post("settings", "{'object-size':'60'}");
    post("images/0/edit", "{'kind':'empty'}");
    post("counter/thorough", "");
    assertThat(get(address.getPath() + "images/0/labels", "")).contains("\"isPending\":true");
    models.begun.acquire();
    assertThat(get(address.getPath() + "state", ""))
        .contains("\"running\":true,\"step\":\"Fetching one\",\"progress\":0.25");
    assertThat(get(address.getPath() + "images/0/picture/thumbnail", "")).contains(" 200 ");
    assertThat(post("images/0/example", "{'place':[50,60]}")).contains(" 400 ", "still being");
    assertThat(post("fit/start", "")).contains(" 400 ", "switch Thorough off");
    assertThat(post("images/0/edit", "{'kind':'add','strokes':[[9,9,30,9,30,30]]}"))
        .contains(" 200 ");
    assertThat(models.ended.availablePermits()).isZero();
    assertThat(post("counter/quick", "")).contains("\"isThorough\":false", "\"problem\":\"\"");
    models.ended.acquire();
  }

  @Test
  @Timeout(120)
  void aStoppedExportStillWritesThePipeline() throws Exception {
    post("job/count", "");
    post("counter/thorough", "");
    FutureTask<String> export = new FutureTask<>(() -> post("export", ""));
    new Thread(export).start();
    models.begun.acquire();
    post("export/stop", "");
    assertThat(export.get()).contains(" 200 ", "no labels for a.png", "amr count --pipeline");
    assertThat(Pipeline.read(folder.resolve("out/tuned.amrp")).value("thorough")).isEqualTo("true");
    assertThat(folder.resolve("out/labels")).isEmptyDirectory();
  }

  @Test
  @Timeout(120)
  void eachCounterKeepsItsOwnExamplesAndConfidence() throws Exception {
    post("job/count", "");
    post("settings", "{'object-size':'60','min-confidence':'0.11'}");
    assertThat(post("images/0/example", "{'place':[20,30,80,90]}"))
        .contains("\"box\":[20,30,61,61]");
    assertThat(post("counter/thorough", ""))
        .contains("\"hasKind\":false", "\"examples\":[]", "\"object-size\":\"60\"")
        .doesNotContain("0.11");
    post("settings", "{'min-confidence':'0.77'}");
    models.fails = true;
    get(address.getPath() + "images/0/labels", "");
    String state;
    do {
      state = get(address.getPath() + "state", "");
    } while (state.contains("\"running\":true"));
    assertThat(get(address.getPath() + "state", ""))
        .contains("the host cannot be found", "\"isThorough\":false", "0.11", "[20,30,61,61]");
    assertThat(post("examples/take-back", "")).contains("\"hasKind\":false");
    Path out = folder.resolve("out");
    Tuning restarted = new Tuning(out, Pipeline.read(Tuning.fileIn(out, Job.COUNT)));
    restarted.switchCounter(true);
    assertThat(restarted.pipeline().value("min-confidence")).isEqualTo("0.77");
  }

  @Test
  @Slow
  void eachJobKeepsItsOwnSettingsAndTruths() throws IOException {
    post("settings", "{'level':'0.61'}");
    post("images/0/edit", "{'kind':'accept'}");
    assertThat(post("images/0/edit", "{'kind':'delete','strokes':[[1,1]]}"))
        .contains("no such edit");
    assertThat(post("job/count", ""))
        .contains("min-confidence", "\"corrected\":false")
        .doesNotContain("0.61");
    assertThat(post("settings", "{'level':'0.5'}")).contains(" 400 ", "not of count");
    assertThat(post("images/0/example", "{'place':[1]}")).contains(" 400 ", "an x and a y");
    assertThat(post("images/0/example", "{'place':[-4,900]}"))
        .contains(" 400 ", "outside the image");
    assertThat(post("images/0/example", "{'place':[50,60],'unlike':true}"))
        .contains(" 400 ", "only the thorough");
    post("settings", "{'object-size':'77','min-confidence':'1'}");
    post("images/0/edit", "{'kind':'accept'}");
    assertThat(get(address.getPath() + "images/0/labels?corrected", ""))
        .contains(" 200 ", "\"measures\":[]");
    assertThat(post("images/0/edit", "{'kind':'discard'}")).contains("\"corrected\":false");
    assertThat(post("job/segment", "")).contains("0.61", "\"corrected\":true");
    Tuning restarted = new Tuning(folder.resolve("out"), Pipeline.defaults().with("no-data", "7"));
    restarted.switchTo(Job.COUNT);
    assertThat(restarted.pipeline().settings())
        .containsEntry("object-size", "77")
        .containsEntry("no-data", "7");
  }
}
