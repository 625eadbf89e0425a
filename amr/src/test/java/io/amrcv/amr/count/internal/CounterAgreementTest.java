package io.amrcv.amr.count.internal;

import static io.amrcv.opencv.testing.TrainingPython.assertAgree;
import static io.amrcv.opencv.testing.TrainingPython.floats;
import static io.amrcv.opencv.testing.TrainingPython.joined;

import io.amrcv.models.internal.Planes;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.TrainingPython;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class CounterAgreementTest {
  private static final int SIDE = 96;
  private static final int MAPS = 3;

  /** Discs from a speck up, which overlap each other and the image's edge. */
  private static Mat discs(int ground) {
    Mat truth = Mats.filled(SIDE, SIDE, CvType.CV_32SC1, ground);
    Random random = new Random(1);
    for (int disc = 0; disc < 14; disc++) {
      Point centre = new Point(random.nextInt(SIDE), random.nextInt(SIDE));
      Imgproc.circle(truth, centre, 14 - disc, Scalar.all(LabelledCrowd.FIRST_OBJECT + disc), -1);
    }
    return truth;
  }

  @Test
  void bothStandardiseAndScaleAnImageAlike() throws Exception {
    Mat image = Mats.scene(1, SIDE, SIDE);
    List<float[]> python = TrainingPython.call("counter_input", floats(image), floats(discs(1)));
    Contrast bytes = new Contrast(image);
    assertAgree("the mean", python.get(0), floats(bytes.mean), 1e-5);
    assertAgree("the spread", python.get(1), floats(bytes.spread[0]), 1e-5);
    Contrast unit = new Contrast(Mats.convert(image, CvType.CV_32F, 1 / 255.0));
    assertAgree("the spread of floats", python.get(1), floats(255 * unit.spread[0]), 1e-5);
    try (LabelledCrowd crowd = new LabelledCrowd(image, discs(1))) {
      assertAgree("the typical diameter", python.get(2), floats(crowd.diameter), 1e-5);
      double zoom = CrowdNetwork.DIAMETER / crowd.diameter;
      assertAgree("the zoom", python.get(3), floats(zoom), 1e-5);
    }
  }

  @Test
  void bothFindTheSameGradientOfTheMapsLoss() throws Exception {
    Planes logOdds = new Planes(4 * MAPS, SIDE / 2, SIDE / 2);
    TrainingPython.fillWithNoise(logOdds.channels, new Random(2), 3);
    List<float[]> python =
        TrainingPython.call(
            "counter_gradients",
            floats(CountTrainingTask.DOUBT),
            joined(logOdds.channels),
            floats(discs(0)),
            floats(discs(1)));
    for (int ground = 0; ground < 2; ground++) {
      Planes gradient = new Planes(4 * MAPS, SIDE / 2, SIDE / 2);
      try (MatScope scope = new MatScope()) {
        Mat truth = Mats.convert(discs(ground), CvType.CV_32F, 1);
        CountTrainingTask.addSlopes(truth, logOdds, gradient, scope);
      }
      // Java sums the maps' losses, where Python takes their mean.
      float[] mean = joined(gradient.channels);
      for (int i = 0; i < mean.length; i++) {
        mean[i] /= MAPS;
      }
      // Java takes the logistic function from a table that is right to 0.002.
      assertAgree("on a ground of " + ground, python.get(ground), mean, 0.0021);
    }
  }
}
