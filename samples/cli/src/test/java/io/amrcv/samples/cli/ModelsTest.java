package io.amrcv.samples.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.amrcv.models.Engine;
import io.amrcv.models.store.HubModel;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Slow;
import io.amrcv.samples.cli.options.ModelOptions;
import io.amrcv.samples.cli.terminal.Subcommand;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ModelsTest {
  private static final String ABC_SHA256 =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
  private static final HubModel TINY =
      HubModel.of("lab/tiny", "0".repeat(40), "abc.bin", 3, ABC_SHA256, "MIT");

  @TempDir Path home;
  private final AtomicInteger requests = new AtomicInteger();
  private HttpServer hub;

  /** Answers "abc" to everything. */
  @BeforeEach
  void start() throws IOException {
    hub = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hub.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          exchange.sendResponseHeaders(200, 3);
          exchange.getResponseBody().write("abc".getBytes(UTF_8));
          exchange.close();
        });
    hub.start();
  }

  @AfterEach
  void stop() {
    hub.stop(0);
  }

  private Run run(Class<?> program, Object... arguments) throws Exception {
    ProcessBuilder process = Run.process(arguments);
    Collections.replaceAll(process.command(), Main.class.getName(), program.getName());
    process.environment().clear();
    process.environment().put("HOME", home.toString());
    process.environment().put("HF_ENDPOINT", "http://127.0.0.1:" + hub.getAddress().getPort());
    return Run.of(process);
  }

  @Test
  void listingAndLocatingSayWhatIsWhereWithoutTheNetwork() throws Exception {
    Path wrong = home.resolve("m/facebook/dinov2-small/model.safetensors");
    Files.createDirectories(wrong.getParent());
    Files.writeString(wrong, "abc");
    Run list = run(Main.class, "models", "--json", "--models", home.resolve("m")).succeeded();
    assertThat(list.json())
        .extracting(line -> line.get("model").asText() + " " + line.get("state").asText())
        .containsExactly("facebook/sam2.1-hiera-tiny missing", "facebook/dinov2-small wrong");
    assertThat(list.err()).contains(wrong + " is not the pinned file");
    run(Main.class, "models", "locate", "dinov2-small")
        .failedWith(
            1,
            "is missing; save huggingface.co/facebook/dinov2-small/resolve/ed25f",
            ".cache/huggingface/hub/models--facebook--dino");
    run(Main.class, "models", "fetch", "dino").failedWith(2, "there is no model dino");
    assertThat(requests).hasValue(0);
  }

  @Test
  void aFailedFetchSaysWhereToPutEveryMissingFile() throws Exception {
    Run fetch = run(Main.class, "models", "fetch", "--models", home);
    assertThat(fetch.status()).isOne();
    assertThat(fetch.out()).isEmpty();
    assertThat(fetch.err())
        .contains(
            "fetching facebook/sam2.1-hiera-tiny (156 MB, Apache-2.0)",
            "has 3 bytes, not 155908064",
            "as " + home.resolve("facebook/sam2.1-hiera-tiny/model.safetensors"),
            "as " + home.resolve("facebook/dinov2-small/model.safetensors"));
  }

  @Test
  @Slow
  void onlyAThoroughCountFetchesOrLoadsOnnxRuntime() throws Exception {
    OpenCv.load();
    Path tray = Run.save(home.resolve("tray.png"), Discs.of(4, 12).image());
    Path out = home.resolve("out");
    assertThat(run(Main.class, "-Xlog:class+load", "count", tray, "-o", out).succeeded().out())
        .contains("4 objects", "io.amrcv.amr.ObjectCounter")
        .doesNotContain("ai.onnxruntime.OnnxRuntime ", "ai.onnxruntime.OrtEnvironment ");
    assertThat(requests).hasValue(0);
    Run thorough = run(Main.class, "count", tray, "-o", out, "--thorough", "--models", home);
    assertThat(thorough.status()).isOne();
    assertThat(thorough.err())
        .contains(
            "fetching facebook/sam2.1-hiera-tiny",
            "as " + home.resolve("facebook/dinov2-small/model.safetensors"));
    assertThat(requests).hasPositiveValue();
  }

  @Test
  void aThoroughCutFetchesSamAlone() throws Exception {
    OpenCv.load();
    Path tray = Run.save(home.resolve("tray.png"), Discs.of(4, 12).image());
    Path out = home.resolve("out");
    Run cut =
        run(Main.class, "cut", tray, "--click", "24,24", "-o", out, "--thorough", "--models", home);
    assertThat(cut.status()).isOne();
    assertThat(cut.err())
        .contains("fetching facebook/sam2.1-hiera-tiny", "as " + home.resolve("facebook"))
        .doesNotContain("dinov2");
  }

  /** A command that needs a model, and prints its bytes. */
  @CommandLine.Command(name = "needy")
  static final class Needy extends Subcommand {
    @CommandLine.Mixin ModelOptions models;

    @Override
    protected void run() throws IOException {
      System.out.print(Files.readString(models.fetchMissing(List.of(TINY), terminal).locate(TINY)));
    }

    public static void main(String[] arguments) {
      System.exit(new CommandLine(new Needy()).execute(arguments));
    }
  }

  @Test
  void aCommandFetchesWhatItNeedsOnceAndSaysSo() throws Exception {
    Run first = run(Needy.class, "--models", home).succeeded();
    assertThat(first.out()).isEqualTo("abc");
    assertThat(first.err()).contains("fetching lab/tiny (0 MB, MIT) into " + home);
    assertThat(run(Needy.class, "--models", home)).isEqualTo(new Run(0, "abc", ""));
    assertThat(requests).hasValue(1);
  }

  /** That artifact would change the quick jobs' labels. */
  @Test
  void onnxRuntimeIsAtHandButNotTheArtifactThatMovesTheBundledNetworksToIt() {
    assertThat(Engine.ONNX_RUNTIME.isAvailable()).isTrue();
    assertThat(Main.class.getResource("/io/amrcv/onnxruntime/internal/OnnxRunners.class")).isNull();
  }
}
