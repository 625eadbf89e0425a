package io.amrcv.amr.cut.internal;

import static io.amrcv.amr.cut.internal.MaskLogits.SIDE;
import static io.amrcv.opencv.testing.TrainingPython.assertAgree;
import static io.amrcv.opencv.testing.TrainingPython.floats;

import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.TrainingPython;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect2d;

class CutterAgreementTest {
  @Test
  void theNetworkGetsThePlanesThatItWasTrainedOn() throws Exception {
    Mat image = Mats.scene(1, SIDE, SIDE);
    Clicks clicks =
        new Clicks(
            List.of(new Point(40.5, 30.25), new Point(44, 33)),
            List.of(new Point(3, 80.5)),
            List.of());
    List<float[]> python =
        TrainingPython.call(
            "cutter_inputs", floats(image), floats(40.5, 30.25, 44, 33), floats(3, 80.5));
    try (CutNetwork network = new CutNetwork()) {
      network.maskLogits(image, new Rect2d(0, 0, SIDE, SIDE), true, clicks);
      assertAgree("with a box", python.get(1), network.planes, 1e-5);
      network.maskLogits(image, new Rect2d(0, 0, SIDE, SIDE), false, clicks);
      assertAgree("without a box", python.get(0), network.planes, 1e-5);
    }
  }
}
