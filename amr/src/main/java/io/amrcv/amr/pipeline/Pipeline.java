package io.amrcv.amr.pipeline;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.pipeline.internal.PipelineFormat;
import io.amrcv.amr.pipeline.internal.Recipe;
import io.amrcv.amr.pipeline.internal.Stages;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.NeedsNioFiles;
import io.amrcv.opencv.internal.Parallel;
import io.amrcv.opencv.internal.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.opencv.core.Mat;

/**
 * A segmenter's settings and weights, as one file keeps them. The command line's {@code fit} and
 * {@code --save-pipeline} write such files, and each gives the same labels here as there.
 *
 * <p>The file holds data only, has a version, and is at most 100 MB. A damaged or newer one is
 * refused with an {@link IOException} that names the cause. An instance is immutable, and reading
 * one needs no native code.
 *
 * <pre>{@code
 * try (Segmenter segmenter = Pipeline.read(Path.of("belt.amrp")).with("level", "0.5").segmenter()) {
 *   segmenter.apply(image, labels);
 * }
 * }</pre>
 */
public final class Pipeline {
  final Recipe recipe;

  Pipeline(Recipe recipe) {
    this.recipe = recipe;
  }

  /** Returns the defaults of a preset. */
  public static Pipeline of(Preset preset) {
    return new Pipeline(
        Recipe.EMPTY.with(
            "preset", Checks.present("preset", preset).name().toLowerCase(Locale.ROOT)));
  }

  /** Reads a file. */
  @NeedsNioFiles
  public static Pipeline read(Path file) throws IOException {
    return new Pipeline(PipelineFormat.read(Checks.present("file", file)));
  }

  /** Reads a stream, such as an Android asset, to its end, and leaves it open. */
  public static Pipeline read(InputStream in) throws IOException {
    return new Pipeline(PipelineFormat.read("the stream", Checks.present("in", in), -1));
  }

  /** Writes the file, whole or not at all. It holds every weight that it uses, a preset's too. */
  @NeedsNioFiles
  public void write(Path file) throws IOException {
    WholeFile.write(Checks.present("file", file), this::write);
  }

  /** As {@link #write(Path)}, and leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    PipelineFormat.write(recipe.frozen(), Checks.present("out", out));
  }

  /**
   * Returns this pipeline with one setting changed. Settings have the names and values of the
   * command line's flags, such as "level" and "0.5", or "fill-holes" and "true". Another gradient
   * or preset discards the fitted weights.
   */
  public Pipeline with(String setting, String value) {
    Recipe changed =
        recipe.with(Checks.present("setting", setting), Checks.present("value", value));
    Stages.check(changed);
    return new Pipeline(changed);
  }

  /** Returns the settings that it states, by name. The others have their defaults. */
  public Map<String, String> settings() {
    return recipe.settings.all();
  }

  /** Returns what its weights were fitted from, and under which terms. */
  public String terms() {
    return recipe.terms();
  }

  /**
   * Returns a depth image with the unit and the intrinsics that this pipeline states, if it does.
   */
  public DepthImage depthImage(Mat depth) {
    return Stages.depth(recipe, depth);
  }

  /** Returns a new segmenter that uses all cores. */
  public Segmenter segmenter() {
    return builder(Parallel.allCores()).build();
  }

  /** Returns a builder with new stages, on which a host can still set its channel order. */
  public Segmenter.Builder builder(int threads) {
    return Stages.all(recipe, threads);
  }
}
