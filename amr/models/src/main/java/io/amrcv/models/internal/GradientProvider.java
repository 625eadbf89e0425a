package io.amrcv.models.internal;

import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.Preset;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.opencv.core.Mat;

/** Lets a segmenter find the learned gradients, whose artifact it does not depend on. */
public interface GradientProvider {
  /** Returns the one of io.amrcv:structured-edges, if that is on the class path. */
  static Optional<GradientProvider> find() {
    Iterator<GradientProvider> providers =
        ServiceLoader.load(GradientProvider.class, GradientProvider.class.getClassLoader())
            .iterator();
    return providers.hasNext() ? Optional.of(providers.next()) : Optional.empty();
  }

  /** Returns the preset's best gradient that this host can run. OpenCV is loaded by then. */
  MatOperator create(Preset preset, int threads);

  /**
   * Returns the detector of a kind: net, se or oef. Errors give the model's name. The settings are
   * those that a pipeline states, of their rows' types.
   */
  MatOperator create(
      String kind, byte[] model, String name, Map<String, Object> settings, int threads);

  /** Returns whether a model is a network of our design, which leaves cues for merging. */
  boolean givesCues(byte[] model);

  /** Returns whether an operator is an edge network itself, and no chain or wrapper of one. */
  boolean isNetwork(MatOperator gradient);

  /** Returns the file of the preset's network, or of the bundled forest of that kind. */
  byte[] bundledModel(String kind, Preset preset);

  /**
   * Returns what trains a network of our design further. It takes BGR images at the working size,
   * and their truths as CV_32SC1, numbered from 1 with 0 for unlabelled.
   */
  Supplier<TrainingTask> lessons(List<Mat> images, List<Mat> truths);
}
