package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.Trays.Thing;
import io.amrcv.amr.region.Region;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import io.amrcv.opencv.testing.Slow;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class ObjectCounterTest {
  private static final Scalar PALE = new Scalar(190, 205, 215);

  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private static Segmentation count(ObjectCounter.Builder settings, Capture capture) {
    try (ObjectCounter counter = settings.build()) {
      return counter.segment(capture);
    }
  }

  private static Segmentation count(Mat image) {
    return count(ObjectCounter.builder(), Capture.of(image));
  }

  /** Each place has an object of its own, and there is no other. */
  private static void assertFinds(Segmentation found, List<Point> places) {
    assertThat(places.stream().map(at -> (int) found.labels().get((int) at.y, (int) at.x)[0]))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.rangeClosed(1, places.size()).boxed().toList());
    assertThat(Core.minMaxLoc(found.labels()).maxVal).isEqualTo(places.size());
  }

  @TestFactory
  Stream<DynamicTest> contract() {
    return OperatorContract.ofSlow(
        OperatorContract.Input.CAPTURE,
        threads -> ObjectCounter.builder().threads(threads).build());
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 9, 17, 33, 60, 100})
  void itFindsTheSizeFromFivePixelsToAThirdOfTheImage(int diameter) {
    Thing disc = Thing.disc(diameter);
    Trays tray = new Trays(diameter, 300, 340).scatter(disc, 40, 2);
    Segmentation found = count(tray.photo());
    assertFinds(found, tray.centresOf(disc));
    assertThat(found.objectSize().orElseThrow()).isCloseTo(diameter + 0.7, withinPercentage(12));
    assertThat(found.warnings()).isEmpty();
    assertThat(found.confidence(1).orElseThrow()).isBetween(0.6, 1.0);
  }

  @Test
  void objectsFromHalfToThreeTimesTheSizeAreFoundTogether() {
    Trays tray = new Trays(1, 400, 500);
    for (int[] kind : new int[][] {{90, 2}, {60, 3}, {30, 20}, {15, 10}}) {
      tray.scatter(Thing.disc(kind[0]), kind[1], 1);
    }
    assertFinds(
        count(ObjectCounter.builder().objectSize(30), Capture.of(tray.photo())),
        tray.placed.stream().map(Trays.Placed::centre).toList());
  }

  @Test
  void thingsThatTouchAreParted() {
    Thing disc = Thing.disc(30);
    Trays tray = new Trays(2, 240, 320).scatter(disc, 45, -3);
    Mat dark = new Mat();
    Core.bitwise_not(tray.photo(), dark);
    assertFinds(count(tray.photo()), tray.centresOf(disc));
    assertFinds(count(dark), tray.centresOf(disc));
  }

  @Test
  void aHoleIsNoPartOfItsObjectUnlessFilled() {
    Mat photo = new Trays(3, 300, 400).scatter(new Thing(56, 1, 0, 0.5, PALE), 10, 6).photo();
    double disc = Math.PI * 28.5 * 28.5;
    assertThat(count(photo).regions().all())
        .hasSize(10)
        .allMatch(washer -> washer.holes() == 1 && Math.abs(washer.area() / disc - 0.75) < 0.1);
    assertThat(count(ObjectCounter.builder().fillHoles(true), Capture.of(photo)).regions().all())
        .hasSize(10)
        .allMatch(washer -> washer.holes() == 0 && Math.abs(washer.area() / disc - 1) < 0.12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 4, 15})
  void anEmptyTrayGivesNothing(double noise) {
    Mat slope = new Mat();
    Imgproc.resize(Mats.of(2, 2, CvType.CV_8U, 90, 120, 110, 160), slope, new Size(420, 300));
    for (Mat tray : List.of(slope, Mats.filled(300, 420, CvType.CV_8UC3, 200))) {
      Segmentation found = count(Mats.noisy(tray, new Random(1), noise));
      assertThat(Core.countNonZero(found.labels())).isZero();
      assertThat(found.objectSize()).isEmpty();
    }
  }

  @Test
  void onlyTheMaskIsCountedAndOnlyItsEdgeIsABorder() {
    Thing disc = Thing.disc(30);
    Trays tray = new Trays(4, 100, 300);
    IntStream.of(40, 95, 150, 230).forEach(x -> tray.put(disc, new Point(x, 50)));
    Mat mask = Mats.filled(100, 300, CvType.CV_8U, 0);
    mask.colRange(0, 156).setTo(Scalar.all(1));
    Segmentation found = count(ObjectCounter.builder(), Capture.of(tray.photo()).withMask(mask));
    assertFinds(found, tray.centresOf(disc).subList(0, 3));
    assertThat(Core.countNonZero(found.labels().colRange(156, 300))).isZero();
    assertThat(found.regions().all()).filteredOn(Region::touchesBorder).hasSize(1);
  }

  @Test
  void whatIsKeptIsNumberedAfreshWithItsOwnConfidence() {
    Thing large = Thing.disc(40);
    Trays tray = new Trays(5, 240, 320).scatter(large, 6, 3).scatter(Thing.disc(22), 12, 3);
    Capture photo = Capture.of(tray.photo());
    Segmentation all = count(ObjectCounter.builder(), photo);
    for (ObjectCounter.Builder settings :
        List.of(
            ObjectCounter.builder().minArea(800),
            ObjectCounter.builder().keep(object -> object.area() >= 800))) {
      Segmentation kept = count(settings, photo);
      assertFinds(kept, tray.centresOf(large));
      for (Point at : tray.centresOf(large)) {
        assertThat(kept.confidence(kept.regions().at((int) at.x, (int) at.y).label()))
            .isEqualTo(all.confidence(all.regions().at((int) at.x, (int) at.y).label()));
      }
    }
  }

  static Stream<Arguments> mixtures() {
    Thing disc = Thing.disc(28);
    return Stream.of(
        Arguments.of(disc, new Thing(28, 1, 0, 0, new Scalar(70, 90, 200))),
        Arguments.of(disc, new Thing(28, 1, 0, 0, new Scalar(125, 135, 140))),
        Arguments.of(disc, Thing.disc(42)),
        Arguments.of(disc, new Thing(28, 1.8, 0, 0, PALE)),
        Arguments.of(disc, new Thing(28, 1, 4, 0, PALE)),
        Arguments.of(disc, new Thing(32, 1, 0, 0.5, PALE)));
  }

  @ParameterizedTest
  @MethodSource("mixtures")
  @Slow
  void oneExampleCountsItsKindInThisImageAndTheNext(Thing one, Thing other) {
    Trays first = new Trays(6, 360, 480).scatter(other, 20, 0).scatter(one, 25, 0);
    Trays next = new Trays(7, 360, 480).scatter(other, 24, 0).scatter(one, 20, 0);
    for (Thing wanted : List.of(one, other)) {
      ObjectKind kind;
      try (ObjectCounter any = ObjectCounter.builder().build()) {
        kind = any.kindOf(Capture.of(first.photo()), first.centresOf(wanted).subList(0, 1));
      }
      assertThat(ObjectKind.parse(kind.toString())).isEqualTo(kind);
      for (Trays tray : List.of(first, next)) {
        List<Point> places = tray.centresOf(wanted);
        assertThat(
                count(ObjectCounter.builder().like(kind), Capture.of(tray.photo())).regions().all())
            .as("%s", wanted)
            .hasSameSizeAs(places)
            .extracting(Region::centroid)
            .allMatch(c -> places.stream().anyMatch(at -> Math.hypot(at.x - c.x, at.y - c.y) < 4));
      }
    }
  }

  @Test
  void badExamplesAndSettingsAreNamed() {
    Capture photo =
        Capture.of(new Trays(8, 200, 300).put(Thing.disc(30), new Point(40, 40)).photo());
    try (ObjectCounter counter = ObjectCounter.builder().objectSize(30).build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> counter.kindOf(photo, List.of(new Point(300, 5))))
          .withMessageContaining("outside the image");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> counter.kindOf(photo, List.of(new Point(200, 150))))
          .withMessageContaining("no object was found at the example 200,150");
    }
    for (String text : List.of("", "2;20;+1", "1;20", "1;NaN;+1", "1;20;+1,2", "1;20;x")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> ObjectKind.parse(text))
          .withMessageContaining("no kind of object");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ObjectCounter.builder().objectSize(Double.NaN).build())
        .withMessageContaining("objectSize");
  }

  @Test
  void aFilterOfYourOwnChoosesTheSeeds() {
    Mat photo = new Trays(9, 120, 160).scatter(Thing.disc(30), 4, 5).photo();
    MatOperator oneSeed =
        (relief, dst) -> {
          Point lowest = Core.minMaxLoc(relief).minLoc;
          Mats.filled(relief.rows(), relief.cols(), CvType.CV_8U, 9).copyTo(dst);
          dst.put((int) lowest.y, (int) lowest.x, 0);
        };
    assertThat(
            count(ObjectCounter.builder().objectSize(30).filter(oneSeed), Capture.of(photo))
                .regions()
                .all())
        .hasSize(1);
  }

  @Test
  void deeperCopiesGiveTheSameObjects() {
    Thing disc = Thing.disc(25);
    Trays tray = new Trays(10, 160, 200).scatter(disc, 12, 0);
    assertFinds(count(Mats.convert(tray.photo(), CvType.CV_16U, 16)), tray.centresOf(disc));
    assertFinds(count(Mats.convert(tray.photo(), CvType.CV_32F, 1 / 255.0)), tray.centresOf(disc));
  }

  @Test
  void aSegmenterWarnsOfTheObjectsThatAreTooSmallForItsWorkingSize() {
    Mat photo = new Trays(11, 900, 1200).scatter(Thing.disc(20), 400, 2).photo();
    try (Segmenter coarse = Segmenter.builder().workingPixels(5_000).build();
        Segmentation result = coarse.segment(photo)) {
      assertThat(result.warnings()).extracting(Warning::code).containsExactly("working-size");
      assertThat(result.warnings().get(0).message()).contains("amr count", "--working-pixels");
      Mat applied = new Mat();
      coarse.apply(photo, applied);
      assertArrayEquals(Mats.ints(applied), Mats.ints(result.labels()));
    }
  }
}
