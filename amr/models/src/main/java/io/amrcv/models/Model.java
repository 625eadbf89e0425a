package io.amrcv.models;

import io.amrcv.opencv.internal.Checks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/**
 * An open model, which takes named tensors and gives named tensors. Several threads may run it at
 * once. Models that are open on the same graph, weights and engine share one copy of the weights,
 * which is freed when the last of them is closed.
 *
 * <pre>{@code
 * byte[] onnx = Files.readAllBytes(Path.of("net.onnx"));
 * try (Model net = Model.open(ModelDescription.builder("net", onnx).build())) {
 *   Tensor scores = net.run(Map.of("image", Normalisation.IMAGENET.toTensor(image))).get("scores");
 * }
 * }</pre>
 */
public final class Model implements AutoCloseable {
  private final ModelDescription description;
  private final Engine engine;
  private final SharedSession shared;
  private boolean closed;

  private Model(ModelDescription description, Engine engine, SharedSession shared) {
    this.description = description;
    this.engine = engine;
    this.shared = shared;
  }

  /**
   * Opens a model on the first {@link Engine} that can run it.
   *
   * @throws IOException if the weights are missing, too short, or not the stated ones
   * @throws IllegalArgumentException if no engine can run it; the message has each one's reason
   */
  public static Model open(ModelDescription description) throws IOException {
    return openOnFirst(description, Engine.values());
  }

  /** As {@link #open(ModelDescription)}, on this engine or not at all. */
  public static Model open(ModelDescription description, Engine engine) throws IOException {
    return openOnFirst(description, Checks.present("engine", engine));
  }

  private static Model openOnFirst(ModelDescription description, Engine... engines)
      throws IOException {
    Checks.present("description", description);
    StringJoiner reasons = new StringJoiner("; ");
    for (Engine engine : engines) {
      try {
        return new Model(description, engine, SharedSession.acquire(description, engine));
      } catch (IllegalArgumentException e) {
        reasons.add("on " + engine + ": " + e.getMessage());
      }
    }
    throw new IllegalArgumentException(description + " cannot run " + reasons);
  }

  public ModelDescription description() {
    return description;
  }

  public Engine engine() {
    return engine;
  }

  /**
   * Returns every output, in new tensors that belong to the caller. The inputs are only read.
   *
   * @throws IllegalArgumentException if the inputs' names or shapes do not fit the model
   */
  public Map<String, Tensor> run(Map<String, Tensor> inputs) {
    return run(inputs, description.outputs());
  }

  /** As {@link #run(Map)}, for only these outputs. */
  public Map<String, Tensor> run(Map<String, Tensor> inputs, List<String> outputs) {
    checkInputs(inputs);
    List<String> wanted = new ArrayList<>(new LinkedHashSet<>(Checks.notEmpty("outputs", outputs)));
    Set<String> known = description.file.outputs.keySet();
    Checks.that(known.containsAll(wanted), "%s gives %s, not %s", description, known, wanted);
    Session session = retain();
    try {
      List<Tensor> results = session.run(inputs, wanted);
      Map<String, Tensor> named = new LinkedHashMap<>();
      for (int i = 0; i < wanted.size(); i++) {
        named.put(wanted.get(i), results.get(i));
      }
      return named;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          description + " fails on " + inputs + ": " + e.getMessage(), e);
    } finally {
      shared.release();
    }
  }

  private void checkInputs(Map<String, Tensor> inputs) {
    Set<String> given = Checks.present("inputs", inputs).keySet();
    Set<String> needed = description.file.inputs.keySet();
    Checks.that(needed.equals(given), "%s takes %s, not %s", description, needed, given);
    description.file.inputs.forEach(
        (name, port) -> {
          int[] shape = Checks.present(name, inputs.get(name)).shape();
          Checks.that(
              port.accepts(shape),
              "%s has the shape %s; %s needs %s",
              name,
              Arrays.toString(shape),
              description,
              port);
        });
  }

  private synchronized Session retain() {
    if (closed) {
      throw new IllegalStateException(description + " is closed");
    }
    return shared.retain();
  }

  /** Runs that are under way still finish. Closing again does nothing. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      shared.release();
    }
  }
}
