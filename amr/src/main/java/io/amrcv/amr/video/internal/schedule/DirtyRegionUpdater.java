package io.amrcv.amr.video.internal.schedule;

import static io.amrcv.opencv.internal.Tiles.CUE_STRIDE;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.Overlaps;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Scratch;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * Sets the analysis of the part of a frame that has changed into that of the frames before. Edges
 * and fragments are found in a window round the part, and beyond it merging starts from the last
 * regions.
 */
public final class DirtyRegionUpdater extends Scratch {
  /** A change moves edges this far from it. */
  private static final int REACH = 8;

  /** The network needs to see this much beyond the edges that are taken from it. */
  private static final int CONTEXT = 16;

  /** The network pads its input to multiples of this. */
  private static final int STEP = 32;

  private final LabelIndex index = new LabelIndex(scope);
  private int[] regions = {};

  public DirtyRegionUpdater(MatScope scope) {
    super(scope);
  }

  /** Returns whether a part's window is so small that it is worth analysing alone. */
  static boolean repays(Rect part, Size frame) {
    return !part.empty() && 2 * window(part, frame).area() <= frame.area();
  }

  /** Returns what has to be analysed for a change within {@code part}. */
  public static Rect window(Rect part, Size frame) {
    return inSteps(Tiles.grown(part, REACH + CONTEXT, frame), STEP, frame);
  }

  /** Returns the box whose edges are taken from the window. */
  private static Rect renewed(Rect part, Size frame) {
    return inSteps(Tiles.grown(part, REACH, frame), CUE_STRIDE, frame);
  }

  private static Rect within(Rect box, Rect window) {
    return new Rect(box.x - window.x, box.y - window.y, box.width, box.height);
  }

  /** Widens a box so that it starts on a cell, and its sides are multiples of a step. */
  private static Rect inSteps(Rect box, int step, Size frame) {
    int left = box.x / CUE_STRIDE * CUE_STRIDE;
    int top = box.y / CUE_STRIDE * CUE_STRIDE;
    int width = (box.x + box.width - left + step - 1) / step * step;
    int height = (box.y + box.height - top + step - 1) / step * step;
    return Tiles.grown(new Rect(left, top, width, height), 0, frame);
  }

  /** Returns whether these are the edge network's cues for an image of this size. */
  public static boolean areCuesOf(Mat cues, Size image) {
    return cues.size()
        .equals(inCells(new Rect(0, 0, (int) image.width, (int) image.height)).size());
  }

  private static Rect inCells(Rect box) {
    return new Rect(
        box.x / CUE_STRIDE,
        box.y / CUE_STRIDE,
        (box.width + CUE_STRIDE - 1) / CUE_STRIDE,
        (box.height + CUE_STRIDE - 1) / CUE_STRIDE);
  }

  /** Copies the edges and cues of a part's window into those of the frame, as far as they hold. */
  public static void setEdges(Rect part, Mat edges, Mat cues, Mat allEdges, Mat allCues) {
    Size frame = allEdges.size();
    Rect taken = renewed(part, frame);
    Rect within = within(taken, window(part, frame));
    copy(edges, within, allEdges, taken);
    copy(cues, inCells(within), allCues, inCells(taken));
  }

  private static void copy(Mat src, Rect from, Mat dst, Rect to) {
    try (MatScope views = new MatScope()) {
      views.own(src.submat(from)).copyTo(views.own(dst.submat(to)));
    }
  }

  /** Copies a window's image into the frame's. */
  public static void set(Mat piece, Rect window, Mat all) {
    copy(piece, new Rect(0, 0, window.width, window.height), all, window);
  }

  /**
   * Writes the regions from which merging starts: the last frame's {@code labels}, with the {@code
   * fragments} of a part's window set into them. A fragment that the window's edge cuts may have
   * lost its seed or swallowed another's ground, so it keeps the old labels wherever the edges are
   * old.
   */
  public void setFragments(Mat fragments, Rect part, Mat labels, Mat dst) {
    Size frame = labels.size();
    Rect window = window(part, frame);
    Rect renewed = renewed(part, frame);
    index.read("the flood stage's result", fragments);
    try (MatScope views = new MatScope()) {
      regions = arrays.ints(views.own(labels.submat(window)), regions);
      int[] atCut = commonestAlong(window, window, frame);
      int[] further = commonestAlong(renewed, window, frame);
      Rect inner = within(renewed, window);
      for (int y = 0, p = 0; y < window.height; y++) {
        boolean isInnerRow = y >= inner.y && y < inner.y + inner.height;
        for (int x = 0; x < window.width; x++, p++) {
          int fragment = index.regionOf[p];
          if (atCut[fragment] == 0) {
            // Lasting labels are positive.
            regions[p] = -1 - fragment;
          } else if (isInnerRow && x >= inner.x && x < inner.x + inner.width) {
            regions[p] = further[fragment];
          }
        }
      }
      labels.copyTo(dst);
      arrays.write(
          regions, window.height, window.width, CvType.CV_32SC1, views.own(dst.submat(window)));
    }
    index.read("the fragments", dst);
    index.writeInOrder(dst);
  }

  /**
   * Returns each fragment's commonest old label along those sides of a box that are not the
   * frame's, or 0 if it meets none.
   */
  private int[] commonestAlong(Rect box, Rect window, Size frame) {
    int stride = window.width;
    int corner = (box.y - window.y) * stride + box.x - window.x;
    Overlaps along = new Overlaps();
    count(along, corner, 1, box.y > 0 ? box.width : 0);
    count(along, corner + (box.height - 1) * stride, 1, box.br().y < frame.height ? box.width : 0);
    count(along, corner, stride, box.x > 0 ? box.height : 0);
    count(along, corner + box.width - 1, stride, box.br().x < frame.width ? box.height : 0);
    int[] most = new int[index.count];
    int[] labelOf = new int[index.count];
    for (int pair = 0; pair < along.pairs.count; pair++) {
      int fragment = along.pairs.first[pair];
      if (along.pixels[pair] > most[fragment]) {
        most[fragment] = along.pixels[pair];
        labelOf[fragment] = along.pairs.second[pair];
      }
    }
    return labelOf;
  }

  private void count(Overlaps along, int first, int step, int length) {
    for (int i = 0, p = first; i < length; i++, p += step) {
      along.add(index.regionOf[p], regions[p], 1);
    }
  }
}
