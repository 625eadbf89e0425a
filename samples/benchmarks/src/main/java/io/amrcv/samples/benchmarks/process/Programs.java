package io.amrcv.samples.benchmarks.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs other programs, without a shell. */
public final class Programs {
  private Programs() {}

  public static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  /** Runs peers.py, which needs Debian's python3-skimage, python3-opencv and python3-matplotlib. */
  public static List<String> peers(Object... arguments) throws IOException {
    return python("peers.py", arguments);
  }

  /** Runs one of the scripts in samples/benchmarks. */
  public static List<String> python(String name, Object... arguments) throws IOException {
    Path script = Path.of(System.getProperty("amr.root", "."), "samples/benchmarks", name);
    String python = Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";
    return run(Stream.concat(Stream.of(python, script), Stream.of(arguments)).toArray());
  }

  public static Process start(Object... command) throws IOException {
    return new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  /** Returns the lines that it prints. */
  public static List<String> run(Object... command) throws IOException {
    Process process = start(command);
    try (BufferedReader out = process.inputReader(UTF_8)) {
      List<String> lines = out.lines().toList();
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(command[0] + " failed");
      }
      return lines;
    }
  }
}
