package io.amrcv.edges.internal;

import static io.amrcv.edges.internal.Crops.SIDE;
import static io.amrcv.opencv.testing.TrainingPython.assertAgree;
import static io.amrcv.opencv.testing.TrainingPython.floats;
import static io.amrcv.opencv.testing.TrainingPython.joined;

import io.amrcv.models.internal.Planes;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.TrainingPython;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class EdgeAgreementTest {
  private static final int CELLS = SIDE / 4;

  @Test
  void bothStandardiseAnImageAlike() throws Exception {
    Mat bytes = Mats.scene(1, 64, 64);
    float[] python = TrainingPython.call("edge_input", floats(bytes)).get(0);
    for (Mat image : List.of(bytes, Mats.convert(bytes, CvType.CV_32F, 1 / 255.0))) {
      Exposure exposure = new Exposure(image);
      double[] java =
          Arrays.stream(Mats.values(image))
              .map(value -> (value - exposure.centre) / exposure.spread)
              .toArray();
      assertAgree(CvType.typeToString(image.type()), python, floats(java), 1e-5);
    }
  }

  @Test
  void bothFindTheSameGradientsOfTheLoss() throws Exception {
    Random random = new Random(1);
    Mat truth = Mats.filled(SIDE, SIDE, CvType.CV_32SC1, 1);
    for (int disc = 0; disc < 10; disc++) {
      Point centre = new Point(random.nextInt(SIDE), random.nextInt(SIDE));
      Imgproc.circle(truth, centre, 40 - 4 * disc, Scalar.all(2 + disc), -1);
    }
    Planes logOdds = new Planes(4, SIDE / 2, SIDE / 2);
    Planes cues = new Planes(8, CELLS, CELLS);
    TrainingPython.fillWithNoise(logOdds.channels, random, 3);
    TrainingPython.fillWithNoise(cues.channels, random, 0.4);
    int[][] pairs = Loss.pairs(new Random(2));
    List<float[]> python =
        TrainingPython.call(
            "edge_gradients",
            floats(truth),
            joined(logOdds.channels),
            joined(cues.channels),
            floats(Arrays.stream(pairs).mapToDouble(pair -> pair[0]).toArray()),
            floats(Arrays.stream(pairs).mapToDouble(pair -> pair[1]).toArray()));

    Crops.Crop crop = wholeOf(truth);
    Planes ofEdges = new Planes(4, SIDE / 2, SIDE / 2);
    Loss.ofEdges(crop, logOdds, ofEdges);
    // Java rounds the blur's weights to three places.
    assertAgree("the edges", withoutRim(python.get(0)), joined(ofEdges.channels), 2e-3);

    Planes ofCues = new Planes(8, CELLS, CELLS);
    Loss.ofCues(crop, cues, ofCues, new Random(2));
    int size = 7 * CELLS * CELLS;
    float[] expected = python.get(1);
    float[] found = joined(ofCues.channels);
    assertAgree("the embedding", Arrays.copyOf(expected, size), Arrays.copyOf(found, size), 1e-4);
    assertAgree(
        "the size", Arrays.copyOfRange(expected, size, expected.length), ofCues.channels[7], 1e-4);
  }

  private static Crops.Crop wholeOf(Mat truth) {
    Crops.Crop crop = new Crops.Crop();
    truth.get(0, 0, crop.segments);
    int[] areas = new int[Arrays.stream(crop.segments).max().orElseThrow() + 1];
    Arrays.stream(crop.segments).forEach(segment -> areas[segment]++);
    for (int p = 0; p < SIDE * SIDE; p++) {
      crop.logSides[p] = Crops.logSide(areas[crop.segments[p]]);
    }
    return crop;
  }

  /** Java learns nothing from a crop's outermost pixels, for which the blur lacks neighbours. */
  private static float[] withoutRim(float[] blocks) {
    int half = SIDE / 2;
    for (int i = 0; i < blocks.length; i++) {
      int channel = i / (half * half);
      int x = 2 * (i % half) + channel % 2;
      int y = 2 * (i / half % half) + channel / 2;
      if (Math.min(x, y) == 0 || Math.max(x, y) == SIDE - 1) {
        blocks[i] = 0;
      }
    }
    return blocks;
  }
}
