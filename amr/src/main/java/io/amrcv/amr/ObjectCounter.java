package io.amrcv.amr;

import io.amrcv.amr.count.internal.ChosenObjects;
import io.amrcv.amr.count.internal.Example;
import io.amrcv.amr.count.internal.GaussianPrototype;
import io.amrcv.amr.count.internal.InstanceSegmenter;
import io.amrcv.amr.count.internal.MapsAhead;
import io.amrcv.amr.count.internal.ObjectFeatures;
import io.amrcv.amr.count.internal.ThoroughModels;
import io.amrcv.amr.count.internal.VideoCountState;
import io.amrcv.amr.internal.Amount;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.amr.segment.internal.RegionChoice;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.LengthUnit;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.stage.Buffers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect2d;

/**
 * Finds and separates the things in a crowd, such as cells, grains, seeds or parts, whether they
 * lie apart, touch, overlap or fill the picture.
 *
 * <p>It takes the images that a {@link Segmenter} takes, and returns CV_32SC1 labels of the same
 * size. The background is 0, and the objects are numbered from 1 in raster order, so the greatest
 * label is the count. Depth is not used.
 *
 * <p>It first finds how large the objects are, from 5 pixels to a third of the image, and scales
 * the image so that a small network sees them at the size that it knows. The network gives a relief
 * in which each object is a basin. {@link Amr} chooses the basins that get a seed, and the
 * watershed floods them. Objects from half to three times the typical size are found together. A
 * large image runs in overlapping tiles, so the cost grows with the number of objects that would
 * fit it. The weights allow commercial use, and run in plain Java where OpenCV has no dnn module.
 *
 * <p>That is quick, and knows only things like those that it was shown. A {@link Builder#thorough}
 * counter takes seconds for an image, and also counts kinds that it has never seen.
 *
 * <pre>{@code
 * try (ObjectCounter counter = ObjectCounter.builder().build();
 *     Segmentation found = counter.segment(image)) {
 *   for (Region object : found.regions().all()) {
 *     System.out.println(object.area() + " pixels, " + found.confidence(object.label()));
 *   }
 * }
 * }</pre>
 */
public final class ObjectCounter implements Labeller {
  static final int MOST_EXAMPLES = 100;
  private static final int MIN_SCALE = 2;
  private static final int MAX_SCALE = 4;

  /** Below this mean confidence, the picture is unlike what the network knows. */
  private static final double DOUBTFUL = 0.6;

  final Frame frame;

  private final Amount givenSize;
  private final Amount minArea;
  private final @Nullable PixelSize pixelSize;
  private final boolean fillHoles;
  private final @Nullable ObjectKind kind;
  private final @Nullable Predicate<Region> keep;
  private final ChannelOrder channelOrder;
  private final Frame.Builder frames;
  private final byte @Nullable [] network;
  private final MatOperator filter;
  private final Buffers<InstanceSegmenter> buffers;
  private final @Nullable ThoroughModels models;
  private final double minConfidence;
  private final int threads;

