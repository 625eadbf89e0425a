package io.amrcv.samples.cli.options;

import io.amrcv.io.UserPaths;
import io.amrcv.samples.io.Companions;
import io.amrcv.samples.io.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one flag, such as {@code --mask}, gives for each input: one file for all, or a folder of
 * them.
 */
final class SideInput {
  private final @Nullable Path path;
  private final @Nullable Companions folder;
  private boolean byName = true;

  SideInput(@Nullable Path path, String kind) throws IOException {
    if (path != null && !Files.exists(path)) {
      throw new IOException(
          "the " + kind + " " + UserPaths.text(path) + ": no such file or folder");
    }
    this.path = path;
    folder = path != null && Files.isDirectory(path) ? new Companions(path, kind) : null;
  }

  List<Path> candidates(Path input) {
    return folder != null ? folder.candidates(input) : Stream.ofNullable(path).toList();
  }

  /** Returns whether a file in a folder of inputs is one of these instead. */
  boolean owns(Path file) {
    return folder != null
        ? folder.isMarked(file)
        : path != null && UserPaths.identity(file).equals(UserPaths.identity(path));
  }

  boolean isOneForAll() {
    return path != null && folder == null;
  }

  Optional<Path> ofImage(Input input) throws IOException {
    return folder == null ? Optional.ofNullable(path) : Optional.of(folder.of(input));
  }

  /** Frames are matched by name if the first one can be, and otherwise in order. */
  Optional<Path> ofFrame(Optional<Path> name, long number) throws IOException {
    if (folder == null) {
      return Optional.ofNullable(path);
    }
    if (number == 0) {
      byName = name.isPresent() && !folder.candidates(name.get()).isEmpty();
    }
    return Optional.of(byName ? folder.of(name.orElseThrow()) : folder.ofFrame(number));
  }
}
