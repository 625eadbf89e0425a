package io.amrcv.opencv.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.amrcv.opencv.OpenCv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/**
 * Things that a test needs from outside the project. Under CI=true a missing one is a failure, but
 * for the shared folder when there is none at all.
 */
public final class Needs {
  public static final Path ROOT = Path.of(System.getProperty("amr.root", "..")).toAbsolutePath();

  private Needs() {}

  public static void available(boolean present, String what) {
    if (!present && "true".equals(System.getenv("CI"))) {
      throw new AssertionError("CI needs " + what);
    }
    assumeTrue(present, "needs " + what);
  }

  public static Path shared(String relative) {
    Path path = ROOT.resolve("../shared").resolve(relative).normalize();
    assumeTrue(Files.isDirectory(ROOT.resolve("../shared")), "needs ../shared/" + relative);
    available(Files.exists(path), "../shared/" + relative);
    return path;
  }

  public static Mat sharedImage(String relative) {
    OpenCv.load();
    return Imgcodecs.imread(shared(relative).toString(), Imgcodecs.IMREAD_UNCHANGED);
  }

  public static void ffmpeg() {
    available(succeeds("ffmpeg", "-version"), "ffmpeg");
  }

  /** SAM 2.1 and DINOv2 in the standard store, which this module comes before and cannot name. */
  public static void largeModels() {
    try {
      Class<?> stores = Class.forName("io.amrcv.models.store.ModelStore");
      Class<?> models = Class.forName("io.amrcv.models.store.HubModel");
      Object store = stores.getMethod("standard").invoke(null);
      for (String name : List.of("SAM2_TINY", "DINOV2_SMALL")) {
        Object model = models.getField(name).get(null);
        Optional<?> file = (Optional<?>) stores.getMethod("find", models).invoke(store, model);
        available(file.isPresent(), model + " (run 'amr models fetch')");
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the model store cannot be asked", e);
    }
  }

  public static void git() {
    available(succeeds("git", "--version"), "git");
  }

  public static void chromium() {
    available(
        succeeds("/usr/bin/chromedriver", "--version"), "Debian's chromium and chromium-driver");
  }

  /** Returns a Python that has OpenCV's contrib modules. */
  public static String pythonWithXimgproc() {
    return python("import cv2; cv2.ximgproc", "cv2.ximgproc (Debian's python3-opencv)");
  }

  public static String pythonWithSkimage() {
    return python("import skimage", "scikit-image (Debian's python3-skimage)");
  }

  public static String pythonWithImageWriters() {
    return python(
        "import tifffile, PIL", "tifffile and Pillow (Debian's python3-tifffile and python3-pil)");
  }

  /**
   * Returns the training's Python, with PyTorch and the rest of amr/training/requirements.txt: the
   * one in AMR_PYTHON, or else the one that amr/training/python.sh has installed.
   */
  public static String pythonWithTorch() {
    String python = System.getenv().getOrDefault("AMR_PYTHON", "");
    if (python.isEmpty()) {
      python = output(ROOT.resolve("amr/training/python.sh").toString(), "--installed");
    }
    available(!python.isEmpty(), "Python with PyTorch (run amr/training/python.sh)");
    return python;
  }

  /** Returns the first line that a command prints, or nothing if it fails. */
  private static String output(String... command) {
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      String line = process.inputReader().readLine();
      return process.waitFor() == 0 && line != null ? line : "";
    } catch (IOException | InterruptedException e) {
      return "";
    }
  }

  private static String python(String probe, String what) {
    String python =
        Stream.of("/usr/bin/python3", "python3")
            .filter(name -> succeeds(name, "-c", probe))
            .findFirst()
            .orElse("");
    available(!python.isEmpty(), "Python with " + what);
    return python;
  }

  private static boolean succeeds(String... command) {
    try {
      return new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException | InterruptedException e) {
      return false;
    }
  }
}
