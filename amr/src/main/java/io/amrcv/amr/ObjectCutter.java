package io.amrcv.amr;

import io.amrcv.amr.count.internal.ThoroughModels;
import io.amrcv.amr.cut.internal.Clicks;
import io.amrcv.amr.cut.internal.FullOutline;
import io.amrcv.amr.cut.internal.MaskLogits;
import io.amrcv.amr.cut.internal.MaskPredictor;
import io.amrcv.amr.cut.internal.OverlapResolver;
import io.amrcv.amr.cut.internal.ThoroughCutter;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.stage.Buffers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect2d;

/**
 * Outlines the object in a box, or under a click.
 *
 * <p>It takes the images that a {@link Segmenter} takes, and a list of {@link Prompt}s. It returns
 * CV_32SC1 labels of the image's size, in which label N answers prompt N, counted from 1, and the
 * rest is 0. Where two objects claim a pixel, the likelier one gets it, and a click on one object
 * counts as outside the others.
 *
 * <p>A small network sees each object in a window of its own, so the cost is a few milliseconds a
 * box and several times that for a click, whatever the image's size. The outline is then moved to
 * the edges of colour at full size, and to those of depth if the capture has any. The weights allow
 * commercial use, and run in plain Java where OpenCV has no dnn module. In all else it keeps the
 * contract of a {@link io.amrcv.opencv.MatOperator}.
 *
 * <p>A {@link Builder#thorough} cutter also asks SAM 2.1, which takes a second or two for an image.
 *
 * <pre>{@code
 * try (ObjectCutter cutter = ObjectCutter.builder().build();
 *     Segmentation found = cutter.cut(image, List.of(Prompt.box(20, 10, 60, 40)))) {
 *   System.out.println(found.regions().all() + " " + found.confidence(1));
 * }
 * }</pre>
 */
public final class ObjectCutter implements AutoCloseable {
  private static final int MOST_NAMED = 10;

  private final int threads;
  private final Frame frame;
  private final @Nullable ThoroughCutter thorough;
  private final Buffers<State> buffers = new Buffers<>("ObjectCutter", State::new);

