package io.amrcv.samples.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Listings;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Rendered;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Runs every command and program of the guides and the README, on drawn inputs. */
class GuidesTest {
  @TempDir Path folder;

  private String commands(String guide) throws Exception {
    List<String> java = Run.process().command();
    String script =
        String.join("", Listings.blocks("docs/guides/" + guide + ".md", "sh"))
            .replace("samples/amr ", "amr ")
            .replaceAll("(?m)^amr tune .*", "")
            .replace("amr fit ", "amr fit --steps 2 ");
    Needs.available(File.separatorChar == '/', "a POSIX shell");
    return Run.of(
            new ProcessBuilder(
                    "sh",
                    "-ec",
                    "classes=$1\namr() { \"$0\" -cp \"$classes\" "
                        + Main.class.getName()
                        + " \"$@\"; }\n"
                        + script,
                    java.get(0),
                    java.get(2))
                .directory(folder.toFile()))
        .succeeded()
        .out();
  }

  private String program(String guide) throws Exception {
    return Listings.run(Listings.blocks("docs/guides/" + guide + ".md", "java"), folder);
  }

  private static Drawn shapes(int seed) {
    return Drawn.shaded(
        Drawn.threeShapes(new Random(seed)), CvType.CV_8U, 3, new Random(seed), 40, 200, 150, 110);
  }

  @Test
  void theReadmesJavaListsTheRegions() throws Exception {
    Run.save(folder.resolve("photo.jpg"), shapes(1).image());
    assertThat(
            Listings.run(Listings.blocks("README.md", "java"), folder)
                .lines()
                .filter(line -> line.contains("pixels")))
        .hasSize(4);
  }

  @Test
  void partsAreCountedAndMeasured() throws Exception {
    Run.save(folder.resolve("tray.png"), shapes(1).image());
    assertThat(commands("parts")).contains("3 regions");
    assertThat(Files.readAllLines(folder.resolve("amr-out/tray.regions.csv"))).hasSize(4);
    assertThat(program("parts")).contains("3 parts");
  }

  @Test
  void aRobotMeasuresWhatStandsOnTheTable() throws Exception {
    Rendered scene = Rendered.at(0.8, new Random(1));
    Run.save(folder.resolve("colour.png"), scene.colour());
    Run.save(folder.resolve("depth.png"), scene.millimetres());
    commands("depth-camera");
    assertThat(Files.readString(folder.resolve("amr-out/colour.regions.csv"))).contains("height_m");
    assertThat(program("depth-camera").lines().filter(line -> line.contains("m away"))).hasSize(3);
  }

  @Test
  void anObjectIsFollowed() throws Exception {
    for (int frame = 0; frame < 6; frame++) {
      Mat image = Mats.filled(180, 240, CvType.CV_8UC3, 70);
      Imgproc.circle(image, new Point(80 + 4 * frame, 90), 28, new Scalar(20, 60, 220), -1);
      Run.save(folder.resolve("frames/" + frame + ".png"), Mats.noisy(image, new Random(frame), 2));
    }
    commands("follow");
    assertThat(Run.read(folder.resolve("amr-out/frames/000005.labels.png")).get(90, 120))
        .containsExactly(1);
    assertThat(program("follow")).containsPattern("5.png: at (99|100|101), (89|90|91)");
  }

  @Test
  void aPipelineIsFittedAndUsed() throws Exception {
    for (int i = 0; i < 3; i++) {
      Run.save(folder.resolve((i < 2 ? "images/" + i : "new/a") + ".png"), shapes(i).image());
      Run.save(
          folder.resolve((i < 2 ? "labels/" + i : "new-labels/a") + ".png"), shapes(i).truth());
    }
    assertThat(commands("fit")).contains("held-out PQ", "all");
    assertThat(program("fit")).contains("4 regions");
  }

  @Test
  void thePapersRowsAreReproduced() throws Exception {
    Run.save(folder.resolve("photo.jpg"), shapes(1).image());
    Run.save(folder.resolve("BSDS500/images/val/1.jpg"), shapes(1).image());
    Run.save(folder.resolve("BSDS500/groundTruth/val/1.png"), shapes(1).truth());
    assertThat(commands("paper")).contains("Sobel-AMR-WT s=3", "SE-AMR-WT s=3");
    assertThat(program("paper")).containsPattern("\\d+ scales, \\d+ regions");
  }
}
