package io.amrcv.opencv;

import io.amrcv.opencv.internal.Bands;
import io.amrcv.opencv.internal.Buffers;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.DepthResampler;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.LabImage;
import io.amrcv.opencv.internal.OutsideFiller;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Validity;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * One image, prepared once and read by every stage: in one channel order and value range, at full
 * and at working size, with its valid pixels and any further evidence.
 *
 * <p>The valid pixels are the mask's, less missing data. In {@link #image} the others are replaced
 * by a mirror image of the valid ones nearby. So a stage that knows nothing of masks sees no edge
 * at the mask's border, and nothing of what lay outside it.
 *
 * <p>The Mats and arrays belong to the frame, and hold until the next {@link #load}. Stages write
 * only to {@link #cues}, {@link #depthCues}, {@link #motion} and {@link #expectedLabels}. A frame
 * serves one thread at a time.
 *
 * <pre>{@code
 * try (Frame frame = Frame.builder().workingPixels(160_000).build();
 *     SobelGradient sobel = SobelGradient.builder().build()) {
 *   frame.load(Capture.of(image).withMask(mask));
 *   sobel.applyTo(frame, frame.image(), gradient);
 * }
 * }</pre>
 */
public final class Frame implements AutoCloseable {
  private final int workingPixels;
  private final int threads;
  private final Preset preset;
  private final double noData;
  private final Buffers<State> buffers;

  private Frame(Builder settings) {
    threads = Checks.atLeast("threads", settings.threads, 1);
    preset = Checks.present("preset", settings.preset);
    noData = settings.noData;
    workingPixels = Checks.atLeast("workingPixels", settings.workingPixels, 0);
    ChannelOrder order = Checks.present("channelOrder", settings.channelOrder);
    ValueRange range = Checks.present("valueRange", settings.valueRange);
    int[] bands = settings.bands;
    for (int band : bands) {
      Checks.atLeast("a band's number", band, 1);
    }
    buffers =
        new Buffers<>(
            "Frame",
            scope ->
                new State(
                    scope,
                    new ColourInput(scope, order, range),
                    new Bands(scope, bands, order, range)));
  }

  /** Starts from the defaults: BGR, a guessed range, and no reduction. */
  public static Builder builder() {
    return new Builder();
  }

  /** Prepares the next image, and forgets the last one's evidence. */
  public void load(Capture capture) {
    prepare(capture, false);
  }

  /**
   * As {@link #load}, for the next frame of a video. A guessed value range then stays as it was, or
   * follows a scene that leaves it slowly, so that the picture does not flicker.
   */
  public void loadNext(Capture capture) {
    prepare(capture, true);
  }

  private void prepare(Capture capture, boolean steady) {
    State state = buffers.get();
    Mat src = Checks.present("capture", capture).image();
    if (!capture.hasColour) {
      state.blank.create(src.size(), CvType.CV_8UC3);
      Fill.all(state.blank, 128);
      src = state.blank;
    }
    if (capture.depth != null) {
      Checks.image("src", src);
      capture.depth.checkMatches(src.size());
    }
    double missing =
        !capture.hasColour ? Double.NaN : Double.isNaN(capture.noData) ? noData : capture.noData;
    if (capture.hasColour) {
      boolean mixed = state.bands.mixes(src, capture.hasBands());
      src = state.bands.picture(src, capture.hasBands(), capture.mask, missing, steady);
      missing = mixed ? Double.NaN : missing;
    }
    state.validity.read("src", src, capture.mask, missing);
    Mat bgr = state.input.bgr("src", src, state.validity.valid, steady);
    releaseInput();
    state.fullSize = bgr.size();
    state.hasBytes = false;
    state.hasLab = false;
    state.hasColour = capture.hasColour;
    state.cues.release();
    state.depthCues.release();
    state.motion.release();
    state.expectedLabels.release();
    Size size = workingSize(bgr);
    if (isMasked()) {
      state.filler.shrink(bgr, fullValid(), size, state.image, state.valid);
    } else {
      Imgproc.resize(bgr, state.image, size, 0, 0, Imgproc.INTER_AREA);
      state.valid.release();
    }
    if (isShrunk() && bgr.depth() == CvType.CV_8U) {
      bgr.assignTo(state.fullBytes);
    } else if (isShrunk()) {
      bgr.convertTo(state.fullBytes, CvType.CV_8U, 255);
    }
    state.depth.release();
    if (capture.depth != null) {
      loadDepth(state, capture.depth);
    }
  }

  private void loadDepth(State state, DepthImage depth) {
    Size size = state.image.size();
    depth.toMetres(state.metres);
    if (isMasked()) {
      Imgproc.resize(
          fullValid(), state.validDepth, depth.size(), 0, 0, Imgproc.INTER_NEAREST_EXACT);
      Fill.outside(state.metres, state.validDepth, 0);
    }
    state.resampler.resample(state.metres, size, state.depth);
    state.intrinsics = depth.intrinsics(state.fullSize, size);
    if (Core.countNonZero(state.depth) == 0) {
      state.depth.release();
    }
  }

  private Size workingSize(Mat bgr) {
    if (workingPixels == 0 || bgr.total() <= workingPixels) {
      return bgr.size();
    }
    double factor = Math.sqrt((double) workingPixels / bgr.total());
    return new Size(
        Math.max(1, Math.min(workingPixels, (int) (bgr.cols() * factor))),
        Math.max(1, Math.min(workingPixels, (int) (bgr.rows() * factor))));
  }

  /** Lets go of {@link #fullBytes}, which may share the caller's pixels. */
  public void releaseInput() {
    buffers.get().fullBytes.release();
  }

  /** Returns the picture at the working size: BGR, as CV_8U or as CV_32F from 0 to 1. */
  public Mat image() {
    return buffers.get().image;
  }

  /** Returns {@link #image} as CV_8UC3. */
  public Mat bytes() {
    State state = buffers.get();
    if (state.image.depth() == CvType.CV_8U) {
      return state.image;
    }
    if (!state.hasBytes) {
      state.image.convertTo(state.bytes, CvType.CV_8U, 255);
      state.hasBytes = true;
    }
    return state.bytes;
  }

  /**
   * Returns {@link #image} in CIELAB, as row-major planes of L, a and b, which may be longer than
   * the image. They are computed on first use.
   */
  public float[][] lab() {
    State state = buffers.get();
    if (!state.hasLab) {
      state.lab.read(state.image, threads);
      state.hasLab = true;
    }
    return state.lab.planes;
  }

  /** Returns which weights the stages may use. */
  public Preset preset() {
    return preset;
  }

  /** Returns the input's size. */
  public Size fullSize() {
    return buffers.get().fullSize.clone();
  }

  /** Returns whether the working size is below the input's. */
  public boolean isShrunk() {
    return !image().size().equals(buffers.get().fullSize);
  }

  /** Returns the picture at full size, as CV_8UC3 in BGR. Only its valid pixels mean anything. */
  public Mat fullBytes() {
    return isShrunk() ? buffers.get().fullBytes : bytes();
  }

  /** Returns the input's values that became black and white. */
  public ValueRange range() {
    return buffers.get().input.lastRange();
  }

  /** Returns whether any pixel is masked or missing. */
  public boolean isMasked() {
    return !fullValid().empty();
  }

  /**
   * Returns CV_8UC1 at the working size, with 255 where a pixel covers any valid one and 0
   * elsewhere. It is empty unless the frame {@link #isMasked}.
   */
  public Mat valid() {
    return buffers.get().valid;
  }

  /** As {@link #valid}, at full size. */
  public Mat fullValid() {
    return buffers.get().validity.valid;
  }

  /** Returns how many pixels inside the mask were NaN or held the no-data value. */
  public int missingPixels() {
    return buffers.get().validity.missing;
  }

  /** Returns false if the capture was of depth alone. The image is then an even grey. */
  public boolean hasColour() {
    return buffers.get().hasColour;
  }

  /**
   * Returns the depth at the working size, as CV_32FC1 metres with 0 where it is missing or masked.
   * It is empty if there is no depth image, or if all of it is missing.
   */
  public Mat depth() {
    return buffers.get().depth;
  }

  /** Returns fx, fy, cx and cy at the working size, if there is {@link #depth}. */
  public double[] intrinsics() {
    return buffers.get().intrinsics.clone();
  }

  /**
   * Returns what depth has to tell the grouping about each place, or an empty Mat. A segmenter's
   * depth gradient fills it in.
   */
  public Mat depthCues() {
    return buffers.get().depthCues;
  }

  /**
   * Returns what the gradient stage has to tell the grouping about each place, or an empty Mat. The
   * edge network leaves its cues for merging here.
   */
  public Mat cues() {
    return buffers.get().cues;
  }

  /**
   * Returns how each place moves against the background, or an empty Mat. It is CV_32FC3 at the
   * working size: the pixels moved in x and y since the last frame, and from 0 to 1 how surely the
   * place has been moving.
   */
  public Mat motion() {
    return buffers.get().motion;
  }

  /**
   * Returns the labels that a video's last frame leads one to expect, or an empty Mat. They are
   * CV_32SC1 at the working size, with 0 for no expectation.
   */
  public Mat expectedLabels() {
    return buffers.get().expectedLabels;
  }

  /** Frees the buffers. */
  @Override
  public void close() {
    buffers.close();
  }

  private static final class State {
    final ColourInput input;
    final Bands bands;
    final Validity validity;
    final OutsideFiller filler;
    final LabImage lab;
    final Mat image;
    final Mat bytes;
    final Mat fullBytes;
    final Mat valid;
    final Mat cues;
    final Mat expectedLabels;
    final DepthResampler resampler;
    final Mat blank;
    final Mat metres;
    final Mat validDepth;
    final Mat depth;
    final Mat depthCues;
    final Mat motion;
    double[] intrinsics = {};
    boolean hasColour;
    Size fullSize = new Size();
    boolean hasBytes;
    boolean hasLab;

    State(MatScope scope, ColourInput input, Bands bands) {
      this.bands = bands;
      this.input = input;
      validity = new Validity(scope);
      filler = new OutsideFiller(scope);
      lab = new LabImage(scope);
      image = scope.newMat();
      bytes = scope.newMat();
      fullBytes = scope.newMat();
      valid = scope.newMat();
      cues = scope.newMat();
      expectedLabels = scope.newMat();
      resampler = new DepthResampler(scope);
      blank = scope.newMat();
      metres = scope.newMat();
      validDepth = scope.newMat();
      depth = scope.newMat();
      depthCues = scope.newMat();
      motion = scope.newMat();
    }
  }

  /** The settings of a {@link Frame}. */
  public static final class Builder {
    private Preset preset = Preset.DEFAULT;
    private double noData = Double.NaN;
    private int[] bands = {};
    private int workingPixels;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private ValueRange valueRange = ValueRange.AUTO;
    private int threads = Parallel.allCores();

    private Builder() {}

    /** Sets the most pixels of the working image. The default, 0, keeps the full size. */
    public Builder workingPixels(int workingPixels) {
      this.workingPixels = workingPixels;
      return this;
    }

    /**
     * Sets which bands count, from 1; all by default. Those of a colour image are red, green, blue.
     */
    public Builder bands(int... bands) {
      this.bands = Checks.present("bands", bands).clone();
      return this;
    }

    /** Sets which weights the stages may use; the best by default. */
    public Builder preset(Preset preset) {
      this.preset = preset;
      return this;
    }

    /** Sets the input's channel order; BGR by default. */
    public Builder channelOrder(ChannelOrder channelOrder) {
      this.channelOrder = channelOrder;
      return this;
    }

    /** Sets the input's black and white; guessed from each image's valid pixels by default. */
    public Builder valueRange(ValueRange valueRange) {
      this.valueRange = valueRange;
      return this;
    }

    /** Sets the value that means missing data where a capture has none of its own. */
    public Builder noData(double noData) {
      this.noData = noData;
      return this;
    }

    /** Sets the most threads that a call uses; all cores by default. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Checks the settings and returns an empty frame. */
    public Frame build() {
      return new Frame(this);
    }
  }
}
