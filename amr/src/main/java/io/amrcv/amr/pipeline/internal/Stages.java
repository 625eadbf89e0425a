package io.amrcv.amr.pipeline.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.gradient.GlobalPb;
import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.merge.MergeWeights;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.morphology.HMinima;
import io.amrcv.amr.morphology.ReconstructionFilter;
import io.amrcv.amr.morphology.ShapeFamily;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.SpectralGrouping;
import io.amrcv.amr.watershed.PowerWatershed;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.GradientProvider;
import io.amrcv.opencv.internal.Resources;
import io.amrcv.opencv.internal.Settings;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.opencv.core.Mat;

/** Builds the stages that a recipe stands for. */
public final class Stages {
  private Stages() {}

  /** Throws unless the settings fit together. It reads no model and touches no native code. */
  public static void check(Recipe recipe) {
    Settings settings = recipe.settings;
    String gradient = recipe.gradient();
    needs(settings, Recipe.OF_MERGING, recipe.group().equals("merge"), "--group merge");
    needs(settings, Recipe.OF_SPECTRAL, recipe.group().equals("spectral"), "--group spectral");
    settings.choice("device", "cpu", "opencl", "cuda");
    needs(settings, Collections.singletonList("device"), gradient.equals("net"), "--gradient net");
    needs(settings, Recipe.OF_FOREST, gradient.equals("se"), "--gradient se");
    needs(
        settings,
        Recipe.OF_NETWORK,
        gradient.equals("net") && recipe.edges != null,
        "--model NAME.onnx");
    Checks.that(
        recipe.edges == null || recipe.readsModel(), "--model needs --gradient net or se, or oef");
    Checks.that(
        !floodsByPower(settings) || settings.number("compactness").orElse(0.0) == 0,
        "--compactness needs --flood watershed");
    Checks.that(
        recipe.preset() != Preset.OPEN || !gradient.matches("se|oef") || recipe.edges != null,
        "the bundled forest of %s is not for commercial use; with --preset open, give a --model of"
            + " your own",
        gradient);
    Checks.that(
        recipe.preset() != Preset.OPEN || !gradient.equals("gpb"),
        "gPb's weights were fitted on BSDS, and are not for commercial use; with --preset open, use"
            + " another gradient");
    settings.number("depth-unit").ifPresent(unit -> Checks.positive("--depth-unit", unit));
    settings
        .number("field-of-view")
        .ifPresent(
            degrees ->
                Checks.that(
                    degrees >= 1 && degrees < 180,
                    "--field-of-view is %s; it must be from 1 to under 180 degrees",
                    degrees));
    settings
        .numbers("intrinsics", 4)
        .ifPresent(
            at -> Checks.positive("the focal length in --intrinsics", Math.min(at[0], at[1])));
    withoutGradient(recipe, 1).build().close();
  }

  private static void needs(
      Settings settings, List<String> names, boolean holds, String condition) {
    for (String name : names) {
      Checks.that(holds || !settings.has(name), "--%s needs %s", name, condition);
    }
  }

  private static boolean floodsByPower(Settings settings) {
    return settings.choice("flood", "watershed", "power").equals("power");
  }

  /** Returns a builder with every stage and setting. */
  public static Segmenter.Builder all(Recipe recipe, int threads) {
    Segmenter.Builder stages = withoutGradient(recipe, threads);
    boolean leftToPreset =
        recipe.edges == null
            && !recipe.settings.has("gradient")
            && !recipe.settings.has("device")
            && recipe.gradient().equals("net");
    return leftToPreset ? stages : stages.gradient(gradient(recipe, threads));
  }

  public static Segmenter.Builder withoutGradient(Recipe recipe, int threads) {
    Settings settings = recipe.settings;
    Segmenter.Builder stages =
        Segmenter.builder()
            .threads(threads)
            .preset(recipe.preset())
            .valueRange(range(recipe))
            .bands(bands(recipe))
            .filter(filter(recipe, threads))
            .grouping(grouping(recipe, threads))
            .fillHoles(settings.isOn("fill-holes"))
            .flood(
                floodsByPower(settings)
                    ? PowerWatershed.builder().threads(threads).build()
                    : Watershed.builder()
                        .compactness(settings.number("compactness").orElse(0.0))
                        .threads(threads)
                        .build());
    settings.whole("working-pixels").ifPresent(stages::workingPixels);
    settings.whole("min-area").ifPresent(stages::minArea);
    settings.number("no-data").ifPresent(stages::noData);
    keep(recipe, false).ifPresent(stages::keep);
    return stages;
  }

  /** Returns a depth image with the unit and the intrinsics that the recipe states. */
  public static DepthImage depth(Recipe recipe, Mat values) {
    DepthImage plain = DepthImage.of(values);
    DepthImage scaled = recipe.settings.number("depth-unit").map(plain::withUnit).orElse(plain);
    DepthImage viewed =
        recipe.settings.number("field-of-view").map(scaled::withFieldOfView).orElse(scaled);
    return recipe
        .settings
        .numbers("intrinsics", 4)
        .map(at -> viewed.withIntrinsics(at[0], at[1], at[2], at[3]))
        .orElse(viewed);
  }