  private ObjectCounter(Builder settings) {
    threads = Checks.atLeast("threads", settings.threads, 1);
    Amount given = settings.objectSize;
    Checks.that(
        given.unit != null || given.value == 0 || (given.value >= 2 && given.value <= 1e6),
        "objectSize is %s; it must be a diameter of at least 2 pixels, or 0 to have it found",
        given);
    minConfidence = settings.minConfidence;
    Checks.that(
        !(minConfidence < 0 || minConfidence > 1),
        "minConfidence is %s; it must be from 0 to 1",
        minConfidence);
    kind = settings.kind;
    ModelStore store = settings.store;
    Checks.that(
        store != null || kind == null || !kind.isThorough(),
        "this kind was learned by a thorough counter, so count thoroughly, or point at the examples"
            + " again");
    givenSize =
        given.value == 0 && kind != null && !kind.isThorough()
            ? new Amount(kind.diameter(), null, Amount.LENGTH)
            : given;
    minArea = settings.minArea.atLeast("minArea", 0);
    pixelSize = settings.pixelSize;
    fillHoles = settings.fillHoles;
    keep = settings.keep;
    channelOrder = settings.channelOrder;
    frames =
        Frame.builder()
            .preset(Preset.OPEN)
            .noData(settings.noData)
            .bands(settings.bands)
            .channelOrder(channelOrder)
            .valueRange(settings.valueRange)
            .threads(threads);
    frame = frames.build();
    MatOperator seeding =
        settings.filter != null
            ? settings.filter
            : Amr.builder().minScale(MIN_SCALE).maxScale(MAX_SCALE).threads(threads).build();
    filter = seeding;
    network = settings.network;
    double least = store == null ? minConfidence : 0;
    buffers =
        new Buffers<>(
            "ObjectCounter",
            scope -> new InstanceSegmenter(scope, network, seeding, least, threads));
    models = store == null ? null : ThoroughModels.open(store);
  }

  /** Starts from the defaults, which count whatever the picture is full of. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Counts. The result has each object's {@link Segmentation#confidence}, and the {@link
   * Segmentation#objectSize} that was given or else found.
   */
  @Override
  public Segmentation segment(Capture capture) {
    return count(capture, null, null);
  }

  /**
   * Does the slow half of a thorough count, for {@link #segment(Capture, ObjectCandidates)} and
   * {@link #kindOf(Capture, ObjectCandidates, List, List)}. Of the settings, only the object size,
   * the network and those of the input matter here. The caller closes the result.
   *
   * @param progress hears, on this thread, the share that is done, and may stop the work by
   *     throwing
   * @throws IllegalStateException if this counter is not thorough
   */
  public ObjectCandidates search(Capture capture, DoubleConsumer progress) {
    Checks.present("progress", progress);
    return buffers.call(
        () -> {
          frame.load(sized(capture));
          return searchFrame(sized(capture), progress);
        });
  }

  private ObjectCandidates searchFrame(Capture capture, DoubleConsumer progress) {
    if (models == null) {
      throw new IllegalStateException("only a thorough counter has candidates");
    }
    return new ObjectCandidates(
        models.search(buffers.get(), frame, diameterIn(capture), threads, progress));
  }

  /** Counts among the candidates that a search found in the same capture. */
  public Segmentation segment(Capture capture, ObjectCandidates candidates) {
    Checks.present("candidates", candidates);
    return buffers.call(
        () -> {
          frame.load(sized(capture));
          return countAmong(candidates, sized(capture));
        });
  }

  private Segmentation countAmong(ObjectCandidates candidates, Capture capture) {
    int leastArea = minArea.wholePixels(capture.pixelSize(), "min-area");
    double lowest = minConfidence < ChosenObjects.POSSIBLE ? minConfidence : ChosenObjects.POSSIBLE;
    List<Example> examples = kind == null ? Collections.emptyList() : kind.examples;
    ChosenObjects chosen = candidates.of(frame).choose(examples, lowest, frame.fullValid());
    double least = Double.isNaN(minConfidence) ? chosen.leastConfidence() : minConfidence;
    double sureFrom = Math.max(least, ChosenObjects.SURE);
    InstanceSegmenter crowd = buffers.get();
    crowd.adopt(chosen, frame.fullSize());
    try (MatScope scope = new MatScope()) {
      Mat labels = scope.newMat();
      crowd.writeLabels(labels);
      choose(crowd, capture, leastArea, labels, scope);
      double[] possible = crowd.confidences();
      int sure = (int) Arrays.stream(possible).filter(each -> each >= sureFrom).count();
      crowd.keep(label -> possible[label - 1] >= least, labels);
      warnOfDepth(capture);
      chosen.warnOfDoubts(frame, sure, crowd.count(), possible.length);
      Segmentation result =
          new Segmentation(frame, labels, "SAM 2.1 and DINOv2")
              .ofObjects(chosen.zoom, crowd.confidences())
              .withDoubt(new CountRange(sure, possible.length), sureFrom);
      return crowd.count() > 0 ? result.withObjectSize(crowd.measuredDiameter()) : result;
    }
  }

