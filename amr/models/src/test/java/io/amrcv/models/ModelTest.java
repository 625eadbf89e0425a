package io.amrcv.models;

import static io.amrcv.models.Graphs.input;
import static io.amrcv.models.Graphs.ints;
import static io.amrcv.models.Graphs.node;
import static io.amrcv.models.Graphs.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.opencv.ChannelOrder;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.NativeMemory;
import io.amrcv.opencv.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

class ModelTest {
  private static final int WIDTH = 8;
  private static final Tensor PROJECTION = random(1, WIDTH, WIDTH);

  @TempDir Path folder;

  @BeforeAll
  static void load() {
    OpenCv.load();
  }

  private static Tensor random(int seed, int... shape) {
    Random random = new Random(seed);
    float[] values = new float[Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (random.nextGaussian() / 2);
    }
    return Tensor.of(values, shape);
  }

  /** softmax(queries × projection × memoryᵀ) × memory, for any numbers of rows. */
  private static byte[] attention(byte[] projection) {
    return Graphs.model(
        node("MatMul", "queries projection", "projected"),
        node("Transpose", "memory", "keys", ints("perm", 1, 0)),
        node("MatMul", "projected keys", "scores"),
        node("Softmax", "scores", "shares"),
        node("MatMul", "shares memory", "attended"),
        projection,
        input("queries", -1, WIDTH),
        input("memory", -1, WIDTH),
        output("attended", -1, WIDTH),
        output("shares", -1, -1));
  }

  private static ModelDescription.Builder attention() {
    return ModelDescription.builder(
        "attention", attention(Graphs.weights("projection", PROJECTION)));
  }

  private static ModelDescription.Builder weightless() {
    return ModelDescription.builder(
        "attention", attention(Graphs.externalWeights("projection", PROJECTION, 24)));
  }

  private Path weightsFile() throws IOException {
    return Files.write(
        folder.resolve("0a1b2c"), Graphs.join(new byte[24], Graphs.bytes(PROJECTION), new byte[5]));
  }

  private static void assertAttends(Model model, int queryRows, int memoryRows) {
    float[] queries = random(queryRows, queryRows, WIDTH).values();
    float[] memory = random(-memoryRows, memoryRows, WIDTH).values();
    float[] expected = new float[queries.length];
    for (int q = 0; q < queryRows; q++) {
      double[] scores = new double[memoryRows];
      for (int m = 0; m < memoryRows; m++) {
        for (int i = 0; i < WIDTH * WIDTH; i++) {
          scores[m] +=
              queries[q * WIDTH + i / WIDTH]
                  * PROJECTION.values()[i]
                  * memory[m * WIDTH + i % WIDTH];
        }
      }
      double total = Arrays.stream(scores).map(Math::exp).sum();
      for (int i = 0; i < memory.length; i++) {
        expected[q * WIDTH + i % WIDTH] +=
            (float) (Math.exp(scores[i / WIDTH]) / total * memory[i]);
      }
    }
    Map<String, Tensor> results =
        model.run(
            Map.of(
                "queries", Tensor.of(queries, queryRows, WIDTH),
                "memory", Tensor.of(memory, memoryRows, WIDTH)));
    assertThat(results.keySet()).containsExactly("attended", "shares");
    assertThat(results.get("shares").shape()).containsExactly(queryRows, memoryRows);
    assertThat(results.get("attended").values()).containsExactly(expected, within(1e-5f));
  }

