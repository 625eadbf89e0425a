package io.amrcv.samples.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "slider",
    description =
        "Time the tune page's level slider on a 12 MP photo. Needs chromium and chromium-driver.")
final class SliderCommand implements Callable<Integer> {
  /** A move has shown when the frame after it has been painted. */
  private static final String MOVES =
      """
      const done = arguments[0];
      const level = document.querySelector('[name=level]');
      const pause = millis => new Promise(resolve => setTimeout(resolve, millis));
      (async () => {
        while (document.body.getAttribute('aria-busy') === 'true' || document.querySelector('.stale')) await pause(100);
        const times = [];
        for (let step = 0; step < 100; step++) {
          await pause(40);
          const start = performance.now();
          level.value = step / 100;
          level.dispatchEvent(new Event('input'));
          await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
          times.push(performance.now() - start);
        }
        times.sort((a, b) => a - b);
        done(`${times[50].toFixed(1)} ms at the median, ${times[95].toFixed(1)} at the 95th percentile, ${times[99].toFixed(1)} at worst`);
      })();
      """;

  @Mixin DataOptions options;

  @Override
  public Integer call() throws IOException {
    Path photo =
        ProcessesCommand.jpeg(options.inputs().read("photo").get(5), 4000, 3000, options.scratch);
    Process server =
        new ProcessBuilder(
                ProcessesCommand.LAUNCHER.toString(),
                "tune",
                photo.toString(),
                "--json",
                "-o",
                options.scratch.resolve("tune").toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader printed = server.inputReader(UTF_8)) {
      String address = new ObjectMapper().readTree(printed.readLine()).get("address").asText();
      ChromeDriver browser =
          new ChromeDriver(
              new ChromeDriverService.Builder()
                  .usingDriverExecutable(new File("/usr/bin/chromedriver"))
                  .build(),
              new ChromeOptions()
                  .setBinary("/usr/bin/chromium")
                  .addArguments("--headless", "--no-sandbox", "--window-size=1366,768"));
      try {
        browser.get(address);
        System.out.println("a slider move shows in " + browser.executeAsyncScript(MOVES));
      } finally {
        browser.quit();
      }
    } finally {
      server.destroy();
    }
    return 0;
  }
}
