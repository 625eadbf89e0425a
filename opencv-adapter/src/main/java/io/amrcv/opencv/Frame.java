package io.amrcv.opencv;

import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Lazy;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.RangeGuess;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/**
 * One image, prepared once and read by every stage: in one channel order and value range, at full
 * and at working size, with its valid pixels and any further evidence.
 *
 * <p>The valid pixels are the mask's, less missing data. In {@link #image} the others are replaced
 * by a mirror image of the valid ones nearby. So a stage that knows nothing of masks sees no edge
 * at the mask's border, and nothing of what lay outside it.
 *
 * <p>The Mats and arrays belong to the frame, and hold until the next {@link #load}. Stages write
 * only to {@link #cues}, {@link #depthCues}, {@link #motion} and {@link #expectedLabels}, and may
 * {@link #warn}. A frame serves one thread at a time.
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
  private static final int FRAMES_CHECKED = 5;

  private final int workingPixels;
  private final int threads;
  private final Preset preset;
  private final double noData;
  private final MatScope scope = new MatScope();
  private final Lazy<Preparation> prepared;

  /** Sorted, since stages that run side by side warn in any order. */
  private final Map<String, Warning> warnings = new ConcurrentSkipListMap<>();

  private int framesSeen;
  private Optional<PixelSize> pixelSize = Optional.empty();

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
    prepared = new Lazy<>("Frame", () -> new Preparation(scope, bands, order, range));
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
   * follows a scene that leaves it slowly, so that the picture does not flicker. Only the first
   * five frames are checked for a wrong range, unit or registration.
   */
  public void loadNext(Capture capture) {
    prepare(capture, true);
  }

  private void prepare(Capture capture, boolean steady) {
    prepared.get().read(Checks.present("capture", capture), noData, workingPixels, steady);
    pixelSize = capture.pixelSize();
    warnings.clear();
    Doubts doubts = prepared.get().doubts;
    doubts.ofMissingData(this, capture);
    framesSeen = steady ? Math.min(framesSeen, FRAMES_CHECKED) + 1 : 1;
    if (framesSeen <= FRAMES_CHECKED) {
      doubts.ofGuesses(this, capture);
    }
  }

  /**
   * Tells the user of something doubtful in this image. Any stage may, from any thread. Of several
   * warnings with one code, the first is kept.
   */
  public void warn(Warning warning) {
    warnings.putIfAbsent(Checks.present("warning", warning).code(), warning);
  }

  /** Returns the warnings since the image was loaded, in the order of their codes. */
  public List<Warning> warnings() {
    return Portable.copyOf(warnings.values());
  }

  /** Lets go of {@link #fullBytes}, which may share the caller's pixels. */
  public void releaseInput() {
    prepared.get().fullBytes.release();
  }

  /** Returns the picture at the working size: BGR, as CV_8U or as CV_32F from 0 to 1. */
  public Mat image() {
    return prepared.get().image;
  }

  /** Returns {@link #image} as CV_8UC3. */
  public Mat bytes() {
    return prepared.get().bytes();
  }

  /**
   * Returns {@link #image} in CIELAB, as row-major planes of L, a and b, which may be longer than
   * the image. They are computed on first use.
   */
  public float[][] lab() {
    return prepared.get().lab(threads);
  }

  /** Returns which weights the stages may use. */
  public Preset preset() {
    return preset;
  }

  /** Returns the input's size. */
  public Size fullSize() {
    return prepared.get().fullSize.clone();
  }

  /** Returns the real size of a pixel at full size, if the capture had one. */
  public Optional<PixelSize> pixelSize() {
    return pixelSize;
  }

  /** Returns whether the working size is below the input's. */
  public boolean isShrunk() {
    return !image().size().equals(prepared.get().fullSize);
  }

  /** Returns the picture at full size, as CV_8UC3 in BGR. Only its valid pixels mean anything. */
  public Mat fullBytes() {
    return isShrunk() ? prepared.get().fullBytes : bytes();
  }

  /** Returns the input's values that became black and white. */
  public ValueRange range() {
    RangeGuess.Span used = prepared.get().input.lastRange();
    return Double.isNaN(used.least) ? ValueRange.AUTO : ValueRange.of(used.least, used.greatest);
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
    return prepared.get().valid;
  }

  /** As {@link #valid}, at full size. */
  public Mat fullValid() {
    return prepared.get().validity.valid;
  }

  /** Returns the capture's own mask at full size, as CV_8UC1, or an empty Mat if it had none. */
  public Mat fullMask() {
    return prepared.get().validity.view;
  }

  /** Returns how many pixels inside the mask were NaN or held the no-data value. */
  public int missingPixels() {
    return prepared.get().validity.missing;
  }

  /** Returns false if the capture was of depth alone. The image is then an even grey. */
  public boolean hasColour() {
    return prepared.get().hasColour;
  }

  /**
   * Returns the depth at the working size, as CV_32FC1 metres with 0 where it is missing or masked.
   * It is empty if there is no depth image, or if all of it is missing.
   */
  public Mat depth() {
    return prepared.get().depth;
  }

  /** Returns fx, fy, cx and cy at the working size, if there is {@link #depth}. */
  public double[] intrinsics() {
    return prepared.get().intrinsics.clone();
  }

  /**
   * Returns what depth has to tell the grouping about each place, or an empty Mat. A segmenter's
   * depth gradient fills it in.
   */
  public Mat depthCues() {
    return prepared.get().depthCues;
  }

  /**
   * Returns what the gradient stage has to tell the grouping about each place, or an empty Mat. The
   * edge network leaves its cues for merging here.
   */
  public Mat cues() {
    return prepared.get().cues;
  }

  /**
   * Returns how each place moves against the background, or an empty Mat. It is CV_32FC3 at the
   * working size: the pixels moved in x and y since the last frame, and from 0 to 1 how surely the
   * place has been moving.
   */
  public Mat motion() {
    return prepared.get().motion;
  }

  /**
   * Returns the labels that a video's last frame leads one to expect, or an empty Mat. They are
   * CV_32SC1 at the working size, with 0 for no expectation.
   */
  public Mat expectedLabels() {
    return prepared.get().expectedLabels;
  }

  /** Frees the buffers. */
  @Override
  public void close() {
    prepared.end();
    scope.close();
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
