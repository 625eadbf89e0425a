package io.amrcv.samples.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Runs other programs, without a shell. */
final class Programs {
  private Programs() {}

  /** Returns the lines that it prints. */
  static List<String> run(Object... command) throws IOException {
    Process process =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader out = process.inputReader(UTF_8)) {
      List<String> lines = out.lines().toList();
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(command[0] + " failed");
      }
      return lines;
    }
  }
}
