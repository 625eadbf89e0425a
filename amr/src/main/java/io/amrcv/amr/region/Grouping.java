package io.amrcv.amr.region;

import io.amrcv.opencv.MatOperator;
import org.opencv.core.Mat;

/**
 * A stage that joins regions into larger ones. It has three inputs of one size, and otherwise keeps
 * {@link MatOperator}'s contract.
 *
 * <pre>{@code
 * try (Grouping grouping = RegionMerging.builder().build()) {
 *   grouping.apply(image, gradient, labels, result);
 * }
 * }</pre>
 */
@FunctionalInterface
public interface Grouping extends AutoCloseable {
  /** Leaves the regions as they are. */
  Grouping NONE = (image, gradient, labels, dst) -> labels.copyTo(dst);

  /**
   * Groups the regions of {@code labels}.
   *
   * @param image the picture: 1, 3 or 4 channels at CV_8U, CV_16U or CV_32F
   * @param gradient its edge strength, in one channel
   * @param labels one channel of integers, in which every distinct value, 0 included, is a region
   */
  void apply(Mat image, Mat gradient, Mat labels, Mat dst);

  /** Frees the buffers. */
  @Override
  default void close() {}
}
