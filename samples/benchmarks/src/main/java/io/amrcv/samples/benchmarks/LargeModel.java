package io.amrcv.samples.benchmarks;

import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.internal.CompactFormat;
import io.amrcv.edges.internal.Geometry;
import io.amrcv.edges.internal.Trees;
import io.amrcv.samples.benchmarks.process.Programs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** A model of the size of OpenCV's own, and the time that a fresh JVM takes to load one. */
public final class LargeModel {
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private LargeModel() {}

  /** Eight balanced trees, with up to 64 edge pixels a leaf. */
  static EdgeModel generate(int nodes) throws IOException {
    Random random = new Random(1);
    Geometry geometry = Geometry.standard(8);
    StringBuilder codes = new StringBuilder();
    for (int tree = 0; tree < geometry.trees; tree++) {
      grow(nodes / 2, codes, random, geometry.featureCount());
    }
    float[] thresholds = new float[geometry.trees * (nodes / 2)];
    for (int split = 0; split < thresholds.length; split++) {
      thresholds[split] = random.nextFloat();
    }
    int[] leafStart = new int[thresholds.length + geometry.trees + 1];
    Arrays.setAll(leafStart, leaf -> leaf == 0 ? 0 : leafStart[leaf - 1] + random.nextInt(65));
    char[] pixels = new char[leafStart[leafStart.length - 1]];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (char) random.nextInt(256);
    }
    Trees trees =
        new Trees(geometry, codes.toString().toCharArray(), thresholds, leafStart, pixels);
    return EdgeModel.read(new ByteArrayInputStream(CompactFormat.encode(trees)));
  }

  private static void grow(int splits, StringBuilder codes, Random random, int features) {
    codes.append((char) (splits == 0 ? 0 : 1 + random.nextInt(features)));
    if (splits > 0) {
      grow(splits / 2, codes, random, features);
      grow((splits - 1) / 2, codes, random, features);
    }
  }

  static String loadCold(String... file) throws IOException {
    String classes = System.getProperty("java.class.path");
    return Programs.run(JAVA, "-cp", classes, LargeModel.class.getName(), List.of(file)).get(0);
  }

  /** Loads the given file, or else the bundled model. */
  public static void main(String[] file) throws IOException {
    long start = System.nanoTime();
    EdgeModel model = file.length == 0 ? EdgeModel.bundled() : EdgeModel.read(Path.of(file[0]));
    System.out.printf(
        Locale.ROOT, "%.2f s, %d nodes%n", (System.nanoTime() - start) / 1e9, model.nodeCount());
  }
}
