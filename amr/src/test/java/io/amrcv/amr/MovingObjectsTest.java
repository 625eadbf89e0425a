package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.Regions;
import io.amrcv.amr.video.LabelTracker;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class MovingObjectsTest {
  private static final Scalar RED = new Scalar(30, 40, 210);
  private static final Scalar BLUE = new Scalar(220, 120, 30);

  private final Mat labels = Mats.empty();
  private final Mat grain = Mats.noisy(Mats.filled(150, 700, CvType.CV_8UC3, 12), new Random(1), 3);

  /**
   * A ball at x, which passes behind a post from 110 to 170, and a second ball that stands still.
   */
  private Mat frame(int x) {
    Mat frame = Mats.filled(150, 280, CvType.CV_8UC3, 110);
    Imgproc.circle(frame, new Point(x, 55), 20, RED, -1);
    Imgproc.circle(frame, new Point(230, 120), 16, BLUE, -1);
    Imgproc.rectangle(frame, new Rect(110, 12, 60, 90), new Scalar(60, 200, 220), -1);
    Core.add(frame, grain.colRange(0, 280), frame);
    return frame;
  }

  private int labelAt(int x, int y) {
    return (int) labels.get(y, x)[0];
  }

  @Test
  void aLabelSurvivesAShortOcclusion() {
    try (VideoSegmenter video = VideoSegmenter.of(Segmenter.builder().build())) {
      video.apply(frame(60), labels);
      int ball = labelAt(60, 55);
      for (int x = 65; x <= 220; x += 5) {
        video.apply(frame(x), labels);
        if (x == 140) {
          assertThat(Mats.ints(labels)).doesNotContain(ball);
        }
      }
      assertThat(labelAt(220, 55)).isEqualTo(ball);
    }
  }

  @Test
  void aLabelSurvivesASplitAndAMerge() {
    Mat picture = Mats.filled(60, 90, CvType.CV_8UC3, 110);
    Mat apart = Mats.filled(60, 90, CvType.CV_8U, 1);
    for (int part = 0; part < 2; part++) {
      picture.submat(10, 50, 10 + 35 * part, 45 + 35 * part).setTo(part == 0 ? RED : BLUE);
      apart.submat(10, 50, 10 + 35 * part, 45 + 35 * part).setTo(Scalar.all(2 + part));
    }
    Mat merged = Mats.empty();
    Core.min(apart, Scalar.all(2), merged);
    Mat split = apart.clone();
    split.colRange(24, 27).setTo(Scalar.all(1));
    split.submat(10, 50, 10, 24).setTo(Scalar.all(9));
    try (LabelTracker tracker = LabelTracker.create()) {
      for (Mat regions : List.of(apart, apart, merged, apart, split)) {
        tracker.advance(picture);
        tracker.relabel(regions, labels);
      }
    }
    assertThat(List.of(labelAt(15, 30), labelAt(35, 30), labelAt(60, 30))).containsExactly(2, 2, 3);
  }

  @Test
  void motionPartsWhatLooksAlike() {
    Mat texture = Mats.noisy(Mats.filled(300, 300, CvType.CV_8U, 128), new Random(1), 90);
    Imgproc.GaussianBlur(texture, texture, new Size(), 1.5);
    Core.add(texture.submat(200, 270, 0, 70), Scalar.all(14), texture.submat(200, 270, 0, 70));
    Mat gradient = Mats.filled(150, 200, CvType.CV_32F, 0.02);
    Mat fragments = Mats.filled(150, 200, CvType.CV_8U, 1);
    fragments.submat(40, 110, 64, 134).setTo(Scalar.all(2));
    double[] levels = new double[2];
    for (int speed = 0; speed < 2; speed++) {
      try (LabelTracker tracker = LabelTracker.create();
          Frame frame = Frame.builder().build();
          RegionMerging merging = RegionMerging.builder().build()) {
        for (int step = -3; step <= 0; step++) {
          Mat image = texture.submat(0, 150, 0, 200).clone();
          texture
              .submat(200, 270, 0, 70)
              .copyTo(image.submat(new Rect(64 + 4 * speed * step, 40, 70, 70)));
          frame.load(Capture.of(image));
          tracker.advance(image);
          tracker.relabel(fragments, labels);
        }
        tracker.motion(frame.motion());
        levels[speed] = merging.hierarchyOf(frame, gradient, fragments).orElseThrow().levels()[0];
      }
    }
    assertThat(levels[1] / (1 - levels[1])).isGreaterThan(10 * levels[0] / (1 - levels[0]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mask", "labels", "boxes"})
  @Slow
  void aFollowedObjectIsLostAndFoundAgain(String marks) {
    int ball = marks.equals("labels") ? 40 : 1;
    int other = marks.equals("labels") ? 7 : 2;
    Mat mask = Mats.filled(150, 280, CvType.CV_8U, 0);
    Imgproc.circle(mask, new Point(60, 55), 20, Scalar.all(marks.equals("mask") ? 255 : ball), -1);
    Imgproc.circle(
        mask, new Point(230, 120), 16, Scalar.all(marks.equals("mask") ? 255 : other), -1);
    try (ObjectFollower follower =
        ObjectFollower.of(Segmenter.builder().workingPixels(30_000).build())) {
      assertThatIllegalStateException()
          .isThrownBy(() -> follower.apply(frame(0), labels))
          .withMessageContaining("start");
      if (marks.equals("boxes")) {
        follower.start(
            Capture.of(frame(60)),
            List.of(new Rect(37, 32, 47, 47), new Rect(210, 100, 40, 90)),
            labels);
      } else {
        follower.start(Capture.of(frame(60)), mask, labels);
      }
      int rest = Math.max(ball, other) + 1;
      assertThat(follower.restLabel()).isEqualTo(rest);
      for (int x = 65; x <= 220; x += 5) {
        follower.apply(frame(x), labels);
        if (x == 140) {
          assertThat(follower.lost()).containsExactly(ball);
          assertThat(Mats.ints(labels)).containsOnly(other, rest);
        }
      }
      assertThat(follower.lost()).isEmpty();
      assertThat(List.of(labelAt(220, 55), labelAt(230, 120), labelAt(140, 55)))
          .containsExactly(ball, other, rest);
      assertThat(Regions.of(labels).get(ball).area()).isCloseTo((int) (400 * Math.PI), within(130));
      assertThatIllegalArgumentException()
          .isThrownBy(
              () ->
                  follower.start(
                      Capture.of(frame(0)), Mats.filled(150, 280, CvType.CV_8U, 0), labels))
          .withMessageContaining("marks nothing");
    }
  }

  @Test
  void aGuessedRangeStaysSteadyAndFollowsANewScene() {
    Random random = new Random(1);
    Mat truth = Drawn.threeShapes(random);
    List<ValueRange> ranges = new ArrayList<>();
    Segmenter segmenter = Segmenter.builder().build();
    try (VideoSegmenter video = VideoSegmenter.of(segmenter)) {
      for (int ground : new int[] {7900, 7905, 7895, 7903, 21_000}) {
        video.apply(
            Drawn.shaded(
                    truth,
                    CvType.CV_16U,
                    6,
                    random,
                    ground,
                    ground + 100,
                    ground + 200,
                    ground + 300)
                .image(),
            labels);
        Drawn.assertFinds(labels, truth, "a ground of " + ground);
        ranges.add(segmenter.lastRange());
      }
    }
    assertThat(ranges.subList(0, 4)).containsOnly(ranges.get(0));
    assertThat(ranges.get(4).black()).isGreaterThan(20_000);
  }
}
