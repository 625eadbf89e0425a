package io.amrcv.samples.cli;

import static io.amrcv.samples.cli.Run.amr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.amrcv.opencv.testing.Drawn;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Rendered;
import io.amrcv.opencv.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;

class DepthFilesTest {
  private static final Rendered SCENE = Rendered.at(1, new Random(1));

  @TempDir Path folder;

  @Test
  void measuresAreInMetresAndTheSupportIsMarked() throws IOException {
    Path image = Run.save(folder.resolve("in/a.png"), SCENE.colour());
    Run.save(
        folder.resolve("in/a.depth.tiff"), Mats.convert(SCENE.millimetres(), CvType.CV_32F, 0.1));
    JsonNode regions =
        amr(
                "segment",
                image.getParent(),
                "--depth-image",
                image.getParent(),
                "--depth-unit",
                0.01,
                "--intrinsics",
                "525,525,319.5,239.5",
                "-o",
                folder,
                "--json",
                "--measure",
                "--measure-as",
                "csv")
            .succeeded()
            .last()
            .get("measurements");
    assertThat(regions.findValuesAsText("support"))
        .containsExactly("true", "false", "false", "false");
    assertThat(regions.at("/1/metres/extent/2").asDouble())
        .isCloseTo(SCENE.sizes().get(1)[2], within(0.01));
    assertThat(Files.readAllLines(folder.resolve("a.regions.csv")))
        .hasSize(5)
        .first()
        .asString()
        .contains("height_m");
    amr(
            "segment",
            Run.save(folder.resolve("d.png"), SCENE.millimetres()),
            "--depth-only",
            "-o",
            folder)
        .succeeded();
    Drawn.assertFinds(Run.read(folder.resolve("d.labels.png")), SCENE.truth(), "depth alone");
  }

  @Test
  void emptyDepthGivesTheColourResultAndPicturesAreRefused() throws IOException {
    Path image = Run.save(folder.resolve("a.png"), Mats.scene(1, 120, 160));
    amr("segment", image, "-o", folder.resolve("colour")).succeeded();
    Function<Path, Run> with = depth -> amr("segment", image, "--depth-image", depth, "-o", folder);
    assertThat(
            with.apply(Run.save(folder.resolve("none.png"), Mats.filled(60, 80, CvType.CV_16U, 0)))
                .succeeded()
                .err())
        .hasLineCount(1)
        .contains("colour alone");
    assertThat(folder.resolve("a.labels.png"))
        .hasSameBinaryContentAs(folder.resolve("colour/a.labels.png"));
    with.apply(Run.save(folder.resolve("grey.png"), Mats.filled(120, 160, CvType.CV_8UC3, 9)))
        .failedWith(1, "grey.png", "8 bits");
    with.apply(Run.save(folder.resolve("jet.jpg"), Mats.scene(2, 120, 160)))
        .failedWith(1, "jet.jpg", "coloured picture");
    with.apply(Run.save(folder.resolve("wide.png"), Mats.filled(90, 160, CvType.CV_16U, 9)))
        .failedWith(1, "aspect ratios");
    amr("segment", image, "--intrinsics", "525").failedWith(2, "4 numbers");
    amr("video", folder, "--depth-image", image).failedWith(2, "must be a folder");
  }

  @Slow
  @Test
  void videoAndFitTakeAFolderOfDepth() throws IOException {
    for (String name : List.of("0.png", "1.png")) {
      Run.save(folder.resolve("images/" + name), SCENE.colour());
      Run.save(folder.resolve("depth/" + name), SCENE.millimetres());
      Run.save(folder.resolve("truth/" + name), SCENE.truth());
    }
    amr(
            "video",
            folder.resolve("images"),
            "--depth-image",
            folder.resolve("depth"),
            "--labels",
            "--measure",
            "-o",
            folder.resolve("out"))
        .succeeded();
    Drawn.assertFinds(
        Run.read(folder.resolve("out/images/000001.labels.png")),
        SCENE.truth(),
        "the second frame");
    assertThat(Files.readAllLines(folder.resolve("out/images.regions.jsonl")))
        .hasSize(2)
        .allMatch(line -> line.contains("\"metres\""));
    Run fit =
        amr(
            "fit",
            folder.resolve("images"),
            "--truth",
            folder.resolve("truth"),
            "--depth-image",
            folder.resolve("depth"),
            "--steps",
            2,
            "--json",
            "-o",
            folder.resolve("p.amrp"));
    assertThat(fit.succeeded().last().get("pq_before").asDouble()).isGreaterThan(0.85);
  }
}
