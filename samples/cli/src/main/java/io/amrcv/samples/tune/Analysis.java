package io.amrcv.samples.tune;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.morphology.RegionalExtrema;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Warning;
import io.amrcv.samples.io.Require;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** One image under one pipeline and mask, with what each stage made of it. */
final class Analysis implements AutoCloseable {
  private static final Pattern LIKE_BOX = Pattern.compile("--like (\\d+),(\\d+),(\\d+),(\\d+)");

  final Pipeline pipeline;
  final Optional<LabelRuns> mask;
  final Segmentation found;

  /** It closes the result. */
  Analysis(Subject subject, Segmentation found) {
    pipeline = subject.pipeline();
    mask = subject.mask();
    this.found = found;
  }

  /** Runs a pipeline that is not thorough. */
  static Analysis quick(Subject subject, int threads) {
    try (MatScope scope = new MatScope();
        Labeller labeller = subject.pipeline().labeller(threads)) {
      return new Analysis(subject, labeller.segment(subject.capture(scope)));
    }
  }

  /** Returns what the page says of the result, beside its labels. */
  Map<String, Object> remarks() {
    Map<String, Object> remarks = new HashMap<>();
    remarks.put("warnings", found.warnings().stream().map(Warning::message).toList());
    remarks.put("objectSize", found.objectSize().orElse(0));
    otherKind(found.warnings()).ifPresent(box -> remarks.put("otherKind", box));
    found
        .countRange()
        .ifPresent(
            range -> {
              int count = (int) Core.minMaxLoc(found.labels()).maxVal;
              remarks.put("range", List.of(range.low(), range.high()));
              remarks.put(
                  "doubtful", IntStream.rangeClosed(1, count).filter(found::isDoubtful).toArray());
            });
    return remarks;
  }

  /** Returns x, y, width and height of the example that a warning offers for a second family. */
  static Optional<List<Integer>> otherKind(List<Warning> warnings) {
    return warnings.stream()
        .filter(warning -> warning.code().equals("two-families"))
        .flatMap(warning -> LIKE_BOX.matcher(warning.message()).results())
        .findFirst()
        .map(box -> Stream.of(1, 2, 3, 4).map(box::group).map(Integer::valueOf).toList());
  }

  /** Returns a picture of the stage "edges", "filtered" or "seeds", at the working size. */
  Mat stage(String name, MatScope scope) {
    Require.that(!found.gradient().empty(), "counting shows no stages");
    Mat picture = scope.newMat();
    if (name.equals("seeds")) {
      try (RegionalExtrema minima = RegionalExtrema.minima().build();
          LabelPainter painter = LabelPainter.builder().build()) {
        minima.apply(found.filtered(), picture);
        Mat seeds = scope.newMat();
        Imgproc.connectedComponents(picture, seeds);
        painter.labelColours(seeds, picture);
      }
      return picture;
    }
    // The root brings out the faint edges, which are those that AMR removes.
    (name.equals("edges") ? found.gradient() : found.filtered())
        .convertTo(
            picture, CvType.CV_32F, 1 / Math.max(1e-9, Core.minMaxLoc(found.gradient()).maxVal));
    Core.max(picture, Scalar.all(0), picture);
    Core.sqrt(picture, picture);
    picture.convertTo(picture, CvType.CV_8U, 255);
    return picture;
  }

  @Override
  public void close() {
    found.close();
  }
}
