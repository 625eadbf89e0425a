package io.amrcv.amr.merge.internal;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import io.amrcv.opencv.internal.Runs;
import java.util.Arrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** The mean of a frame's motion over each region, which can be kept up as regions join. */
public final class Movements {
  private final double[] means;
  private final int[] areas;

  /** Takes a frame's motion, CV_32FC3. */
  public Movements(LabelIndex index, Mat motion) {
    means = new double[3 * index.count];
    areas = new int[index.count];
    float[] row = new float[3 * index.width];
    try (MatScope scope = new MatScope()) {
      Mat whole = new MatArrays(scope::newMat).continuous(motion, CvType.CV_32F);
      for (int y = 0; y < index.height; y++) {
        whole.get(y, 0, row);
        addRow(index.regionOf, y * index.width, row);
      }
    }
    Arrays.setAll(means, i -> means[i] / areas[i / 3]);
  }

  private void addRow(int[] regionOf, int start, float[] row) {
    for (int x = 0, width = row.length / 3; x < width; ) {
      int region = regionOf[start + x];
      int end = Runs.end(regionOf, start + x, start + width) - start;
      areas[region] += end - x;
      float across = 0;
      float down = 0;
      float sureness = 0;
      for (; x < end; x++) {
        across += row[3 * x];
        down += row[3 * x + 1];
        sureness += row[3 * x + 2];
      }
      means[3 * region] += across;
      means[3 * region + 1] += down;
      means[3 * region + 2] += sureness;
    }
  }

  /** Returns from 0 to 1 how surely the region moves against the background. */
  public double moving(int region) {
    return means[3 * region + 2];
  }

  /**
   * Returns 1 for regions that surely move the same way, −1 for opposite ways, and 0 if one is
   * still.
   */
  public double together(int a, int b) {
    double difference = 0;
    double speeds = 1;
    for (int axis = 0; axis < 2; axis++) {
      double first = means[3 * a + axis];
      double second = means[3 * b + axis];
      difference += (first - second) * (first - second);
      speeds += first * first + second * second;
    }
    return Math.min(moving(a), moving(b)) * (1 - difference / speeds);
  }

  public void absorb(int kept, int gone) {
    areas[kept] += areas[gone];
    for (int i = 0; i < 3; i++) {
      int at = 3 * kept + i;
      means[at] += (means[3 * gone + i] - means[at]) * areas[gone] / areas[kept];
    }
  }
}
