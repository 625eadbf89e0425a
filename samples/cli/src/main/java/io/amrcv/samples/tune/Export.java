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
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;

/**
 * Writes the pipeline file and every image's labels, and says how to get the same without the page.
 */
final class Export {
  private final Album album;
  private final Desk desk;
  private final ThoroughCounting thorough;
  private final Optional<Path> modelFolder;
  private final int threads;
  private volatile int done;
  private volatile boolean stopped;

  Export(Album album, Desk desk, ThoroughCounting thorough, LargeModels models, int threads) {
    this.album = album;
    this.desk = desk;
    this.thorough = thorough;
    modelFolder = models.folder().map(Path::toAbsolutePath);
    this.threads = threads;
  }

  /** Returns how many images the last export has dealt with. */
  int done() {
    return done;
  }

  /** Makes a running export leave out the labels that it has not written yet. */
  void stop() {
    stopped = true;
    thorough.cancel();
  }

  static Path pipelineFile(Album album) {
    return album.folder.resolve("tuned.amrp");
  }

  synchronized Map<String, Object> write(Pipeline pipeline) throws IOException {
    stopped = false;
    Optional<Path> models = modelFolder.filter(any -> Tuning.isThorough(pipeline));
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
            + models.map(folder -> " --models " + forShell(folder)).orElse("")
            + (album.masksTransparent ? "" : " --alpha ignore");
    int firstSkipped = album.size();
    for (int image = 0; image < album.size(); image++) {
      done = image;
      Path file = album.images.get(image);
      try (MatScope scope = new MatScope()) {
        Subject subject = desk.subject(image, album.read(image, scope), pipeline);
        if (stopped || !writeLabels(subject)) {
          stopped = true;
          firstSkipped = Math.min(firstSkipped, image);
        }
        if (subject.mask().isPresent()) {
          masked.add(command + " --mask " + forShell(album.maskFile(image)) + " " + forShell(file));
        } else {
          plain.add(forShell(file));
        }
      } catch (IOException | IllegalArgumentException e) {
        problems.add(UserPaths.name(file) + ": " + e.getMessage());
      }
    }
    if (firstSkipped < album.size()) {
      problems.add(
          "The export was stopped, so it wrote no labels for "
              + UserPaths.name(album.images.get(firstSkipped))
              + " or the images after it. The command makes them all.");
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
        javaProgram(pipelineFile(album), album.images.get(0), pipeline.job(), models),
        "terms",
        pipeline.terms());
  }

  /** Returns false if the image's search was cancelled. */
  private boolean writeLabels(Subject subject) throws IOException {
    try (Analysis analysis =
        subject.isThorough() ? thorough.awaitAnalysis(subject) : Analysis.quick(subject, threads)) {
      Encoded encoded = ImageWriter.labels(analysis.found.labels());
      encoded.write(album.file("labels", subject.image(), ".labels" + encoded.extension()));
      return true;
    } catch (CancellationException e) {
      return false;
    }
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
  static String javaProgram(Path pipeline, Path image, Job job, Optional<Path> models) {
    boolean isPhoto = UserPaths.name(image).matches("(?is).*\\.(jpe?g|png)");
    return """
    import io.amrcv.amr.Labeller;
    import io.amrcv.amr.Segmentation;
    import io.amrcv.amr.pipeline.Pipeline;
    %simport io.amrcv.opencv.MatScope;
    import io.amrcv.opencv.OpenCv;
    import java.nio.file.Path;
    import %s;

    class Tuned {
      public static void main(String[] arguments) throws Exception {
        OpenCv.load();
        try (MatScope scope = new MatScope();
            Labeller labeller = Pipeline.read(Path.of(%s))%s.labeller();
            Segmentation found = labeller.segment(
                %s)) {
          System.out.println(found.regions().all().size() + " %s");
        }
      }
    }
    """
        .formatted(
            models.isPresent() ? "import io.amrcv.models.store.ModelStore;\n" : "",
            isPhoto ? "org.opencv.imgcodecs.Imgcodecs" : "io.amrcv.io.images.ImageReader",
            forJava(pipeline),
            models
                .map(folder -> ".withModelStore(ModelStore.in(Path.of(" + forJava(folder) + ")))")
                .orElse(""),
            isPhoto
                ? "scope.own(Imgcodecs.imread("
                    + forJava(image)
                    + ", Imgcodecs.IMREAD_ANYDEPTH | Imgcodecs.IMREAD_ANYCOLOR))"
                : "ImageReader.of(Path.of(" + forJava(image) + ")).capture(scope)",
            job == Job.COUNT ? "objects" : "regions");
  }
}
