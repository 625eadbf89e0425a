package io.amrcv.opencv;

import io.amrcv.opencv.internal.Buffers;
import io.amrcv.opencv.internal.Checks;
import org.opencv.core.Mat;

/** Two operators in a row. */
final class Chain implements MatOperator {
  private final MatOperator first;
  private final MatOperator second;
  private final Buffers<Mat> between = new Buffers<>("The chain", MatScope::newMat);

  Chain(MatOperator first, MatOperator second) {
    this.first = first;
    this.second = second;
  }

  @Override
  public void apply(Mat src, Mat dst) {
    Mat intermediate = between.get();
    Checks.present("dst", dst);
    first.apply(src, intermediate);
    second.apply(intermediate, dst);
  }

  @Override
  public void close() {
    between.close();
    try {
      first.close();
    } finally {
      second.close();
    }
  }
}
