package io.amrcv.samples.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Listings;
import io.amrcv.opencv.testing.Needs;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the recipes of docs/pipelines.md, each built before OpenCV is loaded. */
class HostsTest {
  private static final String HOST =
      """
      import org.opencv.core.*;
      class Host {
        public static void main(String[] arguments) throws Exception {
          var recipe = new RECIPE();
          io.amrcv.opencv.OpenCv.load();
          for (int channels : new int[] {CHANNELS}) {
            Mat frame = new Mat(120, 160, CvType.CV_8UC(channels), new Scalar(40, 40, 40, 255));
            org.opencv.imgproc.Imgproc.circle(frame, new Point(80, 60), 30, new Scalar(200, 200, 200, 255), -1);
            CALL
          }
        }
      }
      """;

  @TempDir Path folder;

  private List<String> run(
      String recipe, String channels, String call, List<String> standIns, Path... jars)
      throws Exception {
    List<String> sources = new ArrayList<>(standIns);
    sources.add(
        Listings.blocks("docs/pipelines.md", "java").stream()
            .filter(code -> code.contains("class " + recipe))
            .findFirst()
            .orElseThrow());
    sources.add(HOST.replace("RECIPE", recipe).replace("CHANNELS", channels).replace("CALL", call));
    return Listings.run(sources, folder, jars)
        .lines()
        .filter(line -> !line.startsWith("WARNING"))
        .toList();
  }

  @Test
  void theOpenPnpStageKeepsAGreyPipelineGrey() throws Exception {
    assertThat(
            run(
                "AmrStage",
                "1, 3, 1",
                """
                Mat result = recipe.process(new org.openpnp.vision.pipeline.CvPipeline(frame)).image;
                System.out.println(result.channels() + " " + (result != frame && result.get(60, 80)[0] > 180));
                result.release();
                """,
                List.of(
                    """
                    package org.openpnp.vision.pipeline;
                    public record CvPipeline(org.opencv.core.Mat getWorkingImage) {}
                    """,
                    """
                    package org.openpnp.vision.pipeline;
                    public abstract class CvStage {
                      public abstract Result process(CvPipeline pipeline) throws Exception;
                      public static class Result {
                        public final org.opencv.core.Mat image;
                        public Result(org.opencv.core.Mat image) { this.image = image; }
                      }
                    }
                    """)))
        .containsExactly("1 true", "3 true", "1 true");
  }

  @Test
  void theWpilibPipelineFindsTheDisc() throws Exception {
    assertThat(
            run(
                "AmrVision",
                "3, 3",
                """
                ((edu.wpi.first.vision.VisionPipeline) recipe).process(frame);
                System.out.println(recipe.regions().size());
                """,
                List.of(
                    """
                    package edu.wpi.first.vision;
                    public interface VisionPipeline { void process(org.opencv.core.Mat image); }
                    """)))
        .containsExactly("2", "2");
  }

  @Test
  void theEasyOpenCvPipelineExtendsTheRealClassAndDrawsOnRgba() throws Exception {
    Path hosts = Needs.ROOT.resolve("samples/examples/target/hosts");
    try (ZipFile archive = new ZipFile(hosts.resolve("easyopencv.aar").toFile());
        InputStream classes = archive.getInputStream(archive.getEntry("classes.jar"))) {
      Files.copy(classes, folder.resolve("easyopencv.jar"));
    }
    // Android's own jar has only signatures, and the host asks the phone about its memory.
    List<String> phone =
        List.of(
            "package android.app; public class ActivityManager { public static class MemoryInfo {}"
                + " }",
            "package android.app; public class Application { public Object getSystemService(String"
                + " name) { return null; } }",
            "package org.firstinspires.ftc.robotcore.internal.system; public class AppUtil { public"
                + " static android.app.Application getDefContext() { return new"
                + " android.app.Application(); } }");
    assertThat(
            run(
                "AmrPipeline",
                "4",
                """
                Mat shown = ((org.openftc.easyopencv.OpenCvPipeline) recipe).processFrame(frame);
                Core.inRange(shown, new Scalar(255, 255, 0, 255), new Scalar(255, 255, 0, 255), shown);
                System.out.println(Core.countNonZero(shown) / 100);
                """,
                phone,
                folder.resolve("easyopencv.jar"),
                hosts.resolve("android.jar")))
        .singleElement()
        .isIn("1", "2");
  }
}
