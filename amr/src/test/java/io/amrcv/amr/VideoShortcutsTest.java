package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.segment.internal.VideoUpsampler;
import io.amrcv.amr.segment.internal.Workspace;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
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

/** The work that a video segmenter leaves out, and what it must not miss for that. */
class VideoShortcutsTest {
  private static final Scalar YELLOW = new Scalar(0, 255, 255);
  private static final Scalar RED = new Scalar(30, 30, 220);

  private final SobelGradient sobel = SobelGradient.builder().build();
  private int gradients;
  private final VideoSegmenter video =
      VideoSegmenter.of(
          Segmenter.builder()
              .workingPixels(160 * 120)
              .gradient(
                  (src, dst) -> {
                    gradients++;
                    sobel.apply(src, dst);
                  })
              .build());

  @BeforeEach
  void useKeyFrames() {
    OpenCv.load();
    Core.setRNGSeed(1);
    video.useKeyFrames(true);
  }

  @AfterEach
  void close() {
    video.close();
    sobel.close();
  }

  private static Mat room() {
    Mat room = Mats.filled(240, 320, CvType.CV_8UC3, 110);
    Imgproc.rectangle(room, new Rect(0, 170, 320, 70), new Scalar(60, 160, 60), -1);
    return room;
  }

  private static Mat withDisc(Mat picture, int x, int radius, Scalar colour) {
    Imgproc.circle(picture, new Point(x, 80), radius, colour, -1);
    return picture;
  }

  private Mat next(Mat picture) {
    Mat labels = Mats.empty();
    Mat noise = Mats.empty();
    noise.create(picture.size(), CvType.CV_16SC3);
    Core.randn(noise.reshape(1), 0, 4);
    Core.add(picture, noise, picture, Mats.empty(), CvType.CV_8U);
    video.apply(picture, labels);
    return labels;
  }

  private static double overlapWithDisc(Mat labels, int label, int x, int radius) {
    int[] found = Mats.ints(labels);
    int[] disc =
        Mats.ints(withDisc(Mats.filled(240, 320, CvType.CV_8UC1, 0), x, radius, new Scalar(1)));
    long both =
        IntStream.range(0, disc.length).filter(p -> found[p] == label && disc[p] > 0).count();
    long any =
        IntStream.range(0, disc.length).filter(p -> found[p] == label || disc[p] > 0).count();
    return (double) both / any;
  }

  private static int labelAt(Mat labels, int x) {
    return (int) labels.get(80, x)[0];
  }

  @Test
  void aStillSceneWithNoiseIsLookedAtOnlyNowAndThen() {
    Mat first = next(room());
    for (int frame = 1; frame < 45; frame++) {
      assertThat(Core.norm(next(room()), first)).isZero();
    }
    assertThat(gradients).isOne();
    IntStream.range(0, 10).forEach(frame -> next(room()));
    assertThat(gradients).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 9})
  void aSmallObjectIsFoundWhenItComesAndForgottenWhenItGoes(int framesBefore) {
    IntStream.range(0, framesBefore).forEach(frame -> next(room()));
    Mat labels = Mats.empty();
    for (int frame = 0; frame < 5; frame++) {
      labels = next(withDisc(room(), 200, 10, YELLOW));
    }
    assertThat(overlapWithDisc(labels, labelAt(labels, 200), 200, 10)).isGreaterThan(0.7);
    for (int frame = 0; frame < 5; frame++) {
      labels = next(room());
    }
    assertThat(labelAt(labels, 200)).isEqualTo(labelAt(labels, 100));
  }

  @Test
  void aChangeTooSlowToSeeBetweenFramesAddsUp() {
    Mat labels = Mats.empty();
    for (int frame = 0; frame < 45; frame++) {
      labels = next(withDisc(room(), 200, 30, new Scalar(110, 110, 110 + 2 * frame)));
    }
    assertThat(overlapWithDisc(labels, labelAt(labels, 200), 200, 30)).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  void carriedLabelsKeepToAMovingObject(int speed) {
    int label = labelAt(next(withDisc(room(), 60, 30, RED)), 60);
    for (int frame = 1; frame <= 24; frame++) {
      int x = 60 + speed * frame;
      assertThat(overlapWithDisc(next(withDisc(room(), x, 30, RED)), label, x, 30))
          .as("frame %d", frame)
          .isGreaterThan(0.9);
    }
    assertThat(gradients).isLessThanOrEqualTo(13);
  }

  @Test
  void everyResultFitsItsMaskAndHasItsStages() {
    Mat wide = Mats.scene(1, 240, 400);
    for (int frame = 0; frame < 12; frame++) {
      Mat mask = Mats.filled(240, 320, CvType.CV_8UC1, 0);
      withDisc(mask, frame < 10 ? 160 : 100, 70, new Scalar(255));
      int x = 8 * Math.min(frame, 5);
      try (Segmentation found =
          video.segment(Capture.of(wide.colRange(x, x + 320)).withMask(mask))) {
        Mat labelled = Mats.empty();
        Core.compare(found.labels(), Scalar.all(0), labelled, Core.CMP_GT);
        assertThat(Core.norm(labelled, mask)).as("frame %d", frame).isZero();
        assertThat(new Mat[] {found.gradient(), found.filtered(), found.fragments()})
            .allMatch(stage -> stage.size().equals(found.workingSize()));
      }
    }
  }

  @Test
  void aWatershedsLinesAreNeverCarried() {
    Mat wide = Mats.scene(2, 90, 150);
    Segmenter lined =
        Segmenter.builder()
            .flood(Watershed.builder().lines(true).build())
            .grouping(Grouping.NONE)
            .build();
    try (VideoSegmenter own = VideoSegmenter.of(lined)) {
      own.useKeyFrames(true);
      for (int x = 0; x < 12; x += 3) {
        try (Segmentation found = own.segment(wide.colRange(x, x + 120))) {
          int[] labels = Mats.ints(found.labels());
          int[] fragments = Mats.ints(found.fragments());
          assertThat(IntStream.range(0, labels.length))
              .allMatch(p -> (labels[p] == 0) == (fragments[p] == 0));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"19200,30", "19200,290", "11000,150"})
  void enlargingWithinABoxIsAsEnlargingAll(int workingPixels, int x) {
    try (MatScope scope = new MatScope();
        Frame frame = Frame.builder().workingPixels(workingPixels).build()) {
      Workspace work = new Workspace(scope, 1);
      VideoUpsampler outlines = new VideoUpsampler(scope);
      Mat quick = scope.newMat();
      for (int radius : new int[] {35, 25}) {
        frame.load(Capture.of(withDisc(room(), x, radius, RED)));
        Core.extractChannel(frame.bytes(), work.labels, 1);
        Imgproc.threshold(work.labels, work.labels, 70, 1, Imgproc.THRESH_BINARY);
        work.labels.convertTo(work.labels, CvType.CV_32S, 1, 1);
        double zoom = work.labels.cols() / 320.0;
        Rect box =
            new Rect(
                new Point(Math.max(0, x - 45) * zoom, 35 * zoom),
                new Point(Math.min(320, x + 45) * zoom, 125 * zoom));
        Rect all = new Rect(new Point(), work.labels.size());
        outlines.deliver(frame, work, false, 0, radius == 35 ? all : box, quick);
      }
      Mat plain = scope.newMat();
      work.deliver(frame, false, 0, false, plain);
      assertThat(Core.norm(quick, plain, Core.NORM_L1)).isLessThan(workingPixels == 19200 ? 1 : 10);
    }
  }
}
