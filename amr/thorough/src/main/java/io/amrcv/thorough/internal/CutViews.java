package io.amrcv.thorough.internal;

import io.amrcv.models.Model;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.core.Size;

/**
 * What SAM sees of an image that is cut: one overview for all prompts, and a close-up of each
 * object that is too small in that. Lengths are in SAM's pixels.
 */
final class CutViews {
  /** The overview has as many pixels as a square of this side, unless it would be too long. */
  private static final double OVERVIEW = 896;

  private static final double LONGEST = 1280;

  /**
   * An object that is shorter in the overview gets a close-up, in which it has the second length.
   */
  private static final double SEEN = 40;

  private static final double CLOSE = 96;

  /** Beyond this a close-up would show only the blur of the image's pixels. */
  private static final double GREATEST_ZOOM = 8;

  final Size size;
  private final Model encoder;
  private final Model decoder;
  private final Mat bgr;
  private final double zoom;
  private @Nullable SamView overview;

  /** Takes CV_8UC3. */
  CutViews(Model encoder, Model decoder, Mat bgr) {
    this.encoder = encoder;
    this.decoder = decoder;
    this.bgr = bgr;
    size = bgr.size();
    zoom = Math.min(Pictures.zoomFor(size, OVERVIEW), LONGEST / Math.max(size.width, size.height));
  }

  /** Returns the overview if that shows the object well, and else a close-up of this side. */
  SamView of(Rect2d object, double side) {
    double extent = Math.max(object.width, object.height);
    double closer = Math.min(GREATEST_ZOOM, CLOSE / extent);
    if (extent * zoom >= SEEN || closer <= zoom) {
      return overview();
    }
    int width = (int) Math.min(size.width, Math.ceil(side / closer));
    int height = (int) Math.min(size.height, Math.ceil(side / closer));
    int left =
        (int) Math.max(0, Math.min(size.width - width, object.x + (object.width - width) / 2));
    int top =
        (int) Math.max(0, Math.min(size.height - height, object.y + (object.height - height) / 2));
    return new SamView(encoder, decoder, bgr, new Rect(left, top, width, height), closer);
  }

  private synchronized SamView overview() {
    if (overview == null) {
      overview = new SamView(encoder, decoder, bgr, new Rect(new Point(), size), zoom);
    }
    return overview;
  }
}
