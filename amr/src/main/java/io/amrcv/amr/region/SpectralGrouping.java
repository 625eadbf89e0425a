package io.amrcv.amr.region;

import io.amrcv.amr.internal.Forest;
import io.amrcv.amr.internal.Lab;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.Ring;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Buffers;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.MatArrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The paper's AMR-SC: spectral clustering of the regions' mean colours (Ng, Jordan and Weiss,
 * 2002).
 *
 * <p>Mean colours are taken to CIELAB, and each coordinate is stretched to [0, 1]. The affinity is
 * exp(−distance / 2). Seeded k-means++ then clusters the unit rows of the k leading eigenvectors.
 * Regions of one colour always share a cluster, so there may be fewer clusters than asked.
 *
 * <p>The inputs are as {@link Grouping} gives them, and the gradient is not used. The result is
 * CV_32SC1, numbered from 1 in raster order. The cost is O(n³) in the regions, so more than 1,000
 * are refused.
 *
 * <pre>{@code
 * try (SpectralGrouping spectral = SpectralGrouping.builder().clusters(4).build()) {
 *   spectral.apply(image, labels, result);
 * }
 * }</pre>
 */
public final class SpectralGrouping implements Grouping {
  private static final int MAX_REGIONS = 1000;

  private final int clusters;
  private final boolean connected;
  private final long seed;
  private final Buffers<State> buffers;

  private SpectralGrouping(Builder settings) {
    clusters = settings.clusters == null ? 0 : Checks.atLeast("clusters", settings.clusters, 1);
    connected = settings.connected;
    seed = settings.seed;
    ChannelOrder order = Checks.present("channelOrder", settings.channelOrder);
    ValueRange range = Checks.present("valueRange", settings.valueRange);
    buffers =
        new Buffers<>(
            "SpectralGrouping", scope -> new State(scope, new ColourInput(scope, order, range)));
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void apply(Mat image, Mat gradient, Mat labels, Mat dst) {
    apply(image, labels, dst);
  }

  /** Groups the regions of {@code labels} by their colours in {@code image}. */
  public void apply(Mat image, Mat labels, Mat dst) {
    State state = buffers.get();
    LabelIndex index = state.index;
    state.pixels = state.input.floats("image", image, state.pixels);
    index.read("labels", labels);
    Checks.sameSize("labels", labels, "image", image);
    Checks.that(
        index.count <= MAX_REGIONS,
        "labels has %s regions; spectral grouping takes at most %s, so filter more strongly or"
            + " group by merging",
        index.count,
        MAX_REGIONS);
    int size = index.width * index.height;
    int[] areas = new int[index.count];
    Spectrum spectrum = new Spectrum(meanColours(index, state.pixels, areas));
    int[] clusterOf =
        clusters == 0 ? spectrum.automaticClusters(areas, seed) : spectrum.clusters(clusters, seed);
    int[] result = index.regionOf;
    for (int p = 0; p < size; p++) {
      result[p] = clusterOf[result[p]];
    }
    if (connected) {
      state.parts = connectedParts(result, index.width, index.height, state.parts);
      result = state.parts;
    }
    index.renumber(result, size, 1);
    state.arrays.write(result, index.height, index.width, CvType.CV_32SC1, dst);
  }

  private static double[][] meanColours(LabelIndex index, float[] pixels, int[] areas) {
    double[] sums = new double[3 * index.count];
    for (int p = 0; p < index.width * index.height; p++) {
      areas[index.regionOf[p]]++;
      for (int channel = 0; channel < 3; channel++) {
        sums[3 * index.regionOf[p] + channel] += pixels[3 * p + channel];
      }
    }
    float[] means = new float[sums.length];
    for (int i = 0; i < means.length; i++) {
      means[i] = (float) (sums[i] / areas[i / 3]);
    }
    float[][] lab = new float[3][index.count];
    Lab.fromFloats(means, 0, index.count, lab);
    return IntStream.range(0, index.count)
        .mapToObj(i -> new double[] {lab[0][i], lab[1][i], lab[2][i]})
        .toArray(double[][]::new);
  }

  /** Names each 8-connected part by its first pixel. */
  private static int[] connectedParts(int[] clusters, int width, int height, int[] reuse) {
    int[] parent = Forest.singletons(reuse, width * height);
    for (int p = 0; p < width * height; p++) {
      int inside = Ring.inside(p % width, p / width, width, height);
      for (int bit = 0; bit < 4; bit++) {
        int q = p + Ring.dy(bit) * width + Ring.dx(bit);
        if (((inside >> bit) & 1) != 0 && clusters[q] == clusters[p]) {
          Forest.union(parent, p, q);
        }
      }
    }
    for (int p = 0; p < width * height; p++) {
      parent[p] = parent[parent[p]];
    }
    return parent;
  }

  @Override
  public void close() {
    buffers.close();
  }

  private static final class State {
    final ColourInput input;
    final LabelIndex index;
    final MatArrays arrays;
    float[] pixels = {};
    int[] parts = {};

    State(MatScope scope, ColourInput input) {
      this.input = input;
      index = new LabelIndex(scope);
      arrays = new MatArrays(scope);
    }
  }

  /** The settings of a {@link SpectralGrouping}. */
  public static final class Builder {
    private @Nullable Integer clusters;
    private boolean connected = true;
    private long seed = 1;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private ValueRange valueRange = ValueRange.AUTO;

    private Builder() {}

    /**
     * Sets k. By default it is chosen for each image, from 2 to 12, by how much of the colours'
     * variance each further cluster explains.
     */
    public Builder clusters(int clusters) {
      this.clusters = clusters;
      return this;
    }

    /**
     * Sets whether each 8-connected part of a cluster gets a label of its own, as it does by
     * default.
     */
    public Builder connected(boolean connected) {
      this.connected = connected;
      return this;
    }

    /** Sets the random seed; 1 by default. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** Sets the image's channel order; BGR by default. */
    public Builder channelOrder(ChannelOrder channelOrder) {
      this.channelOrder = channelOrder;
      return this;
    }

    /** Sets the image's black and white; guessed for each image by default. */
    public Builder valueRange(ValueRange valueRange) {
      this.valueRange = valueRange;
      return this;
    }

    /** Checks the settings and returns the stage. */
    public SpectralGrouping build() {
      return new SpectralGrouping(this);
    }
  }
}
