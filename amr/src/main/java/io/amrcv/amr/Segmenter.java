package io.amrcv.amr;

import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Buffers;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.Parallel;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Chains a gradient, a filter and a flood. */
public final class Segmenter implements MatOperator {
  private final MatOperator gradient;
  private final MatOperator filter;
  private final MatOperator flood;
  private final Buffers<State> buffers;

  private Segmenter(Builder settings) {
    int threads = Checks.atLeast("threads", settings.threads, 1);
    ChannelOrder order = Checks.present("channelOrder", settings.channelOrder);
    ValueRange range = Checks.present("valueRange", settings.valueRange);
    gradient =
        settings.gradient != null
            ? settings.gradient
            : SobelGradient.builder().threads(threads).build();
    filter = settings.filter != null ? settings.filter : Amr.builder().threads(threads).build();
    flood = settings.flood != null ? settings.flood : Watershed.builder().threads(threads).build();
    buffers =
        new Buffers<>("Segmenter", scope -> new State(scope, new ColourInput(scope, order, range)));
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void apply(Mat src, Mat dst) {
    State state = buffers.get();
    Checks.present("dst", dst);
    gradient.apply(state.input.bgr("src", src), state.gradient);
    filter.apply(state.gradient, state.filtered);
    flood.apply(state.filtered, dst);
  }

  /** Copies the last call's gradient. */
  public void lastGradient(Mat dst) {
    buffers.get().gradient.copyTo(dst);
  }

  /** Copies the last call's filtered gradient. */
  public void lastFiltered(Mat dst) {
    buffers.get().filtered.copyTo(dst);
  }

  @Override
  public void close() {
    buffers.close();
    gradient.close();
    filter.close();
    flood.close();
  }

  private static final class State {
    final ColourInput input;
    final Mat gradient;
    final Mat filtered;

    State(MatScope scope, ColourInput input) {
      this.input = input;
      gradient = scope.newMat();
      filtered = scope.newMat();
    }
  }

  /** The settings of a {@link Segmenter}. */
  public static final class Builder {
    private @Nullable MatOperator gradient;
    private @Nullable MatOperator filter;
    private @Nullable MatOperator flood;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private ValueRange valueRange = ValueRange.AUTO;
    private int threads = Parallel.allCores();

    private Builder() {}

    /**
     * Sets the stage that turns the picture into one channel of edge strength; Sobel by default.
     */
    public Builder gradient(MatOperator gradient) {
      this.gradient = Checks.present("gradient", gradient);
      return this;
    }

    /** Sets the stage that removes minima from the gradient; {@link Amr} by default. */
    public Builder filter(MatOperator filter) {
      this.filter = Checks.present("filter", filter);
      return this;
    }

    /**
     * Sets the stage that turns the filtered gradient into labels; {@link Watershed} by default.
     */
    public Builder flood(MatOperator flood) {
      this.flood = Checks.present("flood", flood);
      return this;
    }

    /** Sets the input's channel order; BGR by default. */
    public Builder channelOrder(ChannelOrder channelOrder) {
      this.channelOrder = channelOrder;
      return this;
    }

    /** Sets the input's black and white; guessed for each image by default. */
    public Builder valueRange(ValueRange valueRange) {
      this.valueRange = valueRange;
      return this;
    }

    /**
     * Sets the most threads for the stages that the segmenter builds itself; all cores by default.
     */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Checks the settings and returns the operator. */
    public Segmenter build() {
      return new Segmenter(this);
    }
  }
}
