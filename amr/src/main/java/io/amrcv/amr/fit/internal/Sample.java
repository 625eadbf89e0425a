package io.amrcv.amr.fit.internal;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.merge.internal.Occlusions;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.DepthImage;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.PixelSize;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.Warning;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.Resampling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** One of the user's labelled images, copied at a size that keeps a fit quick and small. */
public final class Sample implements AutoCloseable {
  private static final int MOST_PIXELS = 400_000;

  /** Segments are numbered from 1, and 0 is unlabelled or outside the mask. */
  public final Mat truth;

  /** BGR, as CV_8U or from 0 to 1. */
  final Mat image;

  /** How many pixels of the input one of the copy's stands for. */
  public final double areaScale;

  /** That of the input. */
  public final Optional<PixelSize> pixelSize;

  /** What looked doubtful in the input, or in fitting to this copy of it. */
  public final List<Warning> warnings = new ArrayList<>();

  private final MatScope scope = new MatScope();

  private final Mat valid = scope.newMat();
  private final Mat metres = scope.newMat();
  private final double[] camera;
  private final boolean hasColour;

  /** {@code wanted} is the pipeline's working size in pixels, or 0 for the full size. */
  public Sample(Frame.Builder frames, int wanted, Capture capture, Mat labels) {
    pixelSize = capture.pixelSize();
    truth = scope.newMat();
    image = scope.newMat();
    try (Frame frame = frames.workingPixels(MOST_PIXELS).build();
        MatScope local = new MatScope()) {
      frame.load(capture);
      Checks.labels("truth", labels);
      Checks.sameSize("truth", labels, "the image", capture.image());
      frame.image().copyTo(image);
      frame.valid().copyTo(valid);
      frame.depth().copyTo(metres);
      camera = frame.intrinsics();
      hasColour = frame.hasColour();
      warnings.addAll(frame.warnings());
      if (frame.isShrunk() && (wanted == 0 || wanted > MOST_PIXELS)) {
        warnings.add(
            Warning.of(
                "fit-shrunk",
                "an image of "
                    + frame.fullSize()
                    + " was fitted and scored at "
                    + image.size()
                    + ", which is below the working size; to fit at full detail, cut the images"
                    + " into pieces of at most 400,000 pixels"));
      }
      Resampling.nearest(labels, image.size(), truth);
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

  /** A sample is in its final range, lacks no data, and is scored with its small regions. */
  public Segmenter.Builder stages(Segmenter.Builder builder) {
    return builder.bands().valueRange(range()).noData(Double.NaN).minArea(0);
  }

  public Capture capture() {
    Capture capture = Capture.of(image);
    if (hasDepth()) {
      DepthImage depth =
          DepthImage.of(metres).withIntrinsics(camera[0], camera[1], camera[2], camera[3]);
      capture = hasColour ? capture.withDepth(depth) : Capture.ofDepth(depth);
    }
    return valid.empty() ? capture : capture.withMask(valid);
  }

  /** Does to a cut of the hierarchy what merging does to its result. */
  void joinOccluded(LabelIndex index, Mat labels) {
    if (hasDepth()) {
      try (MatScope local = new MatScope()) {
        index.read("labels", labels, true);
        Occlusions.join(
            index, new MatArrays(local::newMat).floats(metres, new float[0]), camera[0]);
        index.writeInOrder(labels);
      }
    }
  }

  public boolean hasDepth() {
    return !metres.empty();
  }

  public boolean hasColour() {
    return hasColour;
  }

  public ValueRange range() {
    return ValueRange.of(0, image.depth() == CvType.CV_8U ? 255 : 1);
  }

  @Override
  public void close() {
    scope.close();
  }
}
