package io.amrcv.edges.internal.service;

import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.EdgeNetwork;
import io.amrcv.edges.NetworkModel;
import io.amrcv.edges.OrientedEdges;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.edges.internal.Bundled;
import io.amrcv.edges.internal.EdgeTrainingTask;
import io.amrcv.models.internal.GradientProvider;
import io.amrcv.models.internal.Graph;
import io.amrcv.models.internal.TrainingTask;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.internal.stage.Resources;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.opencv.core.Mat;

/** Builds the learned gradients for a segmenter or a pipeline. */
public final class PresetGradients implements GradientProvider {
  /** The last forest of each kind, since each thread of a batch builds a detector from one file. */
  private static final Map<String, SoftReference<Forest>> FORESTS = new HashMap<>();

  private static final Map<String, byte[]> BUNDLED = new HashMap<>();

  @Override
  public MatOperator create(Preset preset, int threads) {
    return Resources.usesBsds(preset) && !EdgeNetwork.hasDnn()
        ? StructuredEdges.builder(EdgeModel.bundled()).threads(threads).build()
        : EdgeNetwork.bundled(preset);
  }

  @Override
  public MatOperator create(
      String kind, byte[] model, String name, Map<String, Object> settings, int threads) {
    try {
      if (kind.equals("oef")) {
        return OrientedEdges.builder(forest(kind, model)).threads(threads).build();
      }
      if (kind.equals("net")) {
        return network(NetworkModel.of(name, model), settings);
      }
      StructuredEdges.Builder forest =
          StructuredEdges.builder(forest(kind, model))
              .multiscale(Boolean.TRUE.equals(settings.get("multiscale")))
              .threads(threads);
      Optional.ofNullable((Integer) settings.get("sharpen")).ifPresent(forest::sharpening);
      return forest.build();
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException(String.valueOf(e.getMessage()).replace("the stream", name), e));
    }
  }

  private static synchronized EdgeModel forest(String kind, byte[] file) throws IOException {
    SoftReference<Forest> kept = FORESTS.get(kind);
    Forest forest = kept == null ? null : kept.get();
    if (forest == null || !Arrays.equals(forest.file, file)) {
      forest = new Forest(file);
      FORESTS.put(kind, new SoftReference<>(forest));
    }
    return forest.model;
  }

  private static final class Forest {
    final byte[] file;
    final EdgeModel model;

    Forest(byte[] file) throws IOException {
      this.file = file;
      model = EdgeModel.read(new ByteArrayInputStream(file));
    }
  }

  private static EdgeNetwork network(NetworkModel model, Map<String, Object> settings) {
    EdgeNetwork.Builder network =
        EdgeNetwork.builder(model)
            .outputIsLogOdds(Boolean.TRUE.equals(settings.get("net-log-odds")))
            .inputOrder(
                "bgr".equals(settings.get("net-order")) ? ChannelOrder.BGR : ChannelOrder.RGB);
    Optional.ofNullable((double[]) settings.get("net-mean"))
        .ifPresent(mean -> network.inputMean(mean[0], mean[1], mean[2]));
    Optional.ofNullable((double[]) settings.get("net-deviation"))
        .ifPresent(by -> network.inputDeviation(by[0], by[1], by[2]));
    Optional.ofNullable((double[]) settings.get("net-size"))
        .ifPresent(size -> network.inputSize((int) size[0], (int) size[1]));
    Optional.ofNullable((String) settings.get("device"))
        .ifPresent(
            name -> network.device(EdgeNetwork.Device.valueOf(name.toUpperCase(Locale.ROOT))));
    Optional.ofNullable((String) settings.get("net-output")).ifPresent(network::output);
    return network.build();
  }

  @Override
  public byte[] bundledModel(String kind, Preset preset) {
    synchronized (BUNDLED) {
      return BUNDLED.computeIfAbsent(
          kind.equals("net")
              ? Bundled.network(preset)
              : kind.equals("oef") ? Bundled.ORIENTED_FOREST : Bundled.FOREST,
          Resources::read);
    }
  }

  @Override
  public boolean givesCues(byte[] model) {
    try {
      return new Graph(model).outputs().equals(EdgeTrainingTask.OUTPUTS);
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  @Override
  public boolean isNetwork(MatOperator gradient) {
    return gradient instanceof EdgeNetwork;
  }

  @Override
  public Supplier<TrainingTask> lessons(List<Mat> images, List<Mat> truths) {
    return EdgeTrainingTask.on(images, truths);
  }
}
