package io.amrcv.samples.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** Starts amr tune, and uses its page in a browser. */
abstract class TunePageCase {
  @TempDir Path folder;
  final Map<String, String> environment = new HashMap<>();
  Process server;
  ChromeDriver browser;

  @BeforeEach
  void openBrowser() {
    OpenCv.load();
    browser = Browser.open();
  }

  @AfterEach
  void stop() {
    if (browser != null) {
      browser.quit();
    }
    if (server != null) {
      server.destroyForcibly().onExit().join();
    }
  }

  void start(String in, String out, Object... flags) throws IOException {
    Stream<Object> words =
        Stream.of("tune", folder.resolve(in), "-o", folder.resolve(out), "--json", "--steps", 12);
    server =
        withEnvironment(Run.process(Stream.concat(words, Stream.of(flags)).toArray()))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    browser.get(Run.parse(server.inputReader(UTF_8).readLine()).get(0).get("address").asText());
    settle();
  }

  private ProcessBuilder withEnvironment(ProcessBuilder process) {
    process.environment().putAll(environment);
    return process;
  }

  WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  void await(BooleanSupplier condition) {
    for (long end = System.nanoTime() + 240_000_000_000L;
        !condition.getAsBoolean();
        LockSupport.parkNanos(30_000_000)) {
      assertThat(System.nanoTime()).as("the page's answer").isLessThan(end);
    }
  }

  /** Waits for the page, and returns what it says of the regions. */
  String settle() {
    await(() -> "false".equals(find("body").getDomAttribute("aria-busy")));
    assertThat(find("#error").getText()).isEmpty();
    return find("#count").getText();
  }

  String press(CharSequence... keys) {
    find("#view").sendKeys(keys);
    return settle();
  }

  /** Presses, moves and lifts along points of the image. */
  String drag(int... points) {
    WebElement view = find("#view");
    double zoom = Math.min(view.getSize().width / 192.0, view.getSize().height / 128.0);
    Actions mouse = new Actions(browser, Duration.ZERO);
    for (int i = 0; i < points.length; i += 2) {
      mouse.moveToElement(
          view, (int) (zoom * (points[i] - 96)), (int) (zoom * (points[i + 1] - 64)));
      if (i == 0) {
        mouse.clickAndHold();
      }
    }
    mouse.release().perform();
    return settle();
  }

  String drawn(String canvas) {
    return (String)
        browser.executeScript("return document.getElementById(arguments[0]).toDataURL()", canvas);
  }

  void photograph(String name) throws IOException {
    String shots = System.getProperty("amr.screenshots");
    if (shots != null) {
      Files.write(Path.of(shots, name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
    }
  }

  /** Six orange discs and, in the last column, two blue ones. */
  static Mat tray(int seed) {
    Mat tray = new Mat(128, 192, CvType.CV_8UC3, Scalar.all(30));
    for (int i = 0; i < 8; i++) {
      Scalar colour = i % 4 < 3 ? new Scalar(60, 170, 240) : new Scalar(240, 150, 90);
      Imgproc.circle(
          tray, new Point(30 + 44 * (i % 4), i < 4 ? 36 : 92), 13, colour, -1, Imgproc.LINE_AA);
    }
    return Mats.noisy(tray, new Random(seed), 2);
  }

  Mat truth(String kind) throws IOException {
    return Run.read(folder.resolve("out/" + kind + "/a.labels.png"));
  }

  void runExportedCommand() throws Exception {
    find("#export").click();
    settle();
    photograph("exported");
    List<String> java = Run.process().command();
    Run.of(
            withEnvironment(
                new ProcessBuilder(
                        "sh",
                        "-ec",
                        "java=$0 classes=$1\namr() { \"$java\" -cp \"$classes\" "
                            + Main.class.getName()
                            + " \"$@\"; }\n"
                            + find("#exported-command").getDomProperty("value"),
                        java.get(0),
                        java.get(2))
                    .directory(folder.toFile())))
        .succeeded();
  }

  String runExportedProgram() throws Exception {
    List<String> java = Run.process().command();
    Path program =
        Files.writeString(
            folder.resolve("Tuned.java"), find("#exported-java").getDomProperty("value"));
    return Run.of(new ProcessBuilder(java.get(0), "-cp", java.get(2), program.toString()))
        .succeeded()
        .out();
  }
}
