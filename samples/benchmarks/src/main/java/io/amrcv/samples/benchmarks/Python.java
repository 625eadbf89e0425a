package io.amrcv.samples.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs peers.py, which needs Debian's python3-skimage, python3-opencv and python3-matplotlib. */
final class Python {
  private Python() {}

  /** Returns the lines that it prints. */
  static List<String> run(Object... arguments) throws IOException {
    Path script = Path.of(System.getProperty("amr.root", "."), "samples/benchmarks/peers.py");
    String python = Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";
    return Programs.run(Stream.concat(Stream.of(python, script), Stream.of(arguments)).toArray());
  }
}
