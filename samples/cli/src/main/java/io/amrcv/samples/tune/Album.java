package io.amrcv.samples.tune;

import io.amrcv.amr.draw.LabelPainter;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.io.Encoded;
import io.amrcv.io.OutputFiles;
import io.amrcv.io.Pixels;
import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.io.images.ImageWriter;
import io.amrcv.io.video.FrameSource;
import io.amrcv.opencv.Capture;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.PixelSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/** The images that are being tuned on, and the files that belong to each in the output folder. */
public final class Album {
  private static final int FRAMES_OF_A_VIDEO = 12;

  final Path folder;
  final List<Path> images;
  final boolean masksTransparent;
  private final List<String> names;

  /** Takes images, folders of them, and videos, some of whose frames it saves as images. */
  public Album(List<Path> inputs, Path folder, boolean masksTransparent) throws IOException {
    this.folder = folder.toAbsolutePath().normalize();
    this.masksTransparent = masksTransparent;
    List<Path> files = new ArrayList<>();
    for (Path input : inputs) {
      if (!Files.exists(input)) {
        throw new IOException(UserPaths.text(input) + ": no such file or folder");
      }
      files.addAll(
          Files.isDirectory(input)
              ? Folders.images(input).stream().filter(file -> !ImageWriter.isOurs(file)).toList()
              : List.of(input));
    }
    files = files.stream().map(file -> file.toAbsolutePath().normalize()).distinct().toList();
    if (files.isEmpty()) {
      throw new IOException("the inputs hold no images");
    }
    Set<Path> written =
        Stream.of("truth", "objects", "masks", "labels")
            .map(this.folder::resolve)
            .map(UserPaths::identity)
            .collect(Collectors.toSet());
    if (files.stream().anyMatch(file -> written.contains(UserPaths.identity(file).getParent()))) {
      throw new IOException("the output would overwrite an input; choose another folder with -o");
    }
    OutputFiles.prepare(folder);
    images = new ArrayList<>();
    List<String> fileNames = namesOf(files);
    for (int i = 0; i < files.size(); i++) {
      Path file = files.get(i);
      images.addAll(
          Folders.isImage(file) && ImageReader.ofStack(file).isEmpty()
              ? List.of(file)
              : saveFrames(file, fileNames.get(i)));
    }
    names = namesOf(images);
  }

  private static List<String> namesOf(List<Path> files) {
    return OutputFiles.distinctNames(files.stream().map(UserPaths::name).toList(), name -> true);
  }

  private List<Path> saveFrames(Path video, String name) throws IOException {
    List<Path> saved = new ArrayList<>();
    OutputFiles.prepare(folder.resolve("frames"));
    try (MatScope scope = new MatScope();
        FrameSource source = FrameSource.ofFile(video)) {

      Mat frame = scope.newMat();
      for (long number = 0; saved.size() < FRAMES_OF_A_VIDEO && source.read(frame); number++) {
        if (number >= saved.size() * source.frameCount() / FRAMES_OF_A_VIDEO) {
          Mat picture = Pixels.shown(frame, scope);
          Encoded file =
              picture.depth() == CvType.CV_32F
                  ? ImageWriter.tiff(picture)
                  : ImageWriter.png(picture);
          saved.add(
              UserPaths.child(
                  folder.resolve("frames"),
                  String.format(Locale.ROOT, "%s-%06d%s", name, number, file.extension())));
          file.write(saved.get(saved.size() - 1));
        }
      }
      if (saved.isEmpty()) {
        throw new IOException("no frame was read");
      }
    } catch (IOException e) {
      throw new IOException(UserPaths.text(video) + ": " + UserPaths.reason(e), e);
    }
    return saved;
  }

  public int size() {
    return images.size();
  }

  /**
   * The jobs keep their truths apart, since 0 is unlabelled in one and the background in the other.
   */
  Path truthFile(int image, Job job) {
    return file(job == Job.COUNT ? "objects" : "truth", image, ".labels.png");
  }

  Path maskFile(int image) {
    return file("masks", image, ".mask.png");
  }

  Path file(String kind, int image, String ending) {
    return UserPaths.child(folder.resolve(kind), names.get(image) + ending);
  }

  /** Reads an image as the command line does. */
  Photo read(int image, MatScope scope) throws IOException {
    ImageReader reader = ImageReader.of(images.get(image));
    Pixels pixels = reader.pixels(scope);
    return new Photo(
        masksTransparent ? pixels : Pixels.allOpaque(pixels.values(), scope),
        reader.noData(),
        reader.pixelSize());
  }

  /** An image as it was read. */
  record Photo(Pixels pixels, double noData, Optional<PixelSize> pixelSize) {
    /** Takes the painted mask, or an empty Mat. */
    Capture capture(Pipeline pipeline, Mat mask, MatScope scope) {
      Capture capture =
          Pixels.unmasked(pixels.values())
              .withNoData(pipeline.settings().containsKey("no-data") ? Double.NaN : noData);
      return pixels.masked(
          pipeline.pixelSize().or(() -> pixelSize).map(capture::withPixelSize).orElse(capture),
          mask,
          scope);
    }

    /** Returns CV_8UC3, with the boundaries of these labels. */
    Mat picture(Mat labels, MatScope scope) {
      Mat picture = scope.newMat();
      try (LabelPainter painter =
          LabelPainter.builder()
              .lineWidth(Math.min(255, 1 + Math.max(labels.cols(), labels.rows()) / 200))
              .build()) {
        painter.boundaries(Pixels.shown(pixels.values(), scope), labels, picture);
      }
      return picture;
    }

    Mat plainPicture(MatScope scope) {
      return picture(scope.own(Mat.ones(size(), CvType.CV_8UC1)), scope);
    }

    Size size() {
      return pixels.values().size();
    }
  }
}
