package io.amrcv.samples.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.amrcv.opencv.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<JavaClass> LIBRARIES =
      new ClassFileImporter()
              .withImportOption(new ImportOption.DoNotIncludeTests())
              .withImportOption(location -> !location.contains("-tests.jar"))
              .importPackages(
                  "io.amrcv.opencv", "io.amrcv.models", "io.amrcv.amr", "io.amrcv.edges")
              .stream()
              .toList();

  /** Each package may use those before it. */
  private static final List<List<String>> ORDERS =
      List.of(
          List.of(
              "amr.internal",
              "amr.gradient",
              "amr.morphology.internal",
              "amr.morphology",
              "amr.watershed",
              "amr.merge.internal",
              "amr.merge",
              "amr.region",
              "amr.depth.internal",
              "amr.depth",
              "amr.metrics",
              "amr.draw",
              "amr.cut.internal",
              "amr.track.internal",
              "amr.video.internal.flow",
              "amr.video.internal.labels",
              "amr.video.internal.schedule",
              "amr.video.internal.follow",
              "amr.video",
              "amr.count.internal",
              "amr.segment.internal",
              "amr.measure.internal",
              "amr",
              "amr.fit.internal",
              "amr.pipeline"),
          List.of("onnxruntime.internal"),
          List.of("thorough.internal"),
          List.of("edges.internal", "edges", "edges.internal.service", "edges.train"),
          List.of(
              "io",
              "io.internal",
              "io.internal.tiff",
              "io.images.internal",
              "io.images",
              "io.video",
              "io.truths",
              "io.exports",
              "io.prompts"),
          List.of(
              "samples.io",
              "samples.tune",
              "samples.cli.terminal",
              "samples.cli.options",
              "samples.cli.batch",
              "samples.cli.segment",
              "samples.cli.count",
              "samples.cli.cut",
              "samples.cli.demo",
              "samples.cli.stages",
              "samples.cli.video",
              "samples.cli.fit",
              "samples.cli.eval",
              "samples.cli.tune",
              "samples.cli.train",
              "samples.cli.models",
              "samples.cli",
              "samples.benchmarks.process",
              "samples.benchmarks.scores",
              "samples.benchmarks"),
          List.of("samples.examples"),
          List.of("samples.spark"),
          List.of("training.merging"),
          List.of("training.thorough"));

  /**
   * One class's naming of another of ours. The source also shows modules that are not built here.
   */
  private record Use(String file, String from, String to) {}

  private static List<Use> uses() throws IOException {
    Pattern name = Pattern.compile("io\\.amrcv\\.([a-z.]+)\\.([A-Z]\\w*)");
    List<Use> uses = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Needs.ROOT)) {
      for (Path path : files.toList()) {
        String file = Needs.ROOT.relativize(path).toString().replace('\\', '/');
        Matcher own = Pattern.compile(".*/java/io/amrcv/(.*)/(\\w+)\\.java").matcher(file);
        if (own.matches()) {
          String from = own.group(1).replace('/', '.');
          name.matcher(Files.readString(path))
              .results()
              .forEach(used -> uses.add(new Use(file, from, used.group(1))));
        }
      }
    }
    return uses;
  }

  @Test
  void samplesUseOnlyThePublicApi() throws IOException {
    assertThat(uses().stream().filter(use -> use.file.matches("samples/(?!benchmarks/).*")))
        .hasSizeGreaterThan(100)
        .noneMatch(use -> use.to.contains("internal"));
  }

  @Test
  void noImportInAnyModulePointsBack() throws IOException {
    List<String> order =
        new ArrayList<>(
            List.of(
                "opencv.internal",
                "opencv",
                "opencv.internal.stage",
                "opencv.boofcv",
                "models.internal",
                "models",
                "models.store"));
    ORDERS.forEach(order::addAll);
    List<Use> uses = uses().stream().filter(use -> use.file.contains("/src/main/")).toList();
    assertThat(uses.stream().map(Use::from).distinct()).isSubsetOf(order);
    assertThat(uses).noneMatch(use -> order.indexOf(use.to) > order.indexOf(use.from));
  }

  private static String packageOf(JavaClass type) {
    return type.getBaseComponentType().getPackageName().replace("io.amrcv.", "");
  }

  private static Stream<JavaClass> usedBy(JavaClass type) {
    return type.getDirectDependenciesFromSelf().stream()
        .map(dependency -> dependency.getTargetClass().getBaseComponentType());
  }

  @Test
  void eachPackageImportsOnlyEarlierStages() {
    assertThat(LIBRARIES).hasSizeGreaterThan(100);
    for (JavaClass type : LIBRARIES) {
      List<String> allowed =
          ORDERS.stream()
              .flatMap(order -> order.stream().limit(order.indexOf(packageOf(type)) + 1))
              .toList();
      assertThat(
              usedBy(type)
                  .filter(used -> used.getName().startsWith("io.amrcv."))
                  .map(ArchitectureTest::packageOf)
                  .filter(name -> !name.matches("(opencv|models).*")))
          .as(type.getName())
          .isSubsetOf(allowed);
    }
  }

  @Test
  void theLibrariesNeedNeitherAwtNorBoofCv() {
    assertThat(
            LIBRARIES.stream()
                .filter(type -> !packageOf(type).equals("opencv.boofcv"))
                .flatMap(ArchitectureTest::usedBy)
                .map(JavaClass::getName))
        .noneMatch(name -> name.matches("(java\\.awt|javax|boofcv)\\..*"));
  }

  @Test
  void noInternalTypeShowsInThePublicApi() {
    Stream<Class<?>> types =
        Stream.concat(
                LIBRARIES.stream(), new ClassFileImporter().importPackages("io.amrcv.io").stream())
            .filter(type -> !packageOf(type).contains("internal"))
            .map(JavaClass::reflect);
    assertThat(
            types
                .filter(type -> java.lang.reflect.Modifier.isPublic(type.getModifiers()))
                .flatMap(
                    type -> Stream.of(type.getMethods(), type.getFields(), type.getConstructors()))
                .flatMap(Stream::of)
                .map(Object::toString))
        .isNotEmpty()
        .noneMatch(member -> member.contains(".internal."));
  }
}
