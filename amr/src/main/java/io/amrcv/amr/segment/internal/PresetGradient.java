package io.amrcv.amr.segment.internal;

import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.models.internal.GradientProvider;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.Trait;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * A preset's best gradient that this host can run, or else Sobel. It is chosen on first use, since
 * only native code can tell what the host's OpenCV has.
 */
public final class PresetGradient implements MatOperator {
  private final Preset preset;
  private final int threads;
  private @Nullable MatOperator chosen;

  public PresetGradient(Preset preset, int threads) {
    this.preset = preset;
    this.threads = threads;
  }

  private MatOperator chosen() {
    if (chosen == null) {
      chosen =
          GradientProvider.find()
              .map(provider -> provider.create(preset, threads))
              .orElseGet(() -> SobelGradient.builder().threads(threads).build());
    }
    return chosen;
  }

  @Override
  public void apply(Mat src, Mat dst) {
    chosen().apply(src, dst);
  }

  @Override
  public void applyTo(Frame frame, Mat src, Mat dst) {
    chosen().applyTo(frame, src, dst);
  }

  @Override
  public Set<Trait> traits() {
    return chosen().traits();
  }

  @Override
  public void close() {
    if (chosen != null) {
      chosen.close();
    }
  }

  @Override
  public String toString() {
    return String.valueOf(chosen);
  }
}
