package io.amrcv.samples.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.Regions;
import io.amrcv.models.store.HubModel;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.openqa.selenium.Keys;

@Slow
class ThoroughTunePageTest extends TunePageCase {
  /** Returns the count without its range, which is not the same for every fit of the choice. */
  private static int count(String text) {
    assertThat(text).matches("\\d+ (\\(\\d+ to \\d+\\) )?objects?");
    return Integer.parseInt(text.replaceAll(" .*", ""));
  }

  private int awaitCount() {
    await(() -> !settle().isEmpty() && !find("#searching").isDisplayed());
    return count(settle());
  }

  private String click(String selector) {
    find(selector).click();
    return settle();
  }

  /** The page makes two searches, and the exported command two. */
  @Test
  void aUserTeachesTheThoroughCounterAndExportsIt() throws Exception {
    Needs.largeModels();
    environment.put("AMR_MODELS", folder.resolve("empty").toString());
    environment.put("HF_HUB_OFFLINE", "1");
    Mat mirrored = tray(2);
    Core.flip(mirrored, mirrored, 1);
    Run.save(folder.resolve("trays/a.png"), tray(1));
    Run.save(folder.resolve("trays/b.png"), mirrored);
    start("trays", "out", "--count", "--models", ModelStore.standard());
    assertThat(find("[data-tool=unlike]").isDisplayed()).isFalse();
    find("#thorough").click();
    await(() -> find("#search-step").getText().equals("Searching a.png"));
    photograph("searching");
    assertThat(awaitCount()).isEqualTo(8);

    press("e");
    drag(15, 21, 45, 51);
    press("u");
    assertThat(count(drag(162, 36))).isEqualTo(6);
    photograph("taught");
    press("]");
    assertThat(awaitCount()).isEqualTo(6);
    assertThat(count(drag(162, 92))).isLessThan(6);
    assertThat(Pipeline.read(folder.resolve("out/counting.amrp")).value("kind"))
        .as("the examples of both images")
        .containsSubsequence(";like ", ";unlike ", ";unlike ");
    assertThat(count(click("#take-back"))).isEqualTo(6);
    assertThat(count(press("["))).as("with no second wait").isEqualTo(6);

    find("#confidence").sendKeys(Keys.END);
    assertThat(count(settle())).as("the example alone").isEqualTo(1);
    assertThat(find("[name=min-confidence]").getDomProperty("value")).isEqualTo("1");
    press("n");
    assertThat(drag(74, 92)).isEqualTo("2 corrected objects");
    assertThat(Regions.of(truth("objects")).at(74, 92).area()).isBetween(450, 650);
    find("[name=min-confidence]").sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE, Keys.TAB);
    assertThat(count(settle())).isEqualTo(6);

    assertThat(click("#thorough")).isEqualTo("8 objects");
    assertThat(count(click("#thorough"))).isEqualTo(6);

    runExportedCommand();
    for (String name : new String[] {"a.labels.png", "b.labels.png"}) {
      assertThat(Mats.ints(Run.read(folder.resolve("amr-out/" + name))))
          .isEqualTo(Mats.ints(Run.read(folder.resolve("out/labels/" + name))));
    }
    Regions second = Regions.of(Run.read(folder.resolve("amr-out/b.labels.png")));
    assertThat(Mats.ints(Run.read(folder.resolve("amr-out/b.labels.png")).col(29).clone()))
        .as("the blue discs")
        .containsOnly(0);
    assertThat(second.at(161, 92).area()).isBetween(450, 650);
  }

  /** No easy scene leaves the counter in doubt, so the doubts are put into the server's answer. */
  @Test
  void doubtsAreShownAndTheOtherKindIsOneClickAway() throws IOException {
    Run.save(folder.resolve("trays/a.png"), tray(1));
    start("trays", "out", "--count", "--object-size", 26);
    String sure = drawn("regions");
    browser.executeScript(
        """
        const read = Response.prototype.json;
        Response.prototype.json = async function () {
          const answer = await read.call(this);
          return answer.runs ? {...answer, ...window.doubts} : answer;
        };
        window.doubts = {range: [6, 11], doubtful: [2, 7]};
        """);
    assertThat(press("4")).isEqualTo("8 (6 to 11) objects");
    assertThat(find("#doubtful").getText()).startsWith("2 of them");
    assertThat(drawn("regions").equals(sure)).isFalse();
    assertThat(find("#other-kind").isDisplayed()).isFalse();
    browser.executeScript("window.doubts.otherKind = [149, 23, 27, 27]");
    press("4");
    photograph("doubts");
    browser.executeScript("window.doubts = {}");
    assertThat(click("#other-kind")).isEqualTo("2 objects");
    assertThat(find("#other-kind").isDisplayed()).isFalse();
  }

  @Test
  void aFetchShowsItsProgressAndItsFailureLeavesTheQuickCounter() throws IOException {
    Semaphore mayBreak = new Semaphore(0);
    HttpServer hub =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hub.createContext(
        "/",
        exchange -> {
          if (exchange.getRequestHeaders().containsKey("Range")) {
            exchange.sendResponseHeaders(404, -1);
          } else {
            exchange.sendResponseHeaders(200, HubModel.SAM2_TINY.size());
            exchange.getResponseBody().write(new byte[16_000_000]);
            exchange.getResponseBody().flush();
            mayBreak.acquireUninterruptibly();
          }
          exchange.close();
        });
    hub.start();
    try {
      environment.put("HF_ENDPOINT", "http://127.0.0.1:" + hub.getAddress().getPort());
      environment.put("HF_HUB_OFFLINE", "0");
      environment.put("no_proxy", "127.0.0.1");
      Run.save(folder.resolve("trays/a.png"), tray(1));
      start("trays", "out", "--count", "--object-size", 26, "--models", folder.resolve("store"));
      assertThat(find("#models").getText()).contains("156 MB, Apache-2.0", "88 MB, Apache-2.0");
      assertThat(Files.exists(folder.resolve("store"))).isFalse();
      find("#thorough").click();
      await(() -> Double.parseDouble(find("#search-progress").getDomProperty("value")) > 0.1);
      assertThat(find("#search-step").getText())
          .startsWith("Fetching facebook/sam2.1-hiera-tiny (156 MB, Apache-2.0) into ");
      photograph("fetching");
      assertThat(press("b")).isEqualTo("0 corrected objects");
      mayBreak.release();
      await(() -> find("#models-problem").isDisplayed());
      assertThat(find("#models-problem").getText())
          .contains("HTTP 404", folder.resolve("store/facebook/dinov2-small").toString());
      assertThat(press("4")).isEqualTo("8 objects");
      assertThat(find("#thorough").isSelected()).isFalse();
      photograph("offline");
    } finally {
      mayBreak.release();
      hub.stop(0);
    }
  }
}
