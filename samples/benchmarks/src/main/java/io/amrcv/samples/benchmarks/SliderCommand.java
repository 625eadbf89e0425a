package io.amrcv.samples.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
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
      const pause = millis => new Promise(resolve => setTimeout(resolve, millis));
      (async () => {
        do await pause(200); while (document.body.getAttribute('aria-busy') === 'true' || document.querySelector('.stale'));
        const level = document.querySelector('[name=level]');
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
      })().catch(error => done(String(error)));
      """;

  @Mixin DataOptions options;

  @Override
  public Integer call() throws IOException {
    Path photo =
        ProcessesCommand.jpeg(options.inputs().read("photo").get(5), 4000, 3000, options.scratch);
    System.out.println(
        "a slider move shows in " + TunePage.run(photo, options.scratch.resolve("tune"), MOVES));
    return 0;
  }
}
