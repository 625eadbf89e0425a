package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.amrcv.amr.Segmenter;
import io.amrcv.edges.EdgeModel;
import io.amrcv.edges.StructuredEdges;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Size;

class BatchTest {
  @TempDir Path folder;

  @Test
  void noOverlayLeavesItOutAndClearsAnEarlierOne() throws IOException {
    Path image = Run.save(folder.resolve("a.png"), Pictures.flat());
    Path out = folder.resolve("out");
    amr("segment", image, "-o", out).succeeded();
    byte[] labels = Files.readAllBytes(out.resolve("a.labels.png"));
    amr("segment", image, "-o", out, "--no-overlay").succeeded();
    assertThat(Run.names(out)).containsExactly("a.labels.png");
    assertThat(out.resolve("a.labels.png")).hasBinaryContent(labels);
    assertThat(amr("segment", image, "-o", out, "--no-overlay", "--skip-existing").out())
        .contains("skipped");
    amr("count", image, "-o", out, "--no-overlay").succeeded();
    assertThat(Run.names(out)).containsExactly("a.labels.png", "a.regions.csv");
    amr("cut", image, "-o", out, "--no-overlay", "--click", "5,5").succeeded();
    assertThat(Run.names(out)).containsExactly("a.labels.png", "a.regions.csv");
    amr("segment", image, "-o", out, "--no-overlay", "--overlay", "tint")
        .failedWith(2, "choose one");
  }

  @Test
  void aFolderSkipsItsJunkKeepsNamesApartAndCarriesOn() throws IOException {
    Path in = folder.resolve("in");
    for (String name : List.of("a.png", "a.JPG", "B.PNG", ".hidden.png", "say \"hi\"\n.png")) {
      Run.save(in.resolve(name), Pictures.flat());
    }
    Run.save(folder.resolve("other/a.png"), Pictures.flat());
    Files.writeString(in.resolve("Thumbs.db"), "junk");
    Files.writeString(in.resolve("0.png"), "junk");
    Run run =
        amr(
            "segment",
            in,
            folder.resolve("other"),
            in.resolve("B.PNG"),
            "-o",
            folder.resolve("out"),
            "--json");
    run.failedWith(1, "0.png");
    assertThat(run.json())
        .hasSize(5)
        .anyMatch(line -> line.get("input").asText().endsWith("say \"hi\"\n.png"));
    assertThat(Run.names(folder.resolve("out")))
        .hasSize(10)
        .contains("B.labels.png", "a.png.labels.png", "a.JPG.labels.png", "a.png-2.labels.png");
  }

  @Test
  void noOutputOverwritesAnInputAndOutputsAreNotTakenForInputs() throws IOException {
    Run.save(folder.resolve("a.png"), Pictures.flat());
    byte[] own =
        Files.readAllBytes(Run.save(folder.resolve("a.overlay.png"), Mats.scene(1, 30, 30)));
    amr("segment", folder, "-o", folder).succeeded();
    List<String> names = Run.names(folder);
    amr("segment", folder, "-o", folder).succeeded();
    assertThat(Run.names(folder)).isEqualTo(names).hasSize(6);
    assertThat(folder.resolve("a.overlay.png")).hasBinaryContent(own);
  }

  @Test
  void aFailedWriteIsAnErrorAndLeavesNothing() throws Exception {
    Path input = Run.save(folder.resolve("a.png"), Mats.scene(1, 200, 200));
    amr("segment", input, "-o", input.resolve("out")).failedWith(1, "cannot write");
    Path file = folder.resolve("kept");
    Files.writeString(file, "old");
    assertThatIOException()
        .isThrownBy(
            () ->
                OutputFiles.write(
                    file,
                    out -> {
                      out.write(new byte[1 << 20]);
                      throw new IOException("No space left on device");
                    }))
        .withMessageContaining("kept: No space");
    assertThat(file).hasContent("old");
    assertThat(Run.names(folder)).containsExactly("a.png", "kept");
  }

