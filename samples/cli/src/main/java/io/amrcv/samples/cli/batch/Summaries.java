package io.amrcv.samples.cli.batch;

import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.Encoded;
import io.amrcv.io.exports.BatchSummary;
import io.amrcv.io.exports.ImageSummary;
import io.amrcv.io.exports.Thumbnail;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.options.RegionOptions;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes a batch's {@code all.summary.csv} and {@code all.report.html}. */
final class Summaries {
  private Summaries() {}

  /** Takes a batch whose pages have tables. */
  static void write(BatchFiles batch, Pipeline pipeline, boolean withReport) {
    List<ImageSummary> images = new ArrayList<>();
    batch.pages.forEach((name, page) -> images.add(summary(name, page, withReport)));
    batch.failures.forEach((name, error) -> images.add(ImageSummary.ofFailure(name, error)));
    BatchSummary summary = BatchSummary.of(images);
    if (batch.many) {
      batch.write(".summary.csv", out -> out.write(summary.csv().bytes()));
    }
    if (withReport) {
      Encoded page = summary.html(pipeline);
      batch.write(".report.html", out -> out.write(page.bytes()));
    }
  }

  private static ImageSummary summary(String name, BatchFiles.Page page, boolean withThumbnail) {
    try {
      ImageSummary read =
          ImageSummary.read(name, page.outputs().file(RegionOptions.Format.CSV.ending))
              .withWarnings(page.warnings());
      ImageSummary image = page.range().map(read::withCountRange).orElse(read);
      return withThumbnail
          ? page.thumbnail().or(() -> ofEarlierRun(page)).map(image::withThumbnail).orElse(image)
          : image;
    } catch (IOException e) {
      return ImageSummary.ofFailure(name, Terminal.explain(e));
    }
  }

  /** A page that was skipped has only its overlay, and is listed even if that cannot be read. */
  private static Optional<Thumbnail> ofEarlierRun(BatchFiles.Page page) {
    try (MatScope scope = new MatScope()) {
      return Optional.of(
          Thumbnail.of(ImageReader.of(page.outputs().file(".overlay.png")).photo(scope)));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
