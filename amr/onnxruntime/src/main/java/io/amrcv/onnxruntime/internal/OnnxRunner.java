package io.amrcv.onnxruntime.internal;

import io.amrcv.models.Model;
import io.amrcv.models.Tensor;
import io.amrcv.models.internal.Blobs;
import io.amrcv.models.internal.Runner;
import io.amrcv.opencv.MatScope;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.opencv.core.Mat;

/** One operator's use of a model, whose weights it shares with every other. */
final class OnnxRunner implements Runner {
  private final Model model;
  private final MatScope results = new MatScope();

  OnnxRunner(Model model) {
    this.model = model;
  }

  @Override
  public List<String> outputs() {
    return model.description().outputs();
  }

  @Override
  public List<Mat> run(Mat blob, List<String> wanted) {
    results.close();
    Tensor image = Tensor.of(Blobs.values(blob), Blobs.shape(blob));
    return model.run(Map.of("image", image), wanted).values().stream()
        .map(output -> Blobs.of(output.values(), output.shape(), results))
        .collect(Collectors.toList());
  }

  @Override
  public void close() {
    results.close();
    model.close();
  }
}
