package io.amrcv.samples.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the cache needs Unix permissions")
class NativeCacheTest {
  @TempDir Path folder;

  private Path unpack(Path cache) throws IOException {
    Path archive = folder.resolve("a.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(archive))) {
      out.putNextEntry(new ZipEntry("native/library.so"));
      out.write(new byte[] {1, 2, 3});
    }
    try (ZipFile jar = new ZipFile(archive.toFile())) {
      return NativeCache.unpacked(jar, jar.getEntry("native/library.so"), cache);
    }
  }

  @Test
  void aWholeCopyIsKeptAndADamagedOneReplaced() throws IOException {
    Path cache = folder.resolve("cache/amrcv");
    Path file = unpack(cache);
    Object identity = Files.getAttribute(file, "fileKey");
    assertThat(Files.getAttribute(unpack(cache), "fileKey")).isEqualTo(identity);
    Files.write(file, new byte[] {1, 2, 4});
    assertThat(unpack(cache)).hasBinaryContent(new byte[] {1, 2, 3});
  }

  @Test
  void aFolderThatOthersCanWriteOrReplaceIsNotUsed() throws IOException {
    Path open = Files.createDirectory(folder.resolve("open"));
    Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThatThrownBy(() -> unpack(open)).hasMessageContaining("others can write");
    assertThatThrownBy(() -> unpack(open.resolve("inner")))
        .hasMessageContaining("others can write");
    assertThatThrownBy(() -> unpack(Path.of("relative"))).hasMessageContaining("working directory");
  }
}
