package io.amrcv.amr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.gradient.MultiscaleGradient;
import io.amrcv.amr.gradient.SobelGradient;
import io.amrcv.amr.morphology.Amr;
import io.amrcv.amr.morphology.Connectivity;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.Hierarchy;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.RegionGraph;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.amr.region.Regions;
import io.amrcv.amr.testing.Plain;
import io.amrcv.amr.watershed.Watershed;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatOperator;
import io.amrcv.opencv.Trait;
import io.amrcv.opencv.ValueRange;
import io.amrcv.opencv.internal.Lab;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class StagesTest {
  /** A user's stage, of no class that the library knows. */
  private record Own(MatOperator inner, double gradientScale) implements MatOperator {
    @Override
    public void apply(Mat src, Mat dst) {
      throw new AssertionError("a segmenter hands over its frame");
    }

    @Override
    public void applyTo(Frame frame, Mat src, Mat dst) {
      inner.applyTo(frame, src, dst);
      dst.convertTo(dst, -1, gradientScale);
    }

    @Override
    public Set<Trait> traits() {
      return inner.traits();
    }
  }

  private record OwnGrouping(Grouping inner) implements Grouping {
    @Override
    public void apply(Mat image, Mat gradient, Mat labels, Mat dst) {
      throw new AssertionError("a segmenter hands over its frame");
    }

    @Override
    public void applyTo(Frame frame, Mat gradient, Mat labels, Mat dst) {
      inner.applyTo(frame, gradient, labels, dst);
    }

    @Override
    public Optional<Hierarchy> hierarchyOf(Frame frame, Mat gradient, Mat labels) {
      return inner.hierarchyOf(frame, gradient, labels);
    }

    @Override
    public Set<Trait> traits() {
      return inner.traits();
    }
  }

  @Test
  void aUsersOwnStagesGetAllThatOursGet() {
    Mat drawing = Mats.convert(Drawn.threeShapes(new Random(1)), CvType.CV_8U, 50);
    Segmenter own =
        Segmenter.builder()
            .gradient(new Own(SobelGradient.builder().build(), 64))
            .filter(new Own(RegionMerging.startingFilter().build(), 1))
            .grouping(new OwnGrouping(RegionMerging.builder().build()))
            .build();
    Segmenter ours = Segmenter.builder().gradient(SobelGradient.builder().build()).build();
    assertThat(own.hierarchy(drawing).levels())
        .isNotEmpty()
        .isEqualTo(ours.hierarchy(drawing).levels());
    Mat wide = Mats.scene(1, 120, 200);
    Mat expected = Mats.empty();
    Mat actual = Mats.empty();
    try (VideoSegmenter ownVideo = VideoSegmenter.of(own);
        VideoSegmenter ourVideo = VideoSegmenter.of(ours)) {
      for (int x = 0; x < 20; x += 4) {
        ourVideo.apply(wide.colRange(x, x + 160), expected);
        ownVideo.apply(wide.colRange(x, x + 160), actual);
        assertArrayEquals(Mats.ints(expected), Mats.ints(actual));
      }
    }
    try (Segmenter lined =
        Segmenter.builder().flood(new Own(Watershed.builder().lines(true).build(), 1)).build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> lined.apply(wide, actual))
          .withMessageContaining("lines");
    }
  }

  @Test
  void aPinnedRangeIsNotGuessedAgain() {
    Mat dim = Mats.convert(Mats.scene(1, 60, 80), CvType.CV_16U, 4);
    ValueRange range = ValueRange.of(0, 65535);
    Mat expected = Mats.run(MultiscaleGradient.builder().valueRange(range).build(), dim);
    MatOperator copy = Mat::copyTo;
    for (MatOperator gradient :
        List.of(
            MultiscaleGradient.builder().build(),
            copy.andThen(MultiscaleGradient.builder().build()))) {
      Mat actual = Mats.empty();
      try (Segmenter segmenter = Segmenter.builder().gradient(gradient).valueRange(range).build()) {
        segmenter.apply(dim, actual);
        segmenter.lastGradient(actual);
        assertArrayEquals(Mats.values(expected), Mats.values(actual));
        Mat fragments = Mats.empty();
        segmenter.lastFragments(fragments);
        try (RegionMerging pinned = RegionMerging.builder().valueRange(range).build()) {
          assertThat(segmenter.hierarchy(dim).levels())
              .isEqualTo(pinned.hierarchy(dim, expected, fragments).levels());
        }
      }
    }
  }

  private static double[] levels(RegionMerging.Builder settings, double peak) {
    Mat scene = Mats.scene(1, 60, 80);
    Mat gradient = Mats.run(SobelGradient.builder().build(), scene);
    Mat fragments =
        Mats.run(
            Amr.builder().minScale(1).maxScale(1).build().andThen(Watershed.builder().build()),
            gradient);
    try (RegionMerging merging = settings.learned(false).build()) {
      return merging
          .hierarchy(
              scene,
              Mats.convert(gradient, CvType.CV_32F, peak / Core.minMaxLoc(gradient).maxVal),
              fragments)
          .levels();
    }
  }

  @Test
  void mergingHasNoJumpInTheGradientsScale() {
    double[] expected = levels(RegionMerging.builder(), 1);
    assertThat(expected).hasSizeGreaterThan(20);
    for (double peak : new double[] {1e-6, 0.3, 2.2, 15.9, 16.1, 300, 1e7}) {
      assertArrayEquals(expected, levels(RegionMerging.builder().gradientScale(peak), peak), 1e-5);
      if (peak > 2.5) {
        assertArrayEquals(expected, levels(RegionMerging.builder(), peak), 1e-5);
      }
    }
    assertArrayEquals(
        levels(RegionMerging.builder(), 1.999), levels(RegionMerging.builder(), 2.001), 0.01);
  }

  /**
   * The definition: measure afresh, and join the smallest region to the nearest colour beside it.
   */
  private static int[] joinPlainly(int[] given, Mat image, int minArea) {
    int[] labels = given.clone();
    float[][] lab = new float[3][1];
    while (true) {
      Mat mat =
          Mats.of(
              image.rows(),
              image.cols(),
              CvType.CV_32S,
              Arrays.stream(labels).asDoubleStream().toArray());
      Regions regions = Regions.of(mat);
      Region smallest = Collections.min(regions.all(), Comparator.comparingInt(Region::area));
      if (smallest.area() >= minArea || regions.all().size() == 1) {
        return new Plain(image.cols(), image.rows(), Mats.values(mat)).plateaus(Connectivity.EIGHT);
      }
      Regions first =
          Regions.of(
              Mats.of(
                  image.rows(),
                  image.cols(),
                  CvType.CV_32S,
                  Arrays.stream(given).asDoubleStream().toArray()),
              image);
      Map<Integer, double[]> colours = new HashMap<>();
      for (int p = 0; p < labels.length; p++) {
        double[] bgr = first.get(given[p]).meanColour().val;
        Lab.fromFloats(
            new float[] {(float) (bgr[0] / 255), (float) (bgr[1] / 255), (float) (bgr[2] / 255)},
            0,
            1,
            lab);
        for (int channel = 0; channel < 3; channel++) {
          colours.computeIfAbsent(labels[p], unseen -> new double[3])[channel] +=
              (double) lab[channel][0] / regions.get(labels[p]).area();
        }
      }
      double[] own = colours.get(smallest.label());
      int best =
          Collections.min(
              RegionGraph.of(mat).neighbours(smallest.label()),
              Comparator.comparingDouble(
                  other ->
                      IntStream.range(0, 3)
                          .mapToDouble(i -> Math.pow(colours.get(other)[i] - own[i], 2))
                          .sum()));
      Arrays.setAll(labels, p -> labels[p] == smallest.label() ? best : labels[p]);
    }
  }

  @Test
  void smallRegionsJoinTheNeighbourOfTheNearestColour() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      Mat image =
          Mats.noisy(
              Mats.filled(1 + random.nextInt(20), 1 + random.nextInt(20), CvType.CV_8UC3, 128),
              random,
              50);
      int minArea = 2 + random.nextInt(40);
      Segmenter.Builder stages =
          Segmenter.builder()
              .filter(Mat::copyTo)
              .grouping(Grouping.NONE)
              .workingPixels(trial % 2 * 100);
      int[] fine = Mats.ints(Mats.run(stages.build(), image));
      assertArrayEquals(
          joinPlainly(fine, image, minArea),
          Mats.ints(Mats.run(stages.minArea(minArea).build(), image)),
          "trial " + trial);
    }
  }
}
