package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.amr.region.Region;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Mat;
import org.opencv.core.Point;

class ObjectTrackerTest {
  private static final Point TOP = new Point(Belt.WIDTH / 2.0, 0);
  private static final Point BOTTOM = new Point(Belt.WIDTH / 2.0, Belt.HEIGHT);

  private static ObjectTracker.Builder tracker() {
    return ObjectTracker.builder(ObjectCounter.builder().build());
  }

  /** The slower belts take more frames a part, so they carry fewer. */
  @Slow
  @ParameterizedTest
  @CsvSource({
    "DISC, 1.5, 200",
    "BLOCK, 1.5, 200",
    "WASHER, 1, 40",
    "BLOCK, 0.5, 20",
    "DISC, 0.1, 4"
  })
  void theCrossingsOfABeltAreExact(Belt.Part kind, double speed, int parts) {
    Belt belt = new Belt(parts, kind, speed, 1);
    List<Crossing> heard = new ArrayList<>();
    Mat labels = Mats.empty();
    try (ObjectTracker tracker =
        tracker().line(TOP, BOTTOM).line(BOTTOM, TOP).onCrossing(heard::add).build()) {
      for (int frame = 0; frame < belt.frames(); frame++) {
        tracker.apply(belt.frame(frame), labels);
        assertThat(heard).hasSize(2 * (int) tracker.forward(0));
      }
      assertThat(
              List.of(
                  tracker.forward(0), tracker.backward(0), tracker.forward(1), tracker.backward(1)))
          .containsExactly((long) parts, 0L, 0L, (long) parts);
      assertThat(heard).allMatch(crossing -> crossing.isForward() == (crossing.line() == 0));
      assertThat(tracker.count()).isBetween(parts, parts + parts / 50);
    }
  }

  @Test
  void theObjectsDescribeTheLabelsAndTheSizeIsHeld() {
    Belt belt = new Belt(60, Belt.Part.DISC, 0.5, 2);
    Set<Double> sizes = new HashSet<>();
    try (ObjectTracker tracker = tracker().build()) {
      for (int frame = 20; frame < 32; frame += 2) {
        try (Segmentation found = tracker.segment(belt.frame(frame))) {
          sizes.add(found.objectSize().orElseThrow());
          List<Region> regions = found.regions().all();
          assertThat(regions).hasSameSizeAs(tracker.objects()).hasSizeGreaterThan(8);
          for (TrackedObject object : tracker.objects()) {
            Region region = found.regions().get(object.label());
            assertThat(List.of(object.area(), object.box()))
                .containsExactly(region.area(), region.box());
            assertThat(object.centroid().x).isCloseTo(region.centroid().x, within(1e-6));
            assertThat(found.confidence(object.label())).hasValue(object.confidence());
            if (!region.touchesBorder() && object.trail().size() > 2) {
              assertThat(object.velocity().orElseThrow().x).isCloseTo(12, within(2.0));
            }
          }
        }
        tracker.skip(1);
      }
      assertThat(sizes).hasSize(1);
      int before = tracker.count();
      tracker.apply(belt.frame(30).rowRange(0, 100), Mats.empty());
      assertThat(tracker.objects()).isNotEmpty().allMatch(object -> object.label() > before);
    }
  }

  @Test
  void badUseIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tracker().line(TOP, TOP))
        .withMessageContaining("differ");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tracker().maxGap(-1).build())
        .withMessageContaining("maxGap");
    ObjectTracker tracker = tracker().build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tracker.forward(0))
        .withMessageContaining("no line 0");
    tracker.close();
    assertThatIllegalStateException().isThrownBy(() -> tracker.segment(Mats.scene(1, 40, 40)));
  }

  /** The belt starts and ends empty, so the size and the contrast change under the look-ahead. */
  @Test
  void lookingAheadChangesNoLabel() {
    Belt belt = new Belt(12, Belt.Part.DISC, 1, 3);
    List<Capture> frames =
        IntStream.range(0, belt.frames()).mapToObj(i -> Capture.of(belt.frame(i))).toList();
    Mat plain = Mats.empty();
    Mat quick = Mats.empty();
    try (ObjectTracker inTurn = tracker().build();
        ObjectTracker ahead = tracker().build()) {
      for (int i = 0; i < frames.size(); i++) {
        Capture coming = i + 2 < frames.size() ? frames.get(i + 2) : Capture.of(Mats.empty());
        CompletableFuture<Void> looking = CompletableFuture.runAsync(() -> ahead.lookAhead(coming));
        ahead.apply(frames.get(i), quick);
        inTurn.apply(frames.get(i), plain);
        assertThat(Mats.ints(quick)).isEqualTo(Mats.ints(plain));
        looking.join();
      }
      assertThat(ahead.count()).isEqualTo(12);
    }
  }
}