  /** With a video's state, the capture is its next frame. */
  Segmentation count(
      Capture input, @Nullable VideoCountState videoState, MapsAhead.@Nullable Maps ready) {
    return buffers.call(
        () -> {
          Capture capture = sized(input);
          double objectSize = diameterIn(capture);
          int least = minArea.wholePixels(capture.pixelSize(), "min-area");
          InstanceSegmenter crowd = buffers.get();
          if (videoState != null) {
            frame.loadNext(capture);
          } else {
            frame.load(capture);
          }
          if (models != null) {
            try (ObjectCandidates candidates = searchFrame(capture, done -> {})) {
              return countAmong(candidates, capture);
            }
          }
          if (videoState != null) {
            videoState.find(crowd, frame, objectSize, ready);
          } else if (objectSize > 0) {
            crowd.find(frame, objectSize);
          } else {
            crowd.find(frame);
          }
          try (MatScope scope = new MatScope()) {
            Mat labels = scope.newMat();
            crowd.writeLabels(labels);
            if (videoState == null || videoState.isTelling) {
              warnOfDoubts(crowd, capture, objectSize);
            }
            if (kind != null || keep != null || least > 1 || fillHoles) {
              choose(crowd, capture, least, labels, scope);
            }
            Segmentation result =
                new Segmentation(frame, labels, "counting network")
                    .ofObjects(crowd.zoom(), crowd.confidences());
            return objectSize > 0
                ? result.withObjectSize(objectSize)
                : crowd.count() > 0 ? result.withObjectSize(crowd.measuredDiameter()) : result;
          }
        });
  }

  MapsAhead aheadOf(VideoCountState videoState) {
    return new MapsAhead(videoState, frames.build(), network);
  }

  private Capture sized(Capture capture) {
    Checks.present("capture", capture);
    return pixelSize == null ? capture : capture.withPixelSize(pixelSize);
  }

  /** Returns the diameter that was given, in pixels, or 0. */
  private double diameterIn(Capture capture) {
    double pixels = givenSize.inPixels(capture.pixelSize(), "object-size");
    Checks.that(
        givenSize.unit == null || (pixels >= 2 && pixels <= 1e6),
        "object-size is %s, which is %s pixels of this image; it must be from 2 to a million",
        givenSize,
        (float) pixels);
    return pixels;
  }

  private void warnOfDepth(Capture capture) {
    if (capture.depth().isPresent()) {
      frame.warn(
          Warning.of("depth-ignored", "counting does not use depth; leave the depth image out"));
    }
  }

  private void warnOfDoubts(InstanceSegmenter crowd, Capture capture, double objectSize) {
    warnOfDepth(capture);
    if (crowd.count() > 0 && Arrays.stream(crowd.confidences()).sum() < DOUBTFUL * crowd.count()) {
      frame.warn(
          Warning.of(
              "unsure-count",
              "most of these objects are unclear, so check the overlay; give their diameter with"
                  + " --object-size, point at one with --like, or teach them with 'amr fit"
                  + " --count'"));
    }
    if (objectSize > 0 && crowd.count() > 0) {
      double measured = crowd.measuredDiameter();
      if (kind == null && Math.max(measured / objectSize, objectSize / measured) > 2) {
        frame.warn(
            Warning.of(
                "object-size",
                String.format(
                    Locale.ROOT,
                    "the objects are about %.0f pixels across, and not %.0f; correct --object-size,"
                        + " or leave it out",
                    measured,
                    objectSize)));
      }
    }
  }

  private Regions objectsOf(Mat labels, @Nullable Mat image) {
    return Segmentation.objects(labels, image, frame.fullValid(), frame.fullMask());
  }

