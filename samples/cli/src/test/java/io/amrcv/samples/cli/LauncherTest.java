package io.amrcv.samples.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.OpenCv;
import io.amrcv.opencv.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.imgcodecs.Imgcodecs;

class LauncherTest {
  @TempDir Path folder;

  @Test
  void onlyShortRunsGetTheQuickCompiler() throws Exception {
    Needs.available(Files.exists(Path.of("/bin/sh")), "a POSIX shell");
    OpenCv.load();
    Files.copy(Needs.ROOT.resolve("samples/amr"), folder.resolve("amr"));
    Files.writeString(folder.resolve("build.sh"), "java=echo; build() { :; }");
    for (String name : List.of("a.png", "b.png", "one.tif", "out/c.png")) {
      Run.save(folder.resolve(name), Pictures.flat());
    }
    for (int photo = 0; photo < 31; photo++) {
      Run.save(folder.resolve("many/" + photo + ".png"), Pictures.flat());
    }
    Imgcodecs.imwritemulti(
        folder.resolve("two.tif").toString(), List.of(Pictures.flat(), Pictures.flat()));
    Files.write(folder.resolve("quick.amrp"), new byte[] {2});
    Files.write(folder.resolve("thorough.amrp"), new byte[] {3});
    for (String line :
        List.of(
            "segment --preset open a.png --mask b.png -o out --json",
            "count --like 3,4 a.png",
            "count out",
            "count a.png --pipeline quick.amrp",
            "segment one.tif --measure")) {
      assertThat(launch(line)).contains("TieredStopAtLevel=1", line);
    }
    for (String line :
        List.of(
            "segment a.png --json b.png",
            "count .",
            "count many",
            "count --thorough a.png",
            "count a.png --pipeline thorough.amrp",
            "count a.png --pipeline=thorough.amrp",
            "segment two.tif",
            "video a.png",
            "fit a.png",
            "tune a.png")) {
      assertThat(launch(line)).contains(line).doesNotContain("Tiered");
    }
  }

  /** The launcher would pass over a failure in silence, and every start would be slower. */
  @Test
  void theRehearsedCommandsRun() throws Exception {
    OpenCv.load();
    Path image = Run.save(folder.resolve("a.png"), Pictures.flat());
    Rehearsal.rehearse(image, folder.resolve("out"));
    assertThat(folder.resolve("out/a.labels.png")).exists();
  }

  private String launch(String line) throws Exception {
    ProcessBuilder shell = new ProcessBuilder(("/bin/sh amr " + line).split(" ", -1));
    shell.environment().keySet().removeIf(name -> name.contains("JAVA"));
    return Run.of(shell.directory(folder.toFile())).succeeded().out();
  }
}
