package io.amrcv.amr.merge.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.amrcv.opencv.internal.Portable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One hidden layer of rectifiers, which gives the log odds that people see a boundary between two
 * regions.
 */
public final class Network {
  private static @Nullable Network fitted;

  /**
   * A row of weights into the hidden units for each feature, then their biases, then the output's
   * weights, then its bias.
   */
  private final float[][] rows;

  public Network(float[][] rows) {
    this.rows = rows;
  }

  public static synchronized Network fitted() {
    if (fitted == null) {
      try (InputStream in = requireNonNull(Network.class.getResourceAsStream("weights.txt"))) {
        fitted = parse(new String(Portable.read(in, Integer.MAX_VALUE), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return fitted;
  }

  public static Network parse(String text) {
    return new Network(
        Arrays.stream(text.split("\n"))
            .filter(line -> !line.startsWith("#"))
            .map(
                line -> {
                  String[] words = line.split(" ", -1);
                  float[] row = new float[words.length];
                  for (int i = 0; i < row.length; i++) {
                    row[i] = Float.parseFloat(words[i]);
                  }
                  return row;
                })
            .toArray(float[][]::new));
  }

  public int hiddenUnits() {
    return rows[0].length;
  }

  public double logOdds(float[] features, float[] hidden) {
    System.arraycopy(rows[PairFeatures.COUNT], 0, hidden, 0, hidden.length);
    for (int i = 0; i < PairFeatures.COUNT; i += 4) {
      addRows(
          hidden,
          rows[i],
          rows[i + 1],
          rows[i + 2],
          rows[i + 3],
          features[i],
          features[i + 1],
          features[i + 2],
          features[i + 3]);
    }
    float[] output = rows[PairFeatures.COUNT + 1];
    float sum = 0;
    for (int unit = 0; unit < hidden.length; unit++) {
      sum += output[unit] * (hidden[unit] + Math.abs(hidden[unit]));
    }
    return 0.5 * sum + rows[PairFeatures.COUNT + 2][0];
  }

  private static void addRows(
      float[] sums,
      float[] a,
      float[] b,
      float[] c,
      float[] d,
      float timesA,
      float timesB,
      float timesC,
      float timesD) {
    for (int unit = 0; unit < sums.length; unit++) {
      sums[unit] += (a[unit] * timesA + b[unit] * timesB) + (c[unit] * timesC + d[unit] * timesD);
    }
  }
}
