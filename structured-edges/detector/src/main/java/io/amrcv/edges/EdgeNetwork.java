package io.amrcv.edges;

import static io.amrcv.opencv.internal.Tiles.CUE_STRIDE;

import io.amrcv.edges.internal.EdgeTrainingTask;
import io.amrcv.edges.internal.Exposure;
import io.amrcv.models.internal.Blobs;
import io.amrcv.models.internal.Runner;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.Trait;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Edges from a neural network, which OpenCV's {@code dnn} module runs. With a bundled model it is
 * the default gradient: a U-Net of 320,000 weights that marks the borders of objects and passes
 * over their texture. As a stage it also leaves cues for merging in the frame.
 *
 * <p>It takes 1, 3 or 4 channels at CV_8U, CV_16U or CV_32F, and returns CV_32FC1 from 0 to 1. The
 * cost is O(1) a pixel, on OpenCV's own threads. The bundled networks take their input relative to
 * its own mean and deviation, so exposure and contrast matter little. Where OpenCV has no {@code
 * dnn}, they run in plain Java, several times more slowly.
 *
 * <p>Another model, such as HED or PiDiNet, takes one image of 3 × height × width floats and gives
 * one map of any size. The builder says how its input is scaled. OpenCV's Java classes cannot free
 * a network's own memory, so a closed detector leaves it to the next one of the same model.
 *
 * <pre>{@code
 * try (EdgeNetwork hed = EdgeNetwork.builder(NetworkModel.read(Path.of("hed.onnx")))
 *     .inputOrder(ChannelOrder.BGR).inputMean(104.0, 116.7, 122.7).inputDeviation(1, 1, 1).build()) {
 *   hed.apply(image, gradient);
 * }
 * }</pre>
 */
public final class EdgeNetwork implements MatOperator {

  /** Most networks halve their input up to five times, and fail on sides that do not divide. */
  private static final int SIDE_MULTIPLE = 32;

  /** The usual working sizes lie within the octave above this, and so need no run beforehand. */
  private static final int FIRST_SIDE = 192;

  /** Where OpenCV runs the network. Without the hardware, or a build for it, it uses the CPU. */
  public enum Device {
    /** The processor. */
    CPU,
    /** A graphics card, through OpenCL. Its results may differ in the last digits. */
    OPENCL,
    /** An NVIDIA card, through CUDA. Its results may differ in the last digits. */
    CUDA
  }

  private final Device device;
  private final NetworkModel model;
  private final double[] mean;
  private final double[] deviation;
  private final boolean swapsChannels;
  private final boolean logOdds;
  private final @Nullable Size inputSize;
  private final @Nullable String output;
  private final Buffers<State> buffers;

  private EdgeNetwork(Builder settings) {
    model = settings.model;
    device = Checks.present("device", settings.device);
    mean = settings.mean;
    deviation = settings.deviation;
    for (int channel = 0; channel < 3; channel++) {
      Checks.that(
          Double.isFinite(mean[channel]), "inputMean is %s; it must be finite", mean[channel]);
      Checks.positive("inputDeviation", deviation[channel]);
    }
    swapsChannels = Checks.present("inputOrder", settings.inputOrder) == ChannelOrder.RGB;
    logOdds = settings.logOdds;
    inputSize = settings.inputSize;
    Checks.that(
        inputSize == null
            || (Math.min(inputSize.width, inputSize.height) >= 1 && inputSize.area() <= 1 << 26),
        "inputSize is %s; it must be from 1x1 to 67 megapixels",
        String.valueOf(inputSize));
    output = settings.output;
    buffers =
        Buffers.ofColour("EdgeNetwork", settings.channelOrder, settings.valueRange, State::new);
  }

  /** Returns a new detector with the network of this preset. */
  public static EdgeNetwork bundled(Preset preset) {
    return builder(NetworkModel.bundled(preset)).build();
  }

  /** Starts from the defaults: an input of RGB from 0 to 1, and an output of probabilities. */
  public static Builder builder(NetworkModel model) {
    return new Builder(Checks.present("model", model));
  }

