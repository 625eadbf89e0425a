package io.amrcv.samples.cli.batch;

import io.amrcv.amr.CountRange;
import io.amrcv.amr.Segmentation;
import io.amrcv.io.UserPaths;
import io.amrcv.io.exports.Thumbnail;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.cli.terminal.Terminal;
import io.amrcv.samples.io.Input;
import io.amrcv.samples.io.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.opencv.core.Mat;

/** What a batch tells of one page: its JSON line, its line for people and its warnings. */
public final class Report {
  final String subject;
  final Json fields = new Json();
  final List<Warning> warnings = new ArrayList<>();
  Optional<Thumbnail> thumbnail = Optional.empty();
  Optional<CountRange> range = Optional.empty();
  private String summary = "";

  /** Whether the batch has no other page, and so shows no progress of its own. */
  public boolean isAlone;

  public Report(Input input, int pages) {
    String file = UserPaths.text(input.file());
    subject = pages > 1 ? file + ", page " + (input.page() + 1) : file;
    put("input", file);
    if (pages > 1) {
      put("page", input.page() + 1).put("pages", pages);
    }
  }

  public Report put(String key, Object value) {
    fields.put(key, value);
    return this;
  }

  public void warn(Warning warning) {
    warnings.add(warning);
  }

  /** Has the line for people begin with how many of {@code thing} there are. */
  public void count(String thing, int count) {
    count(thing, count, Optional.empty());
  }

  void count(String thing, int count, Optional<CountRange> range) {
    this.range = range;
    put(thing + "s", count);
    range.ifPresent(own -> put(thing + "s_low", own.low()).put(thing + "s_high", own.high()));
    String doubt = range.map(own -> " (" + own + ")").orElse("");
    summary = count + doubt + " " + thing + (count == 1 ? ", " : "s, ");
  }

  /** Follows {@link #count} with the objects' typical diameter. */
  public void objectSize(double diameter) {
    put("object_size", Math.round(10 * diameter) / 10.0);
    summary += "about " + Math.round(diameter) + " pixels across, ";
  }

  /** Reports the image's size, and how long {@code work} takes. */
  public void timed(Mat image, Runnable work) {
    long start = System.nanoTime();
    work.run();
    took(image, System.nanoTime() - start);
  }

  private void took(Mat image, long nanos) {
    put("millis", Math.round(nanos / 1e4) / 100.0);
    put("width", image.cols()).put("height", image.rows());
  }

  /** Runs a labeller on a capture, and reports what it found out. The caller closes the result. */
  public Segmentation of(Capture capture, Function<Capture, Segmentation> labeller)
      throws IOException {
    long start = System.nanoTime();
    Segmentation result = labeller.apply(capture);
    return of(capture, result, System.nanoTime() - start);
  }

  /** As the other, for a result that was made and timed already. */
  public Segmentation of(Capture capture, Segmentation result, long nanos) throws IOException {
    took(capture.image(), nanos);
    try {
      missing(capture.image(), result.missingPixels());
    } catch (IOException e) {
      result.close();
      throw e;
    }
    capture.depth().ifPresent(any -> put("depth_used", result.usedDepth()));
    put("gradient", result.gradientName());
    warnings.addAll(result.warnings());
    return result;
  }

  /** An image of nothing but missing pixels is an error. */
  public void missing(Mat image, int pixels) throws IOException {
    if (pixels == image.total()) {
      throw new IOException("every pixel is missing data: NaN, or the no-data value");
    }
    if (pixels > 0) {
      put("missing", pixels);
    }
  }

  void skipped() {
    put("skipped", true);
    summary = "skipped";
  }

  public void wrote(List<Path> files) {
    put("outputs", files.stream().map(UserPaths::text).toList());
    Path main =
        files.stream()
            .filter(path -> !UserPaths.name(path).matches("(?s).*\\.(json|geojson|pgw|geo\\.tiff)"))
            .findFirst()
            .orElseThrow();
    summary += fields.get("millis").orElse("?") + " ms, " + UserPaths.text(main);
  }

  public void tell(Terminal terminal) {
    warnings.forEach(warning -> terminal.warn(subject, warning));
    terminal.result(fields.put("warnings", List.of()), subject + ": " + summary);
  }
}
