package io.amrcv.samples.benchmarks;

import io.amrcv.opencv.OpenCv;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Where the benchmarks read and write. */
final class DataOptions {
  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description = "A folder with bsds500/, and the AMR authors' edge maps in reference/amr/.")
  Path data;

  @Option(
      names = "-o",
      paramLabel = "DIR",
      description = "A folder for scratch files (default: amr-out/bench).")
  Path scratch = Path.of("amr-out", "bench");

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Only the rows whose names contain a match.")
  Pattern only = Pattern.compile("");

  Inputs inputs() throws IOException {
    OpenCv.load();
    return Inputs.prepare(data, scratch.toAbsolutePath());
  }

  boolean wants(String row) {
    return only.matcher(row).find();
  }
}