  @Slow
  @Test
  void aKilledBatchLeavesWholeFilesAndIsCompletedByTheNextRun() throws Exception {
    for (int i = 0; i < 40; i++) {
      Run.save(folder.resolve("in/" + i + ".png"), Mats.scene(i, 150, 200));
    }
    Path out = Files.createDirectory(folder.resolve("out"));
    Object[] arguments = {
      "segment", folder.resolve("in"), "-o", out, "--gradient", "sobel", "--skip-existing", "--json"
    };
    Random random = new Random(1);
    for (int kill = 1; kill <= 3; kill++) {
      Process process = Run.process(arguments).start();
      while (process.isAlive() && Run.names(out).size() < 8 * kill) {
        Thread.sleep(random.nextInt(30));
      }
      process.destroyForcibly().waitFor();
      for (Path file : Folders.images(out)) {
        assertThat(Run.read(file).size()).isEqualTo(new Size(200, 150));
      }
    }
    assertThat(amr(arguments).succeeded().json()).hasSize(40).anyMatch(line -> line.has("skipped"));
    assertThat(Run.names(out)).hasSize(80);
  }

  @Test
  void pathsInOtherScriptsWorkInTheCLocale() throws Exception {
    Path home = UserPaths.child(folder, "图 é");
    Run.save(UserPaths.child(home, "scène.png"), Pictures.flat());
    EdgeModel.bundled().write(UserPaths.child(home, "модель.amre"));
    List<String> command = new ArrayList<>(List.of("sh", folder.resolve("run.sh").toString()));
    command.addAll(Run.process().command());
    Needs.available(Files.exists(Path.of("/proc/self/cmdline")), "Linux's /proc");
    Files.writeString(
        folder.resolve("run.sh"),
        "cd '图 é' && LC_ALL=C exec \"$@\" segment scène.png --model модель.amre -o 出 --json",
        UTF_8);
    assertThat(
            Run.of(new ProcessBuilder(command).directory(folder.toFile()))
                .succeeded()
                .last()
                .get("input")
                .asText())
        .endsWith("scène.png");
    assertThat(Run.names(UserPaths.child(home, "出")))
        .containsExactly("scène.labels.png", "scène.overlay.png");
  }

  @Slow
  @Test
  void tooLittleMemoryOrNoTempFolderSaysWhatToDo() throws Exception {
    Path input = Run.save(folder.resolve("a.png"), Mats.filled(3000, 3000, CvType.CV_8UC3, 9));
    Run.of(Run.process("-Xmx32m", "segment", input, "--gradient", "sobel", "-o", folder))
        .failedWith(1, "a.png", "-Xmx");
    Run run =
        Run.of(
            Run.process(
                "-Djava.io.tmpdir=" + input.resolve("none"), "segment", input, "-o", folder));
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("-Djava.io.tmpdir=FOLDER").doesNotContain("\tat ");
  }

  @Test
  void eightThreadsSharingAModelGiveTheSingleThreadedResults() throws Exception {
    Function<Integer, int[]> segment =
        seed ->
            Mats.ints(
                Mats.run(
                    Segmenter.builder().gradient(StructuredEdges.bundled()).build(),
                    Mats.scene(seed, 150, 210)));
    ExecutorService pool = Executors.newFixedThreadPool(8);
    List<Future<int[]>> results =
        pool.invokeAll(
            IntStream.range(0, 24)
                .<Callable<int[]>>mapToObj(seed -> () -> segment.apply(seed))
                .toList());
    pool.shutdown();
    for (int seed = 0; seed < 24; seed++) {
      assertArrayEquals(
          Mats.ints(
              Mats.run(
                  Segmenter.builder()
                      .gradient(StructuredEdges.builder(EdgeModel.bundled()).threads(1).build())
                      .threads(1)
                      .build(),
                  Mats.scene(seed, 150, 210))),
          results.get(seed).get());
    }
  }
}
