package io.amrcv.amr;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.internal.GivenLabels;
import io.amrcv.amr.region.Hierarchy;
import io.amrcv.amr.region.Regions;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Portable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/**
 * What a {@link Labeller} made of one image: the labels, how they came about, and the warnings.
 *
 * <p>It stays valid whatever becomes of the image or the labeller. It owns the Mats that it
 * returns, and {@link #close} frees them, so clone one that must last longer. All that is not read
 * from a Mat can still be asked afterwards. {@link #builder(Capture, Mat)} makes one of your own
 * labels.
 *
 * <pre>{@code
 * try (Segmenter segmenter = Segmenter.builder().build();
 *     Segmentation found = segmenter.segment(image)) {
 *   found.warnings().forEach(System.err::println);
 *   System.out.println(found.regions().all().size() + " regions in " + found.labels());
 * }
 * }</pre>
 */
public final class Segmentation implements AutoCloseable {
  private final MatScope mats = new MatScope();
  private final Mat labels = mats.newMat();
  private final Mat gradient = mats.newMat();
  private final Mat filtered = mats.newMat();
  private final Mat fragments = mats.newMat();

  /** As the frame's, at full size. */
  private final Mat valid = mats.newMat();

  private final Mat mask = mats.newMat();
  private final String gradientName;
  private final Optional<PixelSize> pixelSize;
  private final Size size;
  private final ValueRange range;
  private final int missingPixels;
  private final boolean usedDepth;
  private final List<Warning> warnings;
  private @Nullable Hierarchy hierarchy;
  private Size workingSize;

  private double[] confidences = {};

  /** The label of each confidence, ascending, or null if those count from 1. */
  private int @Nullable [] numbers;

  private OptionalDouble objectSize = OptionalDouble.empty();
  private @Nullable CountRange countRange;
  private double sureFrom;
  private List<String> classes = Collections.emptyList();
  private Map<Integer, String> classNames = Collections.emptyMap();
  private Map<Integer, Integer> parents = Collections.emptyMap();

  /**
   * Notes what the frame knows, so every stage must have warned by now. Here and in {@link
   * #withStages} the pixels are shared, not copied: release a Mat before writing to it again.
   */
  Segmentation(Frame frame, Mat labels, String gradientName) {
    this(frame, labels, gradientName, !frame.depth().empty(), frame.warnings());
  }

  private Segmentation(
      Frame frame, Mat labels, String gradientName, boolean usedDepth, List<Warning> warnings) {
    labels.assignTo(this.labels);
    frame.fullValid().copyTo(valid);
    frame.fullMask().copyTo(mask);
    this.gradientName = gradientName;
    size = frame.fullSize();
    workingSize = frame.image().size();
    range = frame.range();
    missingPixels = frame.missingPixels();
    pixelSize = frame.pixelSize();
    this.usedDepth = usedDepth;
    this.warnings = warnings;
  }

  /**
   * Starts a result from labels of any source, with the capture's pixel size, mask and missing
   * data. The labels are one channel of integers of any depth, at the image's size. They keep their
   * numbers, which may have gaps and any order. Label 0 is the background, and so is whatever is
   * masked or missing. The Mats are read by {@link Builder#build}, and stay the caller's.
   *
   * <pre>{@code
   * try (Segmentation found =
   *     Segmentation.builder(Capture.of(image), labels)
   *         .classes(List.of("nut", "bolt"))
   *         .className(7, "bolt")
   *         .confidence(7, 0.9)
   *         .build()) {
   *   System.out.println(found.regions().all());
   * }
   * }</pre>
   */
  public static Builder builder(Capture capture, Mat labels) {
    return new Builder(Checks.present("capture", capture), null, labels);
  }

  /**
   * As {@link #builder(Capture, Mat)}, for a labeller that has loaded its capture into a frame. The
   * result also takes that frame's range, working size and warnings.
   */
  public static Builder builder(Frame frame, Mat labels) {
    return new Builder(null, Checks.present("frame", frame), labels);
  }

  Segmentation withStages(Mat gradient, Mat filtered, Mat fragments) {
    gradient.assignTo(this.gradient);
    filtered.assignTo(this.filtered);
    fragments.assignTo(this.fragments);
    return this;
  }

  Segmentation withHierarchy(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
    return this;
  }

  /** Notes what a counter or a cutter knows. Keeps the array, in which label 1 comes first. */
  Segmentation ofObjects(double zoom, double[] confidences) {
    workingSize = new Size(Math.ceil(size.width * zoom), Math.ceil(size.height * zoom));
    this.confidences = confidences;
    return this;
  }

  double[] confidences() {
    return confidences;
  }

