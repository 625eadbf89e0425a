package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.amr.region.Regions;
import io.amrcv.io.Pixels;
import io.amrcv.io.exports.Measured;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;

/** Exports for other tools, and their labels as truths. */
class OtherToolsTest {
  @TempDir Path folder;

  private final Mat labels = Mats.filled(60, 90, CvType.CV_32S, 0);
  private final Mat photo;

  OtherToolsTest() {
    labels.submat(4, 24, 6, 30).setTo(Scalar.all(1));
    labels.submat(9, 18, 12, 21).setTo(Scalar.all(0));
    labels.submat(14, 42, 39, 51).setTo(Scalar.all(2));
    labels.submat(10, 16, 66, 87).setTo(Scalar.all(3));
    photo = Mats.convert(labels, CvType.CV_8U, 80);
  }

  private static Run eval(Path results, Path truth, Object... flags) {
    Stream<Object> start =
        Stream.of("eval", results, "--truth", truth, "--zero-is-background", "--json");
    return amr(Stream.concat(start, Stream.of(flags)).toArray()).succeeded();
  }

  private static double pq(Run run) throws IOException {
    return run.last().get("pq").asDouble();
  }

  private Run segment(Object... arguments) {
    Stream<Object> start =
        Stream.of("segment", "--gradient", "sobel", "--drop-border", "-o", out(""));
    return amr(Stream.concat(start, Stream.of(arguments)).toArray());
  }

  private Path out(String name) {
    return folder.resolve("out").resolve(name);
  }

  @ParameterizedTest
  @CsvSource({
    "voc_void_border, truth, 1",
    "cvat_brush_masks, instances_default.json, 1",
    "other_truths, yolo, 0.9",
    "other_truths, rois, 0.9",
    "other_truths, geojson, 0.9",
    "small_polygons, truth.json, 0.97",
    "coco_exif_sizes, stored.json, 0.9",
    "coco_exif_sizes, stretched.json, 0.9"
  })
  void perfectLabelsScoreWell(String name, String truth, double least) throws IOException {
    Path set = Needs.shared("cases/reports/" + name);
    Run run = eval(set.resolve("perfect"), set.resolve(truth));
    assertThat(pq(run)).isGreaterThanOrEqualTo(least);
    assertThat(run.last().get("found").asDouble()).isEqualTo(1);
    assertThat(run.last().get("covering").asDouble()).isGreaterThanOrEqualTo(least);
  }

  @Test
  void aBatchIsJoinedWithItsSkippedImagesAndWithoutItsFailures() throws IOException {
    Path first = Run.save(folder.resolve("in/a.png"), photo);
    Run.save(folder.resolve("in/b.png"), photo);
    segment(first, "--measure-as", "csv,coco").succeeded();
    assertThat(Run.names(out(""))).noneMatch(name -> name.startsWith("all"));
    int rows = Files.readAllLines(out("a.regions.csv")).size() - 1;
    assertThat(rows).isPositive();
    Files.writeString(folder.resolve("in/c.png"), "no image");
    Run run = segment(first.getParent(), "--measure-as", "csv,coco", "--skip-existing");
    run.failedWith(1, "c.png");
    assertThat(run.out()).contains("skipped");
    assertThat(out("all.regions.csv")).content().hasLineCount(1 + 2 * rows);
    assertThat(pq(eval(out(""), out("all.coco.json")))).isEqualTo(1);
    Files.delete(folder.resolve("in/c.png"));
    segment(first.getParent(), "--measure-as", "csv").succeeded();
    assertThat(out("all.coco.json")).doesNotExist();
    Files.writeString(out("all.regions.csv"), "mine");
    segment(first.getParent(), "--measure-as", "csv").failedWith(1, "all.regions.csv exists");
    assertThat(out("all.regions.csv")).hasContent("mine");
  }

  @Test
  void imagesOfOneNameOrOfTheBatchsOwnStayApart() throws IOException {
    List<Path> files = Stream.of("x/a.png", "y/a.png", "all.png").map(folder::resolve).toList();
    for (Path file : files) {
      Run.save(file, photo);
    }
    segment(files.get(0), files.get(1), files.get(2), "--measure-as", "csv").succeeded();
    assertThat(out("all.regions.csv")).content().doesNotContain("a.png");
    assertThat(out("all-2.regions.csv"))
        .content()
        .contains(files.get(0) + ",", files.get(1) + ",", "\nall.png,");
  }

