package io.amrcv.models.internal;

import static java.util.Objects.requireNonNull;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** One thread's run through a {@link Graph}, forwards and, for learning, backwards. */
public final class Pass {
  /** For each convolution, the gradients of the loss in the layout of its weights. */
  final float[][][] weightGradients;

  private final Graph graph;
  private final @Nullable Planes[] values;
  private final @Nullable Planes[] gradients;
  private final Convolution.Scratch[] scratch;

  public Pass(Graph graph) {
    this.graph = graph;
    values = new Planes[graph.steps.size() + 1];
    gradients = new Planes[values.length];
    scratch =
        Stream.generate(Convolution.Scratch::new)
            .limit(graph.convolutions.size())
            .toArray(Convolution.Scratch[]::new);
    weightGradients = graph.zeroWeights();
  }

  /** Takes and returns blobs as OpenCV's dnn does. */
  List<Mat> run(Mat blob, List<String> wanted, MatScope results) {
    Planes image = Planes.shaped(values[0], blob.size(1), blob.size(3), blob.size(2));
    int[] shape = {image.channels.length, image.width * image.height};
    Mat rows = results.own(blob.reshape(1, shape));
    for (int channel = 0; channel < image.channels.length; channel++) {
      rows.get(channel, 0, image.channels[channel]);
    }
    return run(image, wanted).stream()
        .map(out -> toBlob(out, results))
        .collect(Collectors.toList());
  }

  /** Runs no layer after the last one wanted. The next run overwrites the results. */
  public List<Planes> run(Planes image, List<String> wanted) {
    forward(image, wanted.stream().mapToInt(graph::valueNamed).max().orElse(0));
    return wanted.stream().map(this::value).collect(Collectors.toList());
  }

  private static Mat toBlob(Planes planes, MatScope results) {
    Mat rows =
        results.own(new Mat(planes.channels.length, planes.width * planes.height, CvType.CV_32F));
    for (int channel = 0; channel < rows.rows(); channel++) {
      rows.put(channel, 0, planes.channels[channel]);
    }
    return results.own(rows.reshape(1, new int[] {1, rows.rows(), planes.height, planes.width}));
  }

  /** Runs the network, and sets every gradient to 0. The caller then adds those of the outputs. */
  public void startLearning(Planes image) {
    forward(image, graph.steps.size());
    clearGradients();
  }

  public Planes value(String output) {
    return value(graph.valueNamed(output));
  }

  public Planes gradient(String output) {
    return gradient(graph.valueNamed(output));
  }

  private Planes value(int number) {
    return requireNonNull(values[number]);
  }

  private Planes gradient(int number) {
    return requireNonNull(gradients[number]);
  }

  /** The image's sides are multiples of the network's coarsest step. */
  void forward(Planes image, int steps) {
    values[0] = image;
    for (int i = 0; i < steps; i++) {
      Graph.Step step = graph.steps.get(i);
      Planes in = value(step.input);
      if (step.kind == Graph.Kind.CONVOLUTION) {
        Convolution layer = graph.convolutions.get(step.other);
        Checks.that(layer.inputs == in.channels.length, "the network's layers do not fit together");
        values[i + 1] =
            Planes.shaped(
                values[i + 1],
                layer.weights.length,
                in.width / layer.stride,
                in.height / layer.stride);
        layer.forward(in, value(i + 1), scratch[step.other]);
        continue;
      }
      int zoom = step.kind == Graph.Kind.ENLARGEMENT ? 2 : 1;
      values[i + 1] =
          Planes.shaped(values[i + 1], in.channels.length, zoom * in.width, zoom * in.height);
      for (int channel = 0; channel < in.channels.length; channel++) {
        forward(step, in.channels[channel], value(i + 1).channels[channel], channel, in.width);
      }
    }
  }

  private void forward(Graph.Step step, float[] in, float[] out, int channel, int width) {
    if (step.kind == Graph.Kind.RECTIFIER) {
      for (int p = 0; p < out.length; p++) {
        out[p] = 0.5f * (in[p] + Math.abs(in[p]));
      }
    } else if (step.kind == Graph.Kind.SUM) {
      System.arraycopy(in, 0, out, 0, in.length);
      add(out, value(step.other).channels[channel]);
    } else {
      for (int y = 0; y < out.length / (2 * width); y++) {
        for (int x = 0; x < 2 * width; x++) {
          out[2 * width * y + x] = in[(y >> 1) * width + (x >> 1)];
        }
      }
    }
  }

  private static void add(float[] sums, float[] terms) {
    for (int p = 0; p < sums.length; p++) {
      sums[p] += terms[p];
    }
  }

  private void clearGradients() {
    for (int i = 1; i < values.length; i++) {
      gradients[i] =
          Planes.shaped(gradients[i], value(i).channels.length, value(i).width, value(i).height);
      gradient(i).clear();
    }
    Stream.of(weightGradients).flatMap(Stream::of).forEach(row -> Arrays.fill(row, 0));
  }

  void backward() {
    for (int i = graph.steps.size() - 1; i >= 0; i--) {
      Graph.Step step = graph.steps.get(i);
      Planes out = gradient(i + 1);
      if (step.kind == Graph.Kind.CONVOLUTION) {
        graph
            .convolutions
            .get(step.other)
            .backward(
                value(step.input),
                out,
                gradients[step.input],
                weightGradients[step.other],
                scratch[step.other]);
      } else if (step.input > 0) {
        for (int channel = 0; channel < out.channels.length; channel++) {
          backward(
              step,
              out.channels[channel],
              gradient(step.input).channels[channel],
              channel,
              out.width);
        }
      }
    }
  }

  private void backward(Graph.Step step, float[] out, float[] in, int channel, int outWidth) {
    if (step.kind == Graph.Kind.RECTIFIER) {
      float[] input = value(step.input).channels[channel];
      for (int p = 0; p < out.length; p++) {
        // Multiplying by the sign bit spares a branch that no processor could predict.
        in[p] += out[p] * (~Float.floatToRawIntBits(input[p]) >>> 31);
      }
    } else if (step.kind == Graph.Kind.SUM) {
      add(in, out);
      add(gradient(step.other).channels[channel], out);
    } else {
      for (int y = 0; y < out.length / outWidth; y++) {
        for (int x = 0; x < outWidth; x++) {
          in[(y >> 1) * (outWidth >> 1) + (x >> 1)] += out[y * outWidth + x];
        }
      }
    }
  }
}