  public static int[] bands(Recipe recipe) {
    Optional<String> text = recipe.settings.text("bands");
    Checks.that(
        text.orElse("1").matches(" *\\d{1,3}(?: *, *\\d{1,3} *)*+"),
        "bands is '%s'; it must be numbers from 1, such as 4,3,2",
        text.orElse(""));
    return text.map(
            list ->
                Stream.of(list.split(",", -1))
                    .map(String::trim)
                    .mapToInt(Integer::parseInt)
                    .toArray())
        .orElse(new int[0]);
  }

  public static ValueRange range(Recipe recipe) {
    return recipe
        .settings
        .numbers("range", 2)
        .map(ends -> ValueRange.of(ends[0], ends[1]))
        .orElse(ValueRange.AUTO);
  }

  /**
   * Returns the test for keeping a region that was measured on a grey or a BGR image, if there is
   * one.
   */
  public static Optional<Predicate<Region>> keep(Recipe recipe, boolean grey) {
    Stream<String> border =
        recipe.settings.isOn("drop-border") ? Stream.of("touches_border=0") : Stream.empty();
    return Stream.concat(
            border, recipe.settings.text("keep").map(Stream::of).orElseGet(Stream::empty))
        .map(text -> Conditions.parse(text, grey))
        .reduce(Predicate::and);
  }

  public static MatOperator gradient(Recipe recipe, int threads) {
    String kind = recipe.gradient();
    if (kind.equals("gpb")) {
      return GlobalPb.builder().threads(threads).build();
    }
    if (!recipe.readsModel()) {
      return kind.equals("mmg")
          ? MultiscaleGradient.builder().build()
          : SobelGradient.builder().threads(threads).build();
    }
    Recipe.Weighted model = recipe.edges != null ? recipe.edges : bundledEdges(recipe);
    return provider().create(kind, model.bytes, model.name, recipe.settings, threads);
  }

  static GradientProvider provider() {
    return GradientProvider.find()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "this pipeline's edges need the artifact io.amrcv:structured-edges"));
  }

  static Recipe.Weighted bundledEdges(Recipe recipe) {
    Preset preset = recipe.preset();
    return new Recipe.Weighted(
        Resources.usesBsds(preset) ? "default" : "open",
        Terms.of(preset),
        provider().bundledModel(recipe.gradient(), preset));
  }

  /**
   * A scale that is given replaces merging's finer start, and the other one is then the paper's.
   */
  public static MatOperator filter(Recipe recipe, int threads) {
    Settings settings = recipe.settings;
    String shape = settings.choice("shape", "octagon", "disc", "square");
    ShapeFamily shapes =
        shape.equals("disc")
            ? ShapeFamily.DISC
            : shape.equals("square") ? ShapeFamily.SQUARE : ShapeFamily.OCTAGON;
    ReconstructionFilter.Builder mr =
        ReconstructionFilter.mr()
            .scale(settings.whole("radius").orElse(settings.whole("min-scale").orElse(5)))
            .shapes(shapes)
            .threads(threads);
    HMinima.Builder hMinima =
        HMinima.builder().depth(settings.number("depth").orElse(0.1)).threads(threads);
    switch (settings.choice("filter", "amr", "mr", "hmin", "none")) {
      case "mr":
        return mr.build();
      case "hmin":
        return settings.has("radius") ? mr.build().andThen(hMinima.build()) : hMinima.build();
      case "none":
        return Mat::copyTo;
      default:
        boolean fine =
            recipe.group().equals("merge")
                && !settings.has("min-scale")
                && !settings.has("max-scale");
        Amr.Builder amr = fine ? RegionMerging.startingFilter() : Amr.builder();
        settings.whole("min-scale").ifPresent(amr::minScale);
        settings.whole("max-scale").ifPresent(amr::maxScale);
        settings.number("tolerance").ifPresent(amr::tolerance);
        return amr.shapes(shapes).threads(threads).build();
    }
  }

  public static Grouping grouping(Recipe recipe, int threads) {
    Settings settings = recipe.settings;
    if (recipe.group().equals("none")) {
      return Grouping.NONE;
    }
    if (recipe.group().equals("spectral")) {
      SpectralGrouping.Builder spectral =
          SpectralGrouping.builder().connected(!settings.isOn("keep-clusters"));
      settings.whole("clusters").ifPresent(spectral::clusters);
      return spectral.build();
    }
    RegionMerging.Builder merging =
        RegionMerging.builder().learned(recipe.mergesByWeights()).threads(threads);
    settings.number("level").ifPresent(merging::level);
    settings.whole("regions").ifPresent(merging::regions);
    if (recipe.merging != null) {
      merging.weights(MergeWeights.parse(new String(recipe.merging.bytes, UTF_8)));
    }
    return merging.build();
  }
}
