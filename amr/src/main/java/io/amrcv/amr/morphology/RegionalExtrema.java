package io.amrcv.amr.morphology;

import io.amrcv.amr.morphology.internal.MinimaFinder;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Buffers;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.Parallel;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * Marks regional minima or maxima: connected plateaus with no lower, or no higher, neighbour. A
 * constant image is one extremum. With a {@link Builder#depth} h they are the extended extrema:
 * those of the h-minima or h-maxima transform.
 *
 * <p>It takes one channel of any depth and returns CV_8UC1, with 255 on the extrema and 0
 * elsewhere. Equal neighbours share a plateau. The cost is near-linear in the pixels.
 *
 * <pre>{@code
 * try (RegionalExtrema minima = RegionalExtrema.minima().build()) {
 *   minima.apply(gradient, mask);
 * }
 * }</pre>
 */
public final class RegionalExtrema implements MatOperator {
  private final boolean maxima;
  private final double depth;
  private final Connectivity connectivity;
  private final int threads;
  private final Buffers<State> buffers;

  private RegionalExtrema(Builder settings) {
    maxima = settings.maxima;
    depth = Checks.notNegative("depth", settings.depth);
    connectivity = Checks.present("connectivity", settings.connectivity);
    threads = Checks.atLeast("threads", settings.threads, 1);
    buffers =
        new Buffers<>(
            "RegionalExtrema",
            scope -> new State(scope, new KeyFilter(scope, connectivity, threads)));
  }

  /** Starts a search for minima. */
  public static Builder minima() {
    return new Builder(false);
  }

  /** Starts a search for maxima. */
  public static Builder maxima() {
    return new Builder(true);
  }

  @Override
  public void apply(Mat src, Mat dst) {
    State state = buffers.get();
    KeyFilter filter = state.filter;
    filter.fillShallow(src, depth, maxima);
    int size = (int) src.total();
    filter.other = Grow.ints(filter.other, size);
    state.finder.label(
        filter.keys, src.cols(), src.rows(), connectivity.ring(), threads, filter.other);
    state.marks = Grow.bytes(state.marks, size);
    for (int p = 0; p < size; p++) {
      state.marks[p] = (byte) (-filter.other[p] >> 31);
    }
    state.arrays.write(state.marks, src.rows(), src.cols(), CvType.CV_8UC1, dst);
  }

  @Override
  public void close() {
    buffers.close();
  }

  private static final class State {
    final KeyFilter filter;
    final MatArrays arrays;
    final MinimaFinder finder = new MinimaFinder();
    byte[] marks = {};

    State(MatScope scope, KeyFilter filter) {
      this.filter = filter;
      arrays = new MatArrays(scope);
    }
  }

  /** The settings of a {@link RegionalExtrema}. */
  public static final class Builder {
    private final boolean maxima;
    private double depth;
    private Connectivity connectivity = Connectivity.EIGHT;
    private int threads = Parallel.allCores();

    private Builder(boolean maxima) {
      this.maxima = maxima;
    }

    /** Sets h, in the input's units: extrema no deeper than this are ignored; 0 by default. */
    public Builder depth(double depth) {
      this.depth = depth;
      return this;
    }

    /** Sets which pixels are neighbours; eight by default. */
    public Builder connectivity(Connectivity connectivity) {
      this.connectivity = connectivity;
      return this;
    }

    /** Sets the most threads that a call uses; all cores by default. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Checks the settings and returns the operator. */
    public RegionalExtrema build() {
      return new RegionalExtrema(this);
    }
  }
}
