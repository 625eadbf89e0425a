package io.amrcv.samples.benchmarks.scores;

import io.amrcv.io.UserPaths;
import io.amrcv.io.images.Folders;
import io.amrcv.opencv.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Copies a sample of each scoring set, in the layout of the whole. */
final class SampleData {
  private static final int FRAMES = 10;

  private final Path whole = Needs.shared("");
  private final Path sample;

  private SampleData(Path sample) {
    this.sample = sample;
  }

  static void copyTo(Path folder) throws IOException {
    SampleData data = new SampleData(folder);
    data.images(Path.of("bsds500"), 8, "images/val", "groundTruth/val");
    data.images(Path.of("scenes/nuclei"), 6, "images", "truth");
    data.images(Path.of("scenes/road"), 6, "images", "truth");
    data.images(Path.of("scenes/tabletop"), 6, "images", "truth", "depth");
    for (String group : List.of("crowds", "things", "wild")) {
      for (Path set : data.sets(group)) {
        data.images(set, group.equals("wild") ? 2 : 4, "images", "truth");
      }
    }
    for (Path clip : data.sets("films")) {
      data.frames(clip);
    }
    for (Path clip : spread(data.sets("video"), 3)) {
      data.frames(clip);
    }
  }

  private List<Path> sets(String group) throws IOException {
    return SceneSet.allIn(whole.resolve("scenes").resolve(group)).stream()
        .map(set -> whole.relativize(set.folder()))
        .toList();
  }

  private static List<Path> spread(List<Path> all, int count) {
    return IntStream.range(0, count).mapToObj(i -> all.get(i * all.size() / count)).toList();
  }

  private void images(Path set, int count, String... folders) throws IOException {
    copy(set, spread(Folders.images(whole.resolve(set).resolve(folders[0])), count), folders);
  }

  private void frames(Path clip) throws IOException {
    List<Path> frames = Folders.images(whole.resolve(clip).resolve("frames"));
    copy(clip, frames.subList(0, FRAMES), "frames", "truth");
  }

  private void copy(Path set, List<Path> images, String... folders) throws IOException {
    Set<String> names = images.stream().map(UserPaths::stem).collect(Collectors.toSet());
    for (String folder : folders) {
      Path source = whole.resolve(set).resolve(folder);
      for (Path file : Files.isDirectory(source) ? Folders.files(source) : List.<Path>of()) {
        if (names.contains(UserPaths.stem(file))) {
          Path target = Files.createDirectories(sample.resolve(set).resolve(folder));
          Files.copy(file, target.resolve(file.getFileName()));
        }
      }
    }
    Path counts = whole.resolve(set).resolve("counts.csv");
    if (Files.exists(counts)) {
      Files.write(
          sample.resolve(set).resolve("counts.csv"),
          Files.readAllLines(counts).stream()
              .filter(row -> row.startsWith("image,") || names.contains(row.split(",", -1)[0]))
              .toList());
    }
  }
}
