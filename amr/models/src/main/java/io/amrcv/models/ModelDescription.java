package io.amrcv.models;

import io.amrcv.models.internal.OnnxFile;
import io.amrcv.models.internal.Sha256;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.NeedsNioFiles;
import io.amrcv.opencv.internal.Portable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An ONNX model with what its user must know: how it wants pictures, its terms, and the checksum of
 * its weights. It is immutable, and holds nothing native.
 *
 * <pre>{@code
 * ModelDescription features =
 *     ModelDescription.builder("DINOv2", Files.readAllBytes(Path.of("features.onnx")))
 *         .weights(Path.of("model.safetensors"))
 *         .normalisation(Normalisation.IMAGENET)
 *         .terms("Apache-2.0")
 *         .build();
 * }</pre>
 */
public final class ModelDescription {
  final byte[] onnx;
  final OnnxFile file;
  final @Nullable File weights;
  private final String name;
  private final @Nullable Normalisation normalisation;
  private final @Nullable String terms;
  private final @Nullable String statedSha256;

  private ModelDescription(Builder builder) {
    name = builder.name;
    onnx = builder.onnx;
    weights = builder.weights;
    normalisation = builder.normalisation;
    terms = builder.terms;
    statedSha256 = builder.sha256;
    try {
      file = new OnnxFile(onnx);
      checkFloats("input", file.inputs);
      checkFloats("output", file.outputs);
      checkWeights();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          name + " is not a usable ONNX model: " + e.getMessage(), e);
    }
  }

  private static void checkFloats(String end, Map<String, OnnxFile.Port> ports) {
    ports.forEach(
        (port, declared) ->
            Checks.that(
                declared.element == OnnxFile.FLOAT,
                "its %s %s is not a tensor of 32-bit floats; add a Cast to the graph",
                end,
                port));
  }

  private void checkWeights() {
    long files = file.external.stream().map(tensor -> tensor.location).distinct().count();
    Checks.that(files <= 1, "its weights lie in %s files; save them in one", files);
    if (weights != null) {
      Checks.that(files == 1, "it holds its own weights, and reads nothing from %s", weights);
    } else if (files == 1) {
      throw new IllegalArgumentException(
          "its weights lie in " + file.external.get(0).location + "; give that file as weights");
    }
  }

  /** Takes the bytes of an ONNX file, which it copies. Messages call the model {@code name}. */
  public static Builder builder(String name, byte[] onnx) {
    return new Builder(Checks.present("name", name), Checks.present("onnx", onnx).clone());
  }

  public String name() {
    return name;
  }

  /** Returns the names of the inputs, in the file's order. */
  public List<String> inputs() {
    return Portable.copyOf(file.inputs.keySet());
  }

  /** Returns the names of the outputs, in the file's order. */
  public List<String> outputs() {
    return Portable.copyOf(file.outputs.keySet());
  }

  /** Returns how to make a tensor of a picture, if that was stated. A run does not apply it. */
  public Optional<Normalisation> normalisation() {
    return Optional.ofNullable(normalisation);
  }

  /** Returns the licence of the weights, if it was stated. */
  public Optional<String> terms() {
    return Optional.ofNullable(terms);
  }

  /**
   * Returns the SHA-256 of the file that holds the weights: the stated one, or else the one that it
   * reads the whole file for.
   */
  public String sha256() throws IOException {
    return statedSha256 != null ? statedSha256 : measureSha256();
  }

  private String measureSha256() throws IOException {
    return weights == null ? Sha256.of(onnx) : Sha256.of(weights);
  }

  /** Throws unless the weights can be read, and are the stated ones. */
  void verify() throws IOException {
    if (weights != null && !(weights.isFile() && weights.canRead())) {
      throw new IOException("the weights of " + name + " are not a readable file: " + weights);
    }
    if (statedSha256 != null) {
      String found = measureSha256();
      if (!found.equals(statedSha256)) {
        throw new IOException(
            "the weights of " + name + " have the SHA-256 " + found + ", not " + statedSha256);
      }
    }
  }

  @Override
  public String toString() {
    return name;
  }

  /** The parts of a description, all of which are optional. */
  public static final class Builder {
    private final String name;
    private final byte[] onnx;
    private @Nullable File weights;
    private @Nullable Normalisation normalisation;
    private @Nullable String terms;
    private @Nullable String sha256;

    private Builder(String name, byte[] onnx) {
      this.name = name;
      this.onnx = onnx;
    }

    /**
     * Gives the file that the graph's external initializers point into. It may have any name, and
     * be a link or read-only. It must not be written to while a model is open.
     */
    @NeedsNioFiles
    public Builder weights(Path file) {
      weights = Checks.present("file", file).toFile();
      return this;
    }

    public Builder normalisation(Normalisation normalisation) {
      this.normalisation = Checks.present("normalisation", normalisation);
      return this;
    }

    /** States the licence of the weights, such as "Apache-2.0". */
    public Builder terms(String terms) {
      this.terms = Checks.present("terms", terms);
      return this;
    }

    /** Makes {@link Model#open} read all the weights, and refuse them if their SHA-256 differs. */
    public Builder sha256(String sha256) {
      this.sha256 = Sha256.parse(sha256);
      return this;
    }

    /**
     * Reads the graph, and not yet the weights.
     *
     * @throws IllegalArgumentException if it is damaged, or takes or gives anything but floats
     */
    public ModelDescription build() {
      return new ModelDescription(this);
    }
  }
}
