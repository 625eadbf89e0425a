package io.amrcv.amr.pipeline;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.ObjectCutter;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.Region;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.NeedsNioFiles;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * The settings and weights of one {@link Job}, segmenting, counting or cutting, as one file keeps
 * them. The command line's {@code fit} and {@code --save-pipeline} write such files, and each gives
 * the same labels here as there.
 *
 * <p>The file holds data only, has a version, and is at most 100 MB. A damaged or newer one is
 * refused with an {@link IOException} that names the cause. An instance is immutable, and reading
 * one needs no native code.
 *
 * <pre>{@code
 * try (Segmenter segmenter = Pipeline.read(Path.of("belt.amrp")).with("level", "0.5").segmenter()) {
 *   segmenter.apply(image, labels);
 * }
 * try (Labeller counter = Pipeline.defaults(Job.COUNT).with("object-size", "30").labeller()) {
 *   counter.apply(image, labels);
 * }
 * }</pre>
 */
public final class Pipeline {
  final Map<String, String> settings;
  final @Nullable StoredWeights edges;
  final @Nullable StoredWeights merging;

  /** The one network of a job other than segmenting. */
  final @Nullable StoredWeights network;

  private final Job job;

  /** Null for the standard store. It is a matter of the machine, so no file keeps it. */
  private final @Nullable ModelStore models;

  /** Makes a pipeline that segments. */
  Pipeline(
      Map<String, String> settings,
      @Nullable StoredWeights edges,
      @Nullable StoredWeights merging) {
    this(Job.SEGMENT, settings, edges, merging, null);
  }

  Pipeline(
      Job job,
      Map<String, String> settings,
      @Nullable StoredWeights edges,
      @Nullable StoredWeights merging,
      @Nullable StoredWeights network) {
    this(job, settings, edges, merging, network, null);
  }

  private Pipeline(
      Job job,
      Map<String, String> settings,
      @Nullable StoredWeights edges,
      @Nullable StoredWeights merging,
      @Nullable StoredWeights network,
      @Nullable ModelStore models) {
    this.job = job;
    this.models = models;
    this.network = network;
    this.settings = Collections.unmodifiableMap(new TreeMap<>(settings));
    this.edges = edges;
    this.merging = merging;
  }

  /** Returns the pipeline that segments and states nothing, as the command does without flags. */
  public static Pipeline defaults() {
    return new Pipeline(Collections.emptyMap(), null, null);
  }

  /** Returns the pipeline that states nothing for a job that is more than one stage. */
  public static Pipeline defaults(Job job) {
    Checks.that(
        Checks.present("job", job).hasPipelines(),
        "%s is one stage of segmenting, and has no pipeline of its own",
        job.command());
    return new Pipeline(job, Collections.emptyMap(), null, null, null);
  }

  /** Returns the defaults of a preset. */
  public static Pipeline of(Preset preset) {
    return defaults()
        .stating("preset", Checks.present("preset", preset).name().toLowerCase(Locale.ROOT));
  }

  /** Reads a file. */
  @NeedsNioFiles
  public static Pipeline read(Path file) throws IOException {
    try (InputStream in = WholeFile.open(Checks.present("file", file))) {
      return PipelineFormat.read(file.toString(), in, Files.size(file));
    }
  }

  /** Reads a stream, such as an Android asset, to its end, and leaves it open. */
  public static Pipeline read(InputStream in) throws IOException {
    return PipelineFormat.read("the stream", Checks.present("in", in), -1);
  }

  /**
   * Writes the file, whole or not at all. It holds every weight that it uses, a preset's too, but
   * only names the large models of a thorough pipeline.
   */
  @NeedsNioFiles
  public void write(Path file) throws IOException {
    WholeFile.write(Checks.present("file", file), this::write);
  }

  /** As {@link #write(Path)}, and leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    PipelineFormat.write(PresetWeights.frozen(this), Checks.present("out", out));
  }

  /** As {@link #write(Path)}, but leaves a preset's weights to the release that reads the file. */
  @NeedsNioFiles
  public void writeWithoutPreset(Path file) throws IOException {
    WholeFile.write(Checks.present("file", file), out -> PipelineFormat.write(this, out));
  }

