package io.amrcv.samples.io;

import io.amrcv.opencv.internal.WholeFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/**
 * A text file that grows line by line, and gets its name when it is complete. With no lines there
 * is no file.
 */
public final class LineFile implements Closeable {
  private final Path file;
  private final Path part;
  private @Nullable Writer out;

  public LineFile(Path file) {
    this.file = file;
    part = WholeFile.partFor(file, "");
  }

  public void add(String line) throws IOException {
    if (out == null) {
      out = Files.newBufferedWriter(part);
    }
    out.write(line + "\n");
  }

  public void commit() throws IOException {
    if (out != null) {
      out.close();
      Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      if (out != null) {
        out.close();
      }
    } finally {
      WholeFile.discard(part);
    }
  }
}
