package io.amrcv.edges.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class EdgeTrainerTest {
  @TempDir Path folder;

  private static TrainingImage disc(int seed) {
    return (scope, image) -> {
      Random random = new Random(seed);
      Mat truth = Mats.filled(90, 90, CvType.CV_8U, 0);
      Imgproc.circle(truth, new Point(45, 45), 18 + seed, Scalar.all(1), -1);
      Mat picture = Mats.convert(truth, CvType.CV_8U, 100);
      Core.add(picture, Scalar.all(50), picture);
      Mats.noisy(picture, random, 5).copyTo(image);
      return List.of(truth);
    };
  }

  private static final List<TrainingImage> DISCS =
      IntStream.range(0, 8).mapToObj(EdgeTrainerTest::disc).toList();

  private static EdgeTrainer.Builder small() {
    return EdgeTrainer.builder().trees(2).patches(4000);
  }

  private static byte[] bytes(EdgeModel model) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    model.write(out);
    return out.toByteArray();
  }

  @Test
  void learnsToFindUnseenBoundaries() throws IOException {
    Mat image = Mats.empty();
    disc(12).load(new MatScope(), image);
    Mat edges = Mats.run(StructuredEdges.builder(small().build().train(DISCS)).build(), image);
    assertThat(edges.get(45, 75)[0]).isGreaterThan(0.5);
    assertThat(Core.mean(edges.submat(30, 60, 30, 60)).val[0]).isLessThan(0.02);
  }

  @Slow
  @Test
  void dependsOnTheSeedAndNotOnTheThreads() throws IOException {
    assertThat(bytes(small().threads(1).build().train(DISCS)))
        .isEqualTo(bytes(small().threads(3).build().train(DISCS)))
        .isNotEqualTo(bytes(small().seed(2).build().train(DISCS)));
  }

  @Slow
  @Test
  void resumesAfterTheLastFinishedTreeOfTheSameData() throws IOException {
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                small()
                    .checkpoints(folder)
                    .progress(
                        share -> {
                          if (share > 0.6) {
                            throw new IllegalStateException("killed");
                          }
                        })
                    .build()
                    .train(DISCS));
    List<Double> shares = new ArrayList<>();
    assertThat(bytes(small().checkpoints(folder).progress(shares::add).build().train(DISCS)))
        .isEqualTo(bytes(small().build().train(DISCS)));
    assertThat(shares).startsWith(0.5).endsWith(1.0).isSorted();
    assertThat(bytes(small().checkpoints(folder).build().train(DISCS.subList(0, 4))))
        .isEqualTo(bytes(small().build().train(DISCS.subList(0, 4))));
  }

  @Test
  void refusesATruthOfAnotherSize() {
    TrainingImage bad =
        (scope, image) -> {
          Mats.scene(1, 40, 40).copyTo(image);
          return List.of(Mats.filled(30, 40, CvType.CV_8U, 1));
        };
    assertThatIllegalArgumentException()
        .isThrownBy(() -> small().build().train(List.of(disc(1), bad)))
        .withMessageContaining("training image 2");
  }
}
