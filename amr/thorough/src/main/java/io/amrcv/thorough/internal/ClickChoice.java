package io.amrcv.thorough.internal;

import io.amrcv.amr.cut.internal.Clicks;
import io.amrcv.amr.cut.internal.MaskLogits;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Point;

/**
 * A click could mean a part or a whole, so SAM gives four masks. This is their mean, in which each
 * has a say by its merit.
 */
final class ClickChoice {
  /**
   * The merit's weights. thorough/fit_click_choice.py fits them on labelled images whose terms
   * allow commercial use, with the credits of the model card.
   */
  private static final double QUALITY = 3.1;

  private static final double LOG_AREA = 1.7;
  private static final double AGREEMENT = 1.5;
  private static final double LOG_RIVALS = -5.4;
  private static final double STABILITY = 5.2;

  /** A click on the wrong side is worse than a rival, since the user meant it for this object. */
  private static final double MISTAKE = -5;

  /** A mask whose merit is lower by this much has 1/e of the say. */
  private static final double SPREAD = 0.7;

  final LogitGrid logits;

  /** SAM's guess of the IoU. */
  final double quality;

  /** Takes answers that lie on one grid. */
  ClickChoice(List<SamView.Answer> answers, MaskLogits quick, Clicks clicks) {
    LogitGrid grid = answers.get(0).logits;
    boolean[] inQuick = new boolean[grid.values.length];
    for (int cell = 0; cell < inQuick.length; cell++) {
      Point centre = centre(grid, cell);
      inQuick[cell] = quick.logOddsAt(centre.x, centre.y) > 0;
    }
    double[] says =
        answers.stream().mapToDouble(one -> merit(one, inQuick, clicks) / SPREAD).toArray();
    double best = Arrays.stream(says).max().orElseThrow();
    Arrays.setAll(says, i -> Math.exp(says[i] - best));
    double total = Arrays.stream(says).sum();
    float[] mean = new float[inQuick.length];
    double meanQuality = 0;
    for (int i = 0; i < says.length; i++) {
      float[] values = answers.get(i).logits.values;
      for (int cell = 0; cell < mean.length; cell++) {
        mean[cell] += (float) (says[i] / total * capped(values[cell]));
      }
      meanQuality += says[i] / total * answers.get(i).quality;
    }
    logits = new LogitGrid(mean, grid.columns, grid.rows, grid.place);
    quality = meanQuality;
  }

  private static double merit(SamView.Answer answer, boolean[] inQuick, Clicks clicks) {
    LogitGrid mask = answer.logits;
    int both = 0;
    int either = 0;
    for (int cell = 0; cell < inQuick.length; cell++) {
      both += inQuick[cell] && mask.values[cell] > 0 ? 1 : 0;
      either += inQuick[cell] || mask.values[cell] > 0 ? 1 : 0;
    }
    long mistakes = clicks.inside.size() - held(mask, clicks.inside) + held(mask, clicks.outside);
    return QUALITY * answer.quality
        + LOG_AREA * Math.log1p(mask.cellsAbove(0))
        + AGREEMENT * both / Math.max(1, either)
        + LOG_RIVALS * Math.log1p((double) held(mask, clicks.rivals))
        + STABILITY * mask.cellsAbove(1) / (mask.cellsAbove(-1) + 1)
        + MISTAKE * mistakes;
  }

  private static long held(LogitGrid mask, List<Point> clicks) {
    return clicks.stream().filter(at -> mask.place.contains(at) && mask.at(at.x, at.y) > 0).count();
  }

  static Point centre(LogitGrid grid, int cell) {
    int row = cell / grid.columns;
    return new Point(
        grid.place.x + (cell % grid.columns + 0.5) * grid.place.width / grid.columns,
        grid.place.y + (row + 0.5) * grid.place.height / grid.rows);
  }

  /** Keeps one very sure mask from outvoting all others. */
  static double capped(double logOdds) {
    return Math.max(-MaskLogits.SURE, Math.min(MaskLogits.SURE, logOdds));
  }
}
