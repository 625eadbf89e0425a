package io.amrcv.edges.train;

import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.util.List;
import org.opencv.core.Mat;

/**
 * One image and its true segmentations, loaded anew for each tree so that a training set need not
 * fit in memory.
 *
 * <pre>{@code
 * TrainingImage example = (scope, picture) -> {
 *   scope.own(Imgcodecs.imread("bench.png")).copyTo(picture);
 *   return List.of(scope.own(Imgcodecs.imread("bench.labels.png", Imgcodecs.IMREAD_UNCHANGED)));
 * };
 * }</pre>
 */
@FunctionalInterface
public interface TrainingImage {
  /**
   * Fills {@code image} with grey, BGR or BGRA pixels, and returns one or more label images of its
   * size, each one channel of integers. The trainer closes {@code scope} when it is done with them.
   * Different images are loaded by different threads at once.
   */
  List<Mat> load(MatScope scope, Mat image) throws IOException;
}
