package io.amrcv.samples.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.testing.Pictures;
import io.amrcv.opencv.testing.Listings;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Slow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;

class ExportTest {
  @TempDir Path folder;

  @Slow
  @Test
  void theProgramReadsEveryBandOfATiff() throws Exception {
    Mat bands = Mats.filled(90, 120, CvType.CV_8UC2, 40);
    bands.submat(new Rect(30, 20, 50, 40)).setTo(new Scalar(40, 200));
    Path image = folder.resolve("a.tif");
    Files.write(image, Pictures.tiff(bands, 1, false, 1));
    Path pipeline = folder.resolve("tuned.amrp");
    Pipeline.defaults().with("bands", "2").write(pipeline);
    assertThat(
            Listings.run(
                List.of(Export.javaProgram(pipeline, image, Job.SEGMENT, Optional.empty())),
                folder))
        .contains("2 regions");
  }

  @Slow
  @Test
  void theProgramLooksForTheModelsInTheUsersFolder() throws Exception {
    Path image = Files.write(folder.resolve("a.png"), Pictures.encode(".png", Pictures.flat()));
    Path pipeline = folder.resolve("tuned.amrp");
    Pipeline.defaults(Job.COUNT).with("thorough", "true").write(pipeline);
    Path models = folder.resolve("no \"models\" here");
    String program = Export.javaProgram(pipeline, image, Job.COUNT, Optional.of(models));
    assertThatThrownBy(() -> Listings.run(List.of(program), folder))
        .hasStackTraceContaining("is missing; save")
        .hasStackTraceContaining(models.toString());
  }
}
