package io.amrcv.samples.cli.count;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.Segmentation;
import io.amrcv.io.Encoded;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.batch.Batch;
import io.amrcv.samples.cli.batch.LabelOutputs;
import io.amrcv.samples.cli.batch.Report;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.util.Map;
import org.opencv.core.Mat;

/** Counts the objects in one file after another. */
public final class CountWorker implements Batch.Worker {
  /** From this many pixels, making a new counter costs next to nothing beside the count. */
  private static final int LARGE = 16_000_000;

  private final LabelOutputs files;
  private final int threads;
  private Labeller counter;

  public CountWorker(LabelOutputs files, int threads) {
    this.files = files;
    this.threads = threads;
    counter = files.pipeline().labeller(threads);
  }

  @Override
  public Map<String, Encoded> process(Input input, Report report, MatScope scope)
      throws IOException {
    Capture capture = files.captures().ofImage(input, scope);
    Mat picture = files.captures().picture(capture.image(), scope);
    try (Segmentation result = report.of(capture, counter::segment)) {
      if (picture.total() >= LARGE) {
        // Its full-size buffers would otherwise add to those of measuring and painting.
        counter.close();
        counter = files.pipeline().labeller(threads);
        System.gc();
      }
      return encode(files, input, capture, picture, result, report, threads);
    }
  }

  static Map<String, Encoded> encode(
      LabelOutputs files,
      Input input,
      Capture capture,
      Mat picture,
      Segmentation result,
      Report report,
      int threads)
      throws IOException {
    Map<String, Encoded> outputs =
        files.encode(input, capture, picture, result, "object", report, threads);
    result.objectSize().ifPresent(report::objectSize);
    return outputs;
  }

  @Override
  public void close() {
    counter.close();
  }
}
