package io.amrcv.samples.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.OpenCv;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Runs the usual short commands in one process, so that the launcher can archive their classes. */
final class Rehearsal {
  private static final List<String> LINES =
      List.of(
          "segment --level 0.5 --min-area 9 --keep area>9 --measure-as csv,coco --json",
          "cut --box 2,2,20,20");

  private static final List<String> FOLDER_LINES = List.of("count", "video --format avi");

  private Rehearsal() {}

  /** Takes a photo and a folder to write into. */
  public static void main(String[] arguments) throws IOException {
    List<String> files = List.of(arguments[0], "-o", arguments[1]);
    // The process must load the library as a real run does, before any command does so otherwise.
    NativeCache.tryToLoad();
    rehearse(Path.of(arguments[0]), Path.of(arguments[1]));
    Main.main(words("segment", files));
  }

  static void rehearse(Path photo, Path folder) throws IOException {
    Path frames = Files.createDirectories(folder.resolve("frames"));
    try (MatScope scope = new MatScope()) {
      OpenCv.load();
      Mat small = scope.newMat();
      Imgproc.resize(ImageReader.of(photo).photo(scope), small, new Size(400, 240));
      for (String name : List.of("1.jpg", "2.jpg")) {
        Files.write(frames.resolve(name), ImageWriter.encode(".jpg", small));
      }
    }
    LINES.forEach(line -> run(line, photo, folder));
    FOLDER_LINES.forEach(line -> run(line, frames, folder.resolve("batch")));
  }

  private static void run(String line, Path input, Path folder) {
    PrintWriter log = new PrintWriter(System.err, true, UTF_8);
    if (Main.run(words(line, List.of(input.toString(), "-o", folder.toString())), log, log) != 0) {
      throw new IllegalStateException("amr " + line + " failed");
    }
  }

  private static String[] words(String line, List<String> files) {
    return Stream.concat(Stream.of(line.split(" ", -1)), files.stream()).toArray(String[]::new);
  }
}
