package io.amrcv.amr.gradient;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.testing.Plain;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.OperatorContract;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class MultiscaleGradientTest {
  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.of(
        OperatorContract.Input.COLOUR, threads -> MultiscaleGradient.builder().build());
  }

  @Test
  void equalsTheDefinition() {
    Random random = new Random(2);
    for (int trial = 0; trial < 100; trial++) {
      int rows = 1 + random.nextInt(20);
      int cols = 1 + random.nextInt(20);
      int n = 1 + trial % 4;
      List<Mat> channels =
          Stream.generate(() -> Mats.relief(random, rows, cols, CvType.CV_8U)).limit(3).toList();
      double[] expected = new double[rows * cols];
      for (Mat channel : channels) {
        Plain f = Plain.of(channel);
        List<double[]> terms =
            IntStream.rangeClosed(1, n)
                .mapToObj(
                    i -> {
                      double[] high = f.dilate(Plain.square(i)).values();
                      double[] low = f.erode(Plain.square(i)).values();
                      return f.map(p -> high[p] - low[p]).erode(Plain.square(i - 1)).values();
                    })
                .toList();
        Arrays.setAll(
            expected,
            p ->
                Math.max(expected[p], terms.stream().mapToDouble(term -> term[p]).sum() / n / 255));
      }
      Mat image = Mats.empty();
      Core.merge(channels, image);
      assertArrayEquals(
          expected,
          Mats.values(Mats.run(MultiscaleGradient.builder().scales(n).build(), image)),
          1e-6);
    }
  }
}
