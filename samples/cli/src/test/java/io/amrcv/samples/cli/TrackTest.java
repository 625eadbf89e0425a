package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class TrackTest {
  @TempDir Path folder;

  /** Two white discs go right by 8 pixels a frame, and a red one goes left, again and again. */
  private Path clip(int frames) throws IOException {
    for (int frame = 0; frame < frames; frame++) {
      Mat image = Mats.filled(112, 144, CvType.CV_8UC3, 50);
      int moved = 8 * (frame % 10);
      Imgproc.circle(image, new Point(30 + moved, 20), 12, Scalar.all(220), -1);
      Imgproc.circle(image, new Point(44 + moved, 56), 12, Scalar.all(220), -1);
      Imgproc.circle(image, new Point(110 - moved, 92), 12, new Scalar(40, 60, 230), -1);
      Run.save(folder.resolve("belt/" + frame + ".png"), Mats.noisy(image, new Random(frame), 2));
    }
    return folder.resolve("belt");
  }

  private Run count(Object... flags) {
    List<Object> words =
        new ArrayList<>(List.of("video", folder.resolve("belt"), "-o", folder.resolve("out")));
    words.addAll(List.of(flags));
    return amr(words.toArray());
  }

  private List<CSVRecord> table() throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    return CSVParser.parse(Files.readString(folder.resolve("out/belt.tracks.csv")), format)
        .getRecords();
  }

  @Test
  void theTablesAndTheJsonTellOfEachObjectAndCrossing() throws IOException {
    clip(10);
    Run run =
        count(
                "--count",
                "--line",
                "72,0,72,112",
                "--line",
                "72,40,72,0",
                "--mot",
                "--fps",
                10,
                "--pixel-size",
                "0.5mm",
                "--json",
                "--strict")
            .succeeded();
    assertThat(run.last().get("objects").asInt()).isEqualTo(3);
    assertThat(run.last().get("crossings"))
        .map(line -> line.get("forward") + " " + line.get("backward"))
        .containsExactly("2 1", "0 1");
    assertThat(run.json().subList(0, 4))
        .map(
            own ->
                own.get("frame")
                    + " "
                    + own.get("label")
                    + " "
                    + own.get("line")
                    + " "
                    + own.get("direction").asText())
        .containsExactly("4 2 0 forward", "5 3 0 backward", "6 1 0 forward", "6 1 1 backward");
    List<CSVRecord> rows = table();
    assertThat(rows).hasSize(30);
    assertThat(rows.get(0).get("speed")).isEmpty();
    CSVRecord last = rows.get(29);
    assertThat(
            List.of(last.get("frame"), last.get("seconds"), last.get("label"), last.get("parent")))
        .containsExactly("9", "0.9", "3", "");
    assertThat(Double.valueOf(last.get("centroid_x"))).isCloseTo(38, within(1.0));
    assertThat(Double.valueOf(last.get("velocity_x"))).isCloseTo(-80, within(6.0));
    assertThat(Double.valueOf(last.get("speed_mm_s"))).isCloseTo(40, within(3.0));
    assertThat(Double.valueOf(last.get("area_mm2")))
        .isEqualTo(Integer.parseInt(last.get("area")) / 4.0);
    assertThat(Files.readAllLines(folder.resolve("out/belt.mot.txt")))
        .hasSize(30)
        .last()
        .isEqualTo(
            String.join(
                ",",
                "10,3",
                "" + (Integer.parseInt(last.get("x")) + 1),
                "" + (Integer.parseInt(last.get("y")) + 1),
                last.get("width"),
                last.get("height"),
                last.get("confidence"),
                "-1,-1,-1"));
    count("--gradient", "sobel", "--max-frames", 1).succeeded();
    assertThat(Run.names(folder.resolve("out"))).containsExactly("belt.overlay.avi");
  }

  @Test
  void anExampleIsKeptInThePipelineWhichThenCountsByItself() throws IOException {
    clip(3);
    Path saved = folder.resolve("white.amrp");
    assertThat(count("--count", "--like", "30,20", "--save-pipeline", saved).succeeded().out())
        .contains("2 objects");
    assertThat(count("--count", "--like", "20,10,21,21").succeeded().out()).contains("2 objects");
    Run again = count("--pipeline", saved, "--line", "500,0,500,99", "--json").succeeded();
    assertThat(again.last().get("objects").asInt()).isEqualTo(2);
    assertThat(again.err()).contains("nothing can cross the line 500,0,500,99", "--fps");
  }

  @Test
  void flagsThatDoNotFitAreWrongUsage() {
    count("--line", "1,2,3,4").failedWith(2, "--line needs --count");
    count("--count", "--line", "1,2,3").failedWith(2, "X1,Y1,X2,Y2");
    count("--count", "--line", "1,2,1,2").failedWith(2, "no length");
    count("--count", "--follow", "1,2,9,9").failedWith(2, "choose one");
    count("--count", "--level", "0.3").failedWith(2, "level");
    count("--object-size", "30").failedWith(2, "object-size");
  }

  @Slow
  @Test
  void aLiveRunTellsOfACrossingAtOnceAndLeavesWholeFilesWhenInterrupted() throws Exception {
    Path clip = clip(10);
    for (int frame = 10; frame < 2000; frame++) {
      Files.copy(clip.resolve(frame % 10 + ".png"), clip.resolve(frame + ".png"));
    }
    Process process =
        Run.process(
                "-XX:TieredStopAtLevel=1",
                "video",
                clip,
                "--count",
                "--live",
                "--line",
                "72,0,72,112",
                "--mot",
                "--json",
                "-o",
                folder.resolve("out"))
            .start();
    try (BufferedReader out = process.inputReader(StandardCharsets.UTF_8)) {
      assertThat(out.readLine()).startsWith("{\"event\":\"crossing\"");
      process.toHandle().destroy();
      List<String> lines = out.lines().toList();
      JsonNode last = Run.parse(lines.get(lines.size() - 1)).get(0);
      process.waitFor();
      assertThat(last.get("frames").asInt() + last.get("dropped").asInt()).isLessThan(2000);
      List<CSVRecord> rows = table();
      assertThat(rows).allMatch(CSVRecord::isConsistent);
      assertThat(rows.stream().map(row -> row.get("frame")).distinct())
          .hasSize(last.get("frames").asInt());
      assertThat(Files.readAllLines(folder.resolve("out/belt.mot.txt"))).hasSameSizeAs(rows);
      assertThat(Run.names(folder.resolve("out")))
          .containsExactly("belt.mot.txt", "belt.overlay.avi", "belt.tracks.csv");
    } finally {
      process.destroyForcibly();
    }
  }
}
