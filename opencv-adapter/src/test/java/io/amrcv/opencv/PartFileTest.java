package io.amrcv.opencv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.internal.PartFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartFileTest {
  @TempDir Path folder;

  /** A writer in another process, which holds its file until its input ends. */
  public static void main(String[] arguments) throws IOException {
    try (PartFile part = PartFile.beside(Path.of(arguments[0]))) {
      System.out.println(part.path.getFileName());
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  @Test
  void aSweepSparesLiveWritersWhateverTheirProcessIdAndClearsKilledOnes() throws Exception {
    Process writer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                PartFileTest.class.getName(),
                folder.resolve("a").toString())
            .start();
    try (PartFile own = PartFile.beside(folder.resolve("a"));
        BufferedReader out = writer.inputReader(UTF_8)) {
      Path theirs = folder.resolve(out.readLine());
      assertThat(theirs.getFileName().toString()).doesNotContain(".amr-" + writer.pid() + "-");
      PartFile.sweep(folder);
      assertThat(theirs).exists();
      writer.destroyForcibly().waitFor();
      PartFile.sweep(folder);
      assertThat(theirs).doesNotExist();
      own.commit();
    } finally {
      writer.destroyForcibly();
    }
    try (Stream<Path> left = Files.list(folder)) {
      assertThat(left).containsExactly(folder.resolve("a"));
    }
  }
}
