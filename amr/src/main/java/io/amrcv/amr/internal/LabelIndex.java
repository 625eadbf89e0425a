package io.amrcv.amr.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Runs;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.Arrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Numbers the distinct values of any label image from 0, in raster order of first appearance. */
public final class LabelIndex extends Scratch {
  public static final int NONE = -1;

  /** The number of each pixel's region. */
  public int[] regionOf = {};

  /** The label that each region had. */
  public int[] labels = {};

  public int count;
  public int width;
  public int height;

  /** The number of the pixels that belong to no region, or {@link #NONE}. */
  public int outside = NONE;

  private byte[] inside = {};
  private int[] parts = {};

  /** Each label is the second of a pair whose first is 0. */
  private final PairIndex numbers = new PairIndex();

  public LabelIndex(MatScope scope) {
    super(scope);
  }

  public void read(String name, Mat src) {
    Checks.labels(name, src);
    width = src.cols();
    height = src.rows();
    regionOf = arrays.ints(src, regionOf);
    renumber();
  }

  /** As {@link #read}, but label 0 is {@link #outside} if {@code hasOutside}. */
  public void read(String name, Mat src, boolean hasOutside) {
    read(name, src);
    outside = hasOutside ? numbers.find(0, 0) : NONE;
  }

  /**
   * Gives the pixels where {@code valid}, CV_8UC1, is 0 a number of their own, {@link #outside},
   * whatever their labels. An empty {@code valid} leaves none out.
   */
  public void read(String name, Mat src, Mat valid) {
    read(name, src);
    if (valid.empty()) {
      return;
    }
    Checks.sameSize(name, src, "the mask", valid);
    int[] oldLabels = Arrays.copyOf(labels, count);
    inside = arrays.bytes(valid, inside);
    for (int p = 0; p < width * height; p++) {
      regionOf[p] = inside[p] == 0 ? NONE : regionOf[p];
    }
    renumberWithOutside();
    for (int region = 0; region < count; region++) {
      labels[region] = region == outside ? 0 : oldLabels[labels[region]];
    }
  }

  /** Makes each 8-connected part of a region a region of its own. The outside stays one. */
  public void splitIntoParts() {
    parts = Parts.of(regionOf, width, height, parts);
    for (int p = 0; p < width * height; p++) {
      regionOf[p] = regionOf[p] == outside ? NONE : parts[p];
    }
    renumberWithOutside();
  }

  /** Numbers the values in {@link #regionOf} afresh, of which {@link #NONE} is the outside. */
  public void renumberWithOutside() {
    renumber();
    outside = numbers.find(0, NONE);
  }

  /** Returns each region's number of pixels. */
  public int[] areas() {
    int[] areas = new int[count];
    for (int p = 0; p < width * height; ) {
      int end = Runs.end(regionOf, p, width * height);
      areas[regionOf[p]] += end - p;
      p = end;
    }
    return areas;
  }

  /** Returns the number of regions, less the outside. */
  public int regionCount() {
    return outside == NONE ? count : count - 1;
  }

  /** Returns whether the labels are 1, 2 and so on in raster order, the outside apart. */
  public boolean isInOrder() {
    int next = 1;
    for (int region = 0; region < count; region++) {
      if (region != outside && labels[region] != next++) {
        return false;
      }
    }
    return true;
  }

  /**
   * Replaces the region numbers in {@code values} by labels: the regions' own, or with {@code
   * inOrder} 1, 2 and so on as they are met there. The outside keeps 0.
   */
  public void relabel(int[] values, int size, boolean inOrder) {
    int[] labelOf = inOrder ? new int[count] : labels;
    int met = 0;
    for (int p = 0; p < size; ) {
      int region = values[p];
      if (inOrder && labelOf[region] == 0 && region != outside) {
        labelOf[region] = ++met;
      }
      int end = Runs.end(values, p, size);
      Runs.fill(values, p, end, labelOf[region]);
      p = end;
    }
  }

  /** Returns the outside's number, giving it one if no pixel lies there yet. */
  public int ensureOutside() {
    outside = numberOf(0);
    return outside;
  }

  /** Writes labels from 1 in raster order, with 0 for the outside, as {@link #write} does. */
  public void writeInOrder(Mat dst) {
    relabel(regionOf, width * height, true);
    arrays.write(regionOf, height, width, CvType.CV_32SC1, dst);
  }

  /** Writes each region's new label as CV_32SC1. This uses up {@link #regionOf}. */
  public void write(int[] labelOfRegion, Mat dst) {
    for (int p = 0, end; p < width * height; p = end) {
      end = Runs.end(regionOf, p, width * height);
      Runs.fill(regionOf, p, end, labelOfRegion[regionOf[p]]);
    }
    arrays.write(regionOf, height, width, CvType.CV_32SC1, dst);
  }

  private void renumber() {
    outside = NONE;
    numbers.clear();
    for (int p = 0; p < width * height; ) {
      int end = Runs.end(regionOf, p, width * height);
      Runs.fill(regionOf, p, end, numberOf(regionOf[p]));
      p = end;
    }
  }

  /** Returns the number of {@code label}, giving it the next one if it is new. */
  public int numberOf(int label) {
    int number = numbers.numberOf(0, label);
    labels = numbers.second;
    count = numbers.count;
    return number;
  }
}
