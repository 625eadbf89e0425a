package io.amrcv.samples.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.UserPaths;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

@Slow
class TunePageTest {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>.png";

  @TempDir Path folder;
  private Process server;
  private ChromeDriver browser;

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

  private void start(String in, String out, Object... flags) throws IOException {
    Stream<Object> words =
        Stream.of("tune", folder.resolve(in), "-o", folder.resolve(out), "--json", "--steps", 12);
    server =
        Run.process(Stream.concat(words, Stream.of(flags)).toArray())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    browser.get(Run.parse(server.inputReader(UTF_8).readLine()).get(0).get("address").asText());
    settle();
  }

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private void await(BooleanSupplier condition) {
    for (long end = System.nanoTime() + 240_000_000_000L;
        !condition.getAsBoolean();
        LockSupport.parkNanos(30_000_000)) {
      assertThat(System.nanoTime()).as("the page's answer").isLessThan(end);
    }
  }

  /** Waits for the page, and returns what it says of the regions. */
  private String settle() {
    await(() -> "false".equals(find("body").getDomAttribute("aria-busy")));
    assertThat(find("#error").getText()).isEmpty();
    return find("#count").getText();
  }

  private String press(CharSequence... keys) {
    find("#view").sendKeys(keys);
    return settle();
  }

  /** Presses, moves and lifts along points of the image. */
  private String drag(int... points) {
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

  private String drawn(String canvas) {
    return (String)
        browser.executeScript("return document.getElementById(arguments[0]).toDataURL()", canvas);
  }

  private void photograph(String name) throws IOException {
    String shots = System.getProperty("amr.screenshots");
    if (shots != null) {
      Files.write(Path.of(shots, name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
    }
  }

  @Test
  void aUserGoesFromAFolderToAPipelineFile() throws Exception {
    for (int i = 0; i < 4; i++) {
      Run.save(
          UserPaths.child(folder.resolve("in"), i == 0 ? HOSTILE : "it's \\u " + i + ".png"),
          Mats.noisy(Pictures.flat(), new Random(i), 2));
    }
    start("in", "o'ut");
    assertThat(find("#name").getText()).isEqualTo(HOSTILE);
    assertThat(find("#strip span").getDomProperty("textContent")).isEqualTo(HOSTILE);
    assertThat(browser.findElements(By.cssSelector("img"))).hasSize(4);
    assertThat(find("#warnings").getText()).isEmpty();
    looksAtStagesAndSlides();
    corrects();
    server.destroyForcibly().onExit().join();
    start("in", "o'ut");
    assertThat(settle()).isEqualTo("3 corrected regions");
    assertThat(find("[name=level]").getDomProperty("value")).isEqualTo("0.42");
    fits();
    exports();
  }

  @Test
  void showsWarningsAsText() throws IOException {
    Mat holed = Pictures.flat();
    holed.submat(0, 2, 0, 3).setTo(Scalar.all(7));
    Run.save(folder.resolve("holed/a.png"), holed);
    start("holed", "other", "--no-data", 7);
    assertThat(find("#warnings li").getText()).startsWith("6 pixels are missing data");
    photograph("warning");
    browser.executeScript(
        """
        const [markup] = arguments, read = Response.prototype.json;
        Response.prototype.json = async function () {
          const answer = await read.call(this);
          return answer.warnings ? {...answer, warnings: [markup]} : answer;
        };
        """,
        HOSTILE);
    press("1");
    assertThat(find("#warnings").getText()).isEqualTo(HOSTILE);
    assertThat(browser.findElements(By.cssSelector("#warnings img"))).isEmpty();
  }

  /** Six orange discs and, in the last column, two blue ones. */
  private static Mat tray(int seed) {
    Mat tray = new Mat(128, 192, CvType.CV_8UC3, Scalar.all(30));
    for (int i = 0; i < 8; i++) {
      Scalar colour = i % 4 < 3 ? new Scalar(60, 170, 240) : new Scalar(240, 150, 90);
      Imgproc.circle(
          tray, new Point(30 + 44 * (i % 4), i < 4 ? 36 : 92), 13, colour, -1, Imgproc.LINE_AA);
    }
    return Mats.noisy(tray, new Random(seed), 2);
  }

  @Test
  void aUserCountsCorrectsFitsAndExports() throws Exception {
    Run.save(folder.resolve("trays/a.png"), tray(1));
    Run.save(folder.resolve("trays/b.png"), tray(2));
    start("trays", "out", "--count");
    press("c");
    assertThat(drag(17, 36, 43, 36)).isEqualTo("8 objects");
    assertThat(Double.parseDouble(find("[name=object-size]").getDomProperty("value")))
        .isBetween(25.0, 27.0);
    press("e");
    assertThat(drag(162, 36)).isEqualTo("2 objects");
    find("#any-kind").click();
    assertThat(settle()).isEqualTo("8 objects");
    assertThat(drag(30, 36)).isEqualTo("6 objects");
    press("j");
    drag(30, 36);
    assertThat(drag(74, 36)).isEqualTo("5 corrected objects");
    press(Keys.chord(Keys.CONTROL, "z"));
    press("s");
    drag(22, 92);
    assertThat(drag(38, 92)).isEqualTo("7 corrected objects");
    press("d");
    assertThat(drag(22, 92, 38, 92)).isEqualTo("5 corrected objects");
    press("n");
    assertThat(drag(17, 92, 30, 79, 43, 92, 30, 105)).isEqualTo("6 corrected objects");
    photograph("counting");
    assertThat(
            IntStream.of(Mats.ints(Run.read(folder.resolve("out/objects/a.labels.png"))))
                .distinct()
                .toArray())
        .containsExactly(0, 1, 2, 3, 4, 5, 6);
    find("[data-job=segment]").click();
    assertThat(settle()).endsWith(" regions").doesNotContain("corrected");
    find("[data-job=count]").click();
    assertThat(settle()).isEqualTo("6 objects");
    press("]");
    assertThat(press("a")).isEqualTo("6 corrected objects");
    find("#fit").click();
    await(() -> !find("#outcome").getText().isEmpty());
    assertThat(find("#outcome").getText()).containsPattern("is 0\\.9\\d+ before");
    settle();
    String count = press("4");
    runExportedCommand();
    assertThat(Mats.ints(Run.read(folder.resolve("amr-out/b.labels.png"))))
        .isEqualTo(Mats.ints(Run.read(folder.resolve("out/labels/b.labels.png"))));
    assertThat(runExportedProgram().strip()).isEqualTo(count);
  }

  @Test
  void aBoxShowsAndTakesARealUnit() throws Exception {
    Run.save(folder.resolve("trays/a.png"), tray(1));
    start("trays", "out", "--count", "--pixel-size", "0.5mm", "--object-size", "13mm");
    assertThat(find("[name=object-size]").getDomProperty("value")).isEqualTo("13mm");
    assertThat(settle()).isEqualTo("8 objects");
    // Each disc has about 133 mm², and M is the key of a tool.
    find("[name=min-area]").sendKeys(Keys.chord(Keys.CONTROL, "a"), "200mm2", Keys.TAB);
    await(() -> find("#count").getText().equals("0 objects"));
    assertThat(find("[name=min-area]").getDomProperty("value")).isEqualTo("200mm2");
  }

  private Mat truth(String kind) throws IOException {
    return Run.read(folder.resolve("out/" + kind + "/a.labels.png"));
  }

  @Test
  void aUserMarksObjectsInBothJobs() throws Exception {
    Run.save(folder.resolve("trays/a.png"), tray(1));
    start("trays", "out", "--count", "--object-size", 26);
    assertThat(press("b")).isEqualTo("0 corrected objects");
    press("o");
    String nothing = drawn("marked");
    assertThat(drag(30, 36)).isEqualTo("1 corrected object");
    assertThat(drag(88, 106, 60, 78)).isEqualTo("2 corrected objects");
    Mat boxed = truth("objects");
    assertThat(Regions.of(boxed).at(74, 92).area()).isBetween(450, 650);
    String painted = drawn("marked");
    assertThat(painted.equals(nothing)).isFalse();

    new Actions(browser).keyDown(Keys.CONTROL).perform();
    assertThat(drag(91, 92)).isEqualTo("2 corrected objects");
    new Actions(browser).keyUp(Keys.CONTROL).perform();
    assertThat(clicks()).isEqualTo("true");
    press("r");
    press(String.valueOf(Keys.LEFT).repeat(9), "  ");
    photograph("marking");
    assertThat(clicks()).isEqualTo("true,false");
    assertThat(Mats.ints(truth("objects"))).isNotEqualTo(Mats.ints(boxed));
    press(Keys.chord(Keys.CONTROL, "z"), Keys.chord(Keys.CONTROL, "z"));
    assertThat(Mats.ints(truth("objects"))).isEqualTo(Mats.ints(boxed));
    assertThat(drawn("marked").equals(painted)).isTrue();

    find("[data-job=segment]").click();
    settle();
    assertThat(drawn("marked").equals(nothing)).isTrue();
    assertThat(press("b")).isEqualTo("1 corrected region");
    press("o");
    assertThat(drag(118, 36)).isEqualTo("2 corrected regions");
    assertThat(Mats.ints(truth("truth"))).containsOnly(1, 2);
  }

  /** Returns whether each click on the marked object is inside it. */
  private Object clicks() {
    return browser.executeAsyncScript(
        "fetch('images/0/labels?corrected').then(answer => answer.json()).then(labels =>"
            + " arguments[0](labels.marked.clicks.map(click => click.inside).join()))");
  }

  private void looksAtStagesAndSlides() throws IOException {
    assertThat(settle()).isEqualTo("4 regions");
    drag(140, 50);
    assertThat(find("#measures").getText()).containsPattern("area 33\\d\\d px, box 4\\d × 7\\d");
    Set<String> views = new HashSet<>();
    for (String key : List.of("1", "2", "3", "4", "+")) {
      press(key);
      views.add(drawn("picture"));
      photograph("stage" + key);
    }
    assertThat(views).hasSize(5);
    press("0");
    browser.executeScript(
        "const level = document.querySelector('[name=level]'); level.value = 1;"
            + " level.dispatchEvent(new Event('input'))");
    assertThat(find("#count").getText()).startsWith("about 1 ");
    browser.executeScript("document.querySelector('[name=level]').value = 0.4");
    find("[name=level]").sendKeys(Keys.END);
    assertThat(settle()).isEqualTo("1 region");
    browser.executeScript("document.querySelector('[name=level]').value = 0.4");
    find("[name=level]").sendKeys(Keys.RIGHT, Keys.RIGHT);
    assertThat(settle()).isEqualTo("4 regions");
    find("[name=min-area]").sendKeys(Keys.HOME, "-5", Keys.TAB);
    await(() -> find("#error").getText().contains("at least 0"));
    photograph("error");
    await(() -> "0".equals(find("[name=min-area]").getDomProperty("value")));
  }

  private void corrects() throws IOException {
    press("m");
    drag(50, 50);
    photograph("merging");
    assertThat(drag(100, 20)).isEqualTo("3 corrected regions");
    press("s");
    drag(45, 50, 55, 55);
    photograph("splitting");
    assertThat(drag(90, 10, 100, 60)).isEqualTo("4 corrected regions");
    Mat truth =
        Run.read(
            UserPaths.child(folder.resolve("o'ut/truth"), UserPaths.stem(HOSTILE) + ".labels.png"));
    assertThat(
            GroundTruth.of(List.of(Mats.run(Segmenter.builder().build(), Pictures.flat())))
                .score(truth)
                .pri())
        .isGreaterThan(0.97);
    assertThat(press(Keys.chord(Keys.CONTROL, "z"))).isEqualTo("3 corrected regions");
    assertThat(press(Keys.chord(Keys.CONTROL, "y"))).isEqualTo("4 corrected regions");
    assertThat(press(Keys.chord(Keys.CONTROL, "z"))).isEqualTo("3 corrected regions");
    press("x");
    drag(5, 120, 60, 120);
    photograph("masked");
    for (int image = 1; image < 4; image++) {
      press("]");
      press("m");
      drag(100, 20);
      press(Keys.ESCAPE, " ");
      press(String.valueOf(Keys.LEFT).repeat(20), String.valueOf(Keys.DOWN).repeat(14));
      assertThat(press(" ")).isEqualTo("3 corrected regions");
    }
  }

  private void fits() throws IOException {
    assertThat(find("#fit").getText()).isEqualTo("Fit to 4 truths");
    find("#fit").click();
    await(() -> find("#cancel").isDisplayed());
    photograph("fitting");
    find("#cancel").click();
    await(() -> find("#outcome").getText().contains("cancelled"));
    settle();
    find("#fit").click();
    await(() -> find("#outcome").getText().contains("before"));
    assertThat(find("#outcome").getText()).contains("now in use");
    press("4");
    String after = drawn("regions");
    photograph("fitted");
    find("#swap").click();
    assertThat(settle()).isEqualTo("4 regions");
    assertThat(drawn("regions").equals(after)).isFalse();
    find("#swap").click();
    settle();
    assertThat(drawn("regions").equals(after)).isTrue();
  }

  private void runExportedCommand() throws Exception {
    find("#export").click();
    settle();
    photograph("exported");
    List<String> java = Run.process().command();
    Run.of(
            new ProcessBuilder(
                    "sh",
                    "-ec",
                    "java=$0 classes=$1\namr() { \"$java\" -cp \"$classes\" "
                        + Main.class.getName()
                        + " \"$@\"; }\n"
                        + find("#exported-command").getDomProperty("value"),
                    java.get(0),
                    java.get(2))
                .directory(folder.toFile()))
        .succeeded();
  }

  private String runExportedProgram() throws Exception {
    List<String> java = Run.process().command();
    Path program =
        Files.writeString(
            folder.resolve("Tuned.java"), find("#exported-java").getDomProperty("value"));
    return Run.of(new ProcessBuilder(java.get(0), "-cp", java.get(2), program.toString()))
        .succeeded()
        .out();
  }

  private void exports() throws Exception {
    runExportedCommand();
    List<?> runs =
        (List<?>)
            browser.executeAsyncScript(
                "fetch('images/0/labels').then(answer => answer.json()).then(labels =>"
                    + " arguments[0](labels.runs))");
    int[] onThePage =
        IntStream.range(0, runs.size() / 2)
            .flatMap(
                i ->
                    IntStream.generate(((Number) runs.get(2 * i))::intValue)
                        .limit((Long) runs.get(2 * i + 1)))
            .toArray();
    assertThat(
            Mats.ints(
                Run.read(
                    UserPaths.child(
                        folder.resolve("amr-out"), UserPaths.stem(HOSTILE) + ".labels.png"))))
        .isEqualTo(onThePage)
        .contains(0);
    assertThat(Run.names(folder.resolve("o'ut/labels")))
        .hasSize(4)
        .allSatisfy(
            name ->
                assertThat(Mats.ints(Run.read(UserPaths.child(folder.resolve("amr-out"), name))))
                    .isEqualTo(
                        Mats.ints(Run.read(UserPaths.child(folder.resolve("o'ut/labels"), name)))));
    assertThat(runExportedProgram()).matches("\\d regions\\s+");
  }
}
