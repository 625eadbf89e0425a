package io.amrcv.samples.benchmarks;

import io.amrcv.opencv.MatScope;
import io.amrcv.samples.benchmarks.process.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "processes",
    description = "Time whole runs of the command line. Needs GNU time and ffmpeg.")
final class ProcessesCommand implements Callable<Integer> {

  private static final int VIDEO_FRAMES = 600;
  private static final int NODES_A_TREE = 80_001;

  @Mixin DataOptions options;

  @Override
  public Integer call() throws IOException {
    Inputs inputs = options.inputs();
    Mat photo = inputs.read("photo").get(5);
    Source small = () -> jpeg(photo, 481, 321, options.scratch);
    Source val = () -> options.data.resolve("bsds500/images/val");
    Source clip = () -> clip(photo);
    measure("segment, 0.15 MP JPEG", small, "segment");
    measure("segment, 12 MP JPEG", () -> jpeg(photo, 4000, 3000, options.scratch), "segment");
    measure("segment, 48 MP JPEG", () -> jpeg(photo, 8000, 6000, options.scratch), "segment");
    measure("gradient by gPb, 0.15 MP", small, "gradient --gradient gpb");
    measure("segment, a folder of 100 photos", val, "segment");
    measure(
        "Sobel-AMR-PW, 100 photos, 1 thread",
        val,
        "segment --gradient sobel --flood power --group none --threads 1");
    measure("video with Sobel, 600 frames of 640x480 H.264", clip, "video --gradient sobel");
    measure("video with the defaults, the same frames", clip, "video");
    measure("video at a photo's working size", clip, "video --working-pixels 160000");
    measure("video following a box", clip, "video --follow 200,120,240,240");
    if (options.wants("load")) {
      Path model = options.scratch.resolve("large.yml.gz");
      LargeModel.generate(NODES_A_TREE).writeOpenCv(model);
      System.out.println("load, bundled model: " + LargeModel.loadCold());
      System.out.println(
          "load, OpenCV model of 8 x 80,000 nodes: " + LargeModel.loadCold(model.toString()));
    }
    return 0;
  }

  /** Makes an input only if its row is wanted. */
  interface Source {
    Path make() throws IOException;
  }

  private void measure(String name, Source input, String words) throws IOException {
    if (!options.wants(name)) {
      return;
    }

    Path launcher = Programs.launcher(Programs.ROOT);
    Path report = options.scratch.resolve("time");
    List<Object> timer = List.of("/usr/bin/time", "-f", "%e %P %M", "-o", report);
    Programs.run(
        timer, launcher, Programs.words(words), input.make(), "-o", options.scratch.resolve("out"));
    String[] figures = Files.readString(report).strip().split(" ", -1);
    long megabytes = Long.parseLong(figures[2]) / 1024;
    System.out.printf("%s: %s s, %s of a core, %d MB", name, figures[0], figures[1], megabytes);
    if (name.startsWith("video")) {
      System.out.printf(", %.1f frames a second", VIDEO_FRAMES / Double.parseDouble(figures[0]));
    }
    System.out.println();
  }

  /**
   * The noise stands in for the detail that enlarging lacks, and makes the files as costly as a
   * camera's.
   */
  static Path jpeg(Mat photo, int width, int height, Path folder) throws IOException {
    Path file = folder.resolve(width + ".jpg");
    try (MatScope scope = new MatScope()) {
      Mat image = scope.newMat();
      Imgproc.resize(photo, image, new Size(width, height), 0, 0, Imgproc.INTER_CUBIC);
      Mat noise = scope.own(new Mat(image.size(), CvType.CV_8SC3));
      Core.randn(scope.own(noise.reshape(1)), 0, 4);
      Core.add(image, noise, image, scope.newMat(), CvType.CV_8U);
      if (!Imgcodecs.imwrite(file.toString(), image)) {
        throw new IOException("cannot write " + file);
      }
    }
    return file;
  }

  private Path clip(Mat photo) throws IOException {
    Path file = options.scratch.resolve("pan.mp4");
    if (!Files.exists(file)) {
      Programs.run(
          Programs.words("ffmpeg -v error -framerate 30 -loop 1 -i"),
          jpeg(photo, 800, 534, options.scratch),
          Programs.words("-vf crop=640:480:'abs(mod(2*n,320)-160)':0,noise=alls=8:allf=t"),
          Programs.words("-preset veryfast -pix_fmt yuv420p -frames:v " + VIDEO_FRAMES),
          file);
    }
    return file;
  }
}
