package io.amrcv.models.store;

import io.amrcv.opencv.internal.NeedsNioFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes folders. */
@NeedsNioFiles
final class Folders {
  private Folders() {}

  /** As {@code Files.createDirectories}, which before Java 20 refuses a link to a folder. */
  static Path made(Path folder) throws IOException {
    return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
  }
}
