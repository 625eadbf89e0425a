package io.amrcv.samples.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.Segmentation;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** With key frames and the edge network, only the part of a frame that has changed is analysed. */
@Slow
class FixedCameraTest {
  private static final int RADIUS = 24;
  private static final int FRAMES = 60;

  /** The frames in which the ball is in view. */
  private static final int COMES = 8;

  private static final int GOES = 36;

  private static VideoSegmenter video(Segmenter.Builder stages) {
    VideoSegmenter video = VideoSegmenter.of(stages.workingPixels(60_000).build());
    video.useKeyFrames(true);
    return video;
  }

  private static Mat room() {
    Mat room = Mats.filled(303, 421, CvType.CV_8UC3, 150);
    Imgproc.rectangle(room, new Rect(0, 200, 421, 103), new Scalar(60, 130, 60), -1);
    Imgproc.rectangle(room, new Rect(310, 30, 80, 100), new Scalar(170, 70, 30), -1);
    return room;
  }

  private static Mat withBall(Mat picture, Point centre, Scalar colour) {
    Imgproc.circle(picture, centre, RADIUS, colour, -1);
    return picture;
  }

  private static int labelAt(Mat labels, Point place) {
    return (int) labels.get((int) place.y, (int) place.x)[0];
  }

  /** The ball rolls over the wall, across the floor's border, or along the picture's edges. */
  @ParameterizedTest
  @CsvSource({"60,90,4,0", "120,150,1,3", "396,278,-4,0"})
  void aBallIsFollowedAndTheRoomKeepsItsRegions(int x, int y, int across, int down) {
    Random random = new Random(x);
    int patched = 0;
    int ball = 0;
    int[] atFirst = {};
    try (VideoSegmenter video = video(Segmenter.builder());
        VideoSegmenter ahead = video(Segmenter.builder())) {
      for (int frame = 0; frame < FRAMES; frame++) {
        Point centre = new Point(x + across * (frame - COMES), y + down * (frame - COMES));
        boolean shows = frame >= COMES && frame < GOES;
        Mat picture = shows ? withBall(room(), centre, new Scalar(30, 30, 220)) : room();
        Capture capture = Capture.of(Mats.noisy(picture, random, 2));
        ahead.lookAhead(capture);
        try (Segmentation found = video.segment(capture);
            Segmentation same = ahead.segment(capture)) {
          Mat labels = found.labels();
          assertThat(Core.norm(labels, same.labels())).as("frame %d", frame).isZero();
          int[] room =
              IntStream.of(
                      labelAt(labels, new Point(20, 20)),
                      labelAt(labels, new Point(20, 280)),
                      labelAt(labels, new Point(350, 80)))
                  .toArray();
          atFirst = frame == 0 ? room : atFirst;
          assertThat(room).as("frame %d", frame).isEqualTo(atFirst).doesNotHaveDuplicates();
          if (shows && frame >= COMES + 4) {
            ball = ball == 0 ? labelAt(labels, centre) : ball;
            assertThat(overlap(labels, ball, centre)).as("frame %d", frame).isGreaterThan(0.85);
            patched +=
                Arrays.stream(Mats.ints(found.fragments().colRange(0, 5))).distinct().count() == 2
                    ? 1
                    : 0;
          } else if (frame >= GOES + 4) {
            assertThat(Arrays.stream(Mats.ints(labels)).distinct()).hasSize(3);
          }
        }
      }
    }
    assertThat(patched)
        .as("frames in which the far wall and floor were not flooded")
        .isGreaterThan(8);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void edgesFoundFarAheadAreTheRightOnesAndAreFoundOnce(boolean ownGradient) {
    AtomicInteger runs = new AtomicInteger();
    List<Capture> frames =
        IntStream.range(0, 10)
            .mapToObj(
                i ->
                    Capture.of(
                        withBall(room(), new Point(200 + 3 * i, 150), new Scalar(30, 30, 220))))
            .toList();
    try (SobelGradient sobel = SobelGradient.builder().build()) {
      MatOperator counted =
          (src, dst) -> {
            runs.incrementAndGet();
            sobel.apply(src, dst);
          };
      try (VideoSegmenter plain =
              video(ownGradient ? Segmenter.builder().gradient(counted) : Segmenter.builder());
          VideoSegmenter ahead =
              video(ownGradient ? Segmenter.builder().gradient(counted) : Segmenter.builder())) {
        List<Segmentation> expected = frames.stream().map(plain::segment).toList();
        int plainRuns = runs.getAndSet(0);
        frames.forEach(ahead::lookAhead);
        for (int i = 0; i < frames.size(); i++) {
          try (Segmentation wanted = expected.get(i);
              Segmentation found = ahead.segment(frames.get(i))) {
            assertThat(Core.norm(found.gradient(), wanted.gradient())).as("frame %d", i).isZero();
          }
        }
        assertThat(runs).hasValue(plainRuns);
      }
    }
  }

  private static double overlap(Mat labels, int label, Point centre) {
    Mat found = Mats.empty();
    Core.compare(labels, Scalar.all(label), found, Core.CMP_EQ);
    Mat disc =
        withBall(
            Mats.filled(labels.rows(), labels.cols(), CvType.CV_8UC1, 0), centre, Scalar.all(255));
    Mat both = Mats.empty();
    Core.bitwise_and(found, disc, both);
    Core.bitwise_or(found, disc, disc);
    return (double) Core.countNonZero(both) / Core.countNonZero(disc);
  }
}
