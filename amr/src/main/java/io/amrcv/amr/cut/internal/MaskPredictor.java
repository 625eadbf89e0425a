package io.amrcv.amr.cut.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect2d;

/** Chooses the windows in which the network looks for a prompt's object. It serves one thread. */
public final class MaskPredictor implements AutoCloseable {
  private static final double LEAST_REACH = 16;
  private static final double REACH_STEP = 1.8;
  private static final int MOST_WINDOWS = 7;

  /** An object that covers this share of a window's rim fits no smaller window either. */
  private static final double OVERFLOWING = 0.25;

  /** A click could mean a letter or its packet, and people mostly mean the packet. */
  private static final double FAVOUR_FOR_WHOLES = 0.06;

  /** A coarse mask whose merit is lower by this much has 1/e of the say. */
  private static final double SPREAD = 0.06;

  /** How many of the best squares get a second look. */
  private static final int SHORTLIST = 2;

  /** The merit that a coarse mask loses for each click on its wrong side. */
  private static final double DISOBEDIENCE = 0.15;

  private final CutNetwork network = new CutNetwork();

  /** Takes CV_8UC3, and a box within it. A click inside that lies beyond the box widens it. */
  public MaskLogits inBox(Mat bgr, Rect2d box, Clicks clicks) {
    Point least = box.tl();
    Point most = box.br();
    for (Point click : clicks.inside) {
      least = new Point(Math.min(least.x, click.x - 1), Math.min(least.y, click.y - 1));
      most = new Point(Math.max(most.x, click.x + 1), Math.max(most.y, click.y + 1));
    }
    return network
        .maskLogits(bgr, MaskLogits.around(new Rect2d(least, most)), true, clicks)
        .obeying(clicks);
  }

  /**
   * The first click tells nothing of the object's size, so squares of several sizes are tried. The
   * window then closes in on the best outlines, and all the coarse masks have a say by their merit.
   */
  public MaskLogits underClicks(Mat bgr, Clicks clicks) {
    List<MaskLogits> allLogits = squares(bgr, clicks);
    Comparator<MaskLogits> byMerit =
        Comparator.comparingDouble(maskLogits -> -merit(maskLogits, clicks));
    allLogits.sort(byMerit);
    List<MaskLogits> closer = new ArrayList<>();
    for (MaskLogits square : allLogits.subList(0, Math.min(SHORTLIST, allLogits.size()))) {
      Rect2d bounds = square.bounds(clicks.inside, bgr.cols(), bgr.rows());
      closer.add(network.maskLogits(bgr, MaskLogits.around(bounds), false, clicks));
    }
    MaskLogits best = Collections.min(closer, byMerit);
    allLogits.addAll(closer);
    double[] weights =
        allLogits.stream().mapToDouble(one -> Math.exp(merit(one, clicks) / SPREAD)).toArray();
    best.becomeMeanOf(allLogits, weights);
    network.removeSpecks(best);
    return best.obeying(clicks);
  }

  /** Makes a large model's answer a coarse mask that obeys the clicks. */
  public MaskLogits adopt(Mat bgr, ThoroughCutter.Estimate estimate, Clicks clicks) {
    MaskLogits maskLogits = network.sampled(bgr, MaskLogits.around(estimate.box), estimate.logOdds);
    maskLogits.confidence = estimate.confidence;
    return maskLogits.obeying(clicks);
  }

  private List<MaskLogits> squares(Mat bgr, Clicks clicks) {
    Point first = clicks.inside.get(0);
    double reach = Math.max(LEAST_REACH, 0.6 * Math.max(bgr.cols(), bgr.rows()));
    double step = Math.max(REACH_STEP, Math.pow(reach / LEAST_REACH, 1.0 / (MOST_WINDOWS - 1)));
    List<MaskLogits> squares = new ArrayList<>();
    for (; reach >= 0.99 * LEAST_REACH; reach /= step) {
      Rect2d window = new Rect2d(first.x - reach, first.y - reach, 2 * reach, 2 * reach);
      if (!squares.isEmpty()
          && (squares.get(squares.size() - 1).overflow() > OVERFLOWING
              || !clicks.inside.stream().allMatch(window::contains))) {
        break;
      }
      squares.add(network.maskLogits(bgr, window, false, clicks));
    }
    return squares;
  }

  private static double merit(MaskLogits maskLogits, Clicks clicks) {
    return maskLogits.confidence
        + FAVOUR_FOR_WHOLES * Math.log(1 + maskLogits.area())
        - maskLogits.overflow()
        - DISOBEDIENCE * maskLogits.mistakes(clicks);
  }

  @Override
  public void close() {
    network.close();
  }
}
