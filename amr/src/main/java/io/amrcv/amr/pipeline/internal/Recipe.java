package io.amrcv.amr.pipeline.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.amr.merge.internal.Network;
import io.amrcv.amr.merge.internal.Weights;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.GradientProvider;
import io.amrcv.opencv.internal.Portable;
import io.amrcv.opencv.internal.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a pipeline holds: settings, and any weights of its own. An instance is immutable. */
public final class Recipe {
  public static final Recipe EMPTY = new Recipe(Settings.NONE, null, null);

  static final List<String> OF_NETWORK =
      words("net-order net-mean net-deviation net-size net-output net-log-odds");
  static final List<String> OF_FOREST = words("sharpen multiscale");
  static final List<String> OF_MERGING = words("plain-merge level regions");
  static final List<String> OF_SPECTRAL = words("clusters keep-clusters");
  static final List<String> OF_CHOICE = words("keep drop-border fill-holes");

  /** Every setting, named as its flag is. One that displaces others comes before them. */
  public static final List<String> NAMES =
      Portable.copyOf(
          Stream.of(
                  words(
                      "preset gradient group flood filter min-scale max-scale tolerance shape"
                          + " radius depth compactness"),
                  words(
                      "working-pixels min-area range no-data depth-unit field-of-view intrinsics"
                          + " device bands"),
                  OF_NETWORK,
                  OF_FOREST,
                  OF_MERGING,
                  OF_SPECTRAL,
                  OF_CHOICE)
              .flatMap(List::stream)
              .collect(Collectors.toList()));

  /** A file of weights, with what to call it and what it was fitted from. */
  public static final class Weighted {
    final String name;
    final String terms;
    final byte[] bytes;

    public Weighted(String name, String terms, byte[] bytes) {
      this.name = name;
      this.terms = terms;
      this.bytes = bytes;
    }
  }

  public final Settings settings;
  final @Nullable Weighted edges;
  final @Nullable Weighted merging;

  Recipe(Settings settings, @Nullable Weighted edges, @Nullable Weighted merging) {
    this.settings = settings;
    this.edges = edges;
    this.merging = merging;
  }

  private static List<String> words(String text) {
    return Arrays.asList(text.split(" ", -1));
  }

  public Preset preset() {
    return settings.choice("preset", "default", "open").equals("open")
        ? Preset.OPEN
        : Preset.DEFAULT;
  }

  /** Returns whether it holds merging weights of its own, as after a fit. */
  public boolean isFitted() {
    return merging != null;
  }

  public boolean hasOwnEdges() {
    return edges != null;
  }

  public String group() {
    return settings.choice("group", "merge", "spectral", "none");
  }

  boolean mergesByWeights() {
    return group().equals("merge") && !settings.isOn("plain-merge");
  }

  /** Returns whether the gradient has a file of weights. */
  boolean readsModel() {
    return gradient().matches("net|se|oef");
  }

  /** Returns net, se, oef, gpb, sobel or mmg. */
  public String gradient() {
    if (settings.has("gradient")) {
      return settings.choice("gradient", "net", "se", "sobel", "mmg", "oef", "gpb");
    }
    if (edges != null) {
      // ONNX begins with the tag of its version field, as no forest does. AMRO is oriented.
      return edges.bytes.length > 0 && edges.bytes[0] == 0x08
          ? "net"
          : edges.bytes.length > 4 && edges.bytes[0] == 1 && edges.bytes[4] == 'O' ? "oef" : "se";
    }
    boolean tunesForest = OF_FOREST.stream().anyMatch(settings::has);
    return !tunesForest && (mergesByWeights() || settings.has("preset")) ? "net" : "se";
  }

  /** Returns this with one setting changed, and without whatever that leaves no place for. */
  public Recipe with(String name, String value) {
    Checks.that(NAMES.contains(name), "there is no setting named '%s'; there are %s", name, NAMES);
    Recipe changed = new Recipe(settings.with(name, value), edges, merging);
    switch (name) {
      case "preset":
        return changed.preset() == preset()
            ? changed
            : new Recipe(changed.settings.without(OF_NETWORK), null, null);
      case "gradient":
        return changed.gradient().equals(gradient())
            ? changed
            : new Recipe(changed.settings.without(OF_NETWORK).without(OF_FOREST), null, null);
      case "group":
        return changed.group().equals(group())
            ? changed
            : changed.without(OF_MERGING).without(OF_SPECTRAL);
      case "flood":
        return value.equalsIgnoreCase("power") ? changed.without(words("compactness")) : changed;
      case "field-of-view":
        return changed.without(words("intrinsics"));
      case "intrinsics":
        return changed.without(words("field-of-view"));
      case "level":
        return changed.without(words("regions"));
      case "regions":
        return changed.without(words("level"));
      case "plain-merge":
        // The two kinds of merging have levels on different scales.
        return changed.settings.isOn(name) == settings.isOn(name)
            ? changed
            : changed.without(words("level"));
      default:
        return changed;
    }
  }

  /**
   * Merging weights are fitted to their edges, so they go with the old ones, as their settings do.
   */
  public Recipe withEdges(Weighted model) {
    return new Recipe(
        settings.without(words("gradient")).without(OF_NETWORK).without(OF_FOREST), model, null);
  }

  public Recipe without(List<String> names) {
    return new Recipe(settings.without(names), edges, merging);
  }

  /** Returns this without the settings that drop and fill regions. */
  public Recipe withoutChoice() {
    return without(OF_CHOICE);
  }

  /**
   * Returns this with the preset's weights as its own, so that it gives one result wherever it
   * runs.
   */
  public Recipe frozen() {
    Optional<GradientProvider> provider = GradientProvider.find();
    if (!provider.isPresent()
        && edges == null
        && !settings.has("gradient")
        && gradient().equals("net")) {
      return new Recipe(settings.with("gradient", "sobel"), null, merging).frozen();
    }
    Weighted model = edges == null && readsModel() ? Stages.bundledEdges(this) : edges;
    Weighted weights = merging;
    if (weights == null && mergesByWeights()) {
      String terms = Terms.of(preset());
      String text =
          Weights.of(preset(), model != null && Stages.provider().givesCues(model.bytes))
              .format(terms);
      weights = new Weighted("merging", terms, text.getBytes(UTF_8));
    }
    return new Recipe(settings, model, weights);
  }

  /**
   * Returns this with the weights for depth as its own, which are then the ones that a fit refines.
   */
  Recipe mergingByDepth() {
    if (merging == null || Network.parse(new String(merging.bytes, UTF_8)).readsDepth()) {
      return this;
    }
    // Where depth is missing the preset's weights still judge, so their terms stay.
    String text = Weights.forDepth().format(Terms.OPEN);
    return new Recipe(
        settings, edges, new Weighted("merging", merging.terms, text.getBytes(UTF_8)));
  }

  /** Returns what its weights were fitted from, and under which terms. */
  public String terms() {
    Recipe whole = frozen();
    List<String> lines = new ArrayList<>();
    if (whole.edges != null) {
      lines.add("Edges: " + whole.edges.terms);
    }
    if (gradient().equals("gpb")) {
      lines.add("Edges: " + Terms.GPB);
    }
    if (whole.merging != null) {
      lines.add("Merging: " + whole.merging.terms);
    }
    return lines.isEmpty()
        ? "It holds no fitted weights."
        : lines.stream().collect(Collectors.joining("\n"));
  }
}
