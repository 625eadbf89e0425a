package io.amrcv.edges;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.edges.internal.Geometry;
import io.amrcv.edges.train.EdgeTrainer;
import io.amrcv.edges.train.TrainingImage;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

class EdgeModelTest {
  private static final String SMALL = Forests.yaml(7);

  @TempDir Path folder;

  private static double[] edges(StructuredEdges.Builder settings) {
    return Mats.values(Mats.run(settings.build(), Mats.scene(1, 40, 50)));
  }

  @Test
  void bothFormatsKeepAForestWhole() throws IOException {
    EdgeModel model = Forests.read(Forests.yaml(301));
    model.write(folder.resolve("a.amre"));
    EdgeModel.read(folder.resolve("a.amre")).writeOpenCv(folder.resolve("b.yml.gz"));
    assertThat(Forests.compact(EdgeModel.read(folder.resolve("b.yml.gz"))))
        .isEqualTo(Forests.compact(model))
        .startsWith(1, 'A', 'M', 'R', 'E');
  }

  @Test
  void theExportedBundledModelIsTheBundledOneUnsharpened() throws IOException {
    EdgeModel.bundled().writeOpenCv(folder.resolve("model.yml"));
    assertArrayEquals(
        edges(StructuredEdges.builder(EdgeModel.bundled()).sharpening(0).coverBorder(false)),
        edges(StructuredEdges.builder(EdgeModel.read(folder.resolve("model.yml")))));
  }

  /** These bytes are the promise to users: they must open in every later release. */
  @Test
  void opensAStoredModelOfVersion1() throws IOException {
    EdgeModel stored =
        Forests.read(
            Base64.getDecoder()
                .decode(
                    "AUFNUkV4nGNkYGBgBGJWIGaCYgUgFgBiFgYIAIlxIPEZobS2MIh0i7tmAxVgAAAm5QJDZdQDBw=="));
    assertThat(stored.nodeCount()).isEqualTo(3);
    assertArrayEquals(
        edges(
            StructuredEdges.builder(
                Forests.read(Forests.yaml(3, Geometry.standard(1).values(), 3, 1)))),
        edges(StructuredEdges.builder(stored)));
  }

  @Test
  void readsYamlAsEditorsAndOpenCvSaveIt() throws IOException {
    byte[] expected = Forests.compact(Forests.read(SMALL));
    for (String text :
        List.of(
            SMALL.replace("\n", "\r\n"),
            "\uFEFF" + SMALL,
            SMALL.replace("1.0\n\n", "1.0\n---\n# a note: [\n"),
            SMALL.replace(",", ",\n       ").replace("[", "[ ").replace("- [", "-\n  ["),
            SMALL.replace(",0,", ",0.,"),
            SMALL.strip(),
            SMALL + "extra: \"text\"\n")) {
      assertThat(Forests.compact(Forests.read(text))).isEqualTo(expected);
    }
    assertThat(Forests.compact(Forests.read(SMALL.getBytes(StandardCharsets.UTF_16))))
        .isEqualTo(expected);
  }

  @Test
  void refusesBadModelsWithTheCause() throws IOException {
    String compact = new String(Forests.compact(Forests.read(SMALL)), ISO_8859_1);
    String[][] causes = {
      {"", "empty"},
      {SMALL.substring(0, SMALL.length() - 9), "truncated"},
      {SMALL.substring(0, SMALL.indexOf("edgeBins")), "no 'edgeBins'"},
      {SMALL.replace("[2,4,6", "[2,2,6"), "cycle"},
      {SMALL.replace("[2,4,6", "[2,4,7"), "out of range"},
      {SMALL.replaceFirst("(featureIds:\\s+- .)\\d+", "$17228"), "out of range"},
      {SMALL.replace("patchSize: 32", "patchSize: 2000000"), "patchSize"},
      {SMALL.replace("[2,4,6", "[2,x,6"), "line 17"},
      {"MATLAB 5.0 MAT-file", "modelBsds.mat"},
      {"<html>Not found</html>", "neither"},
      {compact.substring(0, 80), "checksum"},
      {"\2" + compact.substring(1), "version is 2"},
      {"\37\213\10\0\0\0\0\0\0\0", "truncated"}
    };
    for (String[] cause : causes) {
      assertThatIOException()
          .isThrownBy(() -> Forests.read(cause[0].getBytes(ISO_8859_1)))
          .withMessageContaining(cause[1]);
    }
    assertThatIOException()
        .isThrownBy(() -> EdgeModel.read(folder.resolve("none")))
        .withMessageContaining("no such file");
  }

  @Test
  @Slow
  void aMutatedModelIsRefusedOrWorks() throws IOException {
    Random random = new Random(1);
    Mat scene = Mats.scene(1, 60, 80);
    TrainingImage example =
        (scope, image) -> {
          scene.copyTo(image);
          return List.of(
              Mats.convert(Mats.recolour(scene, Imgproc.COLOR_BGR2GRAY), CvType.CV_8U, 0.03));
        };
    List<byte[]> bodies =
        List.of(
            body(Forests.read(SMALL)),
            body(EdgeTrainer.builder().trees(1).patches(100).build().train(List.of(example))));
    int accepted = 0;
    for (int trial = 0; trial < 3000; trial++) {
      boolean text = trial % 3 == 2;
      byte[] bytes = text ? SMALL.getBytes(UTF_8) : bodies.get(trial % 3).clone();
      for (int change = random.nextInt(3); change >= 0; change--) {
        bytes[random.nextInt(random.nextBoolean() ? bytes.length : text ? 400 : 60)] =
            (byte)
                (text
                    ? "0123456789-,[] e".charAt(random.nextInt(16))
                    : random.nextInt(random.nextBoolean() ? 256 : 8));
      }
      EdgeModel model;
      try {
        model = Forests.read(text ? bytes : wrap(bytes));
      } catch (IOException e) {
        assertThat(e).hasMessageContaining("not a usable edge model");
        continue;
      }
      accepted++;
      assertThat(
              Core.checkRange(
                  Mats.run(
                      StructuredEdges.builder(model).build(),
                      scene.submat(0, 1 + random.nextInt(40), 0, 1 + random.nextInt(80)))))
          .isTrue();
    }
    assertThat(accepted).isBetween(200, 2800);
  }

  private static byte[] body(EdgeModel model) throws IOException {
    byte[] file = Forests.compact(model);
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(file, 5, file.length))) {
      return in.readAllBytes();
    }
  }

  /** With a right checksum, a mutation reaches the checks behind it. */
  private static byte[] wrap(byte[] body) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write("\1AMRE".getBytes(UTF_8));
    try (OutputStream out = new DeflaterOutputStream(file)) {
      out.write(body);
    }
    CRC32 crc = new CRC32();
    crc.update(file.toByteArray());
    file.write(ByteBuffer.allocate(4).putInt(Integer.reverseBytes((int) crc.getValue())).array());
    return file.toByteArray();
  }
}
