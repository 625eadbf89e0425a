package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

class ReportTest {
  private static final String MARKUP = "=<img src=x onerror=alert(1)>&'%s.png";

  @TempDir Path folder;

  private Path run(Object... flags) {
    Path out = folder.resolve("out");
    Stream<Object> words =
        Stream.of("segment", folder.resolve("in"), "-o", out, "--drop-border", "--pixel-size=2um");
    assertThat(amr(Stream.concat(words, Stream.of(flags)).toArray()).status()).isEqualTo(1);
    return out;
  }

  private void images() throws IOException {
    Run.save(folder.resolve("in").resolve(MARKUP), UnitsTest.boxes());
    Run.save(folder.resolve("in/blank.png"), Mats.filled(40, 40, CvType.CV_8UC3, 9));
    Files.writeString(folder.resolve("in/broken.png"), "no image");
  }

  @Test
  void theSummaryHasARowForEachImageEvenIfItWasSkipped() throws IOException {
    images();
    Path file = run("--measure").resolve("all.summary.csv");
    List<CSVRecord> rows = UnitsTest.table(file);
    assertThat(rows).map(row -> row.get("count")).containsExactly("3", "0", "");
    assertThat(rows.get(0).get("image")).isEqualTo("'" + MARKUP);
    assertThat(rows.get(2).get("error")).isNotEmpty();
    double median =
        UnitsTest.table(file.resolveSibling("all.regions.csv")).stream()
            .mapToDouble(row -> Double.parseDouble(row.get("equivalent_diameter_um")))
            .sorted()
            .toArray()[1];
    assertThat(Double.parseDouble(rows.get(0).get("d50_um"))).isCloseTo(median, within(1e-3));
    String first = Files.readString(file);
    assertThat(run("--report", "--skip-existing").resolve("all.report.html"))
        .content()
        .contains("data:image/jpeg");
    assertThat(file).hasContent(first);
  }

  @Slow
  @Test
  void theReportShowsInABrowser() throws IOException {
    images();
    ChromeDriver browser = Browser.open();
    try {
      Path out = run("--report", "--range=0:60000");
      browser.get(out.resolve("all.report.html").toUri().toString());
      assertThat(browser.findElement(By.id("warnings")).getText())
          .contains("wrong-range", "broken.png");
      browser.get(run("--report").resolve("all.report.html").toUri().toString());
      browser.navigate().refresh();
      assertThat(browser.findElement(By.tagName("h1")).getText())
          .isEqualTo("3 regions in 2 images");
      assertThat(
              browser.findElements(By.cssSelector(".bar title")).stream()
                  .mapToInt(bar -> Integer.parseInt(bar.getDomProperty("textContent")))
                  .sum())
          .isEqualTo(3);
      assertThat(browser.findElement(By.className("cumulative")).getText())
          .contains("D10", "D50", "D90", "µm");
      assertThat(browser.findElement(By.id("settings")).getText()).contains("--pixel-size 2um");
      List<WebElement> pictures = browser.findElements(By.tagName("img"));
      assertThat(pictures).hasSize(2);
      assertThat(
              browser.executeScript(
                  "const own = arguments[0]; own.scrollIntoView(); return own.decode().then(() =>"
                      + " own.naturalWidth)",
                  pictures.get(0)))
          .isEqualTo(120L);
      assertThat(browser.findElement(By.cssSelector("figure b")).getDomProperty("textContent"))
          .isEqualTo(MARKUP);
    } finally {
      browser.quit();
    }
  }
}