  private ObjectCutter(Builder settings) {
    threads = Checks.atLeast("threads", settings.threads, 1);
    frame =
        Frame.builder()
            .preset(Preset.OPEN)
            .noData(settings.noData)
            .bands(settings.bands)
            .channelOrder(settings.channelOrder)
            .valueRange(settings.valueRange)
            .threads(threads)
            .build();
    thorough = settings.store == null ? null : ThoroughModels.openCutter(settings.store);
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** As {@link #cut(Capture, List)}, for an image alone. */
  public Segmentation cut(Mat src, List<Prompt> prompts) {
    return cut(Capture.of(src), prompts);
  }

  /**
   * Outlines each prompt's object. Its {@link Segmentation#confidence} is the network's guess of
   * how well the outline overlaps the true one. A prompt that gets no pixel brings a warning. The
   * caller closes the result.
   *
   * @throws IllegalArgumentException if a prompt lies outside the image
   */
  public Segmentation cut(Capture capture, List<Prompt> prompts) {
    return buffers.call(() -> cut(buffers.get(), capture, prompts));
  }

  private Segmentation cut(State state, Capture capture, List<Prompt> prompts) {
    Checks.present("prompts", prompts);
    frame.load(capture);
    Mat bgr = frame.bytes();
    for (int i = 0; i < prompts.size(); i++) {
      try {
        Checks.present("it", prompts.get(i)).checkFits(bgr.cols(), bgr.rows());
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("prompt " + (i + 1) + ": " + e.getMessage(), e);
      }
    }
    while (state.predictors.size() < Math.min(threads, prompts.size())) {
      state.predictors.add(new MaskPredictor());
    }
    double[] confidences = new double[prompts.size()];
    Mat depth = frame.depth();
    state.resolver.start(bgr.cols(), bgr.rows());
    try (MatScope scope = new MatScope()) {
      ThoroughCutter.Session session = thorough == null ? null : thorough.start(frame, scope);
      Parallel.forEach(
          threads,
          prompts.size(),
          (worker, i) -> {
            if (prompts.get(i).isNone()) {
              return;
            }
            MaskLogits maskLogits =
                maskLogits(state.predictors.get(worker), session, bgr, prompts.get(i), prompts);
            confidences[i] = maskLogits.confidence;
            state.resolver.add(i + 1, new FullOutline(maskLogits, bgr, depth));
          });
      Mat labels = scope.newMat();
      warnOfEmpty(prompts, state.resolver.finish(frame.fullValid(), prompts.size(), labels));
      return new Segmentation(
              frame,
              labels,
              session == null ? "cutting network" : "SAM 2.1 and the cutting network")
          .ofObjects(1, confidences);
    }
  }

  /** Makes {@code dst} the labels that {@link #cut(Mat, List)} gives. */
  public void apply(Mat src, List<Prompt> prompts, Mat dst) {
    Checks.present("dst", dst);
    try (Segmentation result = cut(src, prompts)) {
      result.labels().copyTo(dst);
    }
  }

  private static MaskLogits maskLogits(
      MaskPredictor predictor,
      ThoroughCutter.@Nullable Session session,
      Mat bgr,
      Prompt prompt,
      List<Prompt> all) {
    List<Point> rivals =
        all.stream()
            .flatMap(other -> other.inside.stream())
            .filter(click -> !prompt.inside.contains(click))
            .collect(Collectors.toList());
    Clicks clicks = new Clicks(prompt.inside, prompt.outside, rivals);
    Rect2d box = prompt.box;
    if (box == null) {
      MaskLogits quick = predictor.underClicks(bgr, clicks);
      return session == null
          ? quick
          : predictor.adopt(bgr, session.underClicks(quick, clicks), clicks);
    }
    Rect2d inView =
        new Rect2d(
            new Point(Math.max(0, box.x), Math.max(0, box.y)),
            new Point(Math.min(bgr.cols(), box.br().x), Math.min(bgr.rows(), box.br().y)));
    MaskLogits quick = predictor.inBox(bgr, inView, clicks);
    return session == null ? quick : predictor.adopt(bgr, session.inBox(quick, clicks), clicks);
  }

  private void warnOfEmpty(List<Prompt> prompts, boolean[] present) {
    List<String> empty =
        IntStream.range(1, present.length)
            .filter(label -> !present[label] && !prompts.get(label - 1).isNone())
            .mapToObj(String::valueOf)
            .collect(Collectors.toList());
    if (!empty.isEmpty()) {
      frame.warn(
          Warning.of(
              "nothing-cut",
              "no object was found for prompt "
                  + empty.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                  + (empty.size() > MOST_NAMED ? " and others" : "")
                  + "; check that each is on an object of its own, inside any mask"));
    }
  }

  /** Frees the buffers. Closing twice is harmless. */
  @Override
  public void close() {
    buffers.close();
    frame.close();
    if (thorough != null) {
      thorough.close();
    }
  }

  private static final class State implements Buffers.Holder {
    final List<MaskPredictor> predictors = new ArrayList<>();
    final OverlapResolver resolver;

    State(MatScope scope) {
      resolver = new OverlapResolver(scope);
    }

    @Override
    public void close() {
      predictors.forEach(MaskPredictor::close);
    }
  }

  /** The settings of an {@link ObjectCutter}. */
  public static final class Builder {
    private int[] bands = {};
    private double noData = Double.NaN;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private ValueRange valueRange = ValueRange.AUTO;
    private int threads = Parallel.allCores();
    private @Nullable ModelStore store;

    private Builder() {}

    /**
     * Also asks SAM 2.1, for better outlines. Each call encodes the image once for all its prompts.
     * It needs the artifact io.amrcv:amr-thorough. {@link #build} then opens the model, and throws
     * an {@link java.io.UncheckedIOException} if the store lacks {@link
     * io.amrcv.models.store.HubModel#SAM2_TINY}. It never fetches it.
     */
    public Builder thorough(ModelStore store) {
      this.store = Checks.present("store", store);
      return this;
    }

    /** As {@link Segmenter.Builder#bands}. */
    public Builder bands(int... bands) {
      this.bands = Checks.present("bands", bands).clone();
      return this;
    }

    /** Sets the value that means missing data, unless a {@link Capture} has its own. */
    public Builder noData(double noData) {
      this.noData = noData;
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

    /** Sets how many prompts are worked on at once; as many as there are cores by default. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Checks the settings and returns the operator. */
    public ObjectCutter build() {
      return new ObjectCutter(this);
    }
  }
}
