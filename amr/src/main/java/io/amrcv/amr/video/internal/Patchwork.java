package io.amrcv.amr.video.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.internal.Overlaps;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Tiles;
import io.amrcv.opencv.internal.stage.Scratch;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * Sets the analysis of the part of a frame that has changed into that of the frames before. Edges
 * and fragments are found in a window round the part, and all beyond it keeps its regions.
 */
public final class Patchwork extends Scratch {
  /** A change moves edges this far from it. */
  private static final int REACH = 8;

  /** The network needs to see this much beyond the edges that are taken from it. */
  private static final int CONTEXT = 16;

  /** The network's cues are for cells of this side, and it pads its input to multiples of 32. */
  private static final int CELL = 4;

  private static final int STEP = 32;

  private final LabelIndex index = new LabelIndex(scope);
  private int[] regions = {};

  public Patchwork(MatScope scope) {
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

  /** Widens a box so that it starts on a cell, and its sides are multiples of a step. */
  private static Rect inSteps(Rect box, int step, Size frame) {
    int left = box.x / CELL * CELL;
    int top = box.y / CELL * CELL;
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
        box.x / CELL, box.y / CELL, (box.width + CELL - 1) / CELL, (box.height + CELL - 1) / CELL);
  }

  /** Copies the edges and cues of a part's window into those of the frame, as far as they hold. */
  public static void setEdges(Rect part, Mat edges, Mat cues, Mat allEdges, Mat allCues) {
    Size frame = allEdges.size();
    Rect window = window(part, frame);
    Rect taken = inSteps(Tiles.grown(part, REACH, frame), CELL, frame);
    Rect within = new Rect(taken.x - window.x, taken.y - window.y, taken.width, taken.height);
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
   * Writes the regions from which merging starts: the last frame's {@code labels}, with the
   * window's {@code fragments} set into them. A fragment that the window's edge cuts goes on
   * outside, so it takes the label that lay along most of that cut.
   */
  public void setFragments(Mat fragments, Rect window, Mat labels, Mat dst) {
    index.read("the flood stage's result", fragments);
    // Lasting labels are positive.
    int[] labelOf = new int[index.count];
    for (int fragment = 0; fragment < labelOf.length; fragment++) {
      labelOf[fragment] = -1 - fragment;
    }
    try (MatScope views = new MatScope()) {
      regions = arrays.ints(views.own(labels.submat(window)), regions);
      inheritAlongCuts(window, labels.size(), labelOf);
      labels.copyTo(dst);
      index.write(labelOf, views.own(dst.submat(window)));
    }
    index.read("the fragments", dst);
    index.writeInOrder(dst);
  }

  private void inheritAlongCuts(Rect window, Size frame, int[] labelOf) {
    int width = window.width;
    int height = window.height;
    Overlaps along = new Overlaps();
    count(along, 0, 1, window.y > 0 ? width : 0);
    count(along, (height - 1) * width, 1, window.br().y < frame.height ? width : 0);
    count(along, 0, width, window.x > 0 ? height : 0);
    count(along, width - 1, width, window.br().x < frame.width ? height : 0);
    int[] most = new int[labelOf.length];
    for (int pair = 0; pair < along.pairs.count; pair++) {
      int fragment = along.pairs.first[pair];
      if (along.pixels[pair] > most[fragment]) {
        most[fragment] = along.pixels[pair];
        labelOf[fragment] = along.pairs.second[pair];
      }
    }
  }

  private void count(Overlaps along, int first, int step, int length) {
    for (int i = 0, p = first; i < length; i++, p += step) {
      along.add(index.regionOf[p], regions[p], 1);
    }
  }
}
