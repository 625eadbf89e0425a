package io.amrcv.amr.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.morphology.Connectivity;
import io.amrcv.opencv.testing.Mats;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.Mat;

/** Properties of label images. */
public final class Partitions {
  private Partitions() {}

  public static int count(Mat labels) {
    return (int) Arrays.stream(Mats.ints(labels)).distinct().count();
  }

  public static void assertNested(Mat fine, Mat coarse) {
    int[] parts = Mats.ints(fine);
    int[] wholes = Mats.ints(coarse);
    assertThat(
            IntStream.range(0, parts.length)
                .mapToLong(p -> ((long) parts[p] << 32) + wholes[p])
                .distinct()
                .count())
        .isEqualTo(count(fine));
  }

  public static void assertConnectedInRasterOrder(Mat labels) {
    assertArrayEquals(Plain.of(labels).plateaus(Connectivity.EIGHT), Mats.ints(labels));
  }
}