  @Test
  void attentionOverTwoInputsIsItsDefinitionAtAnySizeOnManyThreads() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try (Model model = Model.open(attention().build())) {
      assertThat(model.engine()).isEqualTo(Engine.ONNX_RUNTIME);
      assertThat(model.description().inputs()).containsExactly("queries", "memory");
      List<Callable<Object>> runs = new ArrayList<>();
      for (int i = 0; i < 60; i++) {
        int rows = i;
        runs.add(Executors.callable(() -> assertAttends(model, rows % 13, 1 + rows % 7)));
      }
      for (Future<Object> run : threads.invokeAll(runs)) {
        run.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void weightsMayLieBehindALinkAndNothingIsWrittenBesideThem() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), weightsFile().getFileName());
    assertThat(link.toFile().setReadOnly()).isTrue();
    try (Model model = Model.open(weightless().weights(link).build())) {
      assertAttends(model, 3, 5);
    }
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("link", "0a1b2c");
  }

  @Test
  void theSameModelSharesOneSessionUntilItsLastUserCloses() throws IOException {
    Path file = weightsFile();
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    int before = SharedSession.openCount();
    Model first = Model.open(weightless().weights(file).build());
    try (Model second = Model.open(weightless().weights(link).build())) {
      assertThat(SharedSession.openCount()).isEqualTo(before + 1);
      first.close();
      first.close();
      assertThatIllegalStateException().isThrownBy(() -> assertAttends(first, 1, 1));
      assertAttends(second, 2, 2);
    }
    assertThat(SharedSession.openCount()).isEqualTo(before);
  }

  @Test
  void moreModelsStartNoMoreThreads() throws IOException {
    Path tasks = Path.of("/proc/self/task");
    Needs.available(Files.exists(tasks), "Linux's /proc");
    List<Model> models = new ArrayList<>(List.of(Model.open(attention().build())));
    int before = tasks.toFile().list().length;
    for (int seed = 2; seed < 32; seed++) {
      byte[] other = attention(Graphs.weights("projection", random(seed, WIDTH, WIDTH)));
      models.add(Model.open(ModelDescription.builder("other", other).build()));
    }
    assertThat(tasks.toFile().list().length).isLessThan(before + 15);
    models.forEach(Model::close);
  }

  @Test
  void aLargeRunGivesItsMemoryBack() throws IOException {
    try (Model model = Model.open(attention().build())) {
      assertAttends(model, 2, 2);
      long before = NativeMemory.residentKilobytes();
      // The scores and the shares have 144 MB each.
      Tensor rows = random(1, 6000, WIDTH);
      model.run(Map.of("queries", rows, "memory", rows), List.of("attended"));
      assertThat(NativeMemory.residentKilobytes() - before).isLessThan(60_000);
    }
  }

  @Test
  void wrongWeightsAreRefusedWithTheCause() throws Exception {
    Path file = weightsFile();
    String sha256 =
        HexFormat.of()
            .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
    assertThat(weightless().weights(file).build().sha256()).isEqualTo(sha256);
    ModelDescription pinned = weightless().weights(file).sha256(sha256).build();
    Model.open(pinned).close();
    Files.write(file, new byte[100]);
    assertThatIOException().isThrownBy(() -> Model.open(pinned)).withMessageContaining("SHA-256");
    ModelDescription unpinned = weightless().weights(file).build();
    assertThatIOException().isThrownBy(() -> Model.open(unpinned)).withMessageContaining("short");
    Files.delete(file);
    assertThatIOException().isThrownBy(() -> Model.open(unpinned)).withMessageContaining("0a1b2c");
    assertThatIllegalArgumentException()
        .isThrownBy(weightless()::build)
        .withMessageContaining("lie in model.safetensors");
    assertThatIllegalArgumentException()
        .isThrownBy(attention().weights(file)::build)
        .withMessageContaining("holds its own weights");
  }

  @Test
  void wrongGraphsAndInputsAreRefusedWithTheCause() throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(ModelDescription.builder("page", new byte[] {60, 104, 116})::build)
        .withMessageContaining("page is not a usable ONNX model");
    byte[] integers = Graphs.model(Graphs.integerInput("ids", 4), output("y", 4));
    assertThatIllegalArgumentException()
        .isThrownBy(ModelDescription.builder("text", integers)::build)
        .withMessageContaining("input ids is not a tensor of 32-bit floats");
    assertThatIllegalArgumentException().isThrownBy(() -> Tensor.of(new float[5], 2, 3));
    Tensor rows = random(1, 2, WIDTH);
    try (Model model = Model.open(attention().build())) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> model.run(Map.of("queries", rows)))
          .withMessage("attention takes [queries, memory], not [queries]");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> model.run(Map.of("queries", rows, "memory", random(1, 2, 3))))
          .withMessage("memory has the shape [2, 3]; attention needs [any, 8]");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> model.run(Map.of("queries", rows, "memory", rows), List.of("keys")))
          .withMessage("attention gives [attended, shares], not [keys]");
    }
  }

  @Test
  void eachEngineSaysWhatItCannotRun() throws IOException {
    ModelDescription large = weightless().weights(weightsFile()).build();
    assertThat(Engine.values()).allMatch(Engine::isAvailable);
    assertThat(Engine.ONNX_RUNTIME.whyNot(large)).isEmpty();
    assertThat(Engine.DNN.whyNot(large)).contains("it cannot read weights from another file");
    assertThat(Engine.JAVA.whyNot(attention().build())).contains("it needs one input, named image");
    byte[] unknown =
        Graphs.model(node("Nonesuch", "image", "y"), input("image", 4), output("y", 4));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.open(ModelDescription.builder("odd", unknown).build()))
        .withMessageContainingAll("odd cannot run on ONNX_RUNTIME", "on DNN", "kind Nonesuch");
  }

  @ParameterizedTest
  @EnumSource
  void everyEngineConvolvesAtAnySize(Engine engine) throws IOException {
    Tensor taps = random(2, 2, 3, 1, 1);
    Tensor biases = random(3, 2);
    byte[] onnx =
        Graphs.model(
            node("Conv", "image w b", "sums", ints("strides", 2, 2), ints("kernel_shape", 1, 1)),
            node("Relu", "sums", "maps"),
            Graphs.weights("w", taps),
            Graphs.weights("b", biases),
            input("image", 1, 3, -1, -1),
            output("maps", 1, 2, -1, -1));
    try (Model model = Model.open(ModelDescription.builder("net", onnx).build(), engine)) {
      for (int side : new int[] {2, 10, 4}) {
        Tensor image = random(side, 1, 3, side, 6);
        float[] expected = new float[side * 3];
        for (int i = 0; i < expected.length; i++) {
          int map = i / (side / 2 * 3);
          float sum = biases.values()[map];
          for (int plane = 0; plane < 3; plane++) {
            int pixel = (plane * side + i / 3 % (side / 2) * 2) * 6 + i % 3 * 2;
            sum += taps.values()[3 * map + plane] * image.values()[pixel];
          }
          expected[i] = Math.max(0, sum);
        }
        Tensor maps = model.run(Map.of("image", image)).get("maps");
        assertThat(maps.shape()).containsExactly(1, 2, side / 2, 3);
        assertThat(maps.values()).containsExactly(expected, within(1e-5f));
      }
    }
  }

  @Test
  void dnnTakesTwoInputsByName() throws IOException {
    byte[] onnx =
        Graphs.model(
            node("Sub", "a b", "c"), input("a", 1, 3), input("b", 1, 3), output("c", 1, 3));
    try (Model model = Model.open(ModelDescription.builder("minus", onnx).build(), Engine.DNN)) {
      Tensor a = Tensor.of(new float[] {5, 7, 9}, 1, 3);
      Tensor b = Tensor.of(new float[] {1, 2, 3}, 1, 3);
      assertThat(model.run(Map.of("b", b, "a", a)).get("c").values()).containsExactly(4, 5, 6);
    }
  }

  @Test
  void aNormalisationOrdersAndScalesThePlanes() {
    Normalisation halves =
        Normalisation.of(ChannelOrder.RGB, new double[] {1, 0, 0.1}, new double[] {1, 0.5, 0.25});
    for (Mat image :
        List.of(
            new Mat(1, 2, CvType.CV_8UC3, new Scalar(51, 102, 0)),
            new Mat(1, 2, CvType.CV_32FC3, new Scalar(0.2, 0.4, 0)))) {
      Tensor planes = halves.toTensor(image);
      assertThat(planes.shape()).containsExactly(1, 3, 1, 2);
      assertThat(planes.values())
          .containsExactly(new float[] {-1, -1, 0.8f, 0.8f, 0.4f, 0.4f}, within(1e-6f));
    }
  }
}
