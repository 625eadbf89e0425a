package io.amrcv.amr;

import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.internal.Amount;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.Hierarchy;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.segment.internal.CrowdAlarm;
import io.amrcv.amr.segment.internal.PresetGradient;
import io.amrcv.amr.segment.internal.RegionChoice;
import io.amrcv.amr.segment.internal.Workspace;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.models.internal.GradientProvider;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.Trait;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.stage.Buffers;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The whole job: gradient, filter, flood and grouping, each of which can be replaced.
 *
 * <p>It takes 1, 3 or 4 channels at CV_8U, CV_16U or CV_32F, and returns CV_32SC1 labels of the
 * same size, numbered from 1 in raster order. Stages receive BGR, as CV_8U or as CV_32F from 0 to
 * 1, and break ties in their own ways. The segmenter closes its stages when it is closed.
 *
 * <p>Five or more channels, or any number in {@link Capture#ofBands}, are bands, and all count.
 *
 * <p>A mask limits the work to part of the image, and pixels that are NaN count as outside it.
 * Outside, the label is 0, and no pixel there has any effect on a label inside.
 *
 * <p>A {@link Capture} can add a depth image. Steps and concave creases in depth then part the
 * objects, whatever is printed on them, and colour places the border where depth is ragged or
 * missing.
 *
 * <p>Each image is prepared once, as a {@link Frame}, which every stage is handed. The stages'
 * {@link Trait}s settle what happens between them. For instance, AMR erases a thin edge on a clean
 * background, as in a drawing, and merging needs such edges. Between those two, the gradient is
 * therefore restored wherever it is more than ten times the filtered one. The edge network's
 * probabilities are instead kept within 0.06 of what they were, so that small objects keep a seed.
 *
 * <p>The stages' settings suit about 0.15 megapixels, so a larger image is analysed at a working
 * size. Its boundaries are then moved to the full-size edges, which costs O(1) a pixel.
 *
 * <pre>{@code
 * try (Segmenter segmenter = Segmenter.builder().build()) {
 *   segmenter.apply(image, labels);
 *   try (Segmentation found = segmenter.segment(image)) {
 *     System.out.println(found.regions().all() + " " + found.warnings());
 *   }
 * }
 * }</pre>
 */
public final class Segmenter implements Labeller {
  /** The most pixels that are analysed, unless that is set. */
  public static final int DEFAULT_WORKING_PIXELS = 160_000;

  final int threads;
  final Frame frame;

  /** For a video's edges that are found ahead. It holds nothing until it is used. */
  final Frame spareFrame;

  /** The first warning of each code, for those who run a video through this segmenter. */
  final Map<String, Warning> firstWarnings = new LinkedHashMap<>();

  private final MatOperator gradient;
  private final MatOperator filter;
  private final MatOperator flood;
  private final Grouping grouping;
  private final Amount minArea;
  private final @Nullable PixelSize pixelSize;
  private final RegionChoice choice;
  private final Buffers<Workspace> buffers;

  private Segmenter(Builder settings) {
    threads = Checks.atLeast("threads", settings.threads, 1);
    buffers = new Buffers<>("Segmenter", scope -> new Workspace(scope, threads));
    minArea = settings.minArea.atLeast("minArea", 0);
    pixelSize = settings.pixelSize;
    choice = new RegionChoice(settings.fillHoles, settings.keep, settings.channelOrder);
    Preset preset = settings.preset != null ? settings.preset : Preset.DEFAULT;
    frame =
        settings.frame.preset(preset).channelOrder(settings.channelOrder).threads(threads).build();
    spareFrame = settings.frame.build();
    grouping =
        settings.grouping != null
            ? settings.grouping
            : RegionMerging.builder().threads(threads).build();
    boolean learnedEdges =
        settings.preset != null || grouping.traits().contains(Trait.NEEDS_LEARNED_EDGES);
    gradient =
        settings.gradient != null
            ? settings.gradient
            : learnedEdges
                ? new PresetGradient(preset, threads)
                : SobelGradient.builder().threads(threads).build();
    filter =
        settings.filter != null
            ? settings.filter
            : (grouping.traits().contains(Trait.NEEDS_FINE_START)
                    ? RegionMerging.startingFilter()
                    : Amr.builder())
                .threads(threads)
                .build();
    flood = settings.flood != null ? settings.flood : Watershed.builder().threads(threads).build();
    Checks.positive("the gradient stage's scale", gradient.gradientScale());
    Checks.that(
        minArea.value <= (minArea.unit == null ? 1 : 0) || !drawsLines(),
        "minArea is %s, but the flood draws lines, across which no region can join another",
        minArea);
  }

  /** Starts from the defaults: the best gradient at hand, AMR, the watershed and merging. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void apply(Capture capture, Mat dst) {
    buffers.run(
        () -> {
          Checks.present("dst", dst);
          Workspace work = fragmentsOf(capture);
          group(work);
          deliver(capture, work, true, dst);
        });
  }

  @Override
  public Segmentation segment(Capture capture) {
    return buffers.call(() -> grouped(capture, fragmentsOf(capture)));
  }

  /**
   * As {@link #segment(Capture)}, and the result also has the {@link #hierarchy}.
   *
   * @throws IllegalStateException unless the grouping has levels, as {@link RegionMerging} does
   */
  public Segmentation segmentWithHierarchy(Capture capture) {
    return buffers.call(
        () -> {
          Workspace work = fragmentsOf(capture);
          Hierarchy hierarchy = levelsOf(work);
          return grouped(capture, work).withHierarchy(hierarchy);
        });
  }

  private Segmentation grouped(Capture capture, Workspace work) {
    group(work);
    CrowdAlarm.check(frame, work.labels);
    return resultOf(labels -> deliver(capture, work, true, labels));
  }

  /** Has {@code labelling} write labels by way of this segmenter's frame, and describes them. */
  Segmentation resultOf(Consumer<Mat> labelling) {
    Workspace work = buffers.get();
    try (MatScope scope = new MatScope()) {
      Mat labels = scope.newMat();
      labelling.accept(labels);
      work.lend();
      return new Segmentation(frame, labels, gradientName(frame))
          .withStages(work.gradient, work.filtered, work.fragments);
    }
  }

  /**
   * Returns every level of merging at full size. Beyond the working size, a cut's boundaries may
   * differ slightly from {@link #apply}'s. The least area and the choice of regions do not apply to
   * it.
   *
   * @throws IllegalStateException unless the grouping has levels, as {@link RegionMerging} does
   */
  public Hierarchy hierarchy(Mat src) {
    return hierarchyOf(Capture.of(src));
  }

  /** As {@link #hierarchy}, with a mask or missing data. */
  public Hierarchy hierarchyOf(Capture capture) {
    return buffers.call(
        () -> {
          Hierarchy hierarchy = levelsOf(fragmentsOf(capture));
          frame.releaseInput();
          return hierarchy;
        });
  }

  private Hierarchy levelsOf(Workspace work) {
    return grouping
        .hierarchyOf(frame, work.gradient, work.fragments)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "a hierarchy needs a grouping with levels, such as RegionMerging;"
                        + " AmrHierarchy gives AMR's own"))
        .enlargedTo(frame);
  }

  Workspace loadNext(Capture capture) {
    Workspace work = buffers.get().renewed();
    frame.loadNext(sized(capture));
    return work;
  }

  private Workspace fragmentsOf(Capture capture) {
    Workspace work = buffers.get().renewed();
    frame.load(sized(capture));
    findEdges(work);
    findFragments(work);
    return work;
  }

  boolean drawsLines() {
    return flood.traits().contains(Trait.DRAWS_LINES);
  }

  /** Returns whether the stages are our own, which can take a view of the frame's image. */
  boolean hasOwnStages() {
    return (gradient instanceof PresetGradient
            || GradientProvider.find().filter(provider -> provider.isNetwork(gradient)).isPresent())
        && filter instanceof Amr
        && flood instanceof Watershed
        && grouping instanceof RegionMerging;
  }

  void findEdges(Workspace work) {
    findEdges(work, () -> findColourEdges(frame, frame.image(), work.gradient));
  }

  void findEdges(Workspace work, Runnable colourEdges) {
    if (frame.depth().empty()) {
      colourEdges.run();
      return;
    }
    Parallel.both(
        threads, colourEdges, () -> work.depthEdges.find(frame.depth(), frame.intrinsics()[0], 1));
    work.gradient.convertTo(
        work.gradient, CvType.CV_32F, work.gradient.depth() == CvType.CV_8U ? 1 / 255.0 : 1);
    work.depthEdges.fuse(work.gradient, frame.hasColour(), frame.depthCues());
  }

  /** A video's edges may be found ahead on another thread, so the stage is taken in turns. */
  synchronized void findColourEdges(Frame source, Mat image, Mat edges) {
    if (!source.hasColour()) {
      Fill.anew(edges, image.size(), CvType.CV_32FC1, 0);
      return;
    }
    gradient.applyTo(source, image, edges);
    Checks.sameSize("the gradient stage's result", edges, "its input", image);
    if (gradient.gradientScale() != 1) {
      edges.convertTo(edges, CvType.CV_32F, 1 / gradient.gradientScale());
    }
  }

  void findFragments(Workspace work) {
    filter.applyTo(frame, work.gradient, work.filtered);
    if (filter.traits().contains(Trait.ERASES_DETAIL)
        && grouping.traits().contains(Trait.NEEDS_DETAIL)) {
      if (!frame.depth().empty() || gradient.traits().contains(Trait.GIVES_PROBABILITIES)) {
        work.limitFiltering();
      } else {
        work.restoreThinEdges();
      }
    }
    flood.applyTo(frame, work.filtered, work.fragments);
    Checks.sameSize("the flood stage's result", work.fragments, "the gradient", work.gradient);
    if (drawsLines() && !grouping.traits().contains(Trait.KEEPS_LINES)) {
      Checks.that(
          Core.countNonZero(work.fragments) == work.fragments.total(),
          "the watershed draws lines, which grouping would take for one region; turn them off, or"
              + " use Grouping.NONE");
    }
    if (frame.isMasked()) {
      work.cutFragmentsToMask(frame, drawsLines());
    }
  }

  Mat group(Workspace work) {
    grouping.applyTo(frame, work.gradient, work.fragments, work.labels);
    if (frame.isMasked()) {
      work.cutLabelsToMask(frame, drawsLines());
    }
    return work.labels;
  }

  void deliver(Capture capture, Workspace work, boolean keepOrder, Mat dst) {
    deliver(capture, dst, least -> work.deliver(frame, drawsLines(), least, keepOrder, dst));
  }

  /** {@code enlarge} takes the least area in pixels, and writes {@code dst}. */
  void deliver(Capture capture, Mat dst, IntConsumer enlarge) {
    Capture sized = sized(capture);
    int least = minArea.wholePixels(sized.pixelSize(), "min-area");
    choice.apply(sized, frame.fullMask(), dst, () -> enlarge.accept(least));
    finish();
  }

  private Capture sized(Capture capture) {
    Checks.present("capture", capture);
    return pixelSize == null ? capture : capture.withPixelSize(pixelSize);
  }

  /** Ends an image's turn. */
  void finish() {
    frame.releaseInput();
    frame.warnings().forEach(warning -> firstWarnings.putIfAbsent(warning.code(), warning));
  }

  private String gradientName(Frame frame) {
    return !frame.hasColour()
        ? "depth"
        : frame.depth().empty() ? gradient.toString() : gradient + " and depth";
  }

  /**
   * Returns how many pixels of the last image, inside its mask, were missing data.
   *
   * @deprecated use {@link Segmentation#missingPixels}
   */
  @Deprecated
  public int lastMissingPixels() {
    return usedFrame().missingPixels();
  }

  /**
   * Returns which gradient ran last.
   *
   * @deprecated use {@link Segmentation#gradientName}
   */
  @Deprecated
  public String lastGradientName() {
    return gradientName(usedFrame());
  }

  /**
   * Returns whether the last capture had a depth image with any valid pixel.
   *
   * @deprecated use {@link Segmentation#usedDepth}
   */
  @Deprecated
  public boolean lastUsedDepth() {
    return !usedFrame().depth().empty();
  }

  /**
   * Returns the values of the last image that were taken for black and white.
   *
   * @deprecated use {@link Segmentation#range}
   */
  @Deprecated
  public ValueRange lastRange() {
    return usedFrame().range();
  }

  /**
   * Copies the last call's gradient, at the working size.
   *
   * @deprecated use {@link Segmentation#gradient}
   */
  @Deprecated
  public void lastGradient(Mat dst) {
    copyLast(buffers.get().gradient, dst);
  }

  /**
   * Copies the last call's filtered gradient, at the working size.
   *
   * @deprecated use {@link Segmentation#filtered}
   */
  @Deprecated
  public void lastFiltered(Mat dst) {
    copyLast(buffers.get().filtered, dst);
  }

  /**
   * Copies the last call's labels before grouping, at the working size.
   *
   * @deprecated use {@link Segmentation#fragments}
   */
  @Deprecated
  public void lastFragments(Mat dst) {
    copyLast(buffers.get().fragments, dst);
  }

  private void copyLast(Mat last, Mat dst) {
    usedFrame();
    last.copyTo(Checks.present("dst", dst));
  }

  private Frame usedFrame() {
    if (buffers.get().fragments.empty()) {
      throw new IllegalStateException("nothing has been segmented yet; call apply first");
    }
    return frame;
  }

  @Override
  public void close() {
    buffers.close();
    frame.close();
    spareFrame.close();
    gradient.close();
    filter.close();
    flood.close();
    grouping.close();
  }

  /** The settings of a {@link Segmenter}. */
  public static final class Builder {
    private final Set<Object> handedOver = Collections.newSetFromMap(new IdentityHashMap<>());
    private @Nullable MatOperator gradient;
    private @Nullable MatOperator filter;
    private @Nullable MatOperator flood;
    private @Nullable Grouping grouping;
    private final Frame.Builder frame = Frame.builder().workingPixels(DEFAULT_WORKING_PIXELS);
    private @Nullable Preset preset;
    private @Nullable Predicate<Region> keep;
    private boolean fillHoles;
    private Amount minArea = new Amount(0, null, Amount.AREA);
    private @Nullable PixelSize pixelSize;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private int threads = Parallel.allCores();

    private Builder() {}

    /**
     * Sets which fitted weights are used: by the default gradient, and by a {@link RegionMerging}
     * that has no preset of its own. A gradient that you set keeps its own model.
     */
    public Builder preset(Preset preset) {
      this.preset = Checks.present("preset", preset);
      return this;
    }

    /**
     * Sets the stage that turns the picture into one channel of edge strength.
     *
     * <p>By default it is the preset's edge network, from io.amrcv:structured-edges. On a host
     * whose OpenCV has no dnn module it is structured edges, if the preset allows them. Without
     * that artifact it is Sobel, which is also the default for the paper's groupings unless you set
     * a preset. {@link Segmentation#gradientName} tells which one ran.
     */
    public Builder gradient(MatOperator gradient) {
      this.gradient = Checks.present("gradient", gradient);
      return this;
    }

    /**
     * Sets the stage that removes minima from the gradient. By default it is {@link
     * RegionMerging#startingFilter} before merging, and otherwise the paper's {@link Amr}.
     */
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

    /**
     * Sets the stage that joins the flood's regions; {@link RegionMerging} by default. With {@link
     * Grouping#NONE} the job is the paper's AMR-WT.
     */
    public Builder grouping(Grouping grouping) {
      this.grouping = Checks.present("grouping", grouping);
      return this;
    }

    /**
     * Sets the most pixels that are analysed; 160,000 by default. 0 analyses every image at full
     * size.
     */
    public Builder workingPixels(int workingPixels) {
      frame.workingPixels(workingPixels);
      return this;
    }

    /**
     * Sets the least area of a region, in pixels of the input; none by default. The smallest region
     * joins the neighbour of the nearest mean colour, until none is too small.
     */
    public Builder minArea(int minArea) {
      this.minArea = new Amount(minArea, null, Amount.AREA);
      return this;
    }

    /** As {@link #minArea(int)}, in a unit squared. Each image then needs a pixel size. */
    public Builder minArea(double minArea, LengthUnit unit) {
      this.minArea = new Amount(minArea, Checks.present("unit", unit), Amount.AREA);
      return this;
    }

    /** Sets the real size of a pixel, which wins over a {@link Capture}'s own. */
    public Builder pixelSize(PixelSize size) {
      pixelSize = Checks.present("size", size);
      return this;
    }

    /**
     * Lets each object take what it encloses, as {@link io.amrcv.amr.region.Regions#fillHoles}
     * does; off by default.
     */
    public Builder fillHoles(boolean fillHoles) {
      this.fillHoles = fillHoles;
      return this;
    }

    /**
     * Gives label 0 to each region that fails {@code test}, after holes are filled. The others keep
     * their labels. The test sees mean colours as blue, green and red in the input's units.
     */
    public Builder keep(Predicate<Region> test) {
      keep = Checks.present("test", test);
      return this;
    }

    /**
     * Sets which bands count, from 1; all by default. Those of a colour image are red, green and
     * blue. One band is taken as grey, and three as red, green and blue.
     */
    public Builder bands(int... bands) {
      frame.bands(bands);
      return this;
    }

    /** Sets the value that means missing data, unless a {@link Capture} has its own. */
    public Builder noData(double noData) {
      frame.noData(noData);
      return this;
    }

    /** Sets the input's channel order; BGR by default. Leave the stages' own at BGR. */
    public Builder channelOrder(ChannelOrder channelOrder) {
      this.channelOrder = channelOrder;
      return this;
    }

    /**
     * Sets the input's black and white; guessed for each image by default. Leave the stages' own as
     * they are.
     */
    public Builder valueRange(ValueRange valueRange) {
      frame.valueRange(valueRange);
      return this;
    }

    /**
     * Sets the most threads for the stages that the segmenter builds itself; all cores by default.
     */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /**
     * Checks the settings and returns the operator.
     *
     * @throws IllegalStateException if a stage already belongs to a segmenter from this builder
     */
    public Segmenter build() {
      List<AutoCloseable> stages =
          Stream.<@Nullable AutoCloseable>of(gradient, filter, flood, grouping)
              .filter(stage -> stage != null && hasSomethingToClose(stage))
              .collect(Collectors.toList());
      if (stages.stream().anyMatch(handedOver::contains)) {
        throw new IllegalStateException(
            "a stage already belongs to another segmenter; set new stages before each build");
      }
      Segmenter segmenter = new Segmenter(this);
      handedOver.addAll(stages);
      return segmenter;
    }

    /** A stage that leaves {@code close} to its interface has no buffers, and can be shared. */
    private static boolean hasSomethingToClose(AutoCloseable stage) {
      try {
        return !stage.getClass().getMethod("close").getDeclaringClass().isInterface();
      } catch (NoSuchMethodException e) {
        throw new LinkageError("an AutoCloseable lacks close", e);
      }
    }
  }
}
