package io.amrcv.amr.cut.internal;

import static io.amrcv.amr.cut.internal.MaskLogits.CELLS;
import static io.amrcv.amr.cut.internal.MaskLogits.SIDE;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.MatArrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Removes a coarse mask's doubtful islands, and fills its doubtful holes. */
final class Specks {
  /** A part stays if the log odds somewhere in it reach this, or if it is the surest part. */
  private static final double CERTAIN = 2;

  private final MatArrays arrays;
  private final Mat mask;
  private final Mat parts;
  private final byte[] bytes = new byte[CELLS];
  private int[] partOf = {};

  Specks(MatScope scope) {
    arrays = new MatArrays(scope::newMat);
    mask = scope.newMat();
    parts = scope.newMat();
  }

  void remove(float[] logOdds) {
    overturnDoubtful(logOdds, 1);
    overturnDoubtful(logOdds, -1);
  }

  private void overturnDoubtful(float[] logOdds, int sign) {
    for (int cell = 0; cell < CELLS; cell++) {
      bytes[cell] = (byte) (sign * logOdds[cell] > 0 ? 1 : 0);
    }
    arrays.write(bytes, SIDE, SIDE, CvType.CV_8UC1, mask);
    float[] peaks = new float[Imgproc.connectedComponents(mask, parts, sign > 0 ? 8 : 4)];
    partOf = arrays.ints(parts, partOf);
    float highest = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      peaks[partOf[cell]] = Math.max(peaks[partOf[cell]], sign * logOdds[cell]);
      highest = Math.max(highest, sign * logOdds[cell]);
    }
    for (int cell = 0; cell < CELLS; cell++) {
      if (partOf[cell] != 0 && peaks[partOf[cell]] < Math.min(CERTAIN, highest)) {
        logOdds[cell] = -logOdds[cell];
      }
    }
  }
}
