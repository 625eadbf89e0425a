package io.amrcv.edges.train;

import io.amrcv.edges.internal.EdgeClasses;
import io.amrcv.edges.internal.PatchMasks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One training example: binned features, and the true labels of the inner patch. */
final class Patch {
  static final int PIXELS = PatchMasks.SIDE * PatchMasks.SIDE;
  private static final int SPECK = 5;
  private static final byte[] UNIFORM = new byte[PIXELS];

  final byte[] features;

  /** Numbered from 0. */
  final byte[] labels;

  final boolean uniform;

  /** One of {@link EdgeClasses}, if the forest is an oriented one. */
  final int edgeClass;

  Patch(byte[] features, int[] truth, int centre, int width, boolean oriented) {
    this.features = features;
    byte[] numbers = new byte[PIXELS];
    int[] seen = new int[PIXELS];
    int count = 0;
    for (int i = 0; i < PIXELS; i++) {
      seen[count] =
          truth[
              centre
                  + (i / PatchMasks.SIDE - PatchMasks.SIDE / 2) * width
                  + i % PatchMasks.SIDE
                  - PatchMasks.SIDE / 2];
      int number = 0;
      while (seen[number] != seen[count]) {
        number++;
      }
      count += number == count ? 1 : 0;
      numbers[i] = (byte) number;
    }
    uniform = count == 1;
    edgeClass = uniform || !oriented ? EdgeClasses.NO_EDGE : EdgeClasses.of(numbers);
    labels = uniform || oriented ? UNIFORM : numbers;
  }

  /**
   * Returns the masks of all segments but the largest, after specks have gone to their neighbours.
   */
  long[] masks() {
    int[] segment = IntStream.range(0, PIXELS).map(i -> labels[i] & 0xFF).toArray();
    int[] area = new int[PIXELS];
    Arrays.stream(segment).forEach(label -> area[label]++);
    List<Integer> kept =
        IntStream.range(0, PIXELS)
            .filter(label -> area[label] > SPECK)
            .boxed()
            .sorted(Comparator.comparingInt(label -> -area[label]))
            .limit(PatchMasks.MAX_SEGMENTS)
            .collect(Collectors.toList());
    if (kept.size() < 2) {
      return new long[0];
    }
    Arrays.setAll(segment, i -> kept.indexOf(segment[i]));
    long[] masks = new long[PatchMasks.WORDS * (kept.size() - 1)];
    for (int i = 0; i < PIXELS; i++) {
      int owner = segment[i] >= 0 ? segment[i] : segment[nearestKept(segment, i)];
      if (owner > 0) {
        masks[PatchMasks.WORDS * (owner - 1) + i / 64] |= 1L << i;
      }
    }
    return masks;
  }

  private static int nearestKept(int[] segment, int pixel) {
    return IntStream.range(0, PIXELS)
        .filter(i -> segment[i] >= 0)
        .boxed()
        .min(
            Comparator.comparingInt(
                i ->
                    Math.abs(i % PatchMasks.SIDE - pixel % PatchMasks.SIDE)
                        + Math.abs(i / PatchMasks.SIDE - pixel / PatchMasks.SIDE)))
        .get();
  }
}
