package io.amrcv.edges;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.edges.internal.Geometry;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes random forests as text in OpenCV's format. */
final class Forests {
  private Forests() {}

  /**
   * {@code nodes} is odd. Thresholds lie where the features' values do, so that both branches are
   * taken.
   */
  static String yaml(long seed, int[] options, int nodes, int bands) {
    Random random = new Random(seed);
    Geometry geometry = new Geometry(options);
    int[][] features = geometry.features();
    StringBuilder text = new StringBuilder("%YAML:1.0\n\noptions:\n");
    for (int i = 0; i < options.length; i++) {
      text.append("    " + Geometry.NAMES.get(i) + ": " + options[i] + "\n");
    }
    int total = geometry.trees * nodes;
    int[] ids = random.ints(total, 0, features.length).toArray();
    list(
        text,
        "childs",
        total,
        nodes,
        i -> "" + (2 * (i % nodes) + 2 < nodes ? 2 * (i % nodes) + 2 : 0));
    list(text, "featureIds", total, nodes, i -> "" + ids[i]);
    list(
        text,
        "thresholds",
        total,
        nodes,
        i -> {
          int plane = features[ids[i]][0];
          double value =
              plane >= geometry.channels
                  ? 0.02 * random.nextGaussian()
                  : (plane < 3 ? 0.5 : 0.3) * random.nextDouble();
          return i % 3 == 0
              ? "" + Math.round(value * 1e6) + "e-006"
              : String.format(Locale.ROOT, i % 3 == 1 ? "%e" : "%.6f", value);
        });
    int[] boundaries = new int[total * bands + 1];
    for (int i = 1; i < boundaries.length; i++) {
      boundaries[i] =
          boundaries[i - 1]
              + (2 * ((i - 1) / bands % nodes) + 2 < nodes
                  ? 0
                  : random.nextInt(2) * random.nextInt(64));
    }
    list(text, "edgeBoundaries", boundaries.length, 1000, i -> "" + boundaries[i]);
    list(
        text,
        "edgeBins",
        boundaries[total * bands],
        1000,
        i -> "" + random.nextInt(geometry.inner * geometry.inner));
    return text.toString();
  }

  static String yaml(int nodes) {
    return yaml(1, Geometry.standard(8).values(), nodes, 1);
  }

  static EdgeModel read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  static EdgeModel read(byte[] bytes) throws IOException {
    return EdgeModel.read(new ByteArrayInputStream(bytes));
  }

  static byte[] compact(EdgeModel model) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    model.write(bytes);
    return bytes.toByteArray();
  }

  private static void list(
      StringBuilder text, String key, int count, int perLine, IntFunction<String> value) {
    text.append(key).append(":\n");
    for (int first = 0; first < count; first += perLine) {
      text.append(
          IntStream.range(first, Math.min(count, first + perLine))
              .mapToObj(value)
              .collect(Collectors.joining(",", "    - [", "]\n")));
    }
  }
}
