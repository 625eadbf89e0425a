package io.amrcv.samples.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the Java in the README, the docs and the Javadoc. */
class DocumentedJavaTest {
  private static final String IMPORTS =
      Stream.of(
              "java.util",
              "java.util.function",
              "java.nio.file",
              "org.opencv.core",
              "org.opencv.imgproc",
              "org.opencv.imgcodecs",
              "org.opencv.videoio",
              "boofcv.struct.image",
              "io.amrcv.opencv",
              "io.amrcv.opencv.boofcv",
              "io.amrcv.models",
              "io.amrcv.models.store",
              "io.amrcv.amr",
              "io.amrcv.amr.gradient",
              "io.amrcv.amr.morphology",
              "io.amrcv.amr.watershed",
              "io.amrcv.amr.region",
              "io.amrcv.amr.metrics",
              "io.amrcv.amr.draw",
              "io.amrcv.amr.video",
              "io.amrcv.amr.depth",
              "io.amrcv.amr.merge",
              "io.amrcv.amr.pipeline",
              "io.amrcv.io",
              "io.amrcv.io.images",
              "io.amrcv.io.video",
              "io.amrcv.io.truths",
              "io.amrcv.io.exports",
              "io.amrcv.io.prompts",
              "io.amrcv.edges",
              "io.amrcv.edges.train")
          .map(name -> "import " + name + ".*;")
          .collect(Collectors.joining());
  private static final String GIVEN =
      "class Given { Mat image, gradient, labels, result, marker, markers, mask; VideoCapture"
          + " camera; MatScope scope; Segmenter segmenter; Truths truths; Measured measured; }";

  @TempDir Path folder;

  private static List<String> blocks(Path file, String pattern) throws IOException {
    return Pattern.compile(pattern, Pattern.DOTALL)
        .matcher(Files.readString(file))
        .results()
        .map(block -> block.group(1).replaceAll("(?m)^ *\\*", ""))
        .toList();
  }

  private static List<Path> files(String top, String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(Needs.ROOT.resolve(top))) {
      return all.filter(
              file -> Needs.ROOT.relativize(file).toString().replace('\\', '/').matches(pattern))
          .toList();
    }
  }

  @Test
  @Slow
  void everyExampleCompilesAndEveryPublicTypeHasOne() throws IOException {
    List<String> examples =
        new ArrayList<>(blocks(Needs.ROOT.resolve("README.md"), "```java(.*?)```"));
    for (Path page : files("docs", ".*\\.md")) {
      examples.addAll(blocks(page, "```java(.*?)```"));
    }
    for (String library : List.of("opencv-adapter", "amr", "structured-edges")) {
      for (Path source : files(library, "(?!.*/(internal|training)/).*/src/main/.*\\.java")) {
        List<String> own = blocks(source, "<pre>\\{@code(.*?)}</pre>");
        assertThat(!own.isEmpty() || !Files.readString(source).contains("\npublic "))
            .as("%s has an example", source)
            .isTrue();
        examples.addAll(own);
      }
    }
    // Whole programs are run, by HostsTest and GuidesTest.
    examples.removeIf(code -> code.strip().startsWith("import "));
    assertThat(examples).hasSizeGreaterThan(30);
    StringBuilder source = new StringBuilder(IMPORTS + GIVEN);
    for (int i = 0; i < examples.size(); i++) {
      String code = examples.get(i);
      source.append(
          "\nclass Example"
              + i
              + " extends Given {"
              + (code.contains("private final")
                  ? code
                  : "void run() throws Exception {" + code + "}")
              + "}");
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                errors,
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                Files.writeString(folder.resolve("Examples.java"), source).toString());
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }
}
