package io.amrcv.thorough.internal;

import static io.amrcv.opencv.testing.TrainingPython.assertAgree;
import static io.amrcv.opencv.testing.TrainingPython.floats;
import static io.amrcv.opencv.testing.TrainingPython.joined;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.models.store.HubModel;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.internal.stage.Resources;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Rect2d;
import org.opencv.imgcodecs.Imgcodecs;

/** Holds the shipped graphs, run from Java, to the models of Hugging Face's transformers. */
@Slow
class HubAgreementTest {
  private static final List<String> GRAPHS =
      List.of("sam-encoder.onnx", "sam-decoder.onnx", "dino.onnx");

  /** As a share of the largest value. */
  private static final double TOLERANCE = 1e-4;

  @TempDir static Path folder;
  private static Backbones models;
  private static Mat picture;

  @BeforeAll
  static void runPyTorch() throws Exception {
    String python = Needs.pythonWithTorch();
    Needs.largeModels();
    ModelStore store = ModelStore.standard();
    OpenCv.load();
    picture = Mats.scene(1, 224, 320);
    Imgcodecs.imwrite(folder.resolve("picture.png").toString(), picture);
    for (String graph : GRAPHS) {
      Files.write(folder.resolve(graph), Resources.read("io/amrcv/thorough/" + graph));
    }
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(
                python,
                "-m",
                "tests.hub_reference",
                store.locate(HubModel.SAM2_TINY).toAbsolutePath().toString(),
                store.locate(HubModel.DINOV2_SMALL).toAbsolutePath().toString(),
                folder.toString())
            .directory(Needs.ROOT.resolve("amr/training").toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    int exitCode = process.waitFor();
    assertThat(exitCode).as("Python's exit code, after:%n%s", Files.readString(log)).isZero();
    models = new Backbones(store);
  }

  @AfterAll
  static void close() {
    if (models != null) {
      models.close();
    }
  }

  private static float[] python(String name) throws IOException {
    FloatBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name))).asFloatBuffer();
    float[] values = new float[file.remaining()];
    file.get(values);
    return values;
  }

  /** PyTorch's prompts name pixels, whose middles lie half a pixel further. */
  @Test
  void samGivesTheSameMasksAndQualities() throws IOException {
    SamView view = new SamView(models, picture, new Rect(0, 0, 320, 224), 1);
    assertSame("click", view, SamView.click(new Point(100.5, 80.5)));
    assertSame("box", view, SamView.box(new Rect2d(60.5, 40.5, 140, 110)));
  }

  private static void assertSame(String name, SamView view, double[] prompt) throws IOException {
    List<SamView.Answer> four = view.decode(List.of(prompt), Integer.MAX_VALUE).get(0);
    float[] masks = joined(four.stream().map(one -> one.logits.values).toArray(float[][]::new));
    float[] qualities = floats(four.stream().mapToDouble(one -> one.quality).toArray());
    assertAgree("the masks of a " + name, python(name + ".masks"), masks, TOLERANCE);
    assertAgree("the qualities of a " + name, python(name + ".qualities"), qualities, TOLERANCE);
  }

  @Test
  void dinoGivesTheSameFeatures() throws IOException {
    Rect part = new Rect(0, 0, 308, 224);
    FeatureGrid grid = new FeatureGrid(models.dino, picture, part, part.size());
    assertAgree("the features", python("features"), grid.values, TOLERANCE);
  }

  @Test
  void theScriptWritesTheShippedGraphs() {
    for (String graph : GRAPHS) {
      assertThat(folder.resolve("again").resolve(graph))
          .hasSameBinaryContentAs(folder.resolve(graph));
    }
  }

  /** The smallest tensor of weights has more distinct fractions than the formulas need. */
  @Test
  void theGraphsHoldNoWeights() throws IOException {
    for (String graph : GRAPHS) {
      float[] ownAndExternal = python(graph + ".values");
      assertThat(ownAndExternal[0]).as("fractions in %s", graph).isLessThan(4);
      assertThat(ownAndExternal[1]).as("weights that %s reads", graph).isGreaterThan(3e6f);
    }
  }
}
