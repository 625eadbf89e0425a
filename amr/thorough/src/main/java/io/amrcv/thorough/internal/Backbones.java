package io.amrcv.thorough.internal;

import io.amrcv.amr.count.internal.InstanceSegmenter;
import io.amrcv.amr.count.internal.ThoroughModels;
import io.amrcv.models.Engine;
import io.amrcv.models.Model;
import io.amrcv.models.ModelDescription;
import io.amrcv.models.Normalisation;
import io.amrcv.models.store.HubModel;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.internal.stage.Resources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** SAM 2.1's encoder and decoder and DINOv2, as our graphs on the hub's weights, and the choice. */
public final class Backbones implements ThoroughModels {
  final Model encoder;
  final Model decoder;
  final Model dino;
  final Model choice;

  private final List<Model> opened = new ArrayList<>();

  /** This object, and each search that is not yet closed. */
  private int users = 1;

  private boolean closed;

  public Backbones(ModelStore store) throws IOException {
    Path samWeights = store.locate(HubModel.SAM2_TINY);
    Path dinoWeights = store.locate(HubModel.DINOV2_SMALL);
    try {
      encoder = open(onHub("SAM 2.1's encoder", "sam-encoder", HubModel.SAM2_TINY, samWeights));
      decoder = open(onHub("SAM 2.1's decoder", "sam-decoder", HubModel.SAM2_TINY, samWeights));
      dino = open(onHub("DINOv2", "dino", HubModel.DINOV2_SMALL, dinoWeights));
      choice = open(bundled("the thorough counter's choice", "choice"));
    } catch (IOException | RuntimeException e) {
      opened.forEach(Model::close);
      throw e;
    }
  }

  private static ModelDescription.Builder bundled(String name, String graph) {
    return ModelDescription.builder(name, Resources.read("io/amrcv/thorough/" + graph + ".onnx"));
  }

  static ModelDescription.Builder onHub(String name, String graph, HubModel model, Path weights) {
    return bundled(name, graph)
        .weights(weights)
        .normalisation(Normalisation.IMAGENET)
        .terms(model.terms());
  }

  private Model open(ModelDescription.Builder description) throws IOException {
    Model model = Model.open(description.build(), Engine.ONNX_RUNTIME);
    opened.add(model);
    return model;
  }

  @Override
  public Search search(
      InstanceSegmenter network,
      Frame frame,
      double diameter,
      int threads,
      DoubleConsumer progress) {
    CandidateSearch found = new CandidateSearch(this, network, frame, diameter, threads, progress);
    synchronized (this) {
      users++;
    }
    return new CandidateChoice(this, found, Pictures.checksum(frame));
  }

  synchronized void release() {
    if (--users == 0) {
      opened.forEach(Model::close);
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      release();
    }
  }
}
