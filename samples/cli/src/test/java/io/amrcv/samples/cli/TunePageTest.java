package io.amrcv.samples.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.metrics.GroundTruth;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.UserPaths;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

@Slow
class TunePageTest extends TunePageCase {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>.png";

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
    press(Keys.chord(Keys.CONTROL, "z"));
    assertThat(drag(30, 92)).isEqualTo("6 corrected objects");
    assertThat(Regions.of(truth("objects")).at(30, 92).area()).isBetween(450, 650);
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
