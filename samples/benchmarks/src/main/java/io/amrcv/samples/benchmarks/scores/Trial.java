package io.amrcv.samples.benchmarks.scores;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import io.amrcv.samples.cli.Main;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** One run of a measurement: the command line that it calls, and a folder that goes with it. */
final class Trial implements Closeable {
  /** Runs an {@code amr} command, and returns the lines that it prints. */
  interface Launcher {
    List<String> run(List<String> words) throws IOException;
  }

  /** Where the labels that are scored go. */
  final Path labels;

  private final Launcher launcher;
  private final Path folder;

  Trial(Launcher launcher) throws IOException {
    this.launcher = launcher;
    folder = Files.createTempDirectory("amr-scores");
    labels = Files.createDirectory(folder.resolve("labels"));
  }

  /** A {@link Launcher} for this checkout's command line, in this JVM. */
  static List<String> inProcess(List<String> words) throws IOException {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    if (Main.run(words.toArray(String[]::new), new PrintWriter(out), new PrintWriter(err)) != 0) {
      throw new IOException("amr " + words.get(0) + " failed: " + err.toString().strip());
    }
    return out.toString().lines().toList();
  }

  /** A collection among the arguments stands for its elements. */
  static List<String> words(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(
            one ->
                one instanceof Collection<?> many
                    ? words(many.toArray()).stream()
                    : Stream.of(one instanceof Path path ? UserPaths.text(path) : one.toString()))
        .toList();
  }

  /** Returns a trial with the same launcher, and a folder of its own. */
  Trial another() throws IOException {
    return new Trial(launcher);
  }

  Path scratch(String name) {
    return folder.resolve(name);
  }

  List<String> amr(Object... arguments) throws IOException {
    return launcher.run(words(arguments));
  }

  /** Returns the totals of this checkout's {@code eval}, whichever launcher made the labels. */
  static Map<String, Double> eval(Path labels, Object... flags) throws IOException {
    List<String> lines = inProcess(words("eval", labels, "--json", List.of(flags)));
    return scoresIn(new ObjectMapper().readTree(lines.get(lines.size() - 1)));
  }

  static Map<String, Double> scoresIn(JsonNode line) {
    Map<String, Double> scores = new LinkedHashMap<>();
    line.properties().stream()
        .filter(field -> field.getValue().isFloatingPointNumber())
        .forEach(field -> scores.put(field.getKey(), field.getValue().asDouble()));
    return scores;
  }

  /** Returns a CRC-32 of the labels' values, which their encoding does not change. */
  @Nullable String checksum() throws IOException {
    List<Path> files = labelFiles();
    CRC32 crc = new CRC32();
    for (Path file : files) {
      try (MatScope scope = new MatScope()) {
        Mat wide = scope.newMat();
        ImageReader.of(file).labels(scope).convertTo(wide, CvType.CV_32S);
        int[] values = new int[Math.toIntExact(wide.total())];
        wide.get(0, 0, values);
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
        bytes.asIntBuffer().put(values);
        crc.update(bytes);
      }
    }
    return files.isEmpty() ? null : "%08x".formatted(crc.getValue());
  }

  void copyLabels(Path target) throws IOException {
    Files.createDirectories(target);
    for (Path file : labelFiles()) {
      Files.copy(file, target.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
    }
  }

  private List<Path> labelFiles() throws IOException {
    try (Stream<Path> all = Files.walk(labels)) {
      return all.filter(file -> UserPaths.stem(file).endsWith(".labels")).sorted().toList();
    }
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
