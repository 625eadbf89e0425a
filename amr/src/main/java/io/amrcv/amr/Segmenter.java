package io.amrcv.amr;

import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.Hierarchy;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Buffers;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.ColourInput;
import io.amrcv.opencv.internal.Parallel;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/**
 * The whole job: gradient, filter, flood and grouping, each of which can be replaced.
 *
 * <p>It takes 1, 3 or 4 channels at CV_8U, CV_16U or CV_32F, and returns CV_32SC1 labels of the
 * same size, numbered from 1 in raster order. Stages receive BGR, as CV_8U or as CV_32F from 0 to
 * 1, and break ties in their own ways. The segmenter closes its stages when it is closed.
 *
 * <p>AMR erases a thin edge on a clean background, as in a drawing. Between {@link Amr} and {@link
 * RegionMerging}, the gradient is therefore restored wherever it is more than ten times the
 * filtered one.
 *
 * <p>The stages' settings suit about 0.15 megapixels, so a larger image is analysed at a working
 * size. Its boundaries are then moved to the full-size edges, which costs O(1) a pixel.
 *
 * <pre>{@code
 * try (Segmenter segmenter = Segmenter.builder().gradient(StructuredEdges.bundled()).build()) {
 *   segmenter.apply(image, labels);
 * }
 * }</pre>
 */
public final class Segmenter implements MatOperator {
  final Grouping grouping;
  final int threads;
  private final MatOperator gradient;
  private final MatOperator filter;
  private final MatOperator flood;
  private final int workingPixels;
  private final Buffers<Workspace> buffers;

  private Segmenter(Builder settings) {
    threads = Checks.atLeast("threads", settings.threads, 1);
    ChannelOrder order = Checks.present("channelOrder", settings.channelOrder);
    ValueRange range = Checks.present("valueRange", settings.valueRange);
    workingPixels = Checks.atLeast("workingPixels", settings.workingPixels, 0);
    gradient =
        settings.gradient != null
            ? settings.gradient
            : SobelGradient.builder().threads(threads).build();
    grouping =
        settings.grouping != null
            ? settings.grouping
            : RegionMerging.builder().threads(threads).build();
    filter =
        settings.filter != null
            ? settings.filter
            : (grouping instanceof RegionMerging ? RegionMerging.startingFilter() : Amr.builder())
                .threads(threads)
                .build();
    flood = settings.flood != null ? settings.flood : Watershed.builder().threads(threads).build();
    buffers =
        new Buffers<>(
            "Segmenter", scope -> new Workspace(scope, new ColourInput(scope, order, range)));
  }

  /** Starts from the defaults: Sobel, AMR, the watershed and merging. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void apply(Mat src, Mat dst) {
    Checks.present("dst", dst);
    Workspace work = load(src);
    findEdges(work);
    findFragments(work);
    grouping.apply(work.image, work.gradient, work.fragments, work.labels);
    work.deliver(true, dst);
  }

  /**
   * Returns every level of merging at full size. Beyond the working size, a cut's boundaries may
   * differ slightly from {@link #apply}'s.
   *
   * @throws IllegalStateException unless the grouping is a {@link RegionMerging}
   */
  public Hierarchy hierarchy(Mat src) {
    if (!(grouping instanceof RegionMerging)) {
      throw new IllegalStateException(
          "a hierarchy needs RegionMerging as the grouping; AmrHierarchy gives AMR's own");
    }
    Workspace work = load(src);
    findEdges(work);
    findFragments(work);
    Hierarchy hierarchy =
        ((RegionMerging) grouping).hierarchy(work.image, work.gradient, work.fragments);
    return work.isShrunk() ? hierarchy.enlargedTo(work.fullImage()) : hierarchy;
  }

  Workspace load(Mat src) {
    Workspace work = buffers.get();
    work.load(src, workingPixels);
    return work;
  }

  void findEdges(Workspace work) {
    gradient.apply(work.image, work.gradient);
    Checks.sameSize("the gradient stage's result", work.gradient, "its input", work.image);
  }

  void findFragments(Workspace work) {
    filter.apply(work.gradient, work.filtered);
    if (filter instanceof Amr && grouping instanceof RegionMerging) {
      work.restoreThinEdges();
    }
    flood.apply(work.filtered, work.fragments);
    Checks.sameSize("the flood stage's result", work.fragments, "the gradient", work.gradient);
    if (flood instanceof Watershed && grouping != Grouping.NONE) {
      Checks.that(
          Core.countNonZero(work.fragments) == work.fragments.total(),
          "the watershed draws lines, which grouping would take for one region; turn them off, or"
              + " use Grouping.NONE");
    }
  }

  /** Copies the last call's gradient, at the working size. */
  public void lastGradient(Mat dst) {
    copyLast(buffers.get().gradient, dst);
  }

  /** Copies the last call's filtered gradient, at the working size. */
  public void lastFiltered(Mat dst) {
    copyLast(buffers.get().filtered, dst);
  }

  /** Copies the last call's labels before grouping, at the working size. */
  public void lastFragments(Mat dst) {
    copyLast(buffers.get().fragments, dst);
  }

  private static void copyLast(Mat last, Mat dst) {
    if (last.empty()) {
      throw new IllegalStateException("nothing has been segmented yet; call apply first");
    }
    last.copyTo(Checks.present("dst", dst));
  }

  @Override
  public void close() {
    buffers.close();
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
    private int workingPixels = 160_000;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private ValueRange valueRange = ValueRange.AUTO;
    private int threads = Parallel.allCores();

    private Builder() {}

    /**
     * Sets the stage that turns the picture into one channel of edge strength; Sobel by default.
     * Structured edges give far better regions.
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
      this.workingPixels = workingPixels;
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

    /**
     * Checks the settings and returns the operator.
     *
     * @throws IllegalStateException if a stage already belongs to a segmenter from this builder
     */
    public Segmenter build() {
      // A lambda has no buffers of its own to share or close.
      List<Object> stages =
          Stream.<@Nullable Object>of(gradient, filter, flood, grouping)
              .filter(
                  stage ->
                      stage != null && stage != Grouping.NONE && !stage.getClass().isSynthetic())
              .collect(Collectors.toList());
      if (stages.stream().anyMatch(handedOver::contains)) {
        throw new IllegalStateException(
            "a stage already belongs to another segmenter; set new stages before each build");
      }
      Segmenter segmenter = new Segmenter(this);
      handedOver.addAll(stages);
      return segmenter;
    }
  }
}
