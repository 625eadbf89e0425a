package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.io.images.Folders;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

class FollowTest {
  private static final Scalar RED = new Scalar(30, 40, 210);
  private static final Scalar BLUE = new Scalar(220, 120, 30);

  @TempDir Path folder;

  private Run follow(int frames, BiConsumer<Integer, Mat> drawing, Object... marks)
      throws IOException {
    for (int frame = 0; frame < frames; frame++) {
      Mat image = Mats.filled(90, 160, CvType.CV_8UC3, 130);
      drawing.accept(frame, image);
      Run.save(
          folder.resolve("in/clip/" + frame + ".png"), Mats.noisy(image, new Random(frame), 2));
    }
    List<Object> words =
        new ArrayList<>(
            List.of(
                "video",
                folder.resolve("in/clip"),
                "--labels",
                "--gradient",
                "sobel",
                "-o",
                folder));
    for (Object mark : marks) {
      words.addAll(List.of("--follow", mark));
    }
    return amr(words.toArray());
  }

  private static void ball(Mat image, int x, int y, Scalar colour) {
    Imgproc.circle(image, new Point(x, y), 11, colour, -1);
  }

  private Mat labels(int frame) throws IOException {
    return Run.read(folder.resolve(String.format(Locale.ROOT, "clip/%06d.labels.png", frame)));
  }

  private List<Integer> labelsAt(int frame, int... places) throws IOException {
    Mat labels = labels(frame);
    return IntStream.range(0, places.length / 2)
        .mapToObj(i -> (int) labels.get(places[2 * i + 1], places[2 * i])[0])
        .toList();
  }

  /** Every object that shows well in the truth keeps its own label, and has no pixel elsewhere. */
  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"flies_crossing", "leaves_beside_twin"})
  void likeObjectsKeepTheirLabels(String name) throws Exception {
    Needs.ffmpeg();
    Path clip = Needs.shared("cases/reports/" + name);
    amr(
            "video",
            clip.resolve("clip.mp4"),
            "--follow",
            clip.resolve("first.png"),
            "--preset",
            "open",
            "--labels",
            "--measure",
            "-o",
            folder)
        .succeeded();
    List<JsonNode> lines = Run.parse(Files.readString(folder.resolve("clip.regions.jsonl")));
    List<Path> truths = Folders.images(clip.resolve("truth"));
    Mat first = Run.read(truths.get(0));
    for (int frame = 0; frame < truths.size(); frame++) {
      for (int label = 1; label <= (name.startsWith("flies") ? 2 : 1); label++) {
        Mat truth = only(Run.read(truths.get(frame)), label);
        Mat ours = only(labels(frame), label);
        int area = Core.countNonZero(truth);
        if (area == 0) {
          assertThat(Core.countNonZero(ours)).as("frame %s", frame).isZero();
          assertThat(lines.get(frame).get("lost")).hasSize(1);
        } else if (2 * area > Core.countNonZero(only(first, label))) {
          assertThat(Core.norm(truth, ours, Core.NORM_L1) / 255)
              .as("frame %s", frame)
              .isLessThan(0.5 * area);
        }
      }
    }
  }

  private static Mat only(Mat labels, int label) {
    Mat mask = Mats.empty();
    Core.compare(labels, Scalar.all(label), mask, Core.CMP_EQ);
    return mask;
  }

  @Slow
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoObjectsThatChangePlacesAtACutAreFoundByTheirLooks(boolean groundChanges)
      throws IOException {
    follow(
            6,
            (frame, image) -> {
              if (frame >= 3 && groundChanges) {
                image.setTo(new Scalar(60, 150, 70));
              }
              ball(image, 40 + frame, 45, frame < 3 ? RED : BLUE);
              ball(image, 120 - frame, 45, frame < 3 ? BLUE : RED);
            },
            "28,33,25,25",
            "108,33,25,25")
        .succeeded();
    assertThat(labelsAt(2, 42, 45, 118, 45, 80, 45)).containsExactly(1, 2, 3);
    assertThat(labelsAt(3, 43, 45, 117, 45, 80, 45)).containsExactly(2, 1, 3);
    assertThat(labelsAt(5, 45, 45, 115, 45, 80, 45)).containsExactly(2, 1, 3);
  }

  @Slow
  @Test
  void anObjectThatBrushesPastAnUnmarkedTwinKeepsItsLabel() throws IOException {
    follow(
            20,
            (frame, image) -> {
              ball(image, 30 + 5 * frame, 40, RED);
              ball(image, 110 - 3 * frame, 52, RED);
            },
            "18,28,25,25")
        .succeeded();
    assertThat(labelsAt(10, 80, 34, 80, 58)).containsExactly(1, 2);
    assertThat(labelsAt(19, 125, 40, 53, 52)).containsExactly(1, 2);
  }

  @Test
  void laterMarksAddAndCorrectObjects() throws IOException {
    Mat mask = Mats.filled(90, 160, CvType.CV_8U, 0);
    ball(mask, 120, 25, Scalar.all(255));
    Path file = Run.save(folder.resolve("blue.png"), mask);
    Run run =
        follow(
                7,
                (frame, image) -> {
                  ball(image, 30, 25, RED);
                  ball(image, 70, 65, RED);
                  ball(image, 120, 25, BLUE);
                },
                "18,13,25,25@1",
                file + "@2",
                "108,13,25,25@3",
                "1:58,53,25,25@4",
                "1,1,9,9@99")
            .succeeded();
    int[] places = {30, 25, 70, 65, 120, 25};
    int rest = labelsAt(0, 0, 0).get(0);
    assertThat(labelsAt(0, places)).containsOnly(rest);
    assertThat(labelsAt(1, places)).containsExactly(1, rest, rest);
    assertThat(labelsAt(3, places)).containsExactly(1, rest, 2);
    assertThat(labelsAt(6, places)).containsExactly(rest, 1, 2);
    assertThat(run.err())
        .contains("object 2 is marked at frame 3", "ended before the frame of --follow 1,1,9,9@99");
    follow(1, (frame, image) -> {}, "1,1,9,9@-2").failedWith(2, "names no frame");
    follow(1, (frame, image) -> {}, "1,1,9,9", "gone.png@50").failedWith(1, "gone.png");
  }
}
