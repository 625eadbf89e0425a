package io.amrcv.amr.track.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** The objects here are discs, found as a threshold finds them, so two that touch are one blob. */
class LinkerTest {
  private final Mat labels = Mats.empty();
  private final Mat picture = Mats.empty();
  private final MatScope scope = new MatScope();
  private final CountingLine countingLine = new CountingLine(new Point(100, 0), new Point(100, 70));
  private final Linker linker =
      new Linker(scope, List.of(countingLine), 5, (line, label, way) -> {});
  private Mat mask = Mats.filled(100, 200, CvType.CV_8U, 0);
  private double confidence = 0.9;
  private int frames = 1;

  private record Disc(double x, double y, int radius) {}

  private static Disc at(double x, double y) {
    return new Disc(x, y, 8);
  }

  @AfterEach
  void close() {
    linker.close();
    scope.close();
  }

  /** Links a frame, and returns the label at each disc's centre, or -1 outside the picture. */
  private int[] show(Disc... discs) {
    mask.setTo(Scalar.all(0)).release();
    for (Disc disc : discs) {
      Imgproc.circle(mask, new Point(disc.x, disc.y), disc.radius, Scalar.all(200), -1);
    }
    double[] confidences = new double[Imgproc.connectedComponents(mask, labels) - 1];
    Arrays.fill(confidences, confidence);
    Imgproc.cvtColor(mask, picture, Imgproc.COLOR_GRAY2BGR);
    Rect view = new Rect(new Point(), mask.size());
    linker.detections.read(labels, confidences, 0.5, picture, view);
    linker.advance(frames);
    linker.detections.write(labels);
    return Arrays.stream(discs)
        .mapToInt(
            disc ->
                view.contains(new Point(disc.x, disc.y))
                    ? (int) labels.get((int) disc.y, (int) disc.x)[0]
                    : -1)
        .toArray();
  }

