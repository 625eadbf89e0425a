package io.amrcv.amr.segment.internal;

import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.Regions;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Channels;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** The last step of a segmenter: filling holes, and dropping the regions that fail a test. */
public final class RegionChoice {
  private final boolean fillHoles;
  private final @Nullable Predicate<Region> test;
  private final ChannelOrder order;

  public RegionChoice(boolean fillHoles, @Nullable Predicate<Region> test, ChannelOrder order) {
    this.fillHoles = fillHoles;
    this.test = test;
    this.order = order;
  }

  /** Has {@code deliver} write {@code labels}, which may be the image, and then changes them. */
  public void apply(Capture capture, Mat mask, Mat labels, Runnable deliver) {
    try (MatScope scope = new MatScope()) {
      Mat bgr = test == null ? null : inBgr(capture, order, scope.newMat());
      // The labels may be about to replace the bands.
      Capture known = test == null ? capture : detached(capture, bgr, scope);
      deliver.run();
      if (fillHoles) {
        Regions.of(labels, null, labels, mask).fillHoles(labels);
      }
      if (test != null) {
        Regions.of(labels, bgr, labels, mask).withCapture(known).where(test).toLabels(labels);
      }
    }
  }

  private static Capture detached(Capture capture, @Nullable Mat bgr, MatScope scope) {
    Capture copy =
        capture.hasBands() || bgr == null
            ? Capture.ofBands(scope.own(capture.image().clone()))
            : Capture.of(bgr);
    return capture.pixelSize().map(copy::withPixelSize).orElse(copy);
  }

  /** Returns a copy of the picture as a test sees it: BGR, in the input's units. */
  public static Mat inBgr(Capture capture, ChannelOrder order, Mat bgr) {
    Mat image = capture.image();
    if (capture.hasBands()) {
      Channels.firstThree(image, bgr);
    } else if (image.channels() == 1) {
      Imgproc.cvtColor(image, bgr, Imgproc.COLOR_GRAY2BGR);
    } else if (order == ChannelOrder.RGB) {
      Imgproc.cvtColor(
          image, bgr, image.channels() == 3 ? Imgproc.COLOR_RGB2BGR : Imgproc.COLOR_RGBA2BGR);
    } else {
      image.copyTo(bgr);
    }
    return bgr;
  }
}
