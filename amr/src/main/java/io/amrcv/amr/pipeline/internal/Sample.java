package io.amrcv.amr.pipeline.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** One of the user's labelled images, copied at a size that keeps a fit quick and small. */
public final class Sample implements AutoCloseable {
  private static final int MOST_PIXELS = 400_000;

  /** Segments are numbered from 1, and 0 is unlabelled or outside the mask. */
  final Mat truth;

  /** How many pixels of the input one of the copy's stands for. */
  final double areaScale;

  private final MatScope scope = new MatScope();
  private final Mat image = scope.newMat();
  private final Mat valid = scope.newMat();

  public Sample(Recipe recipe, ChannelOrder order, Capture capture, Mat labels) {
    truth = scope.newMat();
    try (Frame frame =
            Frame.builder()
                .channelOrder(order)
                .valueRange(Stages.range(recipe))
                .noData(recipe.settings.number("no-data").orElse(Double.NaN))
                .workingPixels(MOST_PIXELS)
                .build();
        MatScope local = new MatScope()) {
      frame.load(capture);
      Checks.labels("truth", labels);
      Checks.sameSize("truth", labels, "the image", capture.image());
      frame.image().copyTo(image);
      frame.valid().copyTo(valid);
      Imgproc.resize(labels, truth, image.size(), 0, 0, Imgproc.INTER_NEAREST_EXACT);
      Fill.outside(truth, valid, 0);
      LabelIndex index = new LabelIndex(local);
      index.read("truth", truth, true);
      Checks.that(index.regionCount() > 0, "the truth is empty: it labels no valid pixel");
      index.writeInOrder(truth);
      areaScale = (double) labels.total() / truth.total();
    } catch (RuntimeException e) {
      scope.close();
      throw e;
    }
  }

  /** The image is BGR, as CV_8U or from 0 to 1. */
  Capture capture() {
    return valid.empty() ? Capture.of(image) : Capture.of(image).withMask(valid);
  }

  ValueRange range() {
    return ValueRange.of(0, image.depth() == CvType.CV_8U ? 255 : 1);
  }

  @Override
  public void close() {
    scope.close();
  }
}
