package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class VideoSegmenterTest {
  private static VideoSegmenter video() {
    return VideoSegmenter.of(Segmenter.builder().build());
  }

  private static Mat next(VideoSegmenter video, Mat frame) {
    Mat labels = Mats.empty();
    video.apply(frame, labels);
    return labels;
  }

  private static Set<Integer> labelsOf(Mat labels) {
    return Arrays.stream(Mats.ints(labels)).boxed().collect(Collectors.toSet());
  }

  /**
   * Labels depend on earlier frames, so the contract is checked on a fresh start, with the numbers
   * put in raster order.
   */
  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.CAPTURE,
        threads ->
            OperatorContract.adapt(
                VideoSegmenter.of(Segmenter.builder().threads(threads).build()),
                video ->
                    (src, dst) -> {
                      try (MatScope scope = new MatScope()) {
                        video.reset();
                        video.apply(src, scope.newMat());
                        video.apply(src, dst);
                        Core.subtract(dst, Scalar.all(Core.minMaxLoc(dst).minVal), dst);
                      }
                    }));
  }

  @Test
  void labelsMoveWithThePicture() {
    Mat wide = Mats.scene(1, 150, 300);
    Random random = new Random(1);
    try (VideoSegmenter video = video()) {
      int[] first = Mats.ints(next(video, wide.colRange(0, 200)).colRange(60, 190));
      Mat last = Mats.empty();
      for (int x = 5; x <= 50; x += 5) {
        last = next(video, Mats.noisy(wide.colRange(x, x + 200), random, 3));
      }
      int[] moved = Mats.ints(last.colRange(10, 140));
      assertThat(IntStream.range(0, first.length).filter(p -> first[p] == moved[p]).count())
          .isGreaterThan(first.length * 95L / 100);
    }
  }

  @Test
  void aBlobThatAppearsTopLeftRenumbersNothingElse() {
    Mat scene = Mats.scene(2, 150, 200);
    try (VideoSegmenter video = video()) {
      Mat before = next(video, scene);
      Imgproc.circle(scene, new Point(8, 8), 20, new Scalar(0, 0, 0), -1);
      Mat after = next(video, scene);
      assertThat(labelsOf(before)).doesNotContain((int) after.get(10, 10)[0]);
      assertThat(Mats.meanAbsoluteError(before.colRange(40, 200), after.colRange(40, 200)))
          .isLessThan(0.02);
    }
  }

  @Test
  void aCutOrANewSizeStartsAfresh() {
    Mat scene = Mats.scene(3, 150, 200);
    Mat negative = Mats.empty();
    Core.bitwise_not(scene, negative);
    try (VideoSegmenter video = video()) {
      assertThat(
              Stream.of(scene, negative, negative.rowRange(0, 149))
                  .flatMap(frame -> labelsOf(next(video, frame)).stream()))
          .doesNotHaveDuplicates();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lookingAheadOnAnotherThreadChangesNoLabel(boolean keyFrames) {
    Mat wide = Mats.convert(Mats.scene(4, 120, 260), CvType.CV_16U, 9);
    List<Capture> frames =
        IntStream.range(0, 8).mapToObj(i -> Capture.of(wide.colRange(5 * i, 5 * i + 200))).toList();
    try (VideoSegmenter plain = video();
        VideoSegmenter ahead = video()) {
      plain.useKeyFrames(keyFrames);
      ahead.useKeyFrames(keyFrames);
      ahead.lookAhead(frames.get(0));
      for (int i = 0; i < frames.size(); i++) {
        Capture coming = i + 1 < frames.size() ? frames.get(i + 1) : Capture.of(Mats.empty());
        CompletableFuture<Void> looking = CompletableFuture.runAsync(() -> ahead.lookAhead(coming));
        Mat labels = Mats.empty();
        ahead.apply(frames.get(i), labels);
        assertThat(Mats.ints(labels)).isEqualTo(Mats.ints(next(plain, frames.get(i).image())));
        looking.join();
      }
    }
  }

  @Test
  void aFrameThatWasLookedAtAndThenDroppedLeavesNoWrongFlow() {
    Mat wide = Mats.scene(5, 120, 280);
    try (VideoSegmenter plain = video();
        VideoSegmenter ahead = video()) {
      for (int i = 0; i < 8; i++) {
        Capture frame = Capture.of(wide.colRange(6 * i, 6 * i + 200));
        ahead.lookAhead(frame);
        if (i % 3 != 1) {
          Mat labels = Mats.empty();
          ahead.apply(frame, labels);
          assertThat(Mats.ints(labels)).isEqualTo(Mats.ints(next(plain, frame.image())));
        }
      }
    }
  }
}
