package io.amrcv.samples.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Listings;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Rendered;
import io.amrcv.opencv.testing.Slow;
import java.io.File;
import java.io.IOException;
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
@Slow
class GuidesTest {
  @TempDir Path folder;

  private String commands(String guide) throws Exception {
    return commandsOf("docs/guides/" + guide + ".md");
  }

  private String commandsOf(String page) throws Exception {
    List<String> java = Run.process().command();
    String script =
        String.join("", Listings.blocks(page, "sh"))
            .replace("samples/amr ", "amr ")
            .replaceAll("(?m)^amr tune .*", "")
            .replace("amr fit ", "amr fit --steps 2 ");
    Needs.available(File.separatorChar == '/', "a POSIX shell");
    return Run.of(
            new ProcessBuilder(
                    "sh",
                    "-ec",
                    "classes=$1\namr() { \"$0\" -XX:TieredStopAtLevel=1 -cp \"$classes\" "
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

  private List<String> lines(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file));
  }

  private List<Double> column(String file, String name) throws IOException {
    int index = List.of(lines(file).get(0).split(",", -1)).indexOf(name);
    return lines(file).stream()
        .skip(1)
        .map(row -> Double.valueOf(row.split(",", -1)[index]))
        .toList();
  }

  private void tool(String... command) throws Exception {
    Run.of(new ProcessBuilder(command).directory(folder.toFile())).succeeded();
  }

  @Test
  void theReadmeAnswersItsThreeQuestions() throws Exception {
    for (String name : List.of("photo.jpg", "coins.jpg")) {
      Run.save(folder.resolve(name), Discs.of(12, 20).image());
    }
    assertThat(commandsOf("README.md")).contains("12 objects", "1 object", "13 regions");
    String program =
        """
        import io.amrcv.amr.*;
        import io.amrcv.opencv.*;
        import java.util.List;
        class Readme {
          public static void main(String[] arguments) {
            OpenCv.load();
            org.opencv.core.Mat image = org.opencv.imgcodecs.Imgcodecs.imread("photo.jpg");
        """
            + String.join("", Listings.blocks("README.md", "java"))
            + "}}";
    assertThat(Listings.run(List.of(program), folder))
        .contains("12 objects", "13 regions")
        .containsPattern("\\b1[123]\\d\\d pixels");
  }

  @Test
  void grainsAreSizedInMillimetres() throws Exception {
    Run.save(folder.resolve("grains/a.png"), Discs.of(12, 20).image());
    Run.save(folder.resolve("grains/b.png"), Discs.of(7, 20).image());
    commands("grains");
    assertThat(column("amr-out/all.summary.csv", "count")).containsExactly(12.0, 7.0);
    for (String size : List.of("feret_max_mm", "feret_min_mm")) {
      assertThat(column("amr-out/all.regions.csv", size))
          .hasSize(19)
          .allSatisfy(millimetres -> assertThat(millimetres).isBetween(1.85, 2.2));
    }
    assertThat(folder.resolve("amr-out/all.report.html")).isNotEmptyFile();
    assertThat(program("grains")).containsPattern("12 grains, D50 2[.,]0 mm");
  }

  @Test
  void cellsAreCountedInOneChannelAndTheCounterIsFitted() throws Exception {
    for (int i = 0; i < 3; i++) {
      Discs cells = Discs.of(10 + i, 10);
      Run.save(folder.resolve("abc".charAt(i) + ".png"), cells.image());
      Run.save(folder.resolve("labels/" + "abc".charAt(i) + ".ome.png"), cells.truth());
    }
    tool(
        Needs.pythonWithImageWriters(),
        "-c",
        """
        import os, numpy, tifffile, PIL.Image
        for folder in 'slides', 'three':
            os.mkdir(folder)
            for name in 'abc':
                channels = numpy.array(PIL.Image.open(name + '.png'), 'u2').transpose(2, 0, 1)[:2] * 16
                tifffile.imwrite(f'{folder}/{name}.ome.tif', channels, ome=True,
                                 metadata=dict(axes='CYX', PhysicalSizeX=0.5, PhysicalSizeY=0.5))
        """);
    assertThat(commands("cells")).contains("held-out PQ on 3 images");
    for (String results : List.of("amr-out", "fitted")) {
      assertThat(column(results + "/all.summary.csv", "count")).containsExactly(10.0, 11.0, 12.0);
      assertThat(lines(results + "/all.regions.csv").get(0)).contains("area_um2", "mean_2");
    }
    assertThat(folder.resolve("amr-out/a.ome.rois.zip")).isNotEmptyFile();
    assertThat(program("cells")).contains("10 cells");
  }

  @Test
  void partsOnABeltAreCountedAtTheLine() throws Exception {
    Needs.ffmpeg();
    for (int frame = 0; frame < 14; frame++) {
      Mat image = Mats.filled(120, 480, CvType.CV_8UC3, 50);
      for (int start : new int[] {60, 190, 270}) {
        Point centre = new Point(start + 13 * frame, 40 + start % 40);
        Imgproc.circle(image, centre, 20, new Scalar(90, 190, 220), -1);
      }
      Run.save(folder.resolve(frame + ".png"), Mats.noisy(image, new Random(frame), 2));
    }
    tool("ffmpeg", "-v", "error", "-i", "%d.png", "-c:v", "mpeg4", "-q:v", "2", "belt.mp4");
    assertThat(commands("belt")).contains("2 forward and 0 backward");
    assertThat(column("amr-out/belt.tracks.csv", "label")).containsOnly(1.0, 2.0, 3.0);
    assertThat(folder.resolve("amr-out/belt.overlay.mp4")).isNotEmptyFile();
    assertThat(program("belt")).contains("has passed", "2 forward");
  }

  @Test
  void boxesBecomeOutlines() throws Exception {
    Run.save(folder.resolve("images/a.jpg"), Discs.of(12, 20).image());
    Files.writeString(
        Files.createDirectory(folder.resolve("labels")).resolve("a.txt"),
        "3 0.615 0.5 0.17 0.22\n5 0.154 0.2 0.17 0.22\n");
    commands("boxes");
    assertThat(lines("outlines/a.txt")).map(line -> line.charAt(0)).containsExactly('3', '5');
    assertThat(column("outlines/all.regions.csv", "equivalent_diameter"))
        .hasSize(2)
        .allSatisfy(pixels -> assertThat(pixels).isBetween(38.0, 42.0));
    assertThat(folder.resolve("outlines/all.coco.json")).isNotEmptyFile();
    assertThat(folder.resolve("mended/a.object-1.png")).isNotEmptyFile();
    assertThat(program("boxes")).containsPattern("box 1: \\d+ corners round 160, 100");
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