  /** Replaces all that is known of each object, by label. Keeps the last two maps. */
  void describe(
      SortedMap<Integer, Double> sureness,
      Map<Integer, String> classNames,
      Map<Integer, Integer> parents) {
    numbers = sureness.keySet().stream().mapToInt(Integer::intValue).toArray();
    confidences = sureness.values().stream().mapToDouble(Double::doubleValue).toArray();
    this.classNames = classNames;
    this.parents = parents;
  }

  /** Measures all but label 0. They touch the border only at the image's edge or the mask's. */
  static Regions objects(Mat labels, @Nullable Mat image, Mat valid, Mat mask) {
    Regions all =
        !valid.empty()
            ? Regions.of(labels, image, valid, mask)
            : image == null ? Regions.of(labels) : Regions.of(labels, image);
    return all.where(region -> region.label() != 0);
  }

  Segmentation withDoubt(CountRange countRange, double sureFrom) {
    this.countRange = countRange;
    this.sureFrom = sureFrom;
    return this;
  }

  Segmentation withObjectSize(double diameter) {
    objectSize = OptionalDouble.of(diameter);
    return this;
  }

  /** Returns the labels, as CV_32SC1 of the image's size. Label 0 is no region. */
  public Mat labels() {
    return whileOpen(labels);
  }

  /** Measures the shapes of the regions, which know the {@link #pixelSize}, at O(1) a pixel. */
  public Regions regions() {
    return measure(null);
  }

  /** Measures the shapes of the regions, and their mean colours in {@code image}. */
  public Regions regions(Mat image) {
    return measure(Checks.present("image", image));
  }

  private Regions measure(@Nullable Mat image) {
    Regions objects = objects(labels(), image, valid, mask);
    return pixelSize
        .map(Capture.of(labels)::withPixelSize)
        .map(objects::withCapture)
        .orElse(objects);
  }

  /** Returns every level of merging, if {@link Segmenter#segmentWithHierarchy} asked for it. */
  public Optional<Hierarchy> hierarchy() {
    return Optional.ofNullable(hierarchy);
  }

  /** Returns what looks doubtful, with each code at most once. */
  public List<Warning> warnings() {
    return warnings;
  }

  /** Returns how sure a region is, from 0 to 1, if the labeller judges that. */
  public OptionalDouble confidence(int label) {
    int at = numbers == null ? label - 1 : Arrays.binarySearch(numbers, label);
    return at >= 0 && at < confidences.length
        ? OptionalDouble.of(confidences[at])
        : OptionalDouble.empty();
  }

  /** Returns how few and how many objects there may be, which only a thorough counter judges. */
  public Optional<CountRange> countRange() {
    return Optional.ofNullable(countRange);
  }

  /** Returns whether an object was counted, but is not among the {@link CountRange#low} ones. */
  public boolean isDoubtful(int label) {
    return confidence(label).orElse(1) < sureFrom;
  }

  /** Returns the classes that the labeller knows. A class's place in the list is its number. */
  public List<String> classes() {
    return classes;
  }

  /** Returns which of the {@link #classes} a region is of, if the labeller said. */
  public Optional<String> className(int label) {
    return Optional.ofNullable(classNames.get(label));
  }

  /**
   * Returns the label of the object that a region lies in or came from, if the labeller said. That
   * object may be in another result, as the mother of a tracked cell is.
   */
  public OptionalInt parent(int label) {
    Integer parent = parents.get(label);
    return parent == null ? OptionalInt.empty() : OptionalInt.of(parent);
  }

  /** Returns the real size of a pixel, if the capture or the labeller's settings had one. */
  public Optional<PixelSize> pixelSize() {
    return pixelSize;
  }

  /** Returns the objects' typical diameter in pixels of the image, if the labeller uses one. */
  public OptionalDouble objectSize() {
    return objectSize;
  }

  /** Returns the size of the image, and of the labels. */
  public Size size() {
    return size.clone();
  }

  /** Returns the size at which the image was analysed. */
  public Size workingSize() {
    return workingSize.clone();
  }

  /** Returns the values of the image that were taken for black and white. */
  public ValueRange range() {
    return range;
  }

  /** Returns how many pixels inside the mask were missing data. */
  public int missingPixels() {
    return missingPixels;
  }

  /** Returns whether there was a depth image with any valid pixel. */
  public boolean usedDepth() {
    return usedDepth;
  }

  /**
   * Returns which gradient ran, such as "edge network (open)", "structured edges" or "Sobel". For a
   * stage of your own it is its {@code toString}.
   */
  public String gradientName() {
    return gradientName;
  }

  /** Returns the gradient, at the working size. Only a segmenter keeps it, and the next two. */
  public Mat gradient() {
    return whileOpen(gradient);
  }

