package io.amrcv.models.internal;

import io.amrcv.opencv.internal.Checks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What any ONNX file declares: its inputs and outputs, and the weights that lie outside it. */
public final class OnnxFile {
  /** ONNX's number for a tensor of 32-bit floats. */
  public static final int FLOAT = 1;

  /** The length of an axis that each run chooses. */
  public static final int FREE = -1;

  static final int MODEL_GRAPH = 7;
  static final int GRAPH_NODE = 1;
  static final int GRAPH_WEIGHTS = 5;
  static final int GRAPH_INPUT = 11;
  static final int GRAPH_OUTPUT = 12;
  static final int VALUE_NAME = 1;
  static final int VALUE_TYPE = 2;
  static final int TYPE_TENSOR = 1;
  static final int TENSOR_TYPE_SHAPE = 2;
  static final int SHAPE_SIDE = 1;
  static final int NODE_KIND = 4;
  static final int TENSOR_SHAPE = 1;
  static final int TENSOR_NAME = 8;
  private static final int TENSOR_TYPE_ELEMENT = 1;
  private static final int SIDE_LENGTH = 1;
  private static final int TENSOR_ELEMENT = 2;
  private static final int TENSOR_EXTERNAL = 13;
  private static final int ENTRY_KEY = 1;
  private static final int ENTRY_VALUE = 2;

  /** An input or an output. */
  public static final class Port {
    /** ONNX's number for the type of its values, or 0 if it is no tensor. */
    public final int element;

    /** Null if even the number of axes is left open. */
    public final int @Nullable [] shape;

    private Port(Message value) {
      List<Message> tensor = value.one(VALUE_TYPE).all(TYPE_TENSOR);
      element = tensor.isEmpty() ? 0 : number(tensor.get(0), TENSOR_TYPE_ELEMENT, 0);
      shape =
          tensor.isEmpty() || tensor.get(0).all(TENSOR_TYPE_SHAPE).isEmpty()
              ? null
              : tensor.get(0).one(TENSOR_TYPE_SHAPE).all(SHAPE_SIDE).stream()
                  .mapToInt(side -> number(side, SIDE_LENGTH, FREE))
                  .toArray();
    }

    public boolean isFixed() {
      return shape != null && Arrays.stream(shape).noneMatch(side -> side == FREE);
    }

    public boolean accepts(int[] given) {
      if (shape == null) {
        return true;
      }
      boolean fits = given.length == shape.length;
      for (int axis = 0; fits && axis < shape.length; axis++) {
        fits = shape[axis] == FREE || shape[axis] == given[axis];
      }
      return fits;
    }

    @Override
    public String toString() {
      return Arrays.toString(shape).replace(String.valueOf(FREE), "any");
    }
  }

  /** An initializer whose values are a span of another file. */
  public static final class ExternalTensor {
    public final String name;
    public final int element;
    public final long[] shape;
    public final String location;
    public final long offset;

    /** In bytes, or -1 for the rest of the file. */
    public final long length;

    private ExternalTensor(Message tensor) {
      name = tensor.one(TENSOR_NAME).text();
      element = number(tensor, TENSOR_ELEMENT, 0);
      shape = Arrays.stream(tensor.ints(TENSOR_SHAPE)).asLongStream().toArray();
      Map<String, String> entries = new HashMap<>();
      for (Message entry : tensor.all(TENSOR_EXTERNAL)) {
        entries.put(entry.one(ENTRY_KEY).text(), entry.one(ENTRY_VALUE).text());
      }
      location = entries.getOrDefault("location", "");
      offset = bytes(entries.getOrDefault("offset", "0"));
      length = entries.containsKey("length") ? bytes(entries.get("length")) : -1;
    }

    private long bytes(String text) {
      Checks.that(text.matches("\\d{1,18}"), "the place of its weights %s is corrupt", name);
      return Long.parseLong(text);
    }
  }

  public final Map<String, Port> inputs = new LinkedHashMap<>();
  public final Map<String, Port> outputs = new LinkedHashMap<>();
  public final List<ExternalTensor> external = new ArrayList<>();

  /** The kinds of its layers, such as Conv. */
  public final Set<String> operators;

  /** Throws {@link IllegalArgumentException} for a file that is damaged or of another format. */
  public OnnxFile(byte[] onnx) {
    Message graph = new Message(onnx, 0, onnx.length).one(MODEL_GRAPH);
    Set<String> weights = new HashSet<>();
    for (Message tensor : graph.all(GRAPH_WEIGHTS)) {
      weights.add(tensor.one(TENSOR_NAME).text());
      if (!tensor.all(TENSOR_EXTERNAL).isEmpty()) {
        external.add(new ExternalTensor(tensor));
      }
    }
    for (Message input : graph.all(GRAPH_INPUT)) {
      inputs.put(input.one(VALUE_NAME).text(), new Port(input));
    }
    // Older files list their weights among the inputs too.
    inputs.keySet().removeAll(weights);
    for (Message output : graph.all(GRAPH_OUTPUT)) {
      outputs.put(output.one(VALUE_NAME).text(), new Port(output));
    }
    operators =
        graph.all(GRAPH_NODE).stream()
            .map(node -> node.one(NODE_KIND).text())
            .collect(Collectors.toSet());
  }

  private static int number(Message message, int field, int byDefault) {
    int[] values = message.ints(field);
    return values.length == 0 ? byDefault : values[0];
  }
}
