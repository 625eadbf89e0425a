package io.amrcv.thorough;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.amrcv.amr.CountRange;
import io.amrcv.amr.ObjectCandidates;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Searches one drawn tray of discs and bars, and chooses in it in several ways. */
@Slow
class CandidatesTest {
  private static final int DISCS = 12;
  private static final int BARS = 8;
  private static final Point BARE_GROUND = new Point(400, 290);

  private static Capture tray;
  private static ObjectCandidates candidates;
  private static final List<Double> progress = new ArrayList<>();

  private static ObjectCounter.Builder thorough() {
    return ObjectCounter.builder().thorough(ModelStore.standard());
  }

  private static Point place(int n) {
    return new Point(50 + 75 * (n % 5) + 5 * (n % 3), 45 + 68 * Math.floorDiv(n, 5) + 4 * (n % 2));
  }

  private static boolean isDisc(int n) {
    return n % 5 % 2 == 0;
  }

  @BeforeAll
  static void search() {
    OpenCv.load();
    Needs.largeModels();
    Mat image = new Mat(320, 440, CvType.CV_8UC3, new Scalar(205, 210, 215));
    for (int n = 0; n < DISCS + BARS; n++) {
      Point at = place(n);
      if (isDisc(n)) {
        Imgproc.circle(image, at, 18, new Scalar(40, 50, 200), -1, Imgproc.LINE_AA);
      } else {
        Rect bar = new Rect((int) at.x - 8, (int) at.y - 24, 16, 48);
        Imgproc.rectangle(image, bar, new Scalar(150, 70, 20), -1);
      }
    }
    tray = Capture.of(image);
    try (ObjectCounter counter = thorough().build()) {
      candidates = counter.search(tray, progress::add);
    }
  }

  @AfterAll
  static void close() {
    if (candidates != null) {
      candidates.close();
    }
  }

  private static ObjectKind kind(List<Prompt> like, List<Prompt> unlike) {
    try (ObjectCounter counter = thorough().build()) {
      return ObjectKind.parse(counter.kindOf(tray, candidates, like, unlike).toString());
    }
  }

  private static Segmentation count(ObjectCounter.Builder settings) {
    try (ObjectCounter counter = settings.build()) {
      return counter.segment(tray, candidates);
    }
  }

  private static int labelAt(Segmentation found, Point point) {
    return (int) found.labels().get((int) point.y, (int) point.x)[0];
  }

  private static void assertCounts(ObjectCounter.Builder settings, IntPredicate wanted) {
    try (Segmentation found = count(settings)) {
      int[] expected = IntStream.range(0, DISCS + BARS).filter(wanted).toArray();
      assertThat(
              IntStream.range(0, DISCS + BARS).filter(n -> labelAt(found, place(n)) != 0).toArray())
          .isEqualTo(expected);
      assertThat(found.regions().all()).hasSize(expected.length);
    }
  }

  private static Prompt click(Point point) {
    return Prompt.click(point.x, point.y);
  }

  @Test
  void everythingIsCountedWithinItsRange() {
    assertCounts(thorough(), n -> true);
    try (Segmentation found = count(thorough())) {
      CountRange range = found.countRange().orElseThrow();
      assertThat(DISCS + BARS).isBetween(range.low(), range.high());
      assertThat(found.regions().all().stream().filter(object -> !found.isDoubtful(object.label())))
          .hasSize(range.low());
      assertThat(found.regions().get(labelAt(found, place(0))).area()).isBetween(950, 1200);
    }
    assertThat(progress).isSorted().endsWith(1.0);
  }

  @Test
  void theSecondFamilysBoxCountsThatFamily() {
    String advice;
    try (Segmentation found = count(thorough())) {
      assertThat(found.warnings()).extracting(Warning::code).containsExactly("two-families");
      advice = found.warnings().get(0).toString();
    }
    int[] box =
        Stream.of(advice.replaceAll(".*--like ", "").split(",", -1))
            .mapToInt(Integer::parseInt)
            .toArray();
    ObjectKind bars = kind(List.of(Prompt.box(box[0], box[1], box[2], box[3])), List.of());
    assertCounts(thorough().like(bars), n -> !isDisc(n));
  }

  @Test
  void aClickOrACounterExampleChoosesAKind() {
    assertCounts(
        thorough().like(kind(List.of(click(place(0))), List.of())), CandidatesTest::isDisc);
    assertCounts(
        thorough().like(kind(List.of(), List.of(click(place(1))))), CandidatesTest::isDisc);
  }

  @Test
  void anExampleThatNothingFoundIsOutlinedWhereItLies() {
    Prompt box = Prompt.box(BARE_GROUND.x - 10, BARE_GROUND.y - 10, 20, 20);
    try (Segmentation found = count(thorough().like(kind(List.of(box), List.of())))) {
      assertThat(found.regions().get(labelAt(found, BARE_GROUND)).area()).isBetween(100, 900);
    }
  }

  @Test
  void aPileIsNeverOneThingInSilence() {
    Mat image = new Mat(320, 320, CvType.CV_8UC3, Scalar.all(170));
    Imgproc.circle(image, new Point(160, 160), 92, Scalar.all(40), -1, Imgproc.LINE_AA);
    for (int n = 0; n < 49; n++) {
      Point at = new Point(106 + 18 * (n % 7), 106 + 18 * Math.floorDiv(n, 7));
      Imgproc.circle(image, at, 7, Scalar.all(58), -1, Imgproc.LINE_AA);
    }
    Capture pile = Capture.of(image);
    try (ObjectCounter any = thorough().build();
        ObjectCandidates inPile = any.search(pile, done -> {});
        Segmentation plain = any.segment(pile, inPile);
        ObjectCounter parts =
            thorough()
                .like(any.kindOf(pile, inPile, List.of(Prompt.box(153, 153, 15, 15)), List.of()))
                .build();
        Segmentation found = parts.segment(pile, inPile)) {
      if (plain.regions().all().size() < 45) {
        assertThat(plain.warnings().toString()).contains("lie inside the counted ones");
      }
      assertThat(found.regions().all()).hasSize(49);
    }
  }

  @Test
  void filtersNarrowTheRangeToo() {
    try (Segmentation found = count(thorough().minArea(100_000))) {
      assertThat(found.countRange().orElseThrow().high()).isZero();
    }
  }

  @Test
  void misuseIsNamed() {
    try (ObjectCounter counter = thorough().build();
        ObjectCounter quick = ObjectCounter.builder().build()) {
      Capture other = Capture.of(Mat.zeros(320, 440, CvType.CV_8UC3));
      assertThatThrownBy(() -> counter.segment(other, candidates))
          .hasMessageContaining("another image");
      assertThatThrownBy(() -> quick.search(tray, done -> {}))
          .hasMessageContaining("only a thorough");
    }
    ObjectKind discs = kind(List.of(click(place(0))), List.of());
    assertThatThrownBy(() -> ObjectCounter.builder().like(discs).build())
        .hasMessageContaining("learned by a thorough counter");
    assertThatThrownBy(() -> kind(List.of(Prompt.click(500, 5)), List.of()))
        .hasMessageContaining("outside the image");
    assertThatThrownBy(() -> ObjectKind.parse(discs.toString().substring(0, 500)))
        .hasMessageContaining("cut short");
  }
}
