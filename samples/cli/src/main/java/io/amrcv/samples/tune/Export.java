package io.amrcv.samples.tune;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.Encoded;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.MatScope;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes the pipeline file and every image's labels, and says how to get the same without the page.
 */
final class Export {
  private Export() {}

  static Path pipelineFile(Album album) {
    return album.folder.resolve("tuned.amrp");
  }

  static Map<String, Object> write(Album album, Desk desk, Pipeline pipeline, int threads)
      throws IOException {
    pipeline.write(pipelineFile(album));
    Path labels = album.folder.resolve("labels");
    OutputFiles.prepare(labels);
    List<String> masked = new ArrayList<>();
    List<String> plain = new ArrayList<>();
    List<String> problems = new ArrayList<>();
    String command =
        "amr "
            + pipeline.job().command()
            + " --pipeline "
            + forShell(pipelineFile(album))
            + (album.masksTransparent ? "" : " --alpha ignore");
    for (int image = 0; image < album.size(); image++) {
      Path file = album.images.get(image);
      try (MatScope scope = new MatScope()) {
        Album.Photo photo = album.read(image, scope);
        Corrections.Step step = desk.correctionsOf(image, photo).current();
        try (Analysis analysis = new Analysis(photo, pipeline, step, threads)) {
          Encoded encoded = ImageWriter.labels(analysis.found.labels());
          encoded.write(album.file("labels", image, ".labels" + encoded.extension()));
        }
        if (step.mask().isPresent()) {
          masked.add(command + " --mask " + forShell(album.maskFile(image)) + " " + forShell(file));
        } else {
          plain.add(forShell(file));
        }
      } catch (IOException | IllegalArgumentException e) {
        problems.add(UserPaths.name(file) + ": " + e.getMessage());
      }
    }
    if (!plain.isEmpty()) {
      masked.add(0, command + " " + String.join(" ", plain));
    }
    return Map.of(
        "pipeline",
        UserPaths.text(pipelineFile(album)),
        "labels",
        UserPaths.text(labels),
        "problems",
        problems,
        "command",
        String.join("\n", masked),
        "java",
        javaProgram(pipelineFile(album), album.images.get(0), pipeline.job()),
        "terms",
        pipeline.terms());
  }

  private static String forShell(Path file) {
    String text = UserPaths.text(file);
    if (text.matches("[\\w/.,+=:-]+")) {
      return text;
    }
    return File.separatorChar == '/' ? "'" + text.replace("'", "'\\''") + "'" : '"' + text + '"';
  }

  /**
   * Control characters are in octal, since the compiler reads a Unicode escape before the string.
   */
  private static String forJava(Path file) {
    return UserPaths.text(file)
        .chars()
        .mapToObj(
            c ->
                c == '"' || c == '\\'
                    ? "\\" + (char) c
                    : c < ' '
                        ? String.format("\\%03o", c)
                        : c > '~' ? String.format("\\u%04x", c) : Character.toString(c))
        .collect(Collectors.joining("", "\"", "\""));
  }

  /** OpenCV alone reads a photo rightly, but not the bands or the pixel size of other files. */
  static String javaProgram(Path pipeline, Path image, Job job) {
    boolean isPhoto = UserPaths.name(image).matches("(?is).*\\.(jpe?g|png)");
    return """
    import io.amrcv.amr.Labeller;
    import io.amrcv.amr.Segmentation;
    import io.amrcv.amr.pipeline.Pipeline;
    import io.amrcv.opencv.MatScope;
    import io.amrcv.opencv.OpenCv;
    import java.nio.file.Path;
    import %s;

    class Tuned {
      public static void main(String[] arguments) throws Exception {
        OpenCv.load();
        try (MatScope scope = new MatScope();
            Labeller labeller = Pipeline.read(Path.of(%s)).labeller();
            Segmentation found = labeller.segment(
                %s)) {
          System.out.println(found.regions().all().size() + " %s");
        }
      }
    }
    """
        .formatted(
            isPhoto ? "org.opencv.imgcodecs.Imgcodecs" : "io.amrcv.io.images.ImageReader",
            forJava(pipeline),
            isPhoto
                ? "scope.own(Imgcodecs.imread("
                    + forJava(image)
                    + ", Imgcodecs.IMREAD_ANYDEPTH | Imgcodecs.IMREAD_ANYCOLOR))"
                : "ImageReader.of(Path.of(" + forJava(image) + ")).capture(scope)",
            job == Job.COUNT ? "objects" : "regions");
  }
}
