package io.amrcv.samples.benchmarks.scores;

import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.io.images.ImageReader;
import io.amrcv.opencv.MatScope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Mat;

/** A folder of images or frames, and one of their truths. */
record SceneSet(Path folder, Path images, Path truth) {
  /** The truths' value for the background. Objects count from the next. */
  static final int BACKGROUND = 1;

  static SceneSet in(Path folder) {
    String images = Files.isDirectory(folder.resolve("frames")) ? "frames" : "images";
    return new SceneSet(folder, folder.resolve(images), folder.resolve("truth"));
  }

  /** Returns the sets in a folder's subfolders, or none if the folder is missing. */
  static List<SceneSet> allIn(Path parent) throws IOException {
    if (!Files.isDirectory(parent)) {
      return List.of();
    }
    try (Stream<Path> folders = Files.list(parent)) {
      return folders.filter(Files::isDirectory).sorted().map(SceneSet::in).toList();
    }
  }

  String name() {
    return UserPaths.name(folder);
  }

  /** Returns the images in the plain order of their names, in which 10 comes before 2. */
  List<Path> files() throws IOException {
    return Folders.images(images).stream().sorted().toList();
  }

  Mat truthOf(Path image, MatScope scope) throws IOException {
    return ImageReader.of(truthFile(image)).labels(scope);
  }

  private Path truthFile(Path image) {
    return truth.resolve(UserPaths.stem(image) + ".png");
  }

  /** Returns every so many of the {@link #files}, from a place that counts from 0. */
  List<Path> every(int step, int start) throws IOException {
    List<Path> files = files();
    return IntStream.iterate(start, i -> i < files.size(), i -> i + step)
        .mapToObj(files::get)
        .toList();
  }

  /** Copies some of the images, and their truths. */
  SceneSet copy(List<Path> chosen, Path target) throws IOException {
    SceneSet part = in(target);
    Files.createDirectories(part.images);
    Files.createDirectories(part.truth);
    for (Path image : chosen) {
      Files.copy(image, part.images.resolve(image.getFileName()));
      Files.copy(truthFile(image), part.truthFile(image));
    }
    return part;
  }
}
