package io.amrcv.amr.segment.internal;

import io.amrcv.amr.internal.Enlarger;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Scratch;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/** A video's labels at full size, which are enlarged anew only where they may have moved. */
public final class VideoUpsampler extends Scratch {
  /** In working pixels: enlarging moves no border this far, so it sees all that it needs. */
  private static final int CONTEXT = 6;

  private final Mat whole = scope.newMat();
  private final Mat part = scope.newMat();
  private final Mat none = scope.newMat();
  private final LabelIndex index = new LabelIndex(scope);
  private int lastMinArea;

  public VideoUpsampler(MatScope scope) {
    super(scope);
  }

  /** Writes the workspace's labels, which are as in the last call outside {@code changed}. */
  public void deliver(
      Frame frame, Workspace work, boolean lines, int minArea, Rect changed, Mat dst) {
    boolean isPlain = frame.isShrunk() && !frame.isMasked() && !lines && minArea <= 1;
    boolean isLocal = changed.empty() || (isPlain && 2 * changed.area() < work.labels.total());
    if (!isLocal || minArea != lastMinArea) {
      work.deliver(frame, lines, minArea, false, whole);
    } else if (!changed.empty()) {
      enlargeWithin(frame, work.labels, changed, work.enlarger);
    }
    lastMinArea = minArea;
    whole.copyTo(dst);
  }

  private void enlargeWithin(Frame frame, Mat labels, Rect changed, Enlarger enlarger) {
    Rect seen = Tiles.grown(changed, CONTEXT, labels.size());
    Rect fullSeen = scaled(seen, labels.size(), whole.size());
    Rect fullChanged = scaled(changed, labels.size(), whole.size());
    try (MatScope views = new MatScope()) {
      index.read("labels", views.own(labels.submat(seen)));
      enlarger.enlarge(
          index.regionOf,
          LabelIndex.NONE,
          views.own(frame.bytes().submat(seen)),
          views.own(frame.fullBytes().submat(fullSeen)),
          none);
      index.relabel(enlarger.regionOf, (int) fullSeen.area(), false);
      arrays.write(enlarger.regionOf, fullSeen.height, fullSeen.width, CvType.CV_32SC1, part);
      Point corner = new Point(fullChanged.x - fullSeen.x, fullChanged.y - fullSeen.y);
      views
          .own(part.submat(new Rect(corner, fullChanged.size())))
          .copyTo(views.own(whole.submat(fullChanged)));
    }
  }

  private static Rect scaled(Rect box, Size from, Size to) {
    return new Rect(scaled(box.tl(), from, to), scaled(box.br(), from, to));
  }

  private static Point scaled(Point point, Size from, Size to) {
    return new Point(
        Math.rint(point.x * to.width / from.width), Math.rint(point.y * to.height / from.height));
  }
}
