package io.amrcv.edges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.amrcv.models.internal.Graph;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.internal.stage.Resources;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.NativeMemory;
import io.amrcv.opencv.testing.Onnx;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.opencv.core.Mat;

class NetworkReuseTest {
  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private static Mat edges(String file, int rows, int cols) throws IOException {
    byte[] onnx = Onnx.described(Resources.read("io/amrcv/edges/open.onnx"), file);
    try (EdgeNetwork network = EdgeNetwork.builder(NetworkModel.of(file, onnx)).build()) {
      Mat edges = new Mat();
      network.apply(Mats.scene(1, rows, cols), edges);
      return edges;
    }
  }

  @Test
  void noResultDependsOnTheImagesBefore() throws IOException {
    double[] fresh = Mats.values(edges("fresh", 200, 260));
    for (int side : new int[] {20, 352, 400}) {
      edges("after " + side, side, side);
      assertThat(Mats.values(edges("after " + side, 200, 260))).isEqualTo(fresh);
    }
  }

  @Slow
  @Test
  void readingOneFileAgainTakesNoMoreMemory() throws IOException {
    edges("again", 64, 64);
    long before = NativeMemory.residentKilobytes();
    for (int round = 0; round < 30; round++) {
      edges("again", 64, 64);
    }
    assertThat(NativeMemory.residentKilobytes() - before).isLessThan(60_000);
  }

  @Slow
  @Test
  void closingFreesTheBuffersOfALargeImage() throws IOException {
    edges("large", 64, 64);
    long before = NativeMemory.residentKilobytes();
    edges("large", 1500, 2000).release();
    // The layers of this image take about 250 MB, and the heap may have grown.
    assertThat(NativeMemory.residentKilobytes() - before).isLessThan(150_000);
  }

  @Test
  void plainJavaTakesPackedNumbersAndOnlyItsOwnEnlargement() {
    assertThat(new Graph(Onnx.resizing("nearest", 2)).outputs()).containsExactly("map");
    for (byte[] other : List.of(Onnx.resizing("linear", 2), Onnx.resizing("nearest", 4))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> new Graph(other))
          .withMessageContaining("enlargement");
    }
  }
}
