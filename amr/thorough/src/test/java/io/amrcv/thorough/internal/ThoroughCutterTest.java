package io.amrcv.thorough.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.amrcv.amr.ObjectCutter;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.models.store.HubModel;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Runs the real SAM, from a store that holds nothing else. Wide images are quicker to encode. */
@Slow
class ThoroughCutterTest {
  private static final Scalar RED = new Scalar(50, 60, 200);
  private static final Scalar YELLOW = new Scalar(70, 210, 220);

  @TempDir static Path samAlone;
  private static ObjectCutter cutter;

  /** Ellipses on a grey ground, of which later ones hide earlier ones. */
  private static final class Table {
    final Mat image;
    final Mat truth;
    int count;

    Table(int rows, int cols) {
      image = Mats.filled(rows, cols, CvType.CV_8UC3, 110);
      truth = Mats.filled(rows, cols, CvType.CV_32S, 0);
    }

    Table with(int x, int y, int across, int down, Scalar colour) {
      Size axes = new Size(across, down);
      Imgproc.ellipse(image, new Point(x, y), axes, 20, 0, 360, colour, -1);
      Imgproc.ellipse(truth, new Point(x, y), axes, 20, 0, 360, Scalar.all(++count), -1);
      return this;
    }

    Capture photo() {
      return Capture.of(Mats.noisy(image, new Random(1), 3));
    }

    Prompt box(int object) {
      return Prompt.box(Imgproc.boundingRect(pixels(truth, object)));
    }

    double iou(Segmentation found, int label) {
      return overlap(pixels(truth, label), pixels(found.labels(), label));
    }
  }

  @BeforeAll
  static void open() throws IOException {
    Needs.largeModels();
    OpenCv.load();
    ModelStore store = ModelStore.in(samAlone);
    Path weights = store.pathOf(HubModel.SAM2_TINY);
    Files.createDirectories(weights.getParent());
    Files.copy(ModelStore.standard().locate(HubModel.SAM2_TINY), weights);
    cutter = ObjectCutter.builder().thorough(store).threads(2).build();
  }

  @AfterAll
  static void close() {
    if (cutter != null) {
      cutter.close();
    }
  }

  private static Mat pixels(Mat labels, int label) {
    Mat pixels = new Mat();
    Core.compare(labels, Scalar.all(label), pixels, Core.CMP_EQ);
    return pixels;
  }

  private static double overlap(Mat first, Mat second) {
    Mat both = new Mat();
    Mat either = new Mat();
    Core.bitwise_and(first, second, both);
    Core.bitwise_or(first, second, either);
    return (double) Core.countNonZero(both) / Core.countNonZero(either);
  }

  private static Segmentation cut(Capture capture, Prompt... prompts) {
    return cutter.cut(capture, List.of(prompts));
  }

  private static Table pair() {
    return new Table(160, 900).with(100, 80, 55, 35, RED).with(170, 90, 35, 50, YELLOW);
  }

  @Test
  void eachLabelAnswersItsPromptInADimImageOf16Bits() {
    Table table = pair().with(500, 80, 100, 60, RED).with(510, 75, 22, 18, YELLOW);
    Mat dim = new Mat();
    table.photo().image().convertTo(dim, CvType.CV_16U, 12);
    Segmentation found =
        cut(
            Capture.of(dim),
            Prompt.click(90, 75),
            table.box(2),
            table.box(3),
            table.box(4),
            Prompt.NONE);
    for (int label = 1; label <= 4; label++) {
      assertThat(table.iou(found, label)).as("label %s", label).isGreaterThan(0.92);
      assertThat(found.confidence(label).orElseThrow()).isBetween(0.7, 1.0);
    }
    assertThat(found.regions().all()).hasSize(4);
  }

