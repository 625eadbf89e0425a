package io.amrcv.opencv.boofcv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import boofcv.struct.image.GrayS32;
import boofcv.struct.image.GrayS64;
import boofcv.struct.image.GrayU8;
import boofcv.struct.image.ImageBase;
import boofcv.struct.image.ImageDataType;
import boofcv.struct.image.ImageType;
import boofcv.struct.image.InterleavedU8;
import boofcv.struct.image.Planar;
import io.amrcv.opencv.testing.Mats;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;

class BoofCvBridgeTest {
  @Test
  void everyKindOfSubImageGoesBothWaysAndLeavesItsSurroundingsAlone() {
    Random random = new Random(1);
    List<ImageDataType> types =
        List.of(
            ImageDataType.U8,
            ImageDataType.S8,
            ImageDataType.U16,
            ImageDataType.S16,
            ImageDataType.S32,
            ImageDataType.F32,
            ImageDataType.F64);
    for (int depth = 0; depth < types.size(); depth++) {
      for (ImageType.Family family : ImageType.Family.values()) {
        int bands = family == ImageType.Family.GRAY ? 1 : 3;
        Mat source = Mats.relief(random, 9, 11 * bands, depth).reshape(bands);
        Rect window = new Rect(2, 1, 5, 6);
        ImageBase<?> whole = new ImageType<>(family, types.get(depth), bands).createImage(11, 9);
        BoofCvBridge.fromMat(source.submat(window), whole.subimage(2, 1, 7, 7));
        Mat expected = Mats.filled(9, 11, source.type(), 0);
        source.submat(window).copyTo(expected.submat(window));
        Mat back = Mats.empty();
        BoofCvBridge.toMat(whole, back);
        assertThat(back.type()).isEqualTo(source.type());
        assertArrayEquals(Mats.values(expected), Mats.values(back));
        Mat view = Mats.filled(9, 11, source.type(), 0);
        BoofCvBridge.toMat(whole.subimage(2, 1, 7, 7), view.submat(window));
        assertArrayEquals(Mats.values(expected), Mats.values(view));
      }
    }
  }

  @Test
  void reshapesAndKeepsTheOrderOfPixelsAndBands() {
    Mat mat = Mats.of(1, 2, CvType.CV_8UC3, 1, 2, 3, 4, 5, 250);
    Planar<GrayU8> planar = new Planar<>(GrayU8.class, 1);
    InterleavedU8 interleaved = new InterleavedU8(1, 1, 1);
    BoofCvBridge.fromMat(mat, planar);
    BoofCvBridge.apply(Mat::copyTo, planar, interleaved);
    assertThat(planar.getBand(2).get(1, 0)).isEqualTo(250);
    assertThat(interleaved.getBand(1, 0, 0)).isEqualTo(4);
  }

  @Test
  void refusesWhatWouldLoseValues() {
    Mat labels = Mats.filled(2, 2, CvType.CV_32S, 300);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BoofCvBridge.fromMat(labels, new GrayU8(2, 2)))
        .withMessageContaining("CV_32SC1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BoofCvBridge.toMat(new GrayS64(2, 2), labels))
        .withMessageContaining("S64");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BoofCvBridge.fromMat(labels, new GrayS32(9, 9).subimage(0, 0, 3, 3)))
        .withMessageContaining("sub-image");
  }
}
