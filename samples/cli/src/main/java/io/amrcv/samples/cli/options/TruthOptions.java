package io.amrcv.samples.cli.options;

import io.amrcv.io.truths.Truth;
import io.amrcv.io.truths.TruthMeaning;
import io.amrcv.opencv.MatScope;
import java.util.List;
import org.opencv.core.Mat;
import picocli.CommandLine.Option;

/** What a truth's values mean, where objects are counted. */
public final class TruthOptions {
  @Option(
      names = "--zero-is-background",
      description =
          "In the truths, 0 or no shape is the background, and not unlabelled. A 0/255 mask needs"
              + " no flag.")
  public boolean zeroIsBackground;

  @Option(
      names = "--truth-classes",
      description = "The truths' values are classes, so each connected part is one object.")
  public boolean classes;

  /**
   * Returns, for each person, CV_32SC1 in which each object, and any background, has a label of its
   * own, and 0 is unlabelled.
   */
  public List<Mat> objects(Truth truth, MatScope scope) {
    return truth.objects(
        new TruthMeaning().zeroIsBackground(zeroIsBackground).classes(classes), scope);
  }
}