  @Test
  void furtherClicksJoinAndAreObeyed() {
    Table table = pair().with(500, 80, 60, 40, RED);
    Mat labels =
        cut(
                table.photo(),
                Prompt.click(90, 75).withInside(175, 90),
                table.box(3).withOutside(500, 80).withOutside(899, 0))
            .labels();
    Mat both = new Mat();
    Core.bitwise_or(pixels(table.truth, 1), pixels(table.truth, 2), both);
    assertThat(overlap(both, pixels(labels, 1))).isGreaterThan(0.9);
    assertThat(labels.get(80, 500)).containsExactly(0);
  }

  @Test
  void aClickOnAnotherObjectCountsAsOutside() {
    Table table = new Table(160, 900).with(300, 80, 100, 60, RED).with(340, 85, 30, 25, YELLOW);
    Segmentation found = cut(table.photo(), Prompt.click(250, 70), Prompt.click(340, 85));
    assertThat(table.iou(found, 1)).isGreaterThan(0.92);
    assertThat(table.iou(found, 2)).isGreaterThan(0.92);
  }

  /** The overview would have less than one cell of a mask for each. */
  @Test
  void smallObjectsInALargeImageGetCloseUps() {
    Table table = new Table(1000, 12_000).with(9000, 500, 18, 11, RED).with(20, 14, 18, 11, YELLOW);
    Segmentation found = cut(Capture.of(table.image), Prompt.click(9000, 500), table.box(2));
    assertThat(table.iou(found, 1)).isGreaterThan(0.9);
    assertThat(table.iou(found, 2)).isGreaterThan(0.9);
  }

  @Test
  void depthMovesAnOutlineThatColourHardlyShows() {
    Table table = new Table(160, 900).with(140, 80, 70, 45, Scalar.all(111));
    Mat millimetres = Mats.filled(160, 900, CvType.CV_16U, 900);
    millimetres.setTo(Scalar.all(800), pixels(table.truth, 1));
    Segmentation deep = cut(table.photo().withDepth(DepthImage.of(millimetres)), table.box(1));
    assertThat(table.iou(deep, 1)).isGreaterThan(table.iou(cut(table.photo(), table.box(1)), 1));
  }

  @Test
  void nothingIsCutOutsideTheMask() {
    Table table = pair();
    Mat left = Mats.filled(160, 900, CvType.CV_8U, 0);
    left.colRange(0, 110).setTo(Scalar.all(1));
    Segmentation found = cut(table.photo().withMask(left), table.box(1), table.box(2));
    assertThat(found.labels().get(75, 90)).containsExactly(1);
    assertThat(Core.countNonZero(found.labels().colRange(110, 900))).isZero();
    assertThat(found.warnings()).extracting(Warning::code).containsExactly("nothing-cut");
  }

  @Test
  void thinImagesAndExtremePromptsWork() {
    for (int[] size : new int[][] {{1, 1}, {1, 70}, {70, 1}, {3, 40_000}}) {
      Mat image = Mats.noisy(Mats.filled(size[0], size[1], CvType.CV_8UC3, 90), new Random(1), 20);
      Segmentation found =
          cut(
              Capture.of(image),
              Prompt.click(size[1] - 0.1, size[0] - 0.1),
              Prompt.box(-1e8, -1e8, 3e8, 3e8),
              Prompt.box(0.2, 0.2, 1e-3, 1e-3));
      assertThat(found.labels().size()).isEqualTo(image.size());
      assertThat(found.regions().all()).isNotEmpty();
    }
  }

  @Test
  void aPipelineOpensItsStoreOnlyForACutter(@TempDir Path empty) {
    Pipeline thorough =
        Pipeline.defaults(Job.CUT).withModelStore(ModelStore.in(empty)).with("thorough", "true");
    assertThatExceptionOfType(UncheckedIOException.class)
        .isThrownBy(() -> thorough.cutterBuilder(1).build())
        .withMessageContaining("sam2.1-hiera-tiny");
    ObjectCutter other = thorough.withModelStore(ModelStore.in(samAlone)).cutterBuilder(1).build();
    other.close();
    other.close();
    assertThatIllegalStateException().isThrownBy(() -> other.cut(pair().image, List.of()));
  }
}
