package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.amr.region.Region;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.testing.Mats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class GivenLabelsTest {
  private static final PixelSize PIXEL = PixelSize.parse("0.5um");

  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private static Capture plain() {
    return Capture.of(Mats.filled(2, 3, CvType.CV_8UC1, 1));
  }

  private static Segmentation.Builder of(int type, double... labels) {
    return Segmentation.builder(plain(), Mats.of(2, 3, type, labels));
  }

  @ParameterizedTest
  @ValueSource(ints = {CvType.CV_8U, CvType.CV_8S, CvType.CV_16U, CvType.CV_16S, CvType.CV_32S})
  void labelsOfAnyDepthKeepTheirNumbersAndAttributes(int depth) {
    int high = new int[] {255, 127, 65535, 32767, Integer.MAX_VALUE}[depth];
    Mat labels = Mats.of(2, 3, depth, high, high, 0, 9, 0, 4);
    try (Segmentation found =
        Segmentation.builder(plain(), labels)
            .confidence(high, 0.25)
            .confidence(4, 1)
            .classes(List.of("nut", "bolt"))
            .className(9, "bolt")
            .parent(4, 70)
            .build()) {
      labels.setTo(Scalar.all(0));
      assertThat(found.labels().type()).isEqualTo(CvType.CV_32SC1);
      assertThat(found.regions().all()).extracting(Region::label).containsExactly(4, 9, high);
      assertThat(found.confidence(high)).hasValue(0.25);
      assertThat(found.confidence(9)).isEmpty();
      assertThat(found.className(9)).contains("bolt");
      assertThat(found.className(4)).isEmpty();
      assertThat(found.parent(4)).hasValue(70);
      assertThat(found.parent(9)).isEmpty();
      assertThat(found.warnings()).isEmpty();
    }
  }

  @Test
  void theCaptureGivesItsMaskMissingDataAndPixelSize() {
    Capture capture =
        Capture.of(Mats.of(2, 3, CvType.CV_8UC1, 5, 5, 5, 99, 5, 5))
            .withMask(Mats.of(2, 3, CvType.CV_8UC1, 1, 1, 0, 1, 1, 0))
            .withNoData(99)
            .withPixelSize(PIXEL);
    Mat labels = Mats.of(2, 3, CvType.CV_32SC1, 7, 7, 8, 7, 7, -1);
    try (Segmentation found =
        Segmentation.builder(capture, labels)
            .confidence(8, 0.5)
            .warn(Warning.of("glare", "first"))
            .warn(Warning.of("glare", "second"))
            .build()) {
      assertThat(Mats.ints(found.labels())).containsExactly(7, 7, 0, 0, 7, 0);
      assertThat(found.missingPixels()).isOne();
      assertThat(found.regions().get(7).pixelSize()).contains(PIXEL);
      assertThat(found.warnings())
          .extracting(Warning::code)
          .containsExactly("glare", "missing-pixels");
      assertThat(found.warnings().get(0).message()).isEqualTo("first");
    }
  }

  @Test
  void aLoadedFrameGivesItsWarningsToo() {
    try (Frame frame = Frame.builder().build()) {
      frame.load(plain().withPixelSize(PIXEL));
      frame.warn(Warning.of("of-a-stage", "look"));
      try (Segmentation found =
          Segmentation.builder(frame, Mats.filled(2, 3, CvType.CV_8UC1, 1)).build()) {
        assertThat(found.warnings()).contains(Warning.of("of-a-stage", "look"));
        assertThat(found.pixelSize()).contains(PIXEL);
      }
    }
  }

  @Test
  void everyJobsRegionsKnowThePixelSize() {
    Mat image = Mats.scene(1, 48, 64);
    Capture sized = Capture.of(image).withPixelSize(PixelSize.parse("3mm"));
    try (Segmenter segmenter = Segmenter.builder().pixelSize(PIXEL).build();
        ObjectCounter counter = ObjectCounter.builder().pixelSize(PIXEL).objectSize(20).build();
        ObjectCutter cutter = ObjectCutter.builder().build()) {
      assertThat(segmenter.segment(sized).regions().pixelSize()).contains(PIXEL);
      assertThat(counter.segment(sized).regions(image).pixelSize()).contains(PIXEL);
      List<Prompt> click = List.of(Prompt.click(20, 20));
      assertThat(cutter.cut(sized, click).regions().pixelSize()).isEqualTo(sized.pixelSize());
      assertThat(cutter.cut(image, click).regions().pixelSize()).isEmpty();
    }
  }

  @Test
  void badInputIsRefusedWithTheCause() {
    double[] two = {0, 1, 1, 0, 2, 2};
    Map.<String, Supplier<Segmentation.Builder>>of(
            "labels is CV_32FC1", () -> of(CvType.CV_32FC1, two),
            "must match the image",
                () -> Segmentation.builder(plain(), Mats.filled(3, 2, CvType.CV_8UC1, 1)),
            "labels is empty", () -> Segmentation.builder(plain(), Mats.empty()),
            "holds -1 at x=1, y=1", () -> of(CvType.CV_32SC1, 1, 1, 1, 1, -1, 2),
            "label 0 is the background", () -> of(CvType.CV_8UC1, two).confidence(0, 1),
            "label 3 has", () -> of(CvType.CV_8UC1, two).parent(3, 1),
            "is NaN", () -> of(CvType.CV_8UC1, two).confidence(1, Double.NaN),
            "not among the classes", () -> of(CvType.CV_8UC1, two).className(1, "nut"),
            "a class twice", () -> of(CvType.CV_8UC1, two).classes(List.of("a", "a")),
            "the parent of label 1 is 0", () -> of(CvType.CV_8UC1, two).parent(1, 0))
        .forEach(
            (cause, builder) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> builder.get().build())
                    .withMessageContaining(cause));
  }

  /** Calls the brighter of two discs a bolt, and numbers them anew in each frame. */
  private static final class Detector implements Labeller {
    final Random random = new Random(1);
    boolean closed;

    @Override
    public Segmentation segment(Capture capture) {
      int nut = 1 + 2 * random.nextInt(1_000_000);
      int bolt = 2 + 2 * random.nextInt(1_000_000);
      double[] values = Mats.values(capture.image());
      for (int p = 0; p < values.length; p++) {
        values[p] = values[p] == 0 ? 0 : values[p] == 200 ? bolt : nut;
      }
      return Segmentation.builder(capture, Mats.of(80, 120, CvType.CV_32SC1, values))
          .classes(List.of("nut", "bolt"))
          .className(nut, "nut")
          .className(bolt, "bolt")
          .confidence(bolt, 0.8)
          .build();
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  /** The nut goes right and down, and the bolt left and up, so their raster order changes. */
  private static Mat discs(int frame) {
    Mat image = Mats.filled(80, 120, CvType.CV_8UC1, 0);
    Imgproc.circle(image, new Point(15 + 4 * frame, 15 + 3 * frame), 8, Scalar.all(120), -1);
    Imgproc.circle(image, new Point(105 - frame, 65 - 3 * frame), 8, Scalar.all(200), -1);
    return image;
  }

  @Test
  void aTrackerKeepsIdentitiesAndAttributesWhateverTheLabellersNumbers() {
    Detector detector = new Detector();
    List<Crossing> crossings = new ArrayList<>();
    try (ObjectTracker tracker =
        ObjectTracker.builder(detector)
            .line(new Point(40, 0), new Point(40, 80))
            .onCrossing(crossings::add)
            .build()) {
      for (int frame = 0; frame < 15; frame++) {
        Capture capture = Capture.of(discs(frame));
        tracker.lookAhead(capture);
        try (Segmentation found = tracker.segment(capture)) {
          assertThat(found.labels().get(15 + 3 * frame, 15 + 4 * frame)).containsExactly(1);
          assertThat(found.labels().get(65 - 3 * frame, 105 - frame)).containsExactly(2);
          assertThat(found.className(1)).contains("nut");
          assertThat(found.confidence(1)).isEmpty();
          assertThat(found.confidence(2)).hasValue(0.8);
          assertThat(tracker.objects().get(1).className()).contains("bolt");
        }
      }
      assertThat(tracker.count()).isEqualTo(2);
      assertThat(crossings).extracting(Crossing::label).containsExactly(1);
    }
    assertThat(detector.closed).isTrue();
  }

  @Test
  void aTrackerTakesLabelsWithNoBackgroundOrNoObject() {
    for (int label : new int[] {0, 5}) {
      Labeller even =
          capture ->
              Segmentation.builder(capture, Mats.filled(80, 120, CvType.CV_8UC1, label)).build();
      try (ObjectTracker tracker = ObjectTracker.builder(even).build()) {
        for (int frame = 0; frame < 4; frame++) {
          try (Segmentation found = tracker.segment(discs(frame))) {
            assertThat(Mats.ints(found.labels())).containsOnly(Math.min(1, label));
          }
        }
      }
    }
  }
}
