package io.amrcv.edges;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.edges.internal.Geometry;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

@Slow
class XimgprocTest {
  private static final String SCRIPT =
      """
      import sys, cv2, numpy
      detector = cv2.ximgproc.createStructuredEdgeDetection(sys.argv[1])
      for name in sys.argv[2:]:
          rgb = cv2.cvtColor(cv2.imread(name), cv2.COLOR_BGR2RGB).astype(numpy.float32) / 255
          cv2.imwrite(name + '.tiff', detector.detectEdges(rgb))
      """;

  @TempDir Path folder;

  private void assertAgreement(Path model) throws Exception {
    List<String> command =
        new ArrayList<>(List.of(Needs.pythonWithXimgproc(), "-c", SCRIPT, model.toString()));
    for (int[] size : new int[][] {{120, 160}, {121, 163}, {123, 161}, {225, 400}, {90, 41}}) {
      Mat image = Mats.noisy(Mats.scene(size[0], size[0], size[1]), new Random(1), 6);
      command.add(folder.resolve(size[0] + ".png").toString());
      Imgcodecs.imwrite(command.get(command.size() - 1), image);
    }
    assertThat(
            new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start()
                .waitFor())
        .isZero();
    EdgeModel loaded = EdgeModel.read(model);
    for (String name : command.subList(4, command.size())) {
      Mat expected = Imgcodecs.imread(name + ".tiff", Imgcodecs.IMREAD_UNCHANGED);
      assertThat(Core.mean(expected).val[0]).isGreaterThan(0.01);
      assertThat(
              Mats.meanAbsoluteError(
                  Mats.run(StructuredEdges.builder(loaded).build(), Imgcodecs.imread(name)),
                  expected))
          .as(name)
          .isLessThan(1e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void agreesOnGeneratedForests(int bands) throws Exception {
    assertAgreement(
        Files.writeString(
            folder.resolve("model.yml"),
            Forests.yaml(bands, Geometry.standard(8).values(), 1001, bands)));
  }

  @Test
  void agreesWithOtherOptions() throws Exception {
    assertAgreement(
        Files.writeString(
            folder.resolve("model.yml"),
            Forests.yaml(5, new int[] {3, 2, 4, 4, 4, 48, 12, 6, 1, 4, 12, 3}, 301, 1)));
  }

  @Test
  void agreesOnTheBundledModelInOpenCvsFormat() throws Exception {
    EdgeModel.bundled().writeOpenCv(folder.resolve("model.yml.gz"));
    assertAgreement(folder.resolve("model.yml.gz"));
  }
}
