package io.amrcv.models.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.models.internal.Sha256;
import io.amrcv.opencv.internal.NeedsNioFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/**
 * Checks large files, and remembers each success as an empty file in the user's cache. Its name is
 * a hash of the checksum and of all that changes when a file is written or replaced. On Unix that
 * includes the inode's time of change, which no copying tool can set.
 */
@NeedsNioFiles
final class Checksums {
  private static final String VERSION = "1-";

  /** A file that is younger may be written again within one tick of its file system's clock. */
  private static final long SETTLED_MILLIS = 3000;

  private final Path folder;
  private final LongSupplier clock;

  Checksums(Path folder, LongSupplier clock) {
    this.folder = folder;
    this.clock = clock;
  }

  boolean matches(Path file, String sha256) throws IOException {
    if (remembers(file, sha256)) {
      return true;
    }
    Map<String, Object> before = identity(file);
    boolean settled = isSettled(before);
    if (!Sha256.of(file.toFile()).equals(sha256)) {
      return false;
    }
    if (settled) {
      remember(mark(before, sha256));
    }
    return true;
  }

  boolean remembers(Path file, String sha256) throws IOException {
    return Files.exists(mark(identity(file), sha256));
  }

  private static boolean isUnix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("unix");
  }

  private static Map<String, Object> identity(Path file) throws IOException {
    String wanted =
        isUnix(file)
            ? "unix:size,lastModifiedTime,ctime,ino"
            : "size,lastModifiedTime,creationTime";
    Map<String, Object> identity = new TreeMap<>(Files.readAttributes(file, wanted));
    identity.put("path", file.toRealPath());
    return identity;
  }

  private boolean isSettled(Map<String, Object> identity) {
    long latest = clock.getAsLong() - SETTLED_MILLIS;
    return identity.values().stream()
        .noneMatch(value -> value instanceof FileTime && ((FileTime) value).toMillis() > latest);
  }

  private Path mark(Map<String, Object> identity, String sha256) {
    return folder.resolve(VERSION + Sha256.of((sha256 + identity).getBytes(UTF_8)));
  }

  private void remember(Path mark) {
    try {
      if (!folder.isAbsolute()) {
        return;
      }
      if (isUnix(folder)) {
        Files.createDirectories(
            folder,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      }
      Files.createFile(Folders.made(folder).resolve(mark.getFileName()));
    } catch (IOException e) {
      // Without a mark the file is only read again next time.
    }
  }
}
