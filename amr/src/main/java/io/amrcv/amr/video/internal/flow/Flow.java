package io.amrcv.amr.video.internal.flow;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Fill;
import io.amrcv.opencv.internal.Resampling;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Scratch;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The optical flow from a frame to the one before. It depends on the pictures alone. */
public final class Flow extends Scratch {
  /**
   * Frames are compared as small copies of one size, which is quick, hides sensor noise and suits
   * OpenCV's limits.
   */
  static final Size SMALL = new Size(256, 192);

  /** A weaker peak of the phase correlation is noise. */
  private static final double LEAST_RESPONSE = 0.1;

  /** The flow in a part of the small copy is found in a window that is this much wider. */
  private static final int MARGIN = 12;

  /**
   * An edge is this much wider than the change under it, and what is not moved stays as a ghost.
   */
  private static final int EDGE_WIDTH = 6;

  /** A narrower window has too few scales for fast movement. */
  private static final int LEAST_WINDOW = 96;

  /** Outside this box the flow is 0. */
  public Rect moved = new Rect();

  /** The same box in the small copy. */
  Rect smallMoved = new Rect();

  final Mat vectors = scope.newMat();
  final Mat colours = scope.newMat();
  final Mat earlierColours = scope.newMat();
  final Mat grey = scope.newMat();
  public final Mat earlierGrey = scope.newMat();

  private final @Nullable DenseFlow finder = denseFlowIfPresent();
  private final Mat floats = scope.newMat();
  private final Mat earlierFloats = scope.newMat();
  private final Mat none = scope.newMat();

  /** What another thread has found of the next flow, which spares finding it. */
  public @Nullable Known known;

  /** A copy of a flow, with what it was found from. Its Mats are in the scope that it is given. */
  public static final class Known {
    private final Mat earlierGrey;
    private final Mat vectors;
    private final Rect stirred;
    private final Rect moved;
    private final Rect smallMoved;

    public Known(Flow flow, Rect stirred, MatScope scope) {
      this.stirred = stirred;
      earlierGrey = scope.own(flow.earlierGrey.clone());
      vectors = scope.own(flow.vectors.clone());
      moved = flow.moved;
      smallMoved = flow.smallMoved;
    }
  }

  public Flow(MatScope scope) {
    super(scope);
  }

  private static @Nullable DenseFlow denseFlowIfPresent() {
    try {
      return new DenseFlow();
    } catch (LinkageError e) {
      return null;
    }
  }

  /** Takes the next CV_8UC3 frame. */
  public void take(Mat frame) {
    grey.copyTo(earlierGrey);
    colours.copyTo(earlierColours);
    Imgproc.resize(frame, colours, SMALL);
    Imgproc.GaussianBlur(colours, colours, new Size(3, 3), 0);
    Imgproc.cvtColor(colours, grey, Imgproc.COLOR_BGR2GRAY);
  }

  /** Finds the flow between the last two frames, in which nothing has moved outside a box. */
  public void find(Size frameSize, Rect stirred) {
    // After a dropped frame, what is known is the flow from another picture.
    if (known != null
        && known.stirred.equals(stirred)
        && Core.norm(known.earlierGrey, earlierGrey, Core.NORM_INF) == 0) {
      known.vectors.copyTo(vectors);
      moved = known.moved;
      smallMoved = known.smallMoved;
      return;
    }
    moved = new Rect(new Point(), frameSize);
    smallMoved = new Rect(new Point(), SMALL);
    if (finder != null) {
      findFlow(finder, frameSize, stirred);
    } else {
      findShift();
    }
  }

  /** Reads {@code earlier} at the places in a map, which leads elsewhere only within a box. */
  static void carry(Mat earlier, Mat map, Rect box, int interpolation, Mat dst) {
    if (box.area() == map.total() || Math.max(map.cols(), map.rows()) >= Short.MAX_VALUE) {
      Resampling.remap(earlier, map, interpolation, dst);
      return;
    }
    earlier.copyTo(dst);
    if (!box.empty()) {
      try (MatScope views = new MatScope()) {
        Resampling.remap(
            earlier, views.own(map.submat(box)), interpolation, views.own(dst.submat(box)));
      }
    }
  }

  private void findFlow(DenseFlow dense, Size frameSize, Rect stirred) {
    Rect reach = stirred.empty() ? stirred : Tiles.grown(stirred, EDGE_WIDTH, frameSize);
    Rect inner = scaledOutwards(reach, frameSize, SMALL);
    Rect window = windowRound(inner);
    if (3 * window.area() > 2 * SMALL.area()) {
      dense.find(grey, earlierGrey, vectors);
      return;
    }
    Fill.anew(vectors, SMALL, CvType.CV_32FC2, 0);
    if (stirred.empty()) {
      moved = stirred;
      smallMoved = stirred;
      return;
    }
    smallMoved = inner;
    // Enlarging the flow smears it by a pixel.
    moved = scaledOutwards(Tiles.grown(inner, 1, SMALL), SMALL, frameSize);
    try (MatScope parts = new MatScope()) {
      Mat found = parts.newMat();
      dense.find(copyOf(grey, window, parts), copyOf(earlierGrey, window, parts), found);
      Rect own = new Rect(inner.x - window.x, inner.y - window.y, inner.width, inner.height);
      parts.own(found.submat(own)).copyTo(parts.own(vectors.submat(inner)));
    }
  }

  private static Rect windowRound(Rect box) {
    int width = (int) Math.min(SMALL.width, Math.max(LEAST_WINDOW, box.width + 2 * MARGIN));
    int height = (int) Math.min(SMALL.height, Math.max(LEAST_WINDOW, box.height + 2 * MARGIN));
    int left = Math.min(box.x - (width - box.width) / 2, (int) SMALL.width - width);
    int top = Math.min(box.y - (height - box.height) / 2, (int) SMALL.height - height);
    return new Rect(Math.max(0, left), Math.max(0, top), width, height);
  }

  private static Mat copyOf(Mat image, Rect window, MatScope parts) {
    return parts.own(parts.own(image.submat(window)).clone());
  }

  private static Rect scaledOutwards(Rect box, Size from, Size to) {
    return new Rect(
        new Point(
            Math.floor(box.x * to.width / from.width), Math.floor(box.y * to.height / from.height)),
        new Point(
            Math.ceil(box.br().x * to.width / from.width),
            Math.ceil(box.br().y * to.height / from.height)));
  }

  /** Without optical flow, the whole picture is taken to move as one. */
  private void findShift() {
    grey.convertTo(floats, CvType.CV_32F);
    earlierGrey.convertTo(earlierFloats, CvType.CV_32F);
    double[] response = new double[1];
    Point shift = Imgproc.phaseCorrelate(floats, earlierFloats, none, response);
    vectors.create(SMALL, CvType.CV_32FC2);
    vectors
        .setTo(response[0] > LEAST_RESPONSE ? new Scalar(shift.x, shift.y) : Scalar.all(0))
        .release();
  }
}
