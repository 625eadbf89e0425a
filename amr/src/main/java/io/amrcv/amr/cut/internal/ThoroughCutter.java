package io.amrcv.amr.cut.internal;

import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import java.util.function.DoubleBinaryOperator;
import org.opencv.core.Rect2d;

/** A large model of io.amrcv:amr-thorough, which improves on the cutting network's masks. */
public interface ThoroughCutter extends AutoCloseable {
  /** The model at work on one image. Several threads may prompt it at once. */
  interface Session {
    /** Takes the network's answer to a box, whose window tells the box. */
    Estimate inBox(MaskLogits quick, Clicks clicks);

    Estimate underClicks(MaskLogits quick, Clicks clicks);
  }

  /** An object's box, its log odds at any x and y of the image, and a guess of its IoU. */
  final class Estimate {
    final Rect2d box;
    final DoubleBinaryOperator logOdds;
    final double confidence;

    public Estimate(Rect2d box, DoubleBinaryOperator logOdds, double confidence) {
      this.box = box;
      this.logOdds = logOdds;
      this.confidence = confidence;
    }
  }

  /** The session lasts as long as the scope. */
  Session start(Frame frame, MatScope scope);

  @Override
  void close();
}