  private void choose(
      InstanceSegmenter crowd, Capture capture, int least, Mat labels, MatScope scope) {
    if (kind != null && !kind.isThorough()) {
      List<GaussianPrototype> prototypes = kind.prototypes;
      List<ObjectFeatures> looks =
          ObjectFeatures.of(objectsOf(labels, null).all(), labels, frame.bytes());
      crowd.keep(label -> GaussianPrototype.accepts(prototypes, looks.get(label - 1)), labels);
    }
    if (fillHoles) {
      objectsOf(labels, null).fillHoles(labels);
      crowd.adopt(labels);
    }
    if (keep != null || least > 1) {
      Mat bgr = keep == null ? null : RegionChoice.inBgr(capture, channelOrder, scope.newMat());
      Regions objects = objectsOf(labels, bgr).withCapture(capture);
      Predicate<Region> test = keep != null ? keep : object -> true;
      crowd.keep(
          label -> objects.get(label).area() >= least && test.test(objects.get(label)), labels);
    }
  }

  /**
   * Learns which things to count from points that lie on examples of them. The other things in this
   * image teach what to leave out, so choose one that shows both.
   *
   * @throws IllegalArgumentException if a point lies outside the image, or if a quick counter finds
   *     no object there
   */
  public ObjectKind kindOf(Capture capture, List<Point> examples) {
    return kindLike(
        capture,
        Checks.present("examples", examples).stream()
            .map(point -> Prompt.click(point.x, point.y))
            .collect(Collectors.toList()));
  }

  /**
   * As {@link #kindOf(Capture, List)}, where each example is a box or a click. A thorough counter
   * outlines each where it lies, and its kind also fits images of another magnification.
   */
  public ObjectKind kindLike(Capture capture, List<Prompt> examples) {
    checkExamples(Checks.present("examples", examples));
    if (models != null) {
      try (ObjectCandidates candidates = search(capture, done -> {})) {
        return kindOf(capture, candidates, examples, Collections.emptyList());
      }
    }
    List<Rect2d> places = examples.stream().map(Prompt::place).collect(Collectors.toList());
    return buffers.call(
        () -> {
          InstanceSegmenter crowd = buffers.get();
          frame.load(capture);
          try (MatScope scope = new MatScope()) {
            Mat labels = scope.newMat();
            int[] chosen = crowd.findExamples(frame, places, diameterIn(sized(capture)));
            crowd.writeLabels(labels);
            List<ObjectFeatures> all =
                ObjectFeatures.of(objectsOf(labels, null).all(), labels, frame.bytes());
            List<ObjectFeatures> wanted = new ArrayList<>();
            Arrays.stream(chosen).forEach(label -> wanted.add(all.get(label - 1)));
            return ObjectKind.of(crowd.diameterOf(chosen), GaussianPrototype.learn(wanted, all));
          }
        });
  }

  /**
   * Learns a thorough counter's kind from examples and counter-examples, of which either list may
   * be empty. The candidates are those of the same capture.
   */
  public ObjectKind kindOf(
      Capture capture, ObjectCandidates candidates, List<Prompt> like, List<Prompt> unlike) {
    List<Prompt> all = new ArrayList<>(Checks.present("like", like));
    all.addAll(Checks.present("unlike", unlike));
    checkExamples(all);
    return buffers.call(
        () -> {
          frame.load(capture);
          all.forEach(example -> example.checkFits(frame.image().cols(), frame.image().rows()));
          ThoroughModels.Search search = Checks.present("candidates", candidates).of(frame);
          return ObjectKind.of(
              IntStream.range(0, all.size())
                  .mapToObj(i -> search.example(all.get(i).place(), i < like.size()))
                  .collect(Collectors.toList()));
        });
  }

  private static void checkExamples(List<Prompt> examples) {
    Checks.between("the number of examples", examples.size(), 1, MOST_EXAMPLES);
    examples.forEach(example -> Checks.present("an example", example).place());
  }

