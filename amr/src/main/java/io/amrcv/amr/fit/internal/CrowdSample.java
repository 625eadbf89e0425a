package io.amrcv.amr.fit.internal;

import io.amrcv.amr.ObjectCounter;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.count.internal.LabelledCrowd;
import io.amrcv.amr.metrics.ObjectScores;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** One of the user's labelled crowds: scaled to learn from, and at full size to be scored. */
public final class CrowdSample implements AutoCloseable {
  public final LabelledCrowd crowd;
  public final CrowdTruth meaning;

  private final MatScope scope = new MatScope();
  private final Mat image = scope.newMat();
  private final Mat valid = scope.newMat();
  private final Mat truth = scope.newMat();

  private final Optional<PixelSize> pixelSize;

  /** What looked doubtful in the input. */
  public final List<Warning> inputWarnings;

  public CrowdSample(Frame.Builder frames, Capture capture, Mat labels, OptionalInt background) {
    pixelSize = capture.pixelSize();
    try (Frame frame = frames.build()) {
      frame.load(capture);
      inputWarnings = frame.warnings();
      Checks.labels("truth", labels);
      Checks.sameSize("truth", labels, "the image", capture.image());
      frame.image().copyTo(image);
      frame.valid().copyTo(valid);
      meaning = new CrowdTruth(labels, valid, background, truth);
      crowd = new LabelledCrowd(image, truth);
    } catch (RuntimeException e) {
      scope.close();
      throw e;
    }
  }

  /**
   * Returns the panoptic quality, in which the background is one segment. The copy is in its final
   * range and lacks no data.
   */
  public double score(ObjectCounter.Builder builder) {
    Capture capture = valid.empty() ? Capture.of(image) : Capture.of(image).withMask(valid);
    try (ObjectCounter counter =
            builder
                .bands()
                .valueRange(ValueRange.of(0, image.depth() == CvType.CV_8U ? 255 : 1))
                .noData(Double.NaN)
                .build();
        Segmentation found =
            counter.segment(pixelSize.map(capture::withPixelSize).orElse(capture))) {
      return ObjectScores.pqOf(found.labels(), truth);
    }
  }

  /** Frees the copies at full size, for a sample that only teaches. */
  public void forgoScoring() {
    scope.close();
  }

  @Override
  public void close() {
    scope.close();
    crowd.close();
  }
}
