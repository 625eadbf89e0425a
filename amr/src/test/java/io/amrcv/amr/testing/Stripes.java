package io.amrcv.amr.testing;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.testing.Mats;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Supplies a second input of the right size to stages that take labels or markers. */
public final class Stripes {
  private Stripes() {}

  /** Passes labels from 1 in stripes seven pixels wide, whatever is wrong with {@code like}. */
  public static void with(Mat like, Consumer<Mat> use) {
    boolean usable = like != null && !like.empty();
    int rows = usable ? like.rows() : 1;
    int cols = usable ? like.cols() : 1;
    try (MatScope scope = new MatScope()) {
      use.accept(
          scope.own(
              Mats.of(
                  rows,
                  cols,
                  CvType.CV_32S,
                  IntStream.range(0, rows * cols)
                      .map(p -> 1 + p % cols / 7)
                      .asDoubleStream()
                      .toArray())));
    }
  }
}
