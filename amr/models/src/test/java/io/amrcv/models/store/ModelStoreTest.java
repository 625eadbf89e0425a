package io.amrcv.models.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.models.internal.Sha256;
import io.amrcv.models.store.TestHub.Answer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ModelStoreTest {
  private static final byte[] FILE = random(1);
  private static final byte[] OTHER = random(2);
  private static final String COMMIT = "0123456789".repeat(4);
  private static final HubModel MODEL =
      HubModel.of("lab/net", COMMIT, "model.safetensors", FILE.length, Sha256.of(FILE), "MIT");
  private static final String PATH = "/lab/net/resolve/" + COMMIT + "/model.safetensors";
  private static final Answer HONEST = sending(FILE, FILE.length);

  @TempDir Path home;
  private final Map<String, String> variables = new HashMap<>();
  private TestHub hub;

  private static byte[] random(int seed) {
    byte[] bytes = new byte[300_000];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  private static Answer sending(byte[] file, int most) {
    return exchange -> exchange.part(file, exchange.from(), most);
  }

  @BeforeEach
  void start() throws IOException {
    hub = new TestHub();
    hub.answer(HONEST);
    variables.put("HOME", home.toString());
    variables.put("HF_ENDPOINT", hub.address() + "/");
  }

  @AfterEach
  void stop() throws IOException {
    hub.close();
  }

  private ModelStore store() {
    return ModelStore.standard(new Environment(variables));
  }

  private Path fetch() throws IOException {
    return store().fetch(MODEL, bytes -> {});
  }

  private void assertFails(String... causes) throws IOException {
    assertThatIOException()
        .isThrownBy(this::fetch)
        .withMessageContainingAll(causes)
        .withMessageContaining("as " + store().pathOf(MODEL));
    assertThat(store().find(MODEL)).isEmpty();
  }

  private String lastRequest() {
    return hub.requests.get(hub.requests.size() - 1);
  }

  private List<Path> filesWithBytes() throws IOException {
    try (Stream<Path> all = Files.walk(home)) {
      return all.filter(Files::isRegularFile).filter(file -> file.toFile().length() > 0).toList();
    }
  }

  @Test
  void aFetchFillsTheHubsCacheInItsOwnLayoutOnce() throws IOException {
    List<Long> steps = new ArrayList<>();
    Path file = store().fetch(MODEL, steps::add);
    Path repository = home.resolve(".cache/huggingface/hub/models--lab--net");
    assertThat(file)
        .isEqualTo(repository.resolve("snapshots/" + COMMIT + "/model.safetensors"))
        .hasBinaryContent(FILE);
    assertThat(Files.readSymbolicLink(file)).hasToString("../../blobs/" + MODEL.sha256());
    assertThat(steps).isSorted().startsWith(0L).endsWith((long) FILE.length);
    assertThat(fetch()).isEqualTo(store().locate(MODEL)).isEqualTo(file);
    assertThat(hub.requests).singleElement().asString().startsWith("GET " + PATH + " ");

    Files.delete(file.toRealPath());
    assertThat(fetch()).isEqualTo(file).hasBinaryContent(FILE);
    Files.delete(file);
    assertThat(store().locate(MODEL)).isEqualTo(repository.resolve("blobs/" + MODEL.sha256()));
  }

  @Test
  void theVariablesChooseTheFolderInPythonsOrder() {
    for (String[] setting :
        new String[][] {
          {"XDG_CACHE_HOME", "~/x", "x/huggingface/hub"},
          {"HF_HOME", "~/h", "h/hub"},
          {"HF_HUB_CACHE", home + "/c", "c"},
          {"AMR_MODELS", "", "c"},
          {"AMR_MODELS", home + "/m", "m"}
        }) {
      variables.put(setting[0], setting[1]);
      assertThat(store()).hasToString(home.resolve(setting[2]).toString());
    }
  }

  @Test
  void locatingSaysWhatToPutWhereAndRefusesAnotherFile() throws IOException {
    variables.put("AMR_MODELS", home + "/m");
    Path place = home.resolve("m/lab/net/model.safetensors");
    assertThatIOException()
        .isThrownBy(() -> store().locate(MODEL))
        .withMessage("lab/net is missing; save huggingface.co" + PATH + " as " + place);
    assertThat(home).isEmptyDirectory();
    Files.createDirectories(place.getParent());
    Files.write(place, new byte[9]);
    assertThatIOException()
        .isThrownBy(() -> store().locate(MODEL))
        .withMessageContaining("9 bytes");
    Files.write(place, OTHER);
    assertThatIOException().isThrownBy(this::fetch).withMessageContaining("SHA-256 is not");
    assertThat(place).hasBinaryContent(OTHER);
    Files.write(place, FILE);
    assertThat(store().locate(MODEL)).isEqualTo(place);
    assertThat(hub.requests).isEmpty();
  }

  @Test
  void aCheckIsRememberedUntilTheFileIsWrittenEvenUnderItsOldDate() throws Exception {
    Path file = Files.write(home.resolve("weights"), FILE);
    long written = Files.getLastModifiedTime(file).toMillis();
    Checksums atOnce = new Checksums(home.resolve("marks"), () -> written);
    assertThat(atOnce.matches(file, MODEL.sha256())).isTrue();
    assertThat(atOnce.remembers(file, MODEL.sha256())).isFalse();
    Checksums later = new Checksums(home.resolve("marks"), () -> written + 60_000);
    assertThat(later.matches(file, MODEL.sha256())).isTrue();
    assertThat(later.remembers(file, MODEL.sha256())).isTrue();
    assertThat(later.matches(file, Sha256.of(OTHER))).isFalse();
    FileTime date = Files.getLastModifiedTime(file);
    Thread.sleep(30);
    Files.setLastModifiedTime(Files.write(file, OTHER), date);
    assertThat(later.matches(file, MODEL.sha256())).isFalse();
  }

  @Test
  void aServerThatKeepsBreakingOffIsAskedForTheRest() throws IOException {
    hub.answer(sending(FILE, 50_000));
    assertThat(fetch()).hasBinaryContent(FILE);
    assertThat(hub.requests).hasSize(6);
    assertThat(lastRequest()).contains("Range: bytes=250000-");
  }

  @Test
  void aStallTimesOutAndALaterRunResumes() throws IOException {
    variables.put("HF_HUB_DOWNLOAD_TIMEOUT", "0.4");
    hub.answer(
        exchange -> {
          exchange.part(FILE, 0, 70_000);
          exchange.stall();
        },
        TestHub.Exchange::stall);
    assertFails("sent nothing for 0.4 seconds");
    variables.remove("HF_HUB_DOWNLOAD_TIMEOUT");
    hub.answer(HONEST);
    assertThat(fetch()).hasBinaryContent(FILE);
    assertThat(lastRequest()).contains("Range: bytes=70000-");
  }

  @Test
  void wrongBytesAreRefusedAndLeaveNothing() throws IOException {
    hub.answer(sending(OTHER, OTHER.length));
    assertFails("has the SHA-256 " + Sha256.of(OTHER));
    hub.answer(sending("<html>Log in</html>".getBytes(UTF_8), 99));
    assertFails("has 19 bytes, not 300000");
    hub.answer(
        exchange -> {
          exchange.head(200);
          while (true) {
            exchange.client().getOutputStream().write(OTHER);
          }
        });
    assertFails("SHA-256");
    assertThat(filesWithBytes()).isEmpty();
  }

  @Test
  void aWrongRangeOrAWrongStartFromAnEarlierRunIsFetchedAgain() throws IOException {
    for (int place : new int[] {0, 7}) {
      hub.answer(sending(FILE, 1000), exchange -> exchange.part(FILE, place, FILE.length), HONEST);
      assertThat(fetch()).hasBinaryContent(FILE);
      Files.delete(fetch().toRealPath());
    }
    hub.answer(sending(OTHER, 1000), exchange -> exchange.head(404));
    assertFails("HTTP 404");
    hub.answer(HONEST);
    assertThat(fetch()).hasBinaryContent(FILE);
  }

  @Test
  void aServerThatIgnoresRangesAndAlwaysBreaksOffIsGivenUp() throws IOException {
    hub.answer(exchange -> exchange.part(FILE, 0, 1000));
    assertFails("cannot fetch lab/net");
    assertThat(hub.requests).hasSize(4);
  }

  @Test
  void redirectsKeepTheRangeAndPassingErrorsAreTriedAgain() throws IOException {
    hub.answer(
        sending(FILE, 1000),
        exchange -> exchange.head(503),
        exchange -> exchange.head(302, "Location: /cdn?signed=1"),
        HONEST);
    assertThat(fetch()).hasBinaryContent(FILE);
    assertThat(lastRequest()).startsWith("GET /cdn?signed=1 ").contains("Range: bytes=1000-");
  }

  @Test
  void badSettingsAndRedirectsAreNamed() throws IOException {
    hub.answer(exchange -> exchange.head(302, "Location: /again"));
    assertFails("redirects without end");
    hub.answer(exchange -> exchange.head(302, "Location: " + home.resolve("a").toUri()));
    assertFails("redirect is not an http or https address");
    hub.requests.clear();
    Map<String, String> good = Map.copyOf(variables);
    for (String[] setting :
        new String[][] {
          {"HF_HUB_OFFLINE", "1", "HF_HUB_OFFLINE is set"},
          {"HF_ENDPOINT", "a mirror", "HF_ENDPOINT is not"},
          {"HF_HUB_DOWNLOAD_TIMEOUT", "soon", "is soon"},
          {"http_proxy", "not a proxy", "the proxy variable"},
          {"AMR_MODELS", Files.createFile(home.resolve("file")).toString(), home + "/file"}
        }) {
      variables.put(setting[0], setting[1]);
      assertFails(setting[2]);
      variables.clear();
      variables.putAll(good);
    }
    assertThat(hub.requests).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> HubModel.of("lab/net", COMMIT, "../x", 1, MODEL.sha256(), ""))
        .withMessageContaining("file is ../x");
  }

  @Test
  void aProxyIsUsedWithItsPasswordUnlessTheHostIsExempt() throws IOException {
    try (TestHub proxy = new TestHub()) {
      proxy.answer(
          exchange -> exchange.head(407, "Proxy-Authenticate: Basic realm=\"office\""), HONEST);
      variables.put("HTTP_PROXY", proxy.address().replace("//", "//ann:p%40ss@"));
      Files.delete(fetch().toRealPath());
      assertThat(hub.requests).isEmpty();
      assertThat(proxy.requests.get(1))
          .startsWith("GET " + hub.address() + PATH)
          .contains(Base64.getEncoder().encodeToString("ann:p@ss".getBytes(UTF_8)));
      variables.put("no_proxy", "localhost, 127.0.0.1");
      assertThat(fetch()).hasBinaryContent(FILE);
      assertThat(proxy.requests).hasSize(2);
    }
    URI mirror = URI.create("https://hub.lab.example/");
    assertThat(List.of("*", ".lab.example", "a,LAB.example", "*.example"))
        .allMatch(list -> Proxies.isExempt(mirror, list));
    assertThat(List.of("", "b.example", "hub")).noneMatch(list -> Proxies.isExempt(mirror, list));
  }

  @Test
  void aWrongPasswordIsOfferedOnce() throws IOException {
    hub.answer(exchange -> exchange.head(407, "Proxy-Authenticate: Basic realm=\"office\""));
    variables.put("http_proxy", hub.address().replace("//", "//ann:wrong@"));
    assertFails("the proxy answered with HTTP 407");
    assertThat(hub.requests).hasSize(2);
  }

  /** Fetches in a process of its own, and prints a line at each report of progress. */
  static final class OtherProcess {
    public static void main(String[] arguments) throws IOException {
      ModelStore.standard().fetch(MODEL, System.out::println);
    }
  }

  private Process otherProcess() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                OtherProcess.class.getName())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().clear();
    builder.environment().putAll(variables);
    return builder.start();
  }

  @Test
  void threadsAndProcessesAtOnceShareOneDownload() throws Exception {
    CountDownLatch allWait = new CountDownLatch(1);
    hub.answer(
        exchange -> {
          exchange.part(FILE, 0, 1000);
          allWait.await();
          exchange.client().getOutputStream().write(FILE, 1000, FILE.length - 1000);
        });
    List<FutureTask<Path>> threads = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      CountDownLatch heard = new CountDownLatch(1);
      threads.add(new FutureTask<>(() -> store().fetch(MODEL, bytes -> heard.countDown())));
      new Thread(threads.get(i)).start();
      heard.await();
    }
    Process process = otherProcess();
    assertThat(process.inputReader().readLine()).isNotNull();
    allWait.countDown();
    for (FutureTask<Path> thread : threads) {
      assertThat(thread.get()).hasBinaryContent(FILE);
    }
    assertThat(process.waitFor()).isZero();
    assertThat(hub.requests).hasSize(1);
  }

  @Test
  void aKilledRunsDownloadIsTakenOver() throws Exception {
    hub.answer(
        exchange -> {
          exchange.part(FILE, 0, 1000);
          exchange.stall();
        },
        HONEST);
    Process process = otherProcess();
    assertThat(process.inputReader().lines().anyMatch("1000"::equals)).isTrue();
    assertThat(store().fetch(MODEL, bytes -> process.destroyForcibly())).hasBinaryContent(FILE);
    assertThat(lastRequest()).contains("Range: bytes=1000-");
  }
}
