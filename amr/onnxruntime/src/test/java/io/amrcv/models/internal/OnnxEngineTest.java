package io.amrcv.models.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.amr.ObjectCounter;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.internal.stage.Resources;
import io.amrcv.opencv.testing.Mats;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class OnnxEngineTest {
  @BeforeEach
  void load() {
    OpenCv.load();
    Core.setRNGSeed(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"edges/open.onnx", "amr/count/counter.onnx", "amr/cut/cutter.onnx"})
  void eachNetworkGivesWhatPlainJavaDoesAtAnySize(String file) {
    byte[] onnx = Resources.read("io/amrcv/" + file);
    int channels = new Graph(onnx).convolutions.get(0).inputs;
    try (Runner engine = Runner.of(file, onnx, "CPU", channels, 0);
        Runner plain = new JavaRunner(file, onnx)) {
      assertThat(engine.getClass().getSimpleName()).isEqualTo("OnnxRunner");
      assertThat(engine.outputs()).isEqualTo(plain.outputs());
      for (int[] sides : new int[][] {{32, 32}, {96, 160}, {224, 32}}) {
        Mat blob = new Mat(new int[] {1, channels, sides[0], sides[1]}, CvType.CV_32F);
        Core.randn(blob, 0, 1);
        List<String> wanted = plain.outputs().subList(sides[0] == 96 ? 0 : 1, 2);
        List<Mat> quick = engine.run(blob, wanted);
        List<Mat> slow = plain.run(blob, wanted);
        for (int i = 0; i < wanted.size(); i++) {
          assertThat(Core.norm(quick.get(i), slow.get(i), Core.NORM_INF))
              .isLessThan(1e-4 * Core.norm(slow.get(i), Core.NORM_INF));
        }
      }
    }
  }

  @Test
  void aCounterCountsOnIt() {
    Mat image = Mats.filled(200, 300, CvType.CV_8UC3, 50);
    for (int disc = 0; disc < 6; disc++) {
      Imgproc.circle(
          image, new Point(30 + 47 * disc, 60 + 80 * (disc % 2)), 15, Scalar.all(210), -1);
    }
    try (ObjectCounter counter = ObjectCounter.builder().build()) {
      assertThat(Core.minMaxLoc(Mats.run(counter, image)).maxVal).isEqualTo(6);
    }
  }

  @Test
  void aDamagedFileGetsTheUsualError() {
    byte[] cut = Arrays.copyOf(Resources.read("io/amrcv/edges/open.onnx"), 5000);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Runner.of("cut.onnx", cut, "CPU", 3, 0))
        .withMessageContaining("cut.onnx is not a usable ONNX model");
  }
}