  /**
   * Returns this pipeline with one setting changed. Each {@link Setting} has the name and values of
   * its flag, such as "level" and "0.5", or "fill-holes" and "true". Another gradient or preset
   * discards the fitted weights.
   */
  public Pipeline with(String setting, String value) {
    return with(Collections.singletonMap(setting, value));
  }

  /** Changes several settings at once, so that only the outcome has to fit together. */
  public Pipeline with(Map<String, String> settings) {
    return Changes.apply(this, settings, null);
  }

  /**
   * Returns this pipeline with an edge model of your own, ONNX or a forest, and with the settings
   * that go with it. It discards the fitted weights.
   */
  @NeedsNioFiles
  public Pipeline withModel(Path file, Map<String, String> settings) throws IOException {
    require(Job.SEGMENT, "edge model");
    try (InputStream in = WholeFile.open(Checks.present("file", file))) {
      byte[] model = Portable.read(in, Integer.MAX_VALUE);
      return Changes.apply(
          this,
          settings,
          new StoredWeights(String.valueOf(file.getFileName()), Terms.UNKNOWN, model));
    }
  }

  /**
   * Returns this pipeline with the place where it finds the large models once "thorough" is set, in
   * place of {@link ModelStore#standard}. It never fetches them. A change of settings keeps the
   * store, but a file and {@link #forJob another job} do not.
   *
   * @throws IllegalStateException if it segments
   */
  public Pipeline withModelStore(ModelStore store) {
    if (job == Job.SEGMENT) {
      throw new IllegalStateException("this pipeline is made to segment, and uses no large models");
    }
    return new Pipeline(job, settings, edges, merging, network, Checks.present("store", store));
  }

  /**
   * Returns the pipeline of another job, with the settings that the two share and no fitted
   * weights. For its own job it returns itself.
   */
  public Pipeline forJob(Job other) {
    return other == job
        ? this
        : defaults(other).with(dropping(row -> !row.appliesTo(other)).settings);
  }

  /**
   * Returns which question it answers: {@link Job#SEGMENT}, {@link Job#COUNT} or {@link Job#CUT}.
   */
  public Job job() {
    return job;
  }

  /** Returns this pipeline with one setting back at its default. */
  public Pipeline without(String setting) {
    return Changes.check(dropping(Setting.named(setting)::equals));
  }

  /** Returns this pipeline without the settings that drop and fill regions, to do that later. */
  public Pipeline withoutChoice() {
    return dropping(row -> row.name.matches("keep|drop-border|fill-holes"));
  }

  /** Returns the settings that it states, by name. The others have their defaults. */
  public Map<String, String> settings() {
    return settings;
  }

  /**
   * Returns a setting's value, stated or by default. It is "" if it has none, or the input decides.
   */
  public String value(String setting) {
    return Settings.named(setting).textIn(this);
  }

  /**
   * Returns whether it holds merging or counting weights of its own, as after a fit or from a whole
   * file.
   */
  public boolean hasOwnWeights() {
    return merging != null || network != null;
  }

  /** Returns what its weights were fitted from, and under which terms. */
  public String terms() {
    return Terms.of(this);
  }

  /**
   * Returns a depth image with the unit and the intrinsics that this pipeline states, if it does.
   */
  public DepthImage depthImage(Mat depth) {
    return configure(DepthImage.of(depth));
  }

  /** Returns the value range that it states, or else {@link ValueRange#AUTO}. */
  public ValueRange valueRange() {
    return has("range") ? Values.range(value("range")) : ValueRange.AUTO;
  }

  /** Returns the pixel size that it states, which wins over an image's own. */
  public Optional<PixelSize> pixelSize() {
    return Optional.ofNullable(settings.get("pixel-size")).map(PixelSize::parse);
  }

  /** Returns its test for keeping a region that was measured on a grey or a BGR image, if any. */
  public Optional<Predicate<Region>> regionTest(boolean grey) {
    return configure(new Conditions(grey, pixelSize())).all();
  }

  /** Returns a new operator for its job, whichever that is, that uses all cores. */
  public Labeller labeller() {
    return labeller(Parallel.allCores());
  }

