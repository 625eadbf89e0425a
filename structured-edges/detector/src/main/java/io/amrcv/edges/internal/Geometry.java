package io.amrcv.edges.internal;

import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A model's options: the sizes of its patches and the features that they offer. */
public final class Geometry {
  /** As OpenCV's format names them. Our format stores them in this order. */
  public static final List<String> NAMES =
      Arrays.asList(
          "numberOfTrees",
          "numberOfTreesToEvaluate",
          "selfsimilarityGridSize",
          "stride",
          "shrinkNumber",
          "patchSize",
          "patchInnerSize",
          "numberOfGradientOrientations",
          "gradientSmoothingRadius",
          "regFeatureSmoothingRadius",
          "ssFeatureSmoothingRadius",
          "gradientNormalizationRadius");

  private static final int[] LEAST = {1, 1, 0, 1, 1, 2, 1, 1, 0, 0, 0, 0};
  private static final int[] GREATEST = {1024, 64, 8, 16, 8, 128, 64, 8, 64, 64, 64, 64};

  public final int trees;
  public final int votingTrees;
  public final int grid;
  public final int stride;
  public final int shrink;
  public final int patch;
  public final int inner;
  public final int orientations;
  final int gradientRadius;
  final int valueRadius;
  final int similarityRadius;
  final int normalisationRadius;

  /** A patch's side in the shrunk channels. */
  public final int cells;

  public final int channels;

  private final int[] values;

  public Geometry(int[] values) {
    this.values = values.clone();
    for (int i = 0; i < NAMES.size(); i++) {
      Checks.between(NAMES.get(i), values[i], LEAST[i], GREATEST[i]);
    }
    trees = values[0];
    votingTrees = values[1];
    grid = values[2];
    stride = values[3];
    shrink = values[4];
    patch = values[5];
    inner = values[6];
    orientations = values[7];
    gradientRadius = values[8];
    valueRadius = shrunk(values[9]);
    similarityRadius = shrunk(values[10]);
    normalisationRadius = values[11];
    cells = Checks.between("patchSize / shrinkNumber", patch / shrink, Math.max(1, grid), 32);
    channels = 3 + 2 * (1 + orientations);
    Checks.between("patchInnerSize", inner, 1, patch);
    for (int i = 0; i < grid; i++) {
      Checks.between("a self-similarity cell's position", gridPosition(i), 0, cells - 1);
    }
  }

  /** Returns the published model's options, with this many trees. */
  public static Geometry standard(int trees) {
    return standard(trees, Math.min(4, trees));
  }

  public static Geometry standard(int trees, int votingTrees) {
    return new Geometry(new int[] {trees, votingTrees, 5, 2, 2, 32, 16, 4, 0, 2, 8, 4});
  }

  public int[] values() {
    return values.clone();
  }

  /** OpenCV rounds halves to even. */
  int shrunk(int length) {
    return (int) Math.rint(length / (double) shrink);
  }

  public int featureCount() {
    return channels * (cells * cells + grid * grid * (grid * grid - 1) / 2);
  }

  /**
   * Returns each feature as {plane, row, column, other row, other column}. The first {@link
   * #channels} planes are the lightly smoothed ones, whose features are single values. In the rest
   * a feature is one cell minus the other.
   */
  public int[][] features() {
    List<int[]> features = new ArrayList<>();
    for (int id = 0; id < channels * cells * cells; id++) {
      features.add(new int[] {id / (cells * cells), id % cells, id / cells % cells, 0, 0});
    }
    for (int channel = 0; channel < channels; channel++) {
      for (int a = 0; a < grid * grid; a++) {
        for (int b = a + 1; b < grid * grid; b++) {
          features.add(
              new int[] {
                channels + channel,
                gridPosition(a % grid),
                gridPosition(a / grid),
                gridPosition(b % grid),
                gridPosition(b / grid)
              });
        }
      }
    }
    return features.toArray(new int[0][]);
  }

  private int gridPosition(int i) {
    int halfCell = (int) Math.rint(cells / (2.0 * grid));
    return (int) ((i + 1) * (cells + 2 * halfCell - 1) / (grid + 1.0) - halfCell + 0.5);
  }
}
