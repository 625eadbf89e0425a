package io.amrcv.opencv.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Mat;

/** Calls the training's own Python, through amr/training/tests/for_java.py. */
public final class TrainingPython {
  private TrainingPython() {}

  public static List<float[]> call(String function, float[]... arrays)
      throws IOException, InterruptedException {
    Path training = Needs.ROOT.resolve("amr/training");
    Process python =
        new ProcessBuilder(Needs.pythonWithTorch(), "-m", "tests.for_java", function)
            .directory(training.toFile())
            .start();
    try (DataOutputStream out = new DataOutputStream(python.getOutputStream())) {
      for (float[] array : arrays) {
        out.writeInt(array.length);
        for (float value : array) {
          out.writeFloat(value);
        }
      }
    } catch (IOException e) {
      // Python has ended early, and its own message follows.
      python.waitFor();
    }
    ByteBuffer answer = ByteBuffer.wrap(python.getInputStream().readAllBytes());
    String errors = python.errorReader().lines().reduce("", (text, line) -> text + "\n" + line);
    assertThat(python.waitFor()).as("Python's exit code, after:%s", errors).isZero();
    List<float[]> results = new ArrayList<>();
    while (answer.hasRemaining()) {
      float[] result = new float[answer.getInt()];
      for (int i = 0; i < result.length; i++) {
        result[i] = answer.getFloat();
      }
      results.add(result);
    }
    return results;
  }

  /** Asserts that no value is further from Python's than this share of Python's largest. */
  public static void assertAgree(String what, float[] python, float[] java, double share) {
    double largest =
        IntStream.range(0, python.length).mapToDouble(i -> Math.abs(python[i])).max().orElse(0);
    assertThat(largest).as(what).isPositive();
    assertArrayEquals(python, java, (float) (share * largest), what);
  }

  public static float[] floats(double... values) {
    float[] floats = new float[values.length];
    IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
    return floats;
  }

  public static float[] floats(Mat mat) {
    return floats(Mats.values(mat));
  }

  public static float[] joined(float[][] planes) {
    FloatBuffer all = FloatBuffer.allocate(planes.length * planes[0].length);
    Stream.of(planes).forEach(all::put);
    return all.array();
  }

  public static void fillWithNoise(float[][] planes, Random random, double deviation) {
    for (float[] plane : planes) {
      IntStream.range(0, plane.length)
          .forEach(i -> plane[i] = (float) (deviation * random.nextGaussian()));
    }
  }
}
