package io.amrcv.opencv;

import io.amrcv.opencv.internal.Buffers;
import io.amrcv.opencv.internal.Checks;
import java.util.EnumSet;
import java.util.Set;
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
  public void applyTo(Frame frame, Mat src, Mat dst) {
    Mat intermediate = between.get();
    Checks.present("dst", dst);
    first.applyTo(frame, src, intermediate);
    second.applyTo(frame, intermediate, dst);
  }

  @Override
  public Set<Trait> traits() {
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    traits.addAll(first.traits());
    traits.addAll(second.traits());
    return traits;
  }

  /** The later stage's scale holds if it states one; a plain filter passes the earlier one on. */
  @Override
  public double gradientScale() {
    return second.gradientScale() != 1 ? second.gradientScale() : first.gradientScale();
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
