package io.amrcv.samples.cli.batch;

import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import picocli.CommandLine.Option;

/** The options of a command that works through many files. */
public final class BatchOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder to write into (default: amr-out).")
  public Path folder = UserPaths.of("amr-out");

  @Option(
      names = "--skip-existing",
      description = "Skip each input whose outputs exist and are newer than it.")
  boolean skipExisting;

  /** Tells which files in a folder of inputs serve another purpose. */
  public Predicate<Path> notAnInput = file -> false;

  /** Returns the files that the arguments name, each once, and reports those that name none. */
  public List<Path> inputs(Terminal terminal, List<Path> arguments) {
    Map<Path, Path> inputs = new LinkedHashMap<>();
    for (Path argument : arguments) {
      try {
        if (!Files.exists(argument)) {
          throw new NoSuchFileException(argument.toString());
        }
        boolean isOutput = UserPaths.identity(argument).equals(UserPaths.identity(folder));
        List<Path> files =
            !Files.isDirectory(argument)
                ? List.of(argument)
                : Folders.images(argument).stream()
                    .filter(file -> !(isOutput && ImageWriter.isOurs(file)))
                    .filter(notAnInput.negate())
                    .toList();
        if (files.isEmpty()) {
          throw new IOException("the folder holds no images");
        }
        files.forEach(file -> inputs.putIfAbsent(file.toAbsolutePath().normalize(), file));
      } catch (IOException e) {
        terminal.failure(UserPaths.text(argument), e);
      }
    }
    return List.copyOf(inputs.values());
  }
}
