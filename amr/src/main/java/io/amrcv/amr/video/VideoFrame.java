package io.amrcv.amr.video;

import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import org.opencv.core.Mat;

/**
 * One frame on a {@link Conveyor}, which owns its Mats.
 *
 * <pre>{@code
 * Conveyor.Source masked = frame -> {
 *   frame.setCapture(frame.capture().withMask(mask));
 *   return camera.read(frame.image());
 * };
 * }</pre>
 */
public final class VideoFrame {
  private final long number;
  private final MatScope scope = new MatScope();
  private final Mat image = scope.newMat();
  private final Mat labels = scope.newMat();
  private Capture capture = Capture.of(image);

  VideoFrame(long number) {
    this.number = number;
  }

  /** Returns its place in the source, from 0. Dropped frames count too. */
  public long number() {
    return number;
  }

  /** Returns the picture, which the source fills in. */
  public Mat image() {
    return image;
  }

  /** Returns the Mat for its labels. */
  public Mat labels() {
    return labels;
  }

  /** Returns what a segmenter takes. It is the image alone, unless the source set more. */
  public Capture capture() {
    return capture;
  }

  /** Adds a mask or other evidence to the frame. */
  public void setCapture(Capture capture) {
    this.capture = Checks.present("capture", capture);
  }

  /** Returns a scope for further Mats, such as its own mask, that are released with the frame. */
  public MatScope scope() {
    return scope;
  }

  void release() {
    scope.close();
  }
}
