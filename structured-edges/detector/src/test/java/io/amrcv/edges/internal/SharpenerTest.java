package io.amrcv.edges.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharpenerTest {
  private static IntStream neighbours(int p) {
    return IntStream.of(
        p % 16 > 0 ? p - 1 : p,
        p % 16 < 15 ? p + 1 : p,
        p >= 16 ? p - 16 : p,
        p < 240 ? p + 16 : p);
  }

  private static int[] plain(int[] start, int count, int[][] colours, int rounds) {
    int[][] means =
        IntStream.range(0, count)
            .mapToObj(
                segment -> {
                  int[] all = IntStream.range(0, 256).filter(p -> start[p] == segment).toArray();
                  int[] even =
                      Arrays.stream(all).filter(p -> p % 2 == 0 && p / 16 % 2 == 0).toArray();
                  return IntStream.range(0, 3)
                      .map(
                          c ->
                              (int)
                                  Math.round(
                                      Arrays.stream(even.length > 0 ? even : all)
                                          .map(p -> colours[p][c])
                                          .average()
                                          .orElseThrow()))
                      .toArray();
                })
            .toArray(int[][]::new);
    int[] labels = start;
    for (int round = 0; round < rounds; round++) {
      int[] old = labels;
      labels =
          IntStream.range(0, 256)
              .map(
                  p ->
                      IntStream.concat(
                              IntStream.of(old[p]), neighbours(p).map(q -> old[q]).sorted())
                          .boxed()
                          .min(
                              Comparator.comparingInt(
                                  segment ->
                                      IntStream.range(0, 3)
                                          .map(
                                              c ->
                                                  (colours[p][c] - means[segment][c])
                                                      * (colours[p][c] - means[segment][c]))
                                          .sum()))
                          .orElseThrow())
              .toArray();
    }
    return labels;
  }

  private static long[] masks(int[] labels) {
    long[] masks = new long[PatchMasks.WORDS * PatchMasks.MAX_SEGMENTS];
    for (int p = 0; p < 256; p++) {
      masks[PatchMasks.WORDS * labels[p] + p / 64] |= 1L << p;
    }
    return masks;
  }

  @Test
  void bitMasksAndPackedColoursEqualTheDefinition() {
    Random random = new Random(1);
    for (int trial = 0; trial < 1500; trial++) {
      int count = 2 + random.nextInt(3);
      int[] sites = random.ints(0, 256).distinct().limit(count).toArray();
      int[] labels =
          IntStream.range(0, 256)
              .map(
                  p ->
                      IntStream.range(0, count)
                          .boxed()
                          .min(
                              Comparator.comparingInt(
                                  s ->
                                      Math.abs(p % 16 - sites[s] % 16)
                                          + Math.abs(p / 16 - sites[s] / 16)))
                          .orElseThrow())
              .toArray();
      int levels = trial % 3 == 0 ? 2 : 256;
      int gain = trial % 2 == 0 ? 255 / (levels - 1) : 1;
      int[][] colours =
          Stream.generate(() -> random.ints(3, 0, levels).map(level -> level * gain).toArray())
              .limit(256)
              .toArray(int[][]::new);
      long[] packed =
          Arrays.stream(colours)
              .mapToLong(c -> c[0] | ((long) c[1] << 21) | ((long) c[2] << 42))
              .toArray();
      long[] segments = masks(labels);
      int rounds = 1 + random.nextInt(2);
      new Sharpener().sharpen(segments, count, rounds, packed, 0, 16);
      int[] expected = plain(labels, count, colours, rounds);
      assertArrayEquals(masks(expected), segments, "trial " + trial);
      long[] boundary =
          IntStream.range(0, 4)
              .mapToLong(word -> PatchMasks.boundary(segments, count, word))
              .toArray();
      assertArrayEquals(
          IntStream.range(0, 256)
              .filter(p -> neighbours(p).anyMatch(q -> expected[q] != expected[p]))
              .toArray(),
          BitSet.valueOf(boundary).stream().toArray());
    }
  }
}