  private List<Long> crossings() {
    return List.of(countingLine.forward, countingLine.backward);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 1, 1.5, 2.5})
  void likeObjectsKeepTheirNumbersThroughAStopAndARestart(double widthsAFrame) {
    Random random = new Random(1);
    List<Disc> parts = new ArrayList<>();
    while (parts.size() < 60) {
      Disc part = at(80 - 700 * random.nextDouble(), 10 + 55 * random.nextDouble());
      if (parts.stream().allMatch(own -> Math.hypot(own.x - part.x, own.y - part.y) > 20)) {
        parts.add(part);
      }
    }
    int[] numbers = new int[parts.size()];
    int stood = 0;
    for (double moved = 0;
        moved < 860;
        moved += moved > 300 && stood++ < 6 ? 0 : 17 * widthsAFrame) {
      double shift = moved;
      int[] seen = show(parts.stream().map(own -> at(own.x + shift, own.y)).toArray(Disc[]::new));
      for (int i = 0; i < seen.length; i++) {
        if (seen[i] > 0) {
          numbers[i] = numbers[i] == 0 ? seen[i] : numbers[i];
          assertThat(seen[i]).isEqualTo(numbers[i]);
        }
      }
    }
    assertThat(numbers).doesNotHaveDuplicates();
    assertThat(linker.count).isEqualTo(60);
    assertThat(crossings()).containsExactly(60L, 0L);
  }

  @Test
  void twoLanesRunOppositeWaysBesideAThingThatStands() {
    double[] places = {12, 40, 85, 109, 150, 186};
    for (int frame = 0; frame < 30; frame++) {
      List<Disc> discs = new ArrayList<>(List.of(at(30, 85)));
      for (int turn = -4; turn <= 4; turn++) {
        for (double place : places) {
          discs.add(at(place + 200 * turn + 20 * frame, 15));
          discs.add(at(place + 200 * turn - 20 * frame, 50));
        }
      }
      assertThat(show(discs.toArray(Disc[]::new))[0]).isEqualTo(13);
    }
    // Each lane has moved by 580, which is three turns less the one part that is still 20 short.
    assertThat(crossings()).containsExactly(17L, 17L);
  }

  @Test
  void twoObjectsThatRunTogetherAreSplitAndPassEachOther() {
    for (int step = 0; step <= 40; step++) {
      assertThat(show(at(40 + 3 * step, 30), at(160 - 3 * step, 40))).containsExactly(1, 2);
    }
    assertThat(crossings()).containsExactly(1L, 1L);
  }

  @Test
  void aClumpOfLikePartsCountsAsItsPartsButALargerPartAsOne() {
    for (int x = 0; x < 420; x += 7) {
      List<Disc> discs = new ArrayList<>();
      for (int part = 0; part < 8; part++) {
        discs.add(at(x - 22 * (part / 2), 15 + 30 * (part % 2)));
      }
      discs.addAll(
          List.of(at(x - 120, 20), at(x - 135, 22), at(x - 150, 20), new Disc(x - 190, 40, 12)));
      show(discs.toArray(Disc[]::new));
    }
    assertThat(crossings()).containsExactly(12L, 0L);
  }

  @Test
  void aShortGapIsBridgedEvenOverTheLineAndALongOneIsNot() {
    for (int x = 40; x < 190; x += 5) {
      boolean isHidden = (x > 85 && x < 110) || (x > 130 && x < 170);
      assertThat(isHidden ? show() : show(at(x, 30))).doesNotContain(0, x < 170 ? 2 : 1);
    }
    assertThat(crossings()).containsExactly(1L, 0L);
  }

  @Test
  void droppedFramesMoveTheObjectsFurther() {
    for (int x : new int[] {10, 20, 30}) {
      show(at(x, 30), at(x + 30, 30));
    }
    frames = 4;
    assertThat(show(at(70, 30), at(100, 30))).containsExactly(1, 2);
    assertThat(linker.shown()).allMatch(track -> track.lastMove.equals(new Point(10, 0)));
  }

  @Test
  void aCellThatDividesGivesTwoNewTracksAndANewcomerBesideOneDoesNot() {
    for (int apart = 0; apart <= 12; apart += 2) {
      int radius = 11 - apart / 4;
      show(new Disc(50 - apart, 30, radius), new Disc(50 + apart, 30, radius), at(150, 70));
    }
    show(at(37, 30), at(63, 30), at(150, 70), at(172, 70));
    assertThat(linker.shown())
        .map(track -> track.number + " of " + track.parent)
        .containsExactly("2 of 0", "3 of 1", "4 of 1", "5 of 0");
  }

  @Test
  void aDoubtfulBlobContinuesATrackButStartsNone() {
    show(at(30, 30));
    confidence = 0.3;
    for (int x = 33; x < 50; x += 3) {
      assertThat(show(at(x, 30), at(150, 70))).containsExactly(1, 0);
    }
    confidence = 0.6;
    assertThat(show(at(51, 30), at(150, 70))).containsExactly(1, 0);
    assertThat(show(at(54, 30), at(150, 70))).containsExactly(1, 2);
  }

  @Test
  void anObjectThatTremblesOnTheLineCountsOnceAndOneBeyondItsEndNever() {
    for (int x : new int[] {84, 90, 96, 101, 97, 103, 98, 104, 96, 102, 108, 114}) {
      show(at(x, 30), at(x, 85));
      assertThat(countingLine.backward).isZero();
    }
    assertThat(crossings()).containsExactly(1L, 0L);
    for (int x = 108; x > 80; x -= 6) {
      show(at(x, 30), at(x, 85));
    }
    assertThat(crossings()).containsExactly(1L, 1L);
  }

  @Slow
  @Test
  void nothingIsKeptOfTenThousandTracksInTwentyThousandFrames() {
    mask = Mats.filled(16, 48, CvType.CV_8U, 0);
    List<WeakReference<Track>> all = new ArrayList<>();
    for (int frame = 0; frame < 20_000; frame++) {
      int x = 6 + 5 * (frame % 4);
      show(new Disc(x, 3, 2), new Disc(x + 20, 3, 2), new Disc(x, 11, 2), new Disc(x + 20, 11, 2));
      linker.shown().stream()
          .filter(track -> track.number > all.size())
          .forEach(track -> all.add(new WeakReference<>(track)));
    }
    assertThat(linker.count).isEqualTo(10_002);
    System.gc();
    assertThat(all.stream().filter(track -> track.get() != null).count()).isLessThan(50);
  }
}
