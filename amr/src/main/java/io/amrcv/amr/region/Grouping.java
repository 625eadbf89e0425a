package io.amrcv.amr.region;

import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.Trait;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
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
  Grouping NONE =
      new Grouping() {
        @Override
        public void apply(Mat image, Mat gradient, Mat labels, Mat dst) {
          labels.copyTo(dst);
        }

        @Override
        public Set<Trait> traits() {
          return EnumSet.of(Trait.KEEPS_LINES);
        }
      };

  /**
   * Groups the regions of {@code labels}.
   *
   * @param image the picture: 1, 3 or 4 channels at CV_8U, CV_16U or CV_32F
   * @param gradient its edge strength, in one channel
   * @param labels one channel of integers, in which every distinct value, 0 included, is a region
   */
  void apply(Mat image, Mat gradient, Mat labels, Mat dst);

  /**
   * Runs as the stage of a segmenter, which has prepared {@code frame}. If the frame is masked,
   * label 0 is the outside and should join nothing. By default this is {@link #apply} on the
   * frame's image.
   */
  default void applyTo(Frame frame, Mat gradient, Mat labels, Mat dst) {
    apply(frame.image(), gradient, labels, dst);
  }

  /**
   * Takes what {@link #applyTo} takes, and returns every level of grouping, if there are levels.
   */
  default Optional<Hierarchy> hierarchyOf(Frame frame, Mat gradient, Mat labels) {
    return Optional.empty();
  }

  /** Returns what this grouping needs from a segmenter's other stages; nothing by default. */
  default Set<Trait> traits() {
    return EnumSet.noneOf(Trait.class);
  }

  /** Frees the buffers. */
  @Override
  default void close() {}
}