  /** Returns whether the OpenCV that is loaded has the {@code dnn} module. WPILib's has not. */
  public static boolean hasDnn() {
    return Runner.hasDnn();
  }

  private Runner load() {
    Runner runner =
        Runner.of(
            model.toString(), model.onnx, device.name(), 3, inputSize == null ? FIRST_SIDE : 0);
    if (output != null && !runner.outputs().contains(output)) {
      runner.close();
      throw new IllegalArgumentException(
          "output is " + output + "; the network has only " + runner.outputs());
    }

    return runner;
  }

  @Override
  public void apply(Mat src, Mat dst) {
    buffers.run(state -> detect(state, state.input.bgr("src", src), null, dst, null));
  }

  /**
   * A view of the frame's image is seen in the exposure of the whole, so that its edges are nearly
   * those which the whole has there. The frame's cues are then the view's.
   */
  @Override
  public void applyTo(Frame frame, Mat src, Mat dst) {
    buffers.run(
        state -> {
          Mat image = frame.image();
          Rect part = Tiles.placeOf(Checks.present("src", src), image);
          Mat whole = part == null ? src : image;
          Mat cues = whole.size().equals(image.size()) ? frame.cues() : null;
          detect(state, state.input.within(image, whole), part, dst, cues);
        });
  }

  private void detect(State state, Mat whole, @Nullable Rect part, Mat dst, @Nullable Mat cues) {
    Checks.present("dst", dst);
    List<String> outputs = state.runner.outputs();
    try (MatScope views = new MatScope()) {
      Mat bgr = part == null ? whole : views.own(whole.submat(part));
      if (outputs.size() == EdgeTrainingTask.OUTPUTS.size()
          && outputs.containsAll(EdgeTrainingTask.OUTPUTS)) {
        detectWithOurs(state, bgr, new Exposure(whole), dst, cues);
      } else {
        detectWithAnother(
            state, bgr, dst, output != null ? output : outputs.get(outputs.size() - 1));
      }
    }
  }

  private static void detectWithOurs(
      State state, Mat bgr, Exposure exposure, Mat dst, @Nullable Mat cues) {
    int cols = bgr.cols();
    int rows = bgr.rows();
    double centre = exposure.centre;
    double spread = exposure.spread;
    Mat blob =
        state.blobs.pack(
            padded(state, bgr),
            false,
            new double[] {centre, centre, centre},
            new double[] {spread, spread, spread});
    List<Mat> blobs = state.runner.run(blob, EdgeTrainingTask.OUTPUTS);
    state.blobs.unpackBlocks(blobs.get(0), cols, rows, state.edges);
    if (cues != null) {
      state.blobs.unpackChannels(
          blobs.get(1),
          (cols + CUE_STRIDE - 1) / CUE_STRIDE,
          (rows + CUE_STRIDE - 1) / CUE_STRIDE,
          cues);
    }
    toProbabilities(state.edges);
    state.edges.copyTo(dst);
  }

  private void detectWithAnother(State state, Mat bgr, Mat dst, String name) {
    Mat picture = inputSize == null ? padded(state, bgr) : state.fitted;
    if (inputSize != null) {
      Imgproc.resize(bgr, picture, inputSize, 0, 0, Imgproc.INTER_AREA);
    }
    double levels = Exposure.levels(bgr);
    Mat blob =
        state.blobs.pack(
            picture,
            swapsChannels,
            Arrays.stream(mean).map(value -> value / levels).toArray(),
            Arrays.stream(deviation).map(value -> value / levels).toArray());
    Mat map = state.runner.run(blob, Collections.singletonList(name)).get(0);
    state.blobs.unpackMap(
        model + "'s output " + name,
        map,
        inputSize == null ? picture.size() : bgr.size(),
        state.edges);
    if (logOdds) {
      toProbabilities(state.edges);
    }
    Checks.finite(model + "'s output", state.edges);
    try (MatScope views = new MatScope()) {
      views.own(state.edges.submat(0, bgr.rows(), 0, bgr.cols())).copyTo(dst);
    }
  }

