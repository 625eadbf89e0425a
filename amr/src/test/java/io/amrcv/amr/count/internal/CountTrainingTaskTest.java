package io.amrcv.amr.count.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class CountTrainingTaskTest {
  /** Log odds that grow without end wreck a longer fit. */
  @Slow
  @Test
  void aPlainGroundDoesNotDriveTheLogOddsApart() {
    Mat image = Mats.filled(192, 192, CvType.CV_8UC3, 25);
    Mat truth = Mats.filled(192, 192, CvType.CV_32SC1, 1);
    for (int disc = 0; disc < 4; disc++) {
      Point centre = new Point(30 + 42 * disc, 40 + 100 * (disc % 2));
      Imgproc.circle(image, centre, 12, Scalar.all(200), -1);
      Imgproc.circle(truth, centre, 12, Scalar.all(LabelledCrowd.FIRST_OBJECT + disc), -1);
    }
    Mat noisy = Mats.noisy(image, new Random(1), 4);
    float[][] maps = {{}, {}, {}};
    try (LabelledCrowd crowd = new LabelledCrowd(noisy, truth);
        CrowdNetwork taught =
            new CrowdNetwork(
                CountTrainingTask.teach(
                    CrowdNetwork.bundled(), List.of(crowd), 50, 1, 2, () -> {}))) {
      taught.map(noisy, new Rect(0, 0, 192, 192), noisy.size(), new Contrast(noisy), maps);
    }
    float[] odds = maps[CrowdNetwork.OBJECT];
    assertThat(odds[40 * 192 + 30]).isPositive();
    assertThat(IntStream.range(0, 192 * 192).mapToDouble(p -> odds[p]).average().orElseThrow())
        .isBetween(-8.0, -3.0);
  }
}
