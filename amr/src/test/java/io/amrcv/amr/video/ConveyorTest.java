package io.amrcv.amr.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConveyorTest {
  private final List<Integer> written = new ArrayList<>();
  private final List<Mat> images = Collections.synchronizedList(new ArrayList<>());

  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private Conveyor.Source counting(int frames) {
    return frame -> {
      Mats.filled(1, 1, CvType.CV_32S, (double) frame.number()).copyTo(frame.image());
      images.add(frame.image());
      return frame.number() < frames;
    };
  }

  private void write(VideoFrame frame) {
    written.add(Mats.ints(frame.labels())[0]);
  }

  private static void copy(VideoFrame frame) {
    frame.image().copyTo(frame.labels());
  }

  @Test
  void everyFrameArrivesInOrderAndIsReleased() {
    Conveyor conveyor = Conveyor.builder().maxFrames(200).build();
    Conveyor.Outcome outcome = conveyor.run(counting(500), ConveyorTest::copy, this::write);
    assertThat(written).isEqualTo(IntStream.range(0, 200).boxed().toList());
    assertThat(outcome.problem()).isEmpty();
    assertThat(images).allMatch(Mat::empty);
    assertThatIllegalStateException()
        .isThrownBy(() -> conveyor.run(counting(1), ConveyorTest::copy, this::write));
  }

  @Test
  void staleFramesAreDroppedAndCounted() {
    CountDownLatch allRead = new CountDownLatch(1);
    Conveyor.Source camera =
        frame -> {
          if (frame.number() == 50) {
            allRead.countDown();
          }
          return counting(50).read(frame);
        };
    Conveyor.Outcome outcome =
        Conveyor.builder()
            .dropStale(true)
            .build()
            .run(
                camera,
                frame -> {
                  allRead.await();
                  copy(frame);
                },
                this::write);
    assertThat(written).hasSizeLessThanOrEqualTo(2).endsWith(49);
    assertThat(outcome.frames() + outcome.dropped()).isEqualTo(50);
  }

  @Test
  void anyFailureEndsTheRunAndKeepsTheFramesBeforeIt() {
    Error failure = new LinkageError("no native code");
    Conveyor.Outcome outcome =
        Conveyor.builder()
            .build()
            .run(
                counting(500),
                frame -> {
                  if (frame.number() == 7) {
                    throw failure;
                  }
                  copy(frame);
                },
                this::write);
    assertThat(outcome.problem()).containsSame(failure);
    assertThat(written).hasSize(7);
    assertThat(images).allMatch(Mat::empty);
  }
}