  private static Mat padded(State state, Mat bgr) {
    Core.copyMakeBorder(
        bgr,
        state.fitted,
        0,
        Math.floorMod(-bgr.rows(), SIDE_MULTIPLE),
        0,
        Math.floorMod(-bgr.cols(), SIDE_MULTIPLE),
        Core.BORDER_REFLECT | Core.BORDER_ISOLATED);
    return state.fitted;
  }

  private static void toProbabilities(Mat logOdds) {
    logOdds.convertTo(logOdds, CvType.CV_32F, -1);
    Core.exp(logOdds, logOdds);
    logOdds.convertTo(logOdds, CvType.CV_32F, 1, 1);
    Core.divide(1, logOdds, logOdds);
  }

  @Override
  public Set<Trait> traits() {
    return EnumSet.of(Trait.GIVES_PROBABILITIES);
  }

  @Override
  public void close() {
    buffers.close();
  }

  @Override
  public String toString() {
    return "edge network (" + model + ")";
  }

  private final class State extends Scratch implements Buffers.Holder {
    final ColourInput input;
    final Runner runner = load();
    final Blobs blobs = new Blobs(scope);
    final Mat fitted = scope.newMat();
    final Mat edges = scope.newMat();

    State(MatScope scope, ColourInput input) {
      super(scope);
      this.input = input;
    }

    @Override
    public void close() {
      runner.close();
    }
  }

  /**
   * The settings of an {@link EdgeNetwork}. Those of the network's input and output are for other
   * people's models; a network of our design needs none, and ignores them.
   */
  public static final class Builder {
    private final NetworkModel model;
    private double[] mean = {0, 0, 0};
    private double[] deviation = {255, 255, 255};
    private ChannelOrder inputOrder = ChannelOrder.RGB;
    private Device device = Device.CPU;
    private boolean logOdds;
    private @Nullable Size inputSize;
    private @Nullable String output;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private ValueRange valueRange = ValueRange.AUTO;

    private Builder(NetworkModel model) {
      this.model = model;
    }

    /** Sets where the network runs; the CPU by default. The others are untested on real cards. */
    public Builder device(Device device) {
      this.device = device;
      return this;
    }

    /** Sets the channel order that the network expects; RGB by default. */
    public Builder inputOrder(ChannelOrder inputOrder) {
      this.inputOrder = inputOrder;
      return this;
    }

    /**
     * Sets what is subtracted from each channel, in the network's order and on a scale of 0 to 255;
     * 0 by default.
     */
    public Builder inputMean(double first, double second, double third) {
      mean = new double[] {first, second, third};
      return this;
    }

    /** Sets what each channel is then divided by; 255 by default. */
    public Builder inputDeviation(double first, double second, double third) {
      deviation = new double[] {first, second, third};
      return this;
    }

    /**
     * Resizes each image for a network that takes one size only. By default the image is padded to
     * multiples of 32.
     */
    public Builder inputSize(int width, int height) {
      inputSize = new Size(width, height);
      return this;
    }

    /** Names the output that holds the edges; the last one by default. */
    public Builder output(String output) {
      this.output = Checks.present("output", output);
      return this;
    }

    /** Says that the output is log odds, which still need the sigmoid; off by default. */
    public Builder outputIsLogOdds(boolean logOdds) {
      this.logOdds = logOdds;
      return this;
    }

    /** Sets the channel order of the images that you pass; BGR by default. */
    public Builder channelOrder(ChannelOrder channelOrder) {
      this.channelOrder = channelOrder;
      return this;
    }

    /** Sets those images' black and white; guessed for each image by default. */
    public Builder valueRange(ValueRange valueRange) {
      this.valueRange = valueRange;
      return this;
    }

    /** Checks the settings and returns the operator. */
    public EdgeNetwork build() {
      return new EdgeNetwork(this);
    }
  }
}
