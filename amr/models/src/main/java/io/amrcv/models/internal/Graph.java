package io.amrcv.models.internal;

import static io.amrcv.models.internal.OnnxFile.GRAPH_INPUT;
import static io.amrcv.models.internal.OnnxFile.GRAPH_NODE;
import static io.amrcv.models.internal.OnnxFile.GRAPH_OUTPUT;
import static io.amrcv.models.internal.OnnxFile.GRAPH_WEIGHTS;
import static io.amrcv.models.internal.OnnxFile.MODEL_GRAPH;
import static io.amrcv.models.internal.OnnxFile.NODE_KIND;
import static io.amrcv.models.internal.OnnxFile.SHAPE_SIDE;
import static io.amrcv.models.internal.OnnxFile.TENSOR_NAME;
import static io.amrcv.models.internal.OnnxFile.TENSOR_SHAPE;
import static io.amrcv.models.internal.OnnxFile.TENSOR_TYPE_SHAPE;
import static io.amrcv.models.internal.OnnxFile.TYPE_TENSOR;
import static io.amrcv.models.internal.OnnxFile.VALUE_NAME;
import static io.amrcv.models.internal.OnnxFile.VALUE_TYPE;

import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Portable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An ONNX network of our design: convolutions, rectifiers, sums, and enlargements by two. */
public final class Graph {
  private static final byte SIDE_LENGTH_TAG = 1 << 3;
  private static final byte UNUSED_TAG = 15 << 3;
  private static final int NODE_INPUT = 1;
  private static final int NODE_OUTPUT = 2;
  private static final int NODE_ATTRIBUTE = 5;
  private static final int ATTRIBUTE_NAME = 1;
  private static final int ATTRIBUTE_INT = 3;
  private static final int ATTRIBUTE_TEXT = 4;
  private static final int ATTRIBUTE_TENSOR = 5;
  private static final int ATTRIBUTE_INTS = 8;
  private static final int TENSOR_FLOATS = 4;
  private static final int TENSOR_BYTES = 9;
  private static final int MOST_NODES = 500;

  enum Kind {
    CONVOLUTION,
    RECTIFIER,
    SUM,
    ENLARGEMENT
  }

  /**
   * Step i reads the values {@code input} and {@code other}, and gives value i + 1. The image is 0.
   */
  static final class Step {
    final Kind kind;
    final int input;

    /** The second term of a sum, or a convolution's number. */
    final int other;

    Step(Kind kind, int input, int other) {
      this.kind = kind;
      this.input = input;
      this.other = other;
    }
  }

  final List<Step> steps = new ArrayList<>();
  final List<Convolution> convolutions = new ArrayList<>();

  private final List<String> outputs = new ArrayList<>();
  private final byte[] file;
  private final Map<String, Integer> values = new HashMap<>();
  private final Map<String, Message> tensors = new HashMap<>();

  /** The weights and then the biases of each convolution, within {@link #file}. */
  private final List<Message> stored = new ArrayList<>();

  /** Throws {@link IllegalArgumentException} for a network of another design. */
  public Graph(byte[] onnx) {
    file = onnx.clone();
    Message graph = new Message(file, 0, file.length).one(MODEL_GRAPH);
    for (Message tensor : graph.all(GRAPH_WEIGHTS)) {
      tensors.put(tensor.one(TENSOR_NAME).text(), tensor);
    }
    values.put("image", 0);
    Checks.that(graph.all(GRAPH_NODE).size() <= MOST_NODES, "it has too many layers");
    for (Message node : graph.all(GRAPH_NODE)) {
      String kind = node.one(NODE_KIND).text();
      if (kind.equals("Constant")) {
        attributes(node, "value")
            .forEach(
                value -> tensors.put(node.one(NODE_OUTPUT).text(), value.one(ATTRIBUTE_TENSOR)));
      } else {
        steps.add(step(kind, node));
        values.put(node.one(NODE_OUTPUT).text(), steps.size());
      }
    }
    for (Message output : graph.all(GRAPH_OUTPUT)) {
      outputs.add(output.one(VALUE_NAME).text());
    }
    outputs.forEach(this::valueNamed);
  }

  public List<String> outputs() {
    return Portable.copyOf(outputs);
  }

