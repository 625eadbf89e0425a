package io.amrcv.models;

import static java.util.Objects.requireNonNull;

import io.amrcv.models.internal.Graph;
import io.amrcv.models.internal.Pass;
import io.amrcv.models.internal.Planes;
import io.amrcv.opencv.internal.Checks;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A network of our design in plain Java. Each run has buffers of its own. */
final class JavaSession implements Session {
  private final Graph graph;

  JavaSession(ModelDescription model) {
    Checks.that(
        model.inputs().equals(Collections.singletonList("image")),
        "it needs one input, named image");
    graph = new Graph(model.onnx);
  }

  @Override
  public List<Tensor> run(Map<String, Tensor> inputs, List<String> wanted) {
    Tensor image = requireNonNull(inputs.get("image"));
    int step = graph.coarsestStep();
    Checks.that(
        image.shape().length == 4
            && image.size(0) == 1
            && image.values().length > 0
            && image.size(2) % step == 0
            && image.size(3) % step == 0,
        "plain Java takes one image, whose sides are multiples of %s",
        step);
    Planes planes = new Planes(image.size(1), image.size(3), image.size(2));
    int area = planes.width * planes.height;
    for (int channel = 0; channel < planes.channels.length; channel++) {
      System.arraycopy(image.values(), channel * area, planes.channels[channel], 0, area);
    }
    return new Pass(graph)
        .run(planes, wanted).stream().map(JavaSession::toTensor).collect(Collectors.toList());
  }

  private static Tensor toTensor(Planes planes) {
    int area = planes.width * planes.height;
    float[] values = new float[planes.channels.length * area];
    for (int channel = 0; channel < planes.channels.length; channel++) {
      System.arraycopy(planes.channels[channel], 0, values, channel * area, area);
    }
    return Tensor.of(values, 1, planes.channels.length, planes.height, planes.width);
  }

  @Override
  public void close() {}
}
