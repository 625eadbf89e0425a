package io.amrcv.amr.fit.internal;

import static java.util.Objects.requireNonNull;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.merge.internal.MergeTrainingTask;
import io.amrcv.amr.region.Grouping;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.Trait;
import io.amrcv.opencv.internal.Resampling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Takes the grouping's place in a segmenter, and keeps what it is handed as a task. */
public final class Recorder implements Grouping {
  private final Set<Trait> traits;
  private List<Mat> truths = Collections.emptyList();
  private double objectWeight;
  private @Nullable MergeTrainingTask task;

  public Recorder(Set<Trait> traits) {
    this.traits = traits;
  }

  /** The segmenter has this as its grouping. */
  public MergeTrainingTask record(
      Segmenter segmenter, Capture capture, List<Mat> imageTruths, double weight) {
    truths = imageTruths;
    objectWeight = weight;
    try (MatScope scope = new MatScope()) {
      segmenter.apply(capture, scope.newMat());
    }
    return requireNonNull(task);
  }

  @Override
  public void apply(Mat image, Mat gradient, Mat labels, Mat dst) {
    throw new UnsupportedOperationException("a task needs a frame");
  }

  @Override
  public void applyTo(Frame frame, Mat gradient, Mat labels, Mat dst) {
    try (MatScope scope = new MatScope()) {
      List<Mat> fitted = new ArrayList<>();
      for (Mat truth : truths) {
        fitted.add(scope.newMat());
        Resampling.nearest(truth, labels.size(), fitted.get(fitted.size() - 1));
      }
      task = new MergeTrainingTask(frame, gradient, labels, fitted, objectWeight);
    }
    labels.copyTo(dst);
  }

  @Override
  public Set<Trait> traits() {
    return traits;
  }
}
