package io.amrcv.samples.benchmarks;

import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Size;
import org.openqa.selenium.chrome.ChromeDriver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "teach",
    description =
        "Time the thorough counter's answers in the tune page. Needs chromium, chromium-driver and"
            + " the large models.")
final class TeachCommand implements Callable<Integer> {
  private static final int ROUNDS = 5;
  private static final List<String> ANSWERS =
      List.of(
          "an example by a click",
          "an example by a box",
          "a counter-example",
          "a move of the confidence slider",
          "a click that adds an object");

  /**
   * Defines the steps, of which -1 switches Thorough on. Each prepares an action and returns it,
   * and the objects that it points at are those of the first count. An answer has shown when the
   * frame after the page's last job has been painted.
   */
  private static final String STEPS =
      """
      const element = id => document.getElementById(id);
      const isBusy = () => document.body.getAttribute('aria-busy') === 'true';
      const choose = tool => document.querySelector(`[data-tool=${tool}]`).click();
      let first;
      const point = (type, [x, y]) => {
        const box = element('view').getBoundingClientRect();
        const zoom = Math.min(box.width / first.width, box.height / first.height);
        element('view').dispatchEvent(new PointerEvent(type, {pointerId: 1,
            clientX: box.left + box.width / 2 + zoom * (x - first.width / 2),
            clientY: box.top + box.height / 2 + zoom * (y - first.height / 2)}));
      };
      const drag = (from, to = from) => () => {
        point('pointerdown', from);
        point('pointermove', to);
        point('pointerup', to);
      };
      const object = number => first.measures[number % first.measures.length];
      const steps = [
        round => (choose('example'), drag(object(3 * round).centroid)),
        round => {
          const [x, y, width, height] = object(3 * round + 1).box;
          return drag([x, y], [x + width, y + height]);
        },
        round => (choose('unlike'), drag(object(3 * round + 2).centroid)),
        round => () => {
          element('confidence').value = 0.3 + round / 20;
          element('confidence').dispatchEvent(new Event('input'));
        },
        async round => {
          element('accept').click();
          choose('delete');
          await idle();
          drag(object(3 * round + 1).centroid)();
          choose('add');
          return drag(object(3 * round + 1).centroid);
        },
      ];
      let action;
      window.bench = {
        async prepare(step, round) {
          element('discard').click();
          await idle();
          action = step < 0 ? () => element('thorough').click() : await steps[step](round);
          await idle();
          return 0;
        },
        async act() {
          const start = performance.now();
          action();
          while (isBusy() || !element('count').textContent) await pause(4);
          await painted();
          const millis = performance.now() - start;
          if (!element('error').hidden) throw new Error(element('error').textContent);
          if (!element('thorough').checked) throw new Error(element('models-problem').textContent);
          await idle();
          first ??= await (await fetch('images/0/labels')).json();
          return millis;
        },
      };
      """;

  private record Time(double millis, double serverMillis) {}

  @Mixin DataOptions options;

  @Option(
      names = "--image",
      paramLabel = "FILE",
      description = "The image (default: the first of DATA/scenes/wild/mandarins).")
  @Nullable Path image;

  @Override
  public Integer call() throws IOException {
    OpenCv.load();
    Files.createDirectories(options.scratch);
    Path photo =
        image != null
            ? image
            : Folders.images(options.data.resolve("scenes/wild/mandarins/images")).get(0);
    try (MatScope scope = new MatScope()) {
      Size size = ImageReader.of(photo).photo(scope).size();
      System.out.println(photo.getFileName() + ", " + size);
    }
    // A new folder, since the page would go on from an earlier run's examples.
    Path out = Files.createTempDirectory(options.scratch, "teach");
    System.out.println(TunePage.use(photo, out, List.of("--count"), TeachCommand::measure));
    return 0;
  }

  private static String measure(ChromeDriver browser, Process server) {
    TunePage.run(browser, STEPS);
    Map<String, List<Time>> times = new LinkedHashMap<>();
    times.put("the first count", List.of(time(browser, server, -1, 0)));
    for (int round = 0; round < ROUNDS; round++) {
      for (int step = 0; step < ANSWERS.size(); step++) {
        times
            .computeIfAbsent(ANSWERS.get(step), unseen -> new ArrayList<>())
            .add(time(browser, server, step, round));
      }
    }
    return times.entrySet().stream()
        .map(row -> describe(row.getKey(), row.getValue()))
        .collect(Collectors.joining("\n"));
  }

  /** The server's processor time includes the thumbnail, which is drawn after the answer. */
  private static Time time(ChromeDriver browser, Process server, int step, int round) {
    run(browser, "prepare(" + step + ", " + round + ")");
    Duration before = processorTime(server);
    double millis = run(browser, "act()");
    return new Time(millis, (double) processorTime(server).minus(before).toMillis());
  }

  private static double run(ChromeDriver browser, String call) {
    Object answer = TunePage.run(browser, "return bench." + call);
    if (answer instanceof Number number) {
      return number.doubleValue();
    }
    throw new IllegalStateException(call + ": " + answer);
  }

  private static Duration processorTime(Process server) {
    return server.info().totalCpuDuration().orElseThrow();
  }

  private static String describe(String answer, List<Time> times) {
    double[] shown = times.stream().mapToDouble(Time::millis).sorted().toArray();
    double[] server = times.stream().mapToDouble(Time::serverMillis).sorted().toArray();
    return String.format(
        Locale.ROOT,
        "%s shows in %.0f ms at the median of %d, %.0f at worst; the server's processor time is"
            + " %.0f ms, %.0f at worst",
        answer,
        shown[shown.length / 2],
        shown.length,
        shown[shown.length - 1],
        server[server.length / 2],
        server[server.length - 1]);
  }
}