  /** Returns what an image's sides must be multiples of: the most that any layer shrinks them. */
  public int coarsestStep() {
    double[] shrinking = new double[steps.size() + 1];
    shrinking[0] = 1;
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      double factor = step.kind == Kind.ENLARGEMENT ? 0.5 : 1;
      shrinking[i + 1] =
          shrinking[step.input]
              * (step.kind == Kind.CONVOLUTION ? convolutions.get(step.other).stride : factor);
    }
    return (int) Arrays.stream(shrinking).max().orElse(1);
  }

  int valueNamed(String name) {
    return find(values, name);
  }

  private static <T> T find(Map<String, T> known, String name) {
    T found = known.get(name);
    if (found == null) {
      throw new IllegalArgumentException("it has nothing named " + name);
    }
    return found;
  }

  private Step step(String kind, Message node) {
    List<String> inputs =
        node.all(NODE_INPUT).stream().map(Message::text).collect(Collectors.toList());
    Checks.that(
        inputs.size() >= (kind.equals("Conv") ? 3 : kind.equals("Add") ? 2 : 1),
        "a layer lacks an input");
    int input = find(values, inputs.get(0));
    switch (kind) {
      case "Relu":
        return new Step(Kind.RECTIFIER, input, 0);
      case "Add":
        return new Step(Kind.SUM, input, find(values, inputs.get(1)));
      case "Resize":
        Checks.that(
            doublesByRepeating(node, tensors.get(inputs.get(inputs.size() - 1))),
            "it has an enlargement of another kind");
        return new Step(Kind.ENLARGEMENT, input, 0);
      case "Conv":
        convolutions.add(
            convolution(node, find(tensors, inputs.get(1)), find(tensors, inputs.get(2))));
        return new Step(Kind.CONVOLUTION, input, convolutions.size() - 1);
      default:
        throw new IllegalArgumentException("it has a layer of the kind " + kind);
    }
  }

  private static boolean doublesByRepeating(Message node, @Nullable Message scales) {
    if (scales == null) {
      return false;
    }
    Message factors = scales.one(scales.all(TENSOR_BYTES).isEmpty() ? TENSOR_FLOATS : TENSOR_BYTES);
    String sampling =
        text(node, "coordinate_transformation_mode", "half_pixel")
            + " "
            + text(node, "nearest_mode", "round_prefer_floor");
    return factors.floats().equals(FloatBuffer.wrap(new float[] {1, 1, 2, 2}))
        && text(node, "mode", "nearest").equals("nearest")
        && sampling.matches("asymmetric .*floor|(pytorch_)?half_pixel round.*");
  }

  private Convolution convolution(Message node, Message weights, Message biases) {
    int[] shape = weights.ints(TENSOR_SHAPE);
    int[] strides = attribute(node, "strides");
    int[] pads = attribute(node, "pads");
    Checks.that(
        shape.length == 4
            && IntStream.of(shape).allMatch(side -> side >= 1 && side <= 1024)
            && shape[2] == shape[3]
            && strides.length == 2
            && (strides[0] == 1 || strides[0] == 2)
            && strides[1] == strides[0]
            && (pads.length == 4 || shape[2] == 1)
            && attributes(node, "group")
                .flatMapToInt(group -> IntStream.of(group.ints(ATTRIBUTE_INT)))
                .allMatch(groups -> groups == 1)
            && IntStream.of(pads).allMatch(pad -> pad == (shape[2] - 1) / 2)
            && IntStream.of(attribute(node, "dilations")).allMatch(dilation -> dilation == 1)
            && weights.one(TENSOR_BYTES).floats().remaining()
                == (long) shape[0] * shape[1] * shape[2] * shape[3]
            && biases.one(TENSOR_BYTES).floats().remaining() == shape[0],
        "it has a convolution of another kind");
    Convolution convolution = new Convolution(shape[1], shape[0], shape[2], strides[0]);
    FloatBuffer source = weights.one(TENSOR_BYTES).floats();
    FloatBuffer bias = biases.one(TENSOR_BYTES).floats();
    for (float[] row : convolution.weights) {
      source.get(row, 0, row.length - 1);
      row[row.length - 1] = bias.get();
    }
    stored.add(weights.one(TENSOR_BYTES));
    stored.add(biases.one(TENSOR_BYTES));
    return convolution;
  }

  private static Stream<Message> attributes(Message node, String name) {
    return node.all(NODE_ATTRIBUTE).stream()
        .filter(attribute -> attribute.one(ATTRIBUTE_NAME).text().equals(name));
  }

  private static String text(Message node, String name, String byDefault) {
    return attributes(node, name)
        .map(attribute -> attribute.one(ATTRIBUTE_TEXT).text())
        .findFirst()
        .orElse(byDefault);
  }

  private static int[] attribute(Message node, String name) {
    return attributes(node, name)
        .flatMapToInt(attribute -> IntStream.of(attribute.ints(ATTRIBUTE_INTS)))
        .toArray();
  }

  float[][][] zeroWeights() {
    return convolutions.stream()
        .map(layer -> new float[layer.weights.length][layer.weights[0].length])
        .toArray(float[][][]::new);
  }

  /** Returns the file without the shapes of its ends, which strict engines would insist on. */
  public byte[] toOnnxOfAnySize() {
    byte[] free = toOnnx();
    Message graph = new Message(free, 0, free.length).one(MODEL_GRAPH);
    for (int ends : new int[] {GRAPH_INPUT, GRAPH_OUTPUT}) {
      for (Message end : graph.all(ends)) {
        end.one(VALUE_TYPE).one(TYPE_TENSOR).all(TENSOR_TYPE_SHAPE).forEach(Graph::forgetSides);
      }
    }
    return free;
  }

  /** Renumbers the field of each side's length to one that ONNX lacks, and so passes over. */
  private static void forgetSides(Message shape) {
    for (Message side : shape.all(SHAPE_SIDE)) {
      if (side.end > side.start && side.file[side.start] == SIDE_LENGTH_TAG) {
        side.file[side.start] = UNUSED_TAG;
      }
    }
  }

  /** Returns the file with the weights as they are now. */
  public byte[] toOnnx() {
    for (int i = 0; i < convolutions.size(); i++) {
      FloatBuffer weights = stored.get(2 * i).floats();
      FloatBuffer biases = stored.get(2 * i + 1).floats();
      for (float[] row : convolutions.get(i).weights) {
        weights.put(row, 0, row.length - 1);
        biases.put(row[row.length - 1]);
      }
    }
    return file.clone();
  }
}
