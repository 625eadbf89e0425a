package io.amrcv.amr.video.internal.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.testing.Mats;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;

class ChangeDetectorTest {
  @ParameterizedTest
  @CsvSource({"1,1,0", "1,91,0", "77,1,0", "61,83,0", "120,160,2", "120,160,5"})
  void anyPixelIsSeenAndNoiseIsNot(int rows, int cols, int noise) {
    Random random = new Random(rows + noise);
    Mat ground = Mats.filled(rows, cols, CvType.CV_8UC3, 40);
    try (MatScope scope = new MatScope()) {
      ChangeDetector detector = new ChangeDetector(scope);
      detector.compare(Mats.noisy(ground, random, noise));
      assertThat(detector.box).isEqualTo(new Rect(0, 0, cols, rows));
      detector.keep();
      for (int trial = 0; trial < 20; trial++) {
        Mat picture = Mats.noisy(ground, random, noise);
        detector.compare(picture);
        assertThat(detector.box.empty()).isTrue();
        Rect pixel = new Rect(random.nextInt(cols), random.nextInt(rows), 1, 1);
        picture.submat(pixel).setTo(new Scalar(40, 250, 40));
        detector.compare(picture);
        assertThat(detector.box.contains(pixel.tl())).as("%s", pixel).isTrue();
        assertThat(detector.box.area()).isLessThanOrEqualTo(4);
      }
    }
  }
}