  @Test
  void aGeoTiffsOutlinesAreOnItsMapHoweverItIsStored() throws Exception {
    Run.save(folder.resolve("photo.png"), photo);
    String script =
        "import tifffile, numpy, PIL.Image\n"
            + "for o in range(1, 9): tifffile.imwrite(f'{o}.tif', numpy.array(PIL.Image.open("
            + "'photo.png')), extratags=[(274, 'H', 1, o), (33550, 'd', 3, (2, 2, 0)), (33922, 'd',"
            + " 6, (0, 0, 0, 5e5, 4e6, 0)), (34735, 'H', 8, (1, 1, 0, 1, 3072, 0, 1, 32633))])";
    ProcessBuilder python = new ProcessBuilder(Needs.pythonWithImageWriters(), "-c", script);
    Run.of(python.directory(folder.toFile())).succeeded();
    for (int orientation = 1; orientation <= 8; orientation++) {
      Mat marked = Mats.filled(60, 90, CvType.CV_8U, 0);
      marked.put(4, 6, 1);
      Point at = Regions.of(Pixels.turn(marked, orientation)).get(1).centroid();
      ImageReader file = ImageReader.of(folder.resolve(orientation + ".tif"));
      assertThat(file.mapPosition().orElseThrow().toMap(at.x + 0.5, at.y + 0.5))
          .isEqualTo(new Point(5e5 + 13, 4e6 - 9));
    }
    segment(folder.resolve("1.tif"), "--measure-as", "geojson").succeeded();
    assertThat(out("1.geojson")).content().contains("EPSG::32633", "[500");
    assertThat(pq(eval(out(""), out("1.geojson")))).isEqualTo(1);
  }

  @Test
  void aTruthIsTurnedWithItsPhotoOnlyIfItNeedsIt() throws IOException {
    for (int orientation : new int[] {3, 6, 8}) {
      Path images = Files.createDirectories(folder.resolve("photos"));
      Files.write(
          images.resolve("a.jpg"),
          Pictures.withOrientation(Pictures.encode(".jpg", photo), orientation));
      Mat upright = Pixels.turn(labels.clone(), orientation);
      Run.save(out("a.labels.png"), Mats.convert(upright, CvType.CV_8U, 1));
      for (Mat drawn : List.of(labels, upright)) {
        Mat bytes = Mats.convert(drawn, CvType.CV_8U, 1);
        Measured measured = Measured.of(Regions.of(drawn, bytes, drawn), bytes);
        Path masks = Run.save(folder.resolve("masks/a.png"), bytes).getParent();
        Path coco =
            Files.write(masks.resolveSibling("c.json"), measured.coco("a.jpg", drawn).bytes());
        Path rois = Files.write(masks.resolveSibling("a.zip"), measured.rois(drawn).bytes());
        Path yolo = Files.write(masks.resolveSibling("a.txt"), measured.yolo(drawn).bytes());
        for (Path truth : List.of(masks, coco, rois, yolo)) {
          Run run = eval(out(""), truth, "--images", images);
          assertThat(pq(run)).as("%s at %s", truth, orientation).isEqualTo(1);
          assertThat(run.err().contains("was turned")).isEqualTo(drawn.equals(labels));
        }
        if (orientation > 4) {
          assertThat(pq(eval(out(""), coco))).isEqualTo(1);
        }
      }
    }
  }

  @Slow
  @Test
  void fitReadsCellposesFolderAndShowsWhatItRead() throws IOException {
    Path train = Run.save(folder.resolve("train/well.tif"), photo).getParent();
    Run.save(train.resolve("well_masks.tif"), Mats.convert(labels, CvType.CV_16U, 1));
    Run.save(train.resolve("well_cp_masks.png"), photo);
    Object[] fit = {
      "fit", train, "--zero-is-background", "--steps", 1, "--json", "-o", train.resolve("f.amrp")
    };
    amr(fit).succeeded();
    JsonNode report = amr(fit).succeeded().last();
    assertThat(report.get("objects")).hasToString("{\"well.tif\":3}");
    assertThat(Run.read(Path.of(report.get("truths_picture").asText())).cols()).isGreaterThan(600);
  }
}