  @Override
  public void apply(Mat src, Mat dst) {
    Labeller.super.apply(src, dst);
  }

  @Override
  public void close() {
    buffers.close();
    frame.close();
    filter.close();
    if (models != null) {
      models.close();
    }
  }

  /** The settings of an {@link ObjectCounter}. */
  public static final class Builder {
    private Amount objectSize = new Amount(0, null, Amount.LENGTH);
    private double minConfidence = Double.NaN;
    private @Nullable ObjectKind kind;
    private byte @Nullable [] network;
    private @Nullable MatOperator filter;
    private @Nullable Predicate<Region> keep;
    private boolean fillHoles;
    private Amount minArea = new Amount(0, null, Amount.AREA);
    private @Nullable PixelSize pixelSize;
    private int[] bands = {};
    private double noData = Double.NaN;
    private ChannelOrder channelOrder = ChannelOrder.BGR;
    private ValueRange valueRange = ValueRange.AUTO;
    private int threads = Parallel.allCores();
    private @Nullable ModelStore store;

    private Builder() {}

    /**
     * Sets the typical object's diameter in pixels: that of a disc with its area. The default, 0,
     * finds it in each image, which takes longer.
     */
    public Builder objectSize(double diameter) {
      objectSize = new Amount(diameter, null, Amount.LENGTH);
      return this;
    }

    /** As {@link #objectSize(double)}, in a real unit. Each image then needs a pixel size. */
    public Builder objectSize(double diameter, LengthUnit unit) {
      objectSize =
          new Amount(
              Checks.positive("objectSize", diameter), Checks.present("unit", unit), Amount.LENGTH);
      return this;
    }

    /**
     * Counts with SAM 2.1 and DINOv2, in a few seconds for an image, and gives each count a {@link
     * Segmentation#countRange}. It needs the artifact io.amrcv:amr-thorough. {@link #build} then
     * opens the models, and throws an {@link java.io.UncheckedIOException} if the store lacks
     * {@link io.amrcv.models.store.HubModel#SAM2_TINY} or {@link
     * io.amrcv.models.store.HubModel#DINOV2_SMALL}. It never fetches them.
     */
    public Builder thorough(ModelStore store) {
      this.store = Checks.present("store", store);
      return this;
    }

    /**
     * Counts only things of this kind. A quick counter's kind also gives the objects' size, unless
     * {@link #objectSize} is set.
     */
    public Builder like(ObjectKind kind) {
      this.kind = Checks.present("kind", kind);
      return this;
    }

    /**
     * Drops the objects that are less sure than this, from 0 to 1. By default it drops those that
     * are much less sure than the others in their image.
     */
    public Builder minConfidence(double minConfidence) {
      this.minConfidence = minConfidence;
      return this;
    }

    /** Drops the objects of fewer pixels than this; none by default. */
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

    /** Lets each object take what it encloses; off by default. */
    public Builder fillHoles(boolean fillHoles) {
      this.fillHoles = fillHoles;
      return this;
    }

    /**
     * Drops each object that fails {@code test}, after holes are filled, and numbers the others
     * afresh. The test sees mean colours as blue, green and red in the input's units.
     */
    public Builder keep(Predicate<Region> test) {
      keep = Checks.present("test", test);
      return this;
    }

    /**
     * Sets the stage that removes minima from the relief, which is CV_8UC1 from 0 to 240; {@link
     * Amr} at scales 2 to 4 by default. The counter closes it when it is closed.
     */
    public Builder filter(MatOperator filter) {
      this.filter = Checks.present("filter", filter);
      return this;
    }

    /** Takes a fitted network, as a counting pipeline holds it, in place of the bundled one. */
    public Builder network(byte[] onnx) {
      network = Checks.present("onnx", onnx).clone();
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

    /** Sets the most threads that a call uses, besides OpenCV's own; all cores by default. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Checks the settings and returns the operator. */
    public ObjectCounter build() {
      return new ObjectCounter(this);
    }
  }
}
