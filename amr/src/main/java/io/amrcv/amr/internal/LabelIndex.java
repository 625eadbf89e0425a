package io.amrcv.amr.internal;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Checks;
import io.amrcv.opencv.internal.Grow;
import io.amrcv.opencv.internal.MatArrays;
import java.util.Arrays;
import org.opencv.core.Mat;

/** Numbers the distinct values of any label image from 0, in raster order of first appearance. */
public final class LabelIndex {
  /** The number of each pixel's region. */
  public int[] regionOf = {};

  /** The label that each region had. */
  public int[] labels = {};

  public int count;
  public int width;
  public int height;

  private final MatArrays arrays;

  /** An open-addressed table of region + 1, by label. */
  private int[] slots = new int[1024];

  public LabelIndex(MatScope scope) {
    arrays = new MatArrays(scope);
  }

  public void read(String name, Mat src) {
    Checks.labels(name, src);
    width = src.cols();
    height = src.rows();
    regionOf = arrays.ints(src, regionOf);
    renumber(regionOf, width * height, 0);
  }

  /** Replaces the first {@code size} values by their numbers, counted from {@code base}. */
  public void renumber(int[] values, int size, int base) {
    clear();

    for (int p = 0; p < size; ) {
      int same = Arrays.mismatch(values, p, size - 1, values, p + 1, size);
      int end = same < 0 ? size : p + same + 1;
      Arrays.fill(values, p, end, numberOf(values[p]) + base);
      p = end;
    }
  }

  public void clear() {
    count = 0;
    Arrays.fill(slots, 0);
  }

  /** Returns the number of {@code label}, giving it the next one if it is new. */
  public int numberOf(int label) {
    int slot = slotOf(label);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    labels = Grow.keeping(labels, count + 1);
    labels[count++] = label;
    slots[slot] = count;
    if (2 * count > slots.length) {
      slots = new int[2 * slots.length];
      for (int region = 0; region < count; region++) {
        slots[slotOf(labels[region])] = region + 1;
      }
    }
    return count - 1;
  }

  private int slotOf(int label) {
    int slot = (label * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(slots.length) + 1);
    while (slots[slot] != 0 && labels[slots[slot] - 1] != label) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
