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
  /** This checkout. */
  public static final Path ROOT = Path.of(System.getProperty("amr.root", "."));

  private Programs() {}

  /** Returns a checkout's launcher, and has it build the program before any clock starts. */
  public static Path launcher(Path checkout) throws IOException {
    Path launcher = checkout.resolve("samples/amr");
    run(launcher, "--version");
    return launcher;
  }

  public static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  /** Runs peers.py, which needs Debian's python3-skimage, python3-opencv and python3-matplotlib. */
  public static List<String> peers(Object... arguments) throws IOException {
    return python("peers.py", arguments);
  }

  /** Runs one of the scripts in samples/benchmarks. */
  public static List<String> python(String name, Object... arguments) throws IOException {
    Path script = ROOT.resolve("samples/benchmarks/" + name);
    String python = Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";
    return run(python, script, List.of(arguments));
  }

  /** Takes words, and lists of words. */
  public static Process start(Object... command) throws IOException {
    return new ProcessBuilder(flatten(List.of(command)).toList())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  private static Stream<String> flatten(Object words) {
    return words instanceof List<?> list
        ? list.stream().flatMap(Programs::flatten)
        : Stream.of(words.toString());
  }

  /** As {@link #start}, and returns the lines that it prints. */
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
