package io.amrcv.samples.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.amrcv.samples.benchmarks.process.Programs;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Runs a script in the tune page, in headless Chromium. */
final class TunePage {
  /** Runs a script once the page is idle, and gives it the means to wait. */
  private static final String FRAME =
      """
      const done = arguments[0];
      const pause = millis => new Promise(resolve => setTimeout(resolve, millis));
      const painted = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
      const idle = async () => {
        do await pause(200); while (document.body.getAttribute('aria-busy') === 'true' || document.querySelector('.stale'));
      };
      idle().then(async () => { %s }).then(done, error => done(String(error)));
      """;

  private TunePage() {}

  /** Returns what the script returns. */
  static String run(Path photo, Path out, String script) throws IOException {
    return use(photo, out, List.of(), (browser, server) -> String.valueOf(run(browser, script)));
  }

  static @Nullable Object run(ChromeDriver browser, String script) {
    return browser.executeAsyncScript(FRAME.replace("%s", script));
  }

  /** Starts the command with further flags, and opens its page for the user. */
  static String use(
      Path photo, Path out, List<String> flags, BiFunction<ChromeDriver, Process, String> user)
      throws IOException {
    List<Object> command =
        new ArrayList<>(
            List.of(Programs.launcher(Programs.ROOT), "tune", photo, "--json", "-o", out));
    command.addAll(flags);
    Process server = Programs.start(command.toArray());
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
        browser.manage().timeouts().scriptTimeout(Duration.ofMinutes(5));
        return user.apply(browser, server);
      } finally {
        browser.quit();
      }
    } finally {
      server.destroy();
    }
  }
}
