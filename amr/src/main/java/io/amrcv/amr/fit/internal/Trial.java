package io.amrcv.amr.fit.internal;

import io.amrcv.amr.Segmenter;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.merge.internal.SmallRegions;
import io.amrcv.amr.metrics.ObjectScores;
import io.amrcv.amr.region.Hierarchy;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.opencv.MatScope;
import java.util.Arrays;
import org.opencv.core.Mat;

/**
 * The panoptic quality of one variant of a pipeline on one image, at each level and least area. The
 * hierarchy is computed once and cut for each.
 */
public final class Trial {
  static final double[] LEVELS = {0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8};

  static final int USUAL_LEVEL = Arrays.binarySearch(LEVELS, RegionMerging.DEFAULT_LEVEL);

  private Trial() {}

  /** Returns a row of scores at the levels for each least area, which is in pixels of the input. */
  public static double[][] scores(Segmenter segmenter, Sample sample, int[] leastAreas) {
    Hierarchy hierarchy = segmenter.hierarchyOf(sample.capture());
    double[][] scores = new double[leastAreas.length][LEVELS.length];
    try (MatScope scope = new MatScope()) {
      Mat labels = scope.newMat();
      LabelIndex index = new LabelIndex(scope);
      for (int level = 0; level < LEVELS.length; level++) {
        hierarchy.cutAtLevel(LEVELS[level], labels);
        sample.joinOccluded(index, labels);
        // The areas ascend, and the smallest regions join first, so each goes on from the last.
        for (int area = 0; area < leastAreas.length; area++) {
          if (leastAreas[area] > 1) {
            index.read("labels", labels, true);
            int pixels = (int) Math.round(leastAreas[area] / sample.areaScale);
            index.write(SmallRegions.join(index, sample.image, pixels), labels);
          }
          scores[area][level] = ObjectScores.pqOf(labels, sample.truth);
        }
      }
    }
    return scores;
  }
}
