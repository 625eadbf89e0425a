package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.models.store.HubModel;
import io.amrcv.models.store.ModelStore;
import io.amrcv.opencv.testing.Slow;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What thorough pipelines do without the large models. */
@Slow
class ThoroughPipelineTest {
  private static final Pipeline QUICK = Pipeline.defaults(Job.COUNT);

  @TempDir Path folder;

  private static byte[] stored() throws IOException {
    try (InputStream in = ThoroughPipelineTest.class.getResourceAsStream("version-3.amrp")) {
      return in.readAllBytes();
    }
  }

  private static Pipeline read(byte[] file) throws IOException {
    return Pipeline.read(new ByteArrayInputStream(file));
  }

  private static byte[] written(Pipeline pipeline) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    pipeline.write(bytes);
    return bytes.toByteArray();
  }

  private static byte[] withRightChecksum(byte[] file) {
    CRC32 crc = new CRC32();
    crc.update(file, 5, file.length - 9);
    return ByteBuffer.wrap(file).putInt(file.length - 4, (int) crc.getValue()).array();
  }

  @Test
  void aStoredFileOfVersionThreeOpensWhole() throws IOException {
    Pipeline pipeline = read(stored());
    assertThat(pipeline.settings())
        .containsOnlyKeys("thorough", "pixel-size", "kind")
        .containsEntry("thorough", "true")
        .containsEntry("pixel-size", "2um");
    ObjectKind kind = ObjectKind.parse(pipeline.value("kind"));
    assertThat(kind.isThorough()).isTrue();
    assertThat(kind.diameter()).isBetween(23.0, 25.0);
    pipeline.writeWithoutPreset(folder.resolve("again.amrp"));
    assertThat(folder.resolve("again.amrp")).hasBinaryContent(stored());
  }

  @Test
  void theLowestVersionThatHoldsAPipelineIsWritten() throws IOException {
    assertThat(written(QUICK)[0]).isEqualTo((byte) 2);
    assertThat(written(QUICK.with("thorough", "false"))).isEqualTo(written(QUICK));
    byte[] thorough = written(QUICK.with("thorough", "true"));
    assertThat(thorough[0]).isEqualTo((byte) 3);
    assertThat(new String(thorough, ISO_8859_1))
        .contains(HubModel.SAM2_TINY.sha256(), HubModel.DINOV2_SMALL.sha256());
  }

  @Test
  void aKindMayBeLongerThanAText() throws IOException {
    Pipeline one = read(stored());
    String kind = one.value("kind");
    Pipeline many = one.with("kind", kind + kind.substring(kind.lastIndexOf(';')).repeat(20));
    assertThat(many.value("kind")).hasSizeGreaterThan(65_535);
    assertThat(read(written(many)).settings()).isEqualTo(many.settings());
  }

  @Test
  void otherWeightsAreRefusedByName() throws IOException {
    String other = "0".repeat(64);
    byte[] file =
        new String(stored(), ISO_8859_1)
            .replace(HubModel.DINOV2_SMALL.sha256(), other)
            .getBytes(ISO_8859_1);
    assertThatThrownBy(() -> read(withRightChecksum(file)))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll("other weights", "facebook/dinov2-small", other);
  }

  @Test
  void aFileThatEndsEarlyIsRefusedEvenWithARightChecksum() throws IOException {
    byte[] whole = stored();
    for (int length = 10; length < whole.length; length += length < 100 ? 1 : 37) {
      byte[] file = withRightChecksum(Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> read(file)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void theStoreOutlastsAChangeOfSettingsAndIsNeverFilled() {
    Pipeline pipeline =
        QUICK.withModelStore(ModelStore.in(folder)).with("thorough", "true").without("min-area");
    assertThatThrownBy(pipeline::labeller)
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll("is missing", folder.toString());
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void savingTheSettingFetchesNothing() throws IOException {
    Path file = folder.resolve("thorough.amrp");
    amr("count", "--thorough", "--models", folder.resolve("models"), "--save-pipeline", file)
        .succeeded();
    assertThat(Pipeline.read(file).value("thorough")).isEqualTo("true");
    assertThat(Run.names(folder)).containsExactly("thorough.amrp");
  }

  @Test
  void whatCannotBeThoroughSaysSo() throws IOException {
    Path file = Files.write(folder.resolve("red.amrp"), stored());
    amr("fit", folder, "--count", "--thorough").failedWith(2, "cannot be fitted");
    amr("fit", folder, "--pipeline", file).failedWith(2, "cannot be fitted");
    amr("count", folder, "--kind", read(stored()).value("kind")).failedWith(2, "needs --thorough");
    amr("video", folder, "--thorough").failedWith(2, "a setting of count");
  }
}
