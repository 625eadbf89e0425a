package io.amrcv.samples.benchmarks;

import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.opencv.core.Mat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "page",
    description =
        "Time the tune page's slider and its marking. Needs chromium and chromium-driver.")
final class PageCommand implements Callable<Integer> {
  /** A move has shown when the frame after it has been painted. */
  private static final String MOVES =
      """
      const level = document.querySelector('[name=level]');
      const times = [];
      for (let step = 0; step < 100; step++) {
        await pause(40);
        const start = performance.now();
        level.value = step / 100;
        level.dispatchEvent(new Event('input'));
        await painted();
        times.push(performance.now() - start);
      }
      times.sort((a, b) => a - b);
      return `${times[50].toFixed(1)} ms at the median, ${times[95].toFixed(1)} at the 95th percentile, ${times[99].toFixed(1)} at worst`;
      """;

  /**
   * Marks twelve places, by a click and by a box in turn, and corrects each three times. A click
   * has shown when the frame after its outline was drawn has been painted.
   */
  private static final String CLICKS =
      """
      const view = document.getElementById('view');
      const point = (type, [x, y], ctrlKey) => {
        const box = view.getBoundingClientRect();
        const zoom = Math.min(box.width / 640, box.height / 480);
        view.dispatchEvent(new PointerEvent(type, {pointerId: 1, ctrlKey,
            clientX: box.left + box.width / 2 + zoom * (x - 320), clientY: box.top + box.height / 2 + zoom * (y - 240)}));
      };
      const layer = document.getElementById('marked').getContext('2d');
      const clear = layer.clearRect;
      let onDrawn = () => {};
      layer.clearRect = (...box) => {
        clear.apply(layer, box);
        onDrawn();
      };
      const times = {};
      const use = async (name, from, to, refines) => {
        point('pointerdown', from, refines);
        point('pointermove', to, refines);
        await pause(60);
        const drawn = new Promise(resolve => onDrawn = resolve);
        const start = performance.now();
        point('pointerup', to, refines);
        await drawn;
        await painted();
        const millis = performance.now() - start;
        await idle();
        if (document.getElementById('error').hidden) (times[name] ??= []).push(millis);
      };
      document.getElementById('empty').click();
      document.querySelector('[data-tool=mark]').click();
      await idle();
      // The driver gives up after three minutes, so a slow machine marks fewer.
      for (let i = 0; i < 12 && (i < 2 || performance.now() < 60000); i++) {
        const [x, y, reach] = [140 + 120 * (i % 4), 120 + 120 * Math.floor(i / 4), i % 2 * 60];
        const first = reach ? 'box' : 'click';
        await use(`a first ${first}`, [x - reach, y - reach], [x + reach, y + reach], false);
        for (const place of [[x + 35, y], [x - 20, y + 30], [x - 20, y - 30]]) {
          await use(`a further click after a ${first}`, place, place, true);
        }
      }
      return Object.entries(times).map(([name, all]) => {
        all.sort((a, b) => a - b);
        return `${name} shows in ${all[all.length >> 1].toFixed(1)} ms at the median of ${all.length}, ${all.at(-1).toFixed(1)} at worst`;
      }).join('\\n');
      """;

  @Mixin DataOptions options;

  @Override
  public Integer call() throws IOException {
    if (options.wants("slider")) {
      Mat photo = options.inputs().read("photo").get(5);
      System.out.println("a slider move shows in " + run(photo, 4000, 3000, "slider", MOVES));
    }
    if (options.wants("click")) {
      OpenCv.load();
      Path source = Folders.images(options.data.resolve("scenes/things/bins/images")).get(0);
      try (MatScope scope = new MatScope()) {
        System.out.println(run(ImageReader.of(source).photo(scope), 640, 480, "click", CLICKS));
      }
    }
    return 0;
  }

  private String run(Mat photo, int width, int height, String name, String script)
      throws IOException {
    Path folder = Files.createDirectories(options.scratch);
    return TunePage.run(
        ProcessesCommand.jpeg(photo, width, height, folder), folder.resolve(name), script);
  }
}