  /**
   * Returns a new operator for its job that uses at most so many threads, besides OpenCV's.
   *
   * @throws IllegalStateException if it cuts, which needs prompts beside the image
   */
  public Labeller labeller(int threads) {
    return job == Job.COUNT ? counterBuilder(threads).build() : builder(threads).build();
  }

  /**
   * Returns a counter's builder, on which a host can still set its channel order. A thorough one
   * takes its models from the {@link #withModelStore store}.
   *
   * @throws IllegalStateException unless it counts
   */
  public ObjectCounter.Builder counterBuilder(int threads) {
    require(Job.COUNT, "counter");
    ObjectCounter.Builder counter = Counting.builder(this, threads);
    return isThorough() ? counter.thorough(modelStore()) : counter;
  }

  /**
   * Returns a cutter's builder, on which a host can still set its channel order.
   *
   * @throws IllegalStateException unless it cuts
   */
  public ObjectCutter.Builder cutterBuilder(int threads) {
    require(Job.CUT, "cutter");
    ObjectCutter.Builder cutter = configure(ObjectCutter.builder()).threads(threads);
    return isThorough() ? cutter.thorough(modelStore()) : cutter;
  }

  /**
   * Returns a new segmenter that uses all cores.
   *
   * @throws IllegalStateException unless it segments, as do the builder and the single stages
   */
  public Segmenter segmenter() {
    return builder(Parallel.allCores()).build();
  }

  /** Returns a builder with new stages, on which a host can still set its channel order. */
  public Segmenter.Builder builder(int threads) {
    require(Job.SEGMENT, "segmenter");
    return Stages.all(this, threads);
  }

  /** Returns a builder of full-size frames with its value range, bands and no-data value. */
  public Frame.Builder frameBuilder() {
    return configure(Frame.builder());
  }

  /** Returns a new gradient stage alone. */
  public MatOperator gradient(int threads) {
    require(Job.SEGMENT, "gradient stage");
    return Stages.gradient(this, threads);
  }

  /** Returns a new filter stage alone. */
  public MatOperator filter(int threads) {
    require(Job.SEGMENT, "filter stage");
    return Stages.filter(this, threads);
  }

  /** Returns a new grouping stage alone. */
  public Grouping grouping(int threads) {
    require(Job.SEGMENT, "grouping stage");
    return Stages.grouping(this, threads);
  }

  private void require(Job needed, String part) {
    if (job != needed) {
      throw new IllegalStateException(
          "this pipeline is made to "
              + job.command()
              + ", so it has no "
              + part
              + (job == Job.CUT ? "; use cutterBuilder()" : "; labeller() runs it"));
    }
  }

  Pipeline withNetwork(StoredWeights weights) {
    return new Pipeline(job, settings, edges, merging, weights, models);
  }

  /** Gives a builder the effect of each setting that is stated and concerns its class. */
  @SuppressWarnings("unchecked") // Row.sets takes only effects that return the builder's class.
  <B> B configure(B builder) {
    Object configured = builder;
    for (Row<?> row : Settings.ROWS) {
      configured = has(row.name) ? row.applyTo(configured, row.textIn(this)) : configured;
    }
    return (B) configured;
  }

  Map<String, Object> parsed() {
    Map<String, Object> values = new HashMap<>();
    settings.forEach((name, text) -> values.put(name, Settings.named(name).parse(text)));
    return values;
  }

  boolean has(String setting) {
    return settings.containsKey(setting);
  }

  boolean is(String setting, String value) {
    return value(setting).equals(value);
  }

  boolean isThorough() {
    return is("thorough", "true");
  }

  ModelStore modelStore() {
    return models != null ? models : ModelStore.standard();
  }

  Preset preset() {
    return is("preset", "open") ? Preset.OPEN : Preset.DEFAULT;
  }

  /** Unlike {@link #with}, it checks and displaces nothing. */
  Pipeline stating(String setting, String value) {
    Map<String, String> changed = new HashMap<>(settings);
    changed.put(setting, value);
    return new Pipeline(job, changed, edges, merging, network, models);
  }

  Pipeline dropping(Predicate<Row<?>> unwanted) {
    Map<String, String> changed = new HashMap<>(settings);
    changed.keySet().removeIf(name -> unwanted.test(Settings.named(name)));
    return new Pipeline(job, changed, edges, merging, network, models);
  }
}
