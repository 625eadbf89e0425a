package io.amrcv.samples.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.amrcv.amr.Segmentation;
import io.amrcv.io.Encoded;
import io.amrcv.io.exports.Measured;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.testing.Mats;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;
import org.opencv.videoio.VideoWriter;
import org.opencv.videoio.Videoio;

class OwnLabellerTest {
  @TempDir Path folder;

  /** Two squares of 16 pixels go right, and one between them goes left. */
  private static Mat belt(int frame) {
    Mat image = Mats.filled(120, 160, CvType.CV_8UC3, 30);
    int[] lefts = {30 + 6 * frame, 120 - 6 * frame, 20 + 6 * frame};
    for (int lane = 0; lane < 3; lane++) {
      Imgproc.rectangle(image, new Rect(lefts[lane], 12 + 40 * lane, 16, 16), Scalar.all(220), -1);
    }
    return image;
  }

  @Test
  void aThresholdGetsMeasuresExportsTracksAndLineCounts() throws IOException {
    String clip = folder.resolve("belt.avi").toString();
    Mat first = belt(0);
    int mjpeg = VideoWriter.fourcc('M', 'J', 'P', 'G');
    VideoWriter writer = new VideoWriter(clip, Videoio.CAP_OPENCV_MJPEG, mjpeg, 10, first.size());
    for (int frame = 0; frame < 15; frame++) {
      writer.write(belt(frame));
    }
    writer.release();
    PrintStream out = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      BrightParts.main(new String[] {clip, "0.5mm", folder.toString()});
    } finally {
      System.setOut(out);
    }
    assertThat(printed.toString(UTF_8).strip())
        .isEqualTo("3 parts; 2 crossed the middle to the right, and 1 to the left");
    List<String> table = Files.readAllLines(folder.resolve("14.csv"));
    int area = List.of(table.get(0).split(",")).indexOf("area_mm2");
    assertThat(table.subList(1, table.size()))
        .hasSize(3)
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row.split(",", -1)[area]))
                    .isCloseTo(64, within(2.0)));
    assertThat(folder.resolve("14.geojson")).content().contains("\"Polygon\"", "area_mm2");
  }

  private String text(Encoded file) throws IOException {
    file.write(folder.resolve("file"));
    return Files.readString(folder.resolve("file"));
  }

  @Test
  void classesAndParentsReachTheExports() throws IOException {
    Mat image = Mats.filled(20, 20, CvType.CV_8UC3, 90);
    Mat labels = Mats.filled(20, 20, CvType.CV_32SC1, 0);
    labels.submat(2, 8, 2, 8).setTo(Scalar.all(2_000_000_000));
    try (Segmentation found =
        Segmentation.builder(Capture.of(image), labels)
            .classes(List.of("nut", "washer", "bolt"))
            .className(2_000_000_000, "bolt")
            .confidence(2_000_000_000, 0.5)
            .parent(2_000_000_000, 12)
            .build()) {
      Measured measured = Measured.of(found, image).withParents(found);
      assertThat(text(measured.csv("a"))).contains(",confidence,class,parent,", ",0.5,bolt,12,");
      assertThat(measured.json(false)).contains("\"class\":\"bolt\",\"parent\":12");
      assertThat(text(measured.coco("a", found.labels())))
          .contains("\"category_id\":2", "\"washer\"", "\"score\":0.5");
      assertThat(text(measured.yolo(found.labels()))).startsWith("2 ");
      assertThat(text(measured.geoJson(found.labels()))).contains("\"bolt\"", "\"parent\":12");
    }
  }
}
