package io.amrcv.thorough.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.amr.count.internal.Example;
import io.amrcv.opencv.OpenCv;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfInt;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Holds the work on runs to the same work on single pixels. */
class MasksTest {
  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private static int[] blobs(Random random, int width, int height, int count) {
    int[] labels = new int[width * height];
    for (int n = 0; n < 3 * count; n++) {
      int x = random.nextInt(width);
      int y = random.nextInt(height);
      int radius = random.nextInt(Math.max(width, height) / 3 + 1);
      int label = random.nextInt(count + 1);
      for (int p = 0; p < labels.length; p++) {
        labels[p] =
            Math.hypot(p % width - x, Math.floorDiv(p, width) - y) <= radius ? label : labels[p];
      }
    }
    return labels;
  }

  private static List<Mask> masks(Random random, int width, int height) {
    List<Mask> masks = new ArrayList<>();
    for (int layer = 0; layer < 12; layer++) {
      Stream.of(Mask.ofLabels(blobs(random, width, height, 4), width, height, 4, l -> l > 0))
          .filter(Objects::nonNull)
          .forEach(masks::add);
    }
    assertThat(masks).hasSizeGreaterThan(3);
    return masks;
  }

  private static BitSet pixels(Mask mask, int width) {
    BitSet pixels = new BitSet();
    if (mask != null) {
      mask.forEachRun((y, first, end) -> pixels.set(y * width + first, y * width + end));
    }
    return pixels;
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,40", "40,1", "37,29"})
  void aMaskHasItsLabelsPixels(int width, int height) {
    Random random = new Random(width);
    for (int round = 0; round < 20; round++) {
      int[] labels = blobs(random, width, height, 3);
      Mask[] masks = Mask.ofLabels(labels, width, height, 3, label -> label != 2);
      assertThat(masks[2]).isNull();
      for (int label : new int[] {0, 1, 3}) {
        BitSet expected = new BitSet();
        for (int p = 0; p < labels.length; p++) {
          expected.set(p, labels[p] == label);
          assertThat(masks[label] != null && masks[label].contains(p % width, p / width))
              .isEqualTo(labels[p] == label);
        }
        assertThat(pixels(masks[label], width)).isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,40", "40,1", "37,29"})
  void everyOverlapIsFoundOnce(int width, int height) {
    List<Mask> masks = masks(new Random(height), width, height);
    Map<List<Integer>, Integer> expected = new HashMap<>();
    for (int a = 0; a < masks.size(); a++) {
      for (int b = a + 1; b < masks.size(); b++) {
        BitSet first = pixels(masks.get(a), width);
        BitSet second = pixels(masks.get(b), width);
        double ratio = (double) first.cardinality() / second.cardinality();
        first.and(second);
        if (!first.isEmpty() && ratio <= 4 && ratio >= 0.25) {
          expected.put(List.of(a, b), first.cardinality());
        }
      }
    }
    assertThat(
            Overlap.among(masks, 4).stream()
                .collect(
                    Collectors.toMap(
                        o -> List.of(Math.min(o.first, o.second), Math.max(o.first, o.second)),
                        o -> o.common)))
        .isNotEmpty()
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,9", "9,1", "7,5", "40,30"})
  void aGridBecomesThePixelsAtWhichItIsPositive(int columns, int rows) {
    Random random = new Random(columns);
    for (int round = 0; round < 40; round++) {
      float[] values = new float[columns * rows];
      for (int i = 0; i < values.length; i++) {
        values[i] = round % 2 == 0 ? (float) random.nextGaussian() : random.nextInt(3) - 1;
      }
      Rect2d place =
          new Rect2d(
              random.nextDouble(-5, 9),
              random.nextDouble(-5, 9),
              random.nextDouble(2, 30),
              random.nextDouble(2, 30));
      LogitGrid grid = new LogitGrid(values, columns, rows, place);
      BitSet expected = new BitSet();
      for (int p = 0; p < 24 * 20; p++) {
        Point centre = new Point(p % 24 + 0.5, Math.floorDiv(p, 24) + 0.5);
        expected.set(p, place.contains(centre) && bilinear(grid, centre) > 0);
      }
      assertThat(pixels(grid.toMask(new Size(24, 20)), 24)).isEqualTo(expected);
    }
  }

  private static double bilinear(LogitGrid grid, Point point) {
    double x = (point.x - grid.place.x) / grid.place.width * grid.columns - 0.5;
    double y = (point.y - grid.place.y) / grid.place.height * grid.rows - 0.5;
    x = Math.max(0, Math.min(grid.columns - 1, x));
    y = Math.max(0, Math.min(grid.rows - 1, y));
    double sum = 0;
    for (int i = 0; i < grid.values.length; i++) {
      double across = Math.max(0, 1 - Math.abs(i % grid.columns - x));
      sum +=
          grid.values[i] * across * Math.max(0, 1 - Math.abs(Math.floorDiv(i, grid.columns) - y));
    }
    return sum;
  }

  @Test
  void theLargestPartKeepsItsPlace() {
    float[] values = {1, -1, -1, -1, -1, -1, -1, -1, 1, -1, -1, -1, -1, 1, 1};
    LogitGrid part = new LogitGrid(values, 5, 3, new Rect2d(10, 20, 5, 3)).largestPart();
    assertThat(pixels(part.toMask(new Size(100, 100)), 100).stream())
        .containsExactly(2113, 2213, 2214);
  }

  @ParameterizedTest
  @CsvSource({"1,40", "40,1", "37,29", "300,200"})
  void shapesAreThoseOfThePixelsSquares(int width, int height) {
    for (Mask mask : masks(new Random(width + 1), width, height)) {
      List<Point> corners = new ArrayList<>();
      mask.forEachRun(
          (y, first, end) ->
              corners.addAll(
                  List.of(
                      new Point(first, y),
                      new Point(end, y),
                      new Point(first, y + 1),
                      new Point(end, y + 1))));
      MatOfInt order = new MatOfInt();
      Imgproc.convexHull(new MatOfPoint(corners.toArray(Point[]::new)), order);
      Point[] hull = Arrays.stream(order.toArray()).mapToObj(corners::get).toArray(Point[]::new);
      MaskShape shape = new MaskShape(mask);
      assertThat(shape.hullArea).isEqualTo(Imgproc.contourArea(new MatOfPoint(hull)));

      int[] pixels = pixels(mask, width).stream().toArray();
      double x = Arrays.stream(pixels).map(p -> p % width).average().orElseThrow();
      double y = Arrays.stream(pixels).map(p -> p / width).average().orElseThrow();
      double squares =
          Arrays.stream(pixels)
              .mapToDouble(
                  p ->
                      Math.pow(p % width - x, 2)
                          + Math.pow(Math.floorDiv(p, width) - y, 2)
                          + 1 / 6.0)
              .average()
              .orElseThrow();
      assertThat(shape.centre.x).isCloseTo(x + 0.5, within(1e-6));
      assertThat(shape.centre.y).isCloseTo(y + 0.5, within(1e-6));
      assertThat((shape.major * shape.major + shape.minor * shape.minor) / 16)
          .isCloseTo(squares, within(1e-6));
      assertThat(mask.contains(new MaskRaster(mask).deepest())).isTrue();
    }
  }

  private static Mask bar(int first, int end) {
    return new Mask.Builder().add(0, first, end).build();
  }

  private static Candidate candidate(Mask mask, double quality) {
    return new Candidate(mask, Candidate.Source.SAM_POINT, quality, 1, 1, 1);
  }

  @Test
  void theBestOfLikeMasksTakesTheirVotes() {
    Candidate best = candidate(bar(0, 100), 0.9);
    // The last is like the second, which is gone by then, and not like the first.
    Candidate last = candidate(bar(20, 120), 0.7);
    List<Candidate> kept =
        Candidate.distinct(List.of(last, candidate(bar(10, 110), 0.8), best), c -> c.quality);
    assertThat(kept).containsExactly(best, last);
    assertThat(kept).extracting(c -> c.votes).containsExactly(2, 1);
  }

  @Test
  void surerMasksKeepTheirPixelsAndARefusedOneKeepsItsPlaceEmpty() {
    Selection selection = new Selection(new Size(40, 1), new Mat());
    assertThat(selection.add(bar(30, 40), Selection.REFUSED)).isTrue();
    List<Candidate> candidates =
        Stream.of(bar(7, 17), bar(0, 10), bar(2, 12), bar(29, 39), bar(20, 25))
            .map(mask -> candidate(mask, 1))
            .toList();
    float[] chances = {0.7f, 0.9f, 0.8f, 1, 0.01f};
    CandidateChoice.Judgement judgement =
        new CandidateChoice.Judgement("", chances, new float[] {1, 1, 1, 1, 1});
    assertThat(selection.addAll(candidates, judgement, 0.5)).containsExactly(1, 0);
    assertThat(selection.taken(bar(0, 20), 0.8)).isEqualTo(0.5);
    assertThat(selection.taken(bar(0, 20), 0.6)).isEqualTo(0.85);
    assertThat(selection.taken(bar(20, 40), 0)).isZero();
  }

  @Test
  void thresholdsFindLightDarkAndColouredThings() {
    Mat image = new Mat(90, 200, CvType.CV_8UC3, Scalar.all(128));
    List<Scalar> colours = List.of(Scalar.all(230), Scalar.all(20), new Scalar(60, 60, 240));
    for (int i = 0; i < 3; i++) {
      Imgproc.rectangle(image, new Rect(20 + 60 * i, 20, 8, 50), colours.get(i), -1);
    }
    List<Candidate> found = ThresholdCandidates.of(image, 100);
    for (int i = 0; i < 3; i++) {
      Mask.Builder rod = new Mask.Builder();
      for (int y = 20; y < 70; y++) {
        rod.add(y, 20 + 60 * i, 28 + 60 * i);
      }
      assertThat(found).anyMatch(candidate -> candidate.mask.iou(rod.build()) > 0.7);
    }
    assertThat(ThresholdCandidates.of(image.setTo(Scalar.all(9)), 100)).isEmpty();
  }

  @Test
  @SuppressWarnings("EnumOrdinal")
  void aStoredExampleHasADescriptionsLayout() {
    assertThat(Describer.WIDTH).isEqualTo(Example.WIDTH);
    float[] row = new float[Describer.WIDTH];
    row[Describer.Measure.AREA.ordinal()] = (float) (25 * Math.PI);
    Example example = Example.parse(new Example(false, -7, new Rect2d(1, 2, 3, 4), row).toString());
    assertThat(example.diameter()).isCloseTo(10, within(1e-5));
    assertThat(example.description()).isEqualTo(row);
  }
}
