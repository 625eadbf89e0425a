package io.amrcv.models.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.edges.internal.Bundled;
import io.amrcv.edges.internal.EdgeTrainingTask;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.stage.Resources;
import io.amrcv.opencv.testing.Mats;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.Mat;

class PassTest {
  private static final byte[] OPEN = Resources.read(Bundled.network(Preset.OPEN));

  @Test
  void plainJavaGivesWhatOpenCvGives() {
    Random random = new Random(1);
    OpenCv.load();
    try (MatScope scope = new MatScope();
        Runner java = new JavaRunner("open", OPEN);
        Runner dnn = new DnnRunner("open", OPEN, "CPU", 3, 0)) {
      for (int[] size : new int[][] {{32, 32}, {32, 1760}, {160, 96}, {416, 32}}) {
        Mat image = Mats.noisy(Mats.scene(1, size[0], size[1]), random, 10);
        Mat blob =
            new Blobs(scope)
                .pack(image, false, new double[] {120, 120, 120}, new double[] {60, 60, 60});
        List<Mat> expected = dnn.run(blob, EdgeTrainingTask.OUTPUTS);
        List<Mat> actual = java.run(blob, EdgeTrainingTask.OUTPUTS);
        for (int output = 0; output < 2; output++) {
          assertThat(Core.norm(expected.get(output), actual.get(output), Core.NORM_INF))
              .isLessThan(0.01);
        }
      }
    }
  }

  private static double weightedSum(Planes values, Planes weights) {
    double sum = 0;
    for (int channel = 0; channel < values.channels.length; channel++) {
      for (int p = 0; p < values.channels[0].length; p++) {
        sum += values.channels[channel][p] * weights.channels[channel][p];
      }
    }
    return sum;
  }

  private static void randomise(Planes planes, Random random) {
    for (float[] channel : planes.channels) {
      for (int p = 0; p < channel.length; p++) {
        channel[p] = (float) random.nextGaussian();
      }
    }
  }

  @Test
  void everyLayersGradientsAreThoseOfFiniteDifferences() {
    Random random = new Random(2);
    Graph graph = new Graph(OPEN);
    Pass pass = new Pass(graph);
    Planes image = new Planes(3, 64, 96);
    randomise(image, random);
    pass.startLearning(image);
    randomise(pass.gradient("edges"), random);
    randomise(pass.gradient("cues"), random);
    pass.backward();
    for (int layer = 0; layer < graph.convolutions.size(); layer++) {
      float[][] weights = graph.convolutions.get(layer).weights;
      float[][] gradients = pass.weightGradients[layer];
      double length =
          Math.sqrt(
              Stream.of(gradients)
                  .mapToDouble(
                      row -> IntStream.range(0, row.length).mapToDouble(i -> row[i] * row[i]).sum())
                  .sum());
      double step = 5e-4;
      double[] sums = new double[3];
      // Along the gradient and back: the sum must change by the gradient's own length.
      for (int move = 0; move < 3; move++) {
        for (int row = 0; row < weights.length; row++) {
          for (int i = 0; i < weights[row].length; i++) {
            weights[row][i] += (float) ((move == 1 ? -2 : 1) * step * gradients[row][i] / length);
          }
        }
        pass.forward(image, graph.steps.size());
        sums[move] =
            weightedSum(pass.value("edges"), pass.gradient("edges"))
                + weightedSum(pass.value("cues"), pass.gradient("cues"));
      }
      assertThat((sums[0] - sums[1]) / (2 * step * length))
          .as("layer %s", layer)
          .isCloseTo(1, within(0.03));
    }
  }

  @Test
  void aDamagedFileIsRefusedOrReadButNeverCrashesTheReader() {
    assertArrayEquals(OPEN, new Graph(OPEN).toOnnx());
    Random random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      byte[] file =
          Arrays.copyOf(OPEN, trial % 10 == 0 ? 1 + random.nextInt(OPEN.length) : OPEN.length);
      file[random.nextInt(Math.min(file.length, 12_000))] = (byte) random.nextInt();
      try {
        assertThat(new Graph(file).steps).isNotEmpty();
      } catch (IllegalArgumentException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(60, 299);
  }
}
