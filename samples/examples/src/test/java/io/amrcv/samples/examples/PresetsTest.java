package io.amrcv.samples.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.amr.Labeller;
import io.amrcv.amr.ObjectCutter;
import io.amrcv.amr.Prompt;
import io.amrcv.amr.Segmentation;
import io.amrcv.amr.Segmenter;
import io.amrcv.amr.VideoSegmenter;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.region.Grouping;
import io.amrcv.amr.region.Region;
import io.amrcv.amr.region.RegionMerging;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.Preset;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class PresetsTest {
  private static final String GPB = "io/amrcv/amr/gradient/gpb.txt";

  /**
   * What a host's program does. It returns the gradients that ran, and whether each found the
   * shapes.
   */
  public static final class Host implements Callable<String> {
    @Override
    public String call() throws IOException {
      Drawn scene =
          Drawn.shaded(
              Drawn.threeShapes(new Random(1)), CvType.CV_8U, 2, new Random(1), 90, 30, 160, 220);
      List<String> names = new ArrayList<>();
      for (Preset preset : Preset.values()) {
        try (Segmenter segmenter = Segmenter.builder().preset(preset).build()) {
          Mat labels = Mats.empty();
          segmenter.apply(scene.image(), labels);
          Drawn.assertFinds(labels, scene.truth(), preset.toString());
          names.add(segmenter.lastGradientName());
        }
        try (VideoSegmenter video = VideoSegmenter.of(Segmenter.builder().preset(preset).build())) {
          Mat labels = Mats.empty();
          for (int x = 0; x < 12; x += 4) {
            video.apply(scene.image().colRange(x, x + 225), labels);
          }
          assertThat(Mats.ints(labels)).containsOnly(1, 2, 3, 4);
        }
      }
      return String.join(", ", names);
    }
  }

  /**
   * A host that counts three discs and cuts out two, and says whether it had OpenCV's dnn module.
   */
  public static final class ObjectsHost implements Callable<String> {
    @Override
    public String call() {
      Mat image = Mats.filled(64, 112, CvType.CV_8UC3, 25);
      for (int x = 20; x < 100; x += 36) {
        Imgproc.circle(image, new Point(x, 32), 12, Scalar.all(220), -1);
      }
      try (Labeller counter = Pipeline.defaults(Job.COUNT).labeller();
          ObjectCutter cutter = ObjectCutter.builder().build();
          Segmentation cut =
              cutter.cut(image, List.of(Prompt.box(8, 20, 25, 25), Prompt.click(92, 32)))) {
        List<Region> discs = cut.regions().all();
        assertThat(discs).map(disc -> Math.round(disc.centroid().x / 4)).containsExactly(5L, 23L);
        assertThat(discs).allSatisfy(disc -> assertThat(disc.area()).isBetween(380, 520));
        int count = (int) Core.minMaxLoc(Mats.run(counter, image)).maxVal;
        return count + (hasDnn() ? " with dnn" : " without dnn");
      }
    }

    private static boolean hasDnn() {
      try {
        Class.forName("org.opencv.dnn.Net");
        return true;
      } catch (ClassNotFoundException e) {
        return false;
      }
    }
  }

  private static Object runWithout(String hidden) throws Exception {
    return runWithout(hidden, Host.class);
  }

  /** Runs a host with our classes loaded afresh, and without the classes and files that match. */
  private static Object runWithout(String hidden, Class<?> host) throws Exception {
    OpenCv.load();
    List<URL> path = new ArrayList<>();
    for (String entry :
        System.getProperty("java.class.path").split(java.io.File.pathSeparator, -1)) {
      path.add(Path.of(entry).toUri().toURL());
    }
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), PresetsTest.class.getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.matches(hidden)) {
              throw new ClassNotFoundException(name);
            }
            Class<?> loaded = findLoadedClass(name);
            return loaded != null
                ? loaded
                : name.startsWith("io.amrcv.") ? findClass(name) : super.loadClass(name, resolve);
          }

          @Override
          public URL getResource(String name) {
            return name.matches(hidden) ? null : super.getResource(name);
          }

          @Override
          public java.util.Enumeration<URL> getResources(String name) throws IOException {
            return name.matches(hidden) ? Collections.emptyEnumeration() : super.getResources(name);
          }
        }) {
      return ((Callable<?>) loader.loadClass(host.getName()).getConstructor().newInstance()).call();
    }
  }

  @Test
  @Slow
  void eachHostGetsTheBestGradientThatItCanRun() throws Exception {
    assertThat(runWithout("")).isEqualTo("edge network (default), edge network (open)");
    assertThat(runWithout("org.opencv.(dnn|video).*"))
        .isEqualTo("structured edges, edge network (open)");
    assertThat(runWithout(".*/bsds/.*")).isEqualTo("edge network (open), edge network (open)");
    assertThat(runWithout(".*/bsds/.*|io.amrcv.edges.*|META-INF/services/.*"))
        .isEqualTo("Sobel, Sobel");
  }

  @Test
  void countingAndCuttingNeedNeitherDnnNorTheEdgesArtifacts() throws Exception {
    String hidden = "org.opencv.(dnn|video).*|.*/bsds/.*|io.amrcv.edges.*|META-INF/services/.*";
    assertThat(runWithout(hidden, ObjectsHost.class)).isEqualTo("3 without dnn");
  }

  @Test
  void thePapersGroupingsKeepSobel() {
    try (Segmenter segmenter = Segmenter.builder().grouping(Grouping.NONE).build()) {
      segmenter.apply(Mats.scene(1, 40, 40), Mats.empty());
      assertThat(segmenter.lastGradientName()).isEqualTo("Sobel");
    }
  }

  @Test
  void theOpenPresetReachesAMergingThatTheUserBuilt() {
    Mat scene = Mats.scene(1, 90, 120);
    Function<RegionMerging.Builder, double[]> levels =
        merging -> {
          try (Segmenter segmenter =
              Segmenter.builder().preset(Preset.OPEN).grouping(merging.build()).build()) {
            return segmenter.hierarchy(scene).levels();
          }
        };
    assertThat(levels.apply(RegionMerging.builder().level(0.3)))
        .isEqualTo(levels.apply(RegionMerging.builder().preset(Preset.OPEN)))
        .isNotEqualTo(levels.apply(RegionMerging.builder().preset(Preset.DEFAULT)));
  }

  @Test
  void everyWeightStatesItsTermsAndOnlyGpbAndTheBsdsArtifactAreRestricted() throws IOException {
    assertThat(Needs.ROOT.resolve("amr/src/main/resources/META-INF/NOTICE"))
        .content()
        .containsSubsequence(GPB, "non-commercial");
    for (String artifact :
        List.of("amr", "structured-edges/detector", "structured-edges/bsds-model")) {
      try (Stream<Path> all = Files.walk(Needs.ROOT.resolve(artifact + "/src/main/resources/io"))) {
        List<Path> files = all.filter(Files::isRegularFile).toList();
        assertThat(files.stream().mapToLong(file -> file.toFile().length()).sum())
            .isBetween(1L, 5_000_000L);
        for (Path file : files) {
          String text =
              Files.readString(file, java.nio.charset.StandardCharsets.ISO_8859_1)
                  .toLowerCase(Locale.ROOT);
          boolean bsds = artifact.contains("bsds");
          // gPb has always run with amr alone, so its authors' weights stay there, with a notice.
          boolean restricted = bsds || file.endsWith(GPB);
          if (!file.toString().matches(".*\\.amr[eo]")) {
            assertThat(text.contains("non-commercial") || text.contains("bsds500"))
                .as(file.toString())
                .isEqualTo(restricted);
            assertThat(text.contains("commercial use is allowed"))
                .as(file.toString())
                .isEqualTo(!restricted);
          }
        }
      }
    }
  }
}