  /** Returns the filtered gradient, whose minima were the seeds, at the working size. */
  public Mat filtered() {
    return whileOpen(filtered);
  }

  /** Returns the labels before grouping, at the working size. */
  public Mat fragments() {
    return whileOpen(fragments);
  }

  private Mat whileOpen(Mat mat) {
    if (labels.empty()) {
      throw new IllegalStateException("the segmentation is closed; clone a Mat to keep it longer");
    }
    return mat;
  }

  /** Frees the Mats. Closing twice is harmless. */
  @Override
  public void close() {
    mats.close();
  }

  /** What is known about labels of your own. All of it is optional, for each object too. */
  public static final class Builder {
    private final @Nullable Capture capture;
    private final @Nullable Frame frame;
    private final Mat labels;
    private final SortedMap<Integer, Double> confidences = new TreeMap<>();
    private final Map<Integer, String> classNames = new TreeMap<>();
    private final Map<Integer, Integer> parents = new TreeMap<>();
    private final List<Warning> warnings = new ArrayList<>();
    private List<String> classes = Collections.emptyList();
    private OptionalDouble objectSize = OptionalDouble.empty();
    private String source = "given labels";

    private Builder(@Nullable Capture capture, @Nullable Frame frame, Mat labels) {
      this.capture = capture;
      this.frame = frame;
      this.labels = Checks.present("labels", labels);
    }

    /** Sets how sure an object is, from 0 to 1. */
    public Builder confidence(int label, double confidence) {
      Checks.that(
          confidence >= 0 && confidence <= 1,
          "the confidence of label %s is %s; it must be from 0 to 1",
          label,
          confidence);
      confidences.put(label, confidence);
      return this;
    }

    /**
     * Lists every class that the labeller knows, whether this image shows it or not, so that the
     * exports number them alike in all images, from 0.
     */
    public Builder classes(List<String> names) {
      Checks.present("names", names).forEach(name -> Checks.present("a class's name", name));
      Checks.that(new HashSet<>(names).size() == names.size(), "%s has a class twice", names);
      classes = Portable.copyOf(names);
      return this;
    }

    /** Sets which of the {@link #classes} an object is of. */
    public Builder className(int label, String name) {
      classNames.put(label, Checks.present("name", name));
      return this;
    }

    /** Sets an object's {@link Segmentation#parent}, which is a label from 1. */
    public Builder parent(int label, int parent) {
      parents.put(label, Checks.atLeast("the parent of label " + label, parent, 1));
      return this;
    }

    /** Adds a warning. Of several with one code, the first is kept. */
    public Builder warn(Warning warning) {
      warnings.add(Checks.present("warning", warning));
      return this;
    }

    /** Sets the objects' typical diameter in pixels. */
    public Builder objectSize(double diameter) {
      objectSize = OptionalDouble.of(Checks.positive("objectSize", diameter));
      return this;
    }

    /** Says what made the labels, which {@link Segmentation#gradientName} then returns. */
    public Builder source(String name) {
      source = Checks.present("name", name);
      return this;
    }

    /**
     * Copies the labels, and returns the result, which the caller closes.
     *
     * @throws IllegalArgumentException if the labels are not integers from 0 at the image's size,
     *     if something was said of a label that no pixel has, or if a class is not listed
     */
    public Segmentation build() {
      if (frame != null) {
        return build(frame, frame.warnings());
      }
      try (Frame own = Frame.builder().build()) {
        own.load(requireNonNull(capture));
        // Its other doubts are of a value range that these labels did not come from.
        List<Warning> relevant = new ArrayList<>(own.warnings());
        relevant.removeIf(warning -> !warning.code().equals("missing-pixels"));
        return build(own, relevant);
      }
    }

    private Segmentation build(Frame loaded, List<Warning> earlier) {
      classNames.forEach(
          (label, name) ->
              Checks.that(
                  classes.contains(name),
                  "label %s has the class %s, which is not among the classes %s",
                  label,
                  name,
                  classes));
      Map<String, Warning> byCode = new TreeMap<>();
      Stream.concat(earlier.stream(), warnings.stream())
          .forEach(warning -> byCode.putIfAbsent(warning.code(), warning));
      try (MatScope scope = new MatScope()) {
        Mat copy = GivenLabels.copy(labels, loaded, scope);
        Set<Integer> described = new TreeSet<>(confidences.keySet());
        described.addAll(classNames.keySet());
        described.addAll(parents.keySet());
        GivenLabels.checkPresent(described, labels, scope);
        Segmentation result =
            new Segmentation(loaded, copy, source, false, Portable.copyOf(byCode.values()));
        result.describe(confidences, new HashMap<>(classNames), new HashMap<>(parents));
        result.classes = classes;
        result.objectSize = objectSize;
        return result;
      }
    }
  }
}
