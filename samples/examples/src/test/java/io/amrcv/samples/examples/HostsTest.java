package io.amrcv.samples.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.opencv.testing.Listings;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the recipes of docs/pipelines.md, each built before OpenCV is loaded. */
@Slow
class HostsTest {
  private static final String HOST =
      """
      import org.opencv.core.*;
      class Host {
        public static void main(String[] arguments) throws Exception {
          var recipe = new RECIPE;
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
            .filter(code -> code.contains("class " + recipe.substring(0, recipe.indexOf('('))))
            .findFirst()
            .orElseThrow());
    sources.add(HOST.replace("RECIPE", recipe).replace("CHANNELS", channels).replace("CALL", call));
    return Listings.run(sources, folder, jars)
        .lines()
        .filter(line -> !line.startsWith("WARNING"))
        .toList();
  }

  @Test
  void theOpenPnpStageFindsThePartInGreyAndInColour() throws Exception {
    assertThat(
            run(
                "AmrStage()",
                "1, 3",
                """
                var result = recipe.process(new org.openpnp.vision.pipeline.CvPipeline(frame));
                for (Object model : (java.util.List<?>) result.model) {
                  RotatedRect part = (RotatedRect) model;
                  System.out.println(Math.round(part.center.x / 4) * 4 + " " + Math.round(part.size.width / 10) * 10);
                }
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
                        public final Object model;
                        public Result(org.opencv.core.Mat image, Object model) { this.model = model; }
                      }
                    }
                    """)))
        .containsExactly("80 60", "80 60");
  }

  @Test
  void theWpilibPipelineOutlinesTheBoxedDisc() throws Exception {
    assertThat(
            run(
                "AmrVision(image -> java.util.List.of(new Rect(46, 26, 68, 68)))",
                "3, 3",
                """
                ((edu.wpi.first.vision.VisionPipeline) recipe).process(frame);
                recipe.pieces().forEach(piece -> System.out.println(Math.round(piece.equivalentDiameter() / 5) * 5));
                """,
                List.of(
                    """
                    package edu.wpi.first.vision;
                    public interface VisionPipeline { void process(org.opencv.core.Mat image); }
                    """)))
        .containsExactly("60", "60");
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
                "AmrPipeline()",
                "4",
                """
                Mat before = frame.clone();
                Mat shown = ((org.openftc.easyopencv.OpenCvPipeline) recipe).processFrame(frame);
                System.out.println(recipe.count() + " " + shown.channels() + " " + (Core.norm(before, shown) > 0));
                """,
                phone,
                folder.resolve("easyopencv.jar"),
                hosts.resolve("android.jar")))
        .containsExactly("1 4 true");
  }
}
