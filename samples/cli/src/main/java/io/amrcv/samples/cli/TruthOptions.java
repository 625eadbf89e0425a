package io.amrcv.samples.cli;

import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Fill;
import java.util.Arrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import picocli.CommandLine.Option;

/** What a truth's values mean, where objects are counted. */
final class TruthOptions {
  @Option(
      names = "--zero-is-background",
      description =
          "In the truths, 0 or no shape is the background, and not unlabelled. A 0/255 mask needs"
              + " no flag.")
  boolean zeroIsBackground;

  @Option(
      names = "--truth-classes",
      description = "The truths' values are classes, so each connected part is one object.")
  boolean classes;

  /**
   * Returns CV_32SC1 in which each object, and any background, has a label of its own, and 0 is
   * unlabelled.
   */
  Mat objects(Mat truth, MatScope scope) {
    LabelIndex index = new LabelIndex(scope);
    index.read("truth", truth, true);
    int[] values = Arrays.stream(index.labels, 0, index.count).filter(label -> label > 0).toArray();
    double white =
        truth.depth() == CvType.CV_8U ? 255 : truth.depth() == CvType.CV_16U ? 65535 : Double.NaN;
    boolean isMask = values.length == 1 && values[0] == white;
    if (classes || isMask || (zeroIsBackground && values.length == 1)) {
      index.splitIntoParts();
    }
    Mat objects = scope.newMat();
    Mat chosen = scope.newMat();
    index.writeInOrder(objects);
    if (isMask || zeroIsBackground) {
      Core.compare(truth, Scalar.all(0), chosen, Core.CMP_EQ);
      Fill.where(objects, chosen, index.count + 1);
    }
    Core.compare(truth, Scalar.all(0), chosen, Core.CMP_LT);
    Fill.where(objects, chosen, 0);
    return objects;
  }
}
