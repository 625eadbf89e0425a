package io.amrcv.amr.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.OperatorContract;
import io.amrcv.opencv.testing.Slow;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class GlobalPbTest {
  @TestFactory
  @Slow
  Stream<DynamicTest> keepsTheContract() {
    return OperatorContract.ofSlow(
        OperatorContract.Input.COLOUR, threads -> GlobalPb.builder().threads(threads).build());
  }

  @Test
  void halfDiscsEqualTheDefinition() {
    Random random = new Random(1);
    for (int radius : new int[] {1, 3, 5, 10}) {
      int side = 2 * radius + 1;
      int[] lower = random.ints((long) side * side, 0, 4).toArray();
      float[] weights = new float[lower.length];
      IntStream.range(0, lower.length)
          .forEach(p -> weights[p] = random.nextBoolean() ? 1 : random.nextFloat());
      float[][] planes = new float[8][1];
      new HalfDiscs(radius, side)
          .measureRow(new HalfDiscs.Binned(5, lower, weights), lower.length / 2, 1, 1, planes, 0);
      for (int orientation = 0; orientation < 8; orientation++) {
        double[][] halves = new double[2][5];
        for (int p = 0; p < lower.length; p++) {
          int x = p % side - radius;
          int y = p / side - radius;
          if (x * x + y * y <= radius * radius && p != lower.length / 2) {
            double[] half =
                halves[Math.sin(Math.atan2(y, x) - Math.PI * orientation / 8 + 1e-6) > 0 ? 0 : 1];
            half[lower[p]] += weights[p];
            half[lower[p] + 1] += 1 - weights[p];
          }
        }
        double area = DoubleStream.of(halves[0]).sum();
        double expected =
            IntStream.range(0, 5)
                .filter(bin -> halves[0][bin] + halves[1][bin] > 0)
                .mapToDouble(
                    bin ->
                        Math.pow(halves[0][bin] - halves[1][bin], 2)
                            / (halves[0][bin] + halves[1][bin])
                            / area
                            / 2)
                .sum();
        assertThat((double) planes[orientation][0]).isCloseTo(expected, within(1e-4));
      }
    }
  }

  @Test
  void theFirstEigenvectorSolvesItsEquationAndPartsTwoSides() {
    Mat contours = Mats.filled(60, 90, CvType.CV_32F, 0);
    Imgproc.line(contours, new Point(20, 0), new Point(70, 59), Scalar.all(0.8));
    float[] values = new MatArrays(new MatScope()::newMat).floats(contours, new float[0]);
    Affinity affinity = new Affinity(contours);
    Eigenvectors eigen = new Eigenvectors(affinity, new Aggregates(values, values, 90, 60), 2);
    assertThat(eigen.values).hasSize(16);
    assertThat(eigen.values[0]).isLessThan(eigen.values[1] / 20);
    float[] first = eigen.vectors[0];
    assertThat(first[30 * 90 + 40] * first[30 * 90 + 50]).isNegative();
    for (int k = 0; k < 4; k++) {
      float[] vector = eigen.vectors[k];
      float[] averaged = affinity.average(vector);
      double kept = 1 - eigen.values[k];
      double residual =
          IntStream.range(0, vector.length)
              .mapToDouble(p -> affinity.degree[p] * Math.pow(averaged[p] - kept * vector[p], 2))
              .sum();
      assertThat(residual)
          .isLessThan(
              1e-4
                  * IntStream.range(0, vector.length)
                      .mapToDouble(p -> affinity.degree[p] * vector[p] * vector[p])
                      .sum());
    }
  }

  @Slow
  @Test
  void itResemblesThePublishedContoursAsTheDocsSay() {
    double sum = 0;
    for (String id : List.of("101085", "102061", "105025", "108005", "119082", "12084")) {
      Mat theirs =
          Mats.convert(
              Needs.sharedImage("reference/gpb/" + id + ".png"), CvType.CV_32F, 1 / 65535.0);
      Mat ours =
          Mats.run(
              GlobalPb.builder().build(), Needs.sharedImage("bsds500/images/val/" + id + ".jpg"));
      Imgproc.GaussianBlur(theirs, theirs, new Size(), 3);
      Imgproc.GaussianBlur(ours, ours, new Size(), 3);
      Mat correlation = Mats.empty();
      Imgproc.matchTemplate(ours, theirs, correlation, Imgproc.TM_CCOEFF_NORMED);
      sum += correlation.get(0, 0)[0];
    }
    assertThat(sum / 6).isGreaterThan(0.82);
  }
}
