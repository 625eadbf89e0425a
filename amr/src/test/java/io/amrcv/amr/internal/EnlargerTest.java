package io.amrcv.amr.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Mats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class EnlargerTest {
  private static final int OPEN = -1;

  @ParameterizedTest
  @CsvSource({"1,1,2", "1,40,2", "37,1,1", "2,2,2", "14,45,1", "14,45,2", "30,23,2"})
  void isAsTheDefinition(int rows, int cols, int reach) {
    OpenCv.load();
    Random random = new Random(31L * rows + cols);
    try (MatScope scope = new MatScope()) {
      Enlarger enlarger = new Enlarger(scope, 2);
      enlarger.reach = reach;
      for (int trial = 0; trial < 25; trial++) {
        int[] regions = cells(random, rows, cols);
        // Few colours make many ties.
        int levels = trial % 2 == 0 ? 2 : 256;
        Mat small = colours(random, rows, cols, levels);
        Mat image =
            colours(
                random, rows + random.nextInt(2 * rows), cols + random.nextInt(2 * cols), levels);
        enlarger.enlarge(regions, LabelIndex.NONE, small, image, scope.newMat());
        assertThat(Arrays.copyOf(enlarger.regionOf, (int) image.total()))
            .isEqualTo(new Plain(regions, small, image).enlarged(reach));
      }
    }
  }

  /** Returns the cells round some points, with a few stray pixels. */
  private static int[] cells(Random random, int rows, int cols) {
    int[] centres = random.ints(1 + random.nextInt(8), 0, rows * cols).toArray();
    return IntStream.range(0, rows * cols)
        .map(
            p ->
                random.nextInt(60) == 0
                    ? 0
                    : IntStream.range(0, centres.length)
                        .boxed()
                        .min(
                            Comparator.comparingInt(
                                i ->
                                    Math.abs(centres[i] % cols - p % cols)
                                        + Math.abs(centres[i] / cols - p / cols)))
                        .orElseThrow())
        .toArray();
  }

  private static Mat colours(Random random, int rows, int cols, int levels) {
    return Mats.of(
        rows,
        cols,
        CvType.CV_8UC3,
        random
            .ints(3L * rows * cols, 0, levels)
            .mapToDouble(level -> level * 255.0 / (levels - 1))
            .toArray());
  }

  private record Offer(int cost, int turn, int pixel, int source) {}

  /** Pares and grows pixel by pixel, with a priority queue. */
  private static final class Plain {
    final int[] regions;
    final int cols;
    final int rows;
    final int width;
    final int height;
    final int[] smallColours;
    final int[] colours;
    final PriorityQueue<Offer> offers =
        new PriorityQueue<>(
            Comparator.comparingInt(Offer::cost).thenComparingInt(offer -> -offer.turn));
    int turns;

    Plain(int[] regions, Mat small, Mat image) {
      this.regions = regions;
      cols = small.cols();
      rows = small.rows();
      width = image.cols();
      height = image.rows();
      smallColours = Mats.ints(small);
      colours = Mats.ints(image);
    }

    int cellOf(int p) {
      return (2 * (p / width) + 1) * rows / (2 * height) * cols
          + (2 * (p % width) + 1) * cols / (2 * width);
    }

    /** Returns the neighbours above, left, right and below. */
    static List<Integer> sides(int p, int width, int height) {
      return IntStream.of(
              p - width, p % width > 0 ? p - 1 : -1, p % width < width - 1 ? p + 1 : -1, p + width)
          .filter(q -> q >= 0 && q < width * height)
          .boxed()
          .toList();
    }

    boolean touch(int p, int q) {
      return p != q && Math.abs(p % cols - q % cols) <= 1 && Math.abs(p / cols - q / cols) <= 1;
    }

    List<Integer> kin(int[] values, int p) {
      return IntStream.range(0, values.length)
          .filter(q -> touch(p, q) && values[q] == values[p])
          .boxed()
          .toList();
    }

    boolean hangTogether(List<Integer> pixels) {
      List<Integer> reached = new ArrayList<>(pixels.subList(0, Math.min(1, pixels.size())));
      for (int i = 0; i < reached.size(); i++) {
        int from = reached.get(i);
        pixels.stream().filter(q -> touch(from, q) && !reached.contains(q)).forEach(reached::add);
      }
      return !pixels.isEmpty() && reached.size() == pixels.size();
    }

    int[] cores(int reach) {
      int[] core = regions.clone();
      for (int paring = 0; paring < reach; paring++) {
        int[] before = core.clone();
        for (int p = 0; p < core.length; p++) {
          int own = before[p];
          boolean isRim =
              own != OPEN && sides(p, cols, rows).stream().anyMatch(q -> before[q] != own);
          if (isRim && kin(regions, p).size() > 1 && hangTogether(kin(core, p))) {
            core[p] = OPEN;
          }
        }
      }
      return core;
    }

    void offer(int p, int source) {
      int distance =
          IntStream.range(0, 3)
              .map(c -> Math.abs(colours[3 * p + c] - smallColours[3 * source + c]))
              .sum();
      offers.add(
          new Offer(
              distance / 16 * 2 + (regions[cellOf(p)] == regions[source] ? 0 : 1),
              turns++,
              p,
              source));
    }

    void offerAcross(int[] result, int p, int q) {
      if ((result[p] == OPEN) != (result[q] == OPEN)) {
        offer(result[p] == OPEN ? p : q, cellOf(result[p] == OPEN ? q : p));
      }
    }

    int[] enlarged(int reach) {
      int[] core = cores(reach);
      int[] result = IntStream.range(0, width * height).map(p -> core[cellOf(p)]).toArray();
      for (int row = 0; row < result.length; row += width) {
        for (int p = row; row > 0 && p < row + width; p++) {
          offerAcross(result, p - width, p);
        }
        for (int p = row + 1; p < row + width; p++) {
          offerAcross(result, p - 1, p);
        }
      }
      Map<Integer, Integer> lastOffered = new HashMap<>();
      while (!offers.isEmpty()) {
        Offer best = offers.remove();
        Integer region = regions[best.source];
        if (result[best.pixel] == OPEN) {
          result[best.pixel] = region;
          for (int q : sides(best.pixel, width, height)) {
            if (result[q] == OPEN && !region.equals(lastOffered.put(q, region))) {
              offer(q, best.source);
            }
          }
        }
      }
      return result;
    }
  }
}
